"""What the tests of boards share: a flow without tools, boards that stay up, and bad lines to them."""
import itertools
import json
import os
import select
import signal
import threading
import tty

from harness import Case

# For this nextpnr a replica takes so much, only so many can be placed or routed, and each board
# of a ring meets another clock.
NEXTPNR = """
n=$(sed -n 's/.*localparam REPLICAS *= \\([0-9]*\\);/\\1/p' taico_board.v)
piece=$(sed -n 's/.*PIECE(\\([0-9]*\\)).*/\\1/p' taico_board.v)
case "$*" in *--asc*) echo "$n" >> "$tried"; [ "$n" -le $placeable ] || { echo no room; exit 1; };; esac
case "$*" in *--asc*) [ "$n" -le $routable ] && gain=400 || gain=90
    for i in $(seq 50); do
        printf 'Info: %10d | %8d %10d | %4d %5d | %9d| %10s %10s|\\n' \\
            "$i"000 1 2 3 4 $((200000 - gain * i)) 0.50 1.50
    done
    [ "$n" -gt $routable ] && exec sleep 1000 || sleep $pause;;
esac
touch taico.asc
echo '{"fmax": {"model_clock": {"achieved": '$((mhz + piece * 37 % 100))'},
                "link_clock": {"achieved": '$link_mhz'}},
       "utilization": {"ICESTORM_LC": {"used": '$((350 + cells * n))', "available": 7680},
                       "ICESTORM_RAM": {"used": '$((rams * n))', "available": 32}}}' > report.json
"""

IDENTIFY, STATUS, READ, CONTROL, SELECT, SEED, SET, RUN = range(8)


def frame(*units):
    """The bytes of a frame of (number, code, word), written from docs/protocol.md."""
    bits = "".join(f"{number:07b}{code:03b}{word:032b}" for number, code, word in units)
    # The remainder of a long division, with the first 32 bits inverted.
    rest = int(bits + "0" * 32, 2) ^ 0xFFFFFFFF << len(bits)
    while rest.bit_length() > 32:
        rest ^= 0x104C11DB7 << rest.bit_length() - 33
    bits += f"{rest:032b}" + "0" * 10
    return bytes(int(bits[i:i + 7], 2) | (128 if i == 0 else 0) for i in range(0, len(bits), 7))


def units_of(data):
    """The reverse, or None if the bytes are no whole frame."""
    bits = "".join(f"{byte & 127:07b}" for byte in data[:-6])
    units = [(int(bits[i:i + 7], 2), int(bits[i + 7:i + 10], 2), int(bits[i + 10:i + 42], 2))
             for i in range(0, len(bits) - 41, 42)]
    return units if units and frame(*units) == data else None


class Port:
    """A pseudo-terminal for taico to open. A thread gives `hear` what taico sends."""

    def __init__(self):
        self.near, self.far = os.openpty()
        tty.setraw(self.far)
        self.path = os.ttyname(self.far)
        self.listeners = {self.near: self.hear}
        self.is_open = True
        self.thread = threading.Thread(target=self.listen, daemon=True)

    def listen(self):
        while self.is_open:
            for ready in select.select(list(self.listeners), [], [], 0.02)[0]:
                self.listeners[ready](os.read(ready, 4096))
        for descriptor in (*self.listeners, self.far):
            os.close(descriptor)

    def hear(self, data):
        pass

    def say(self, data):
        os.write(self.near, data)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.is_open = False
        self.thread.join()


class Line(Port):
    """Passes the bytes between taico and a board through two functions."""

    def __init__(self, board, outward, back):
        super().__init__()
        self.board = os.open(board, os.O_RDWR | os.O_NOCTTY)
        self.outward = outward
        self.listeners[self.board] = lambda data: self.say(back(data))

    def hear(self, data):
        os.write(self.board, self.outward(data))


class BoardCase(Case):
    def stand_in_for_flow(self, cells=1000, rams=0, placeable=99, mhz=30, link_mhz=50, routable=None):
        self.tried = self.folder / "tried"
        self.stand_in("yosys", "")
        self.stand_in("icepack", 'touch "$2"')
        self.stand_in("nextpnr-ice40", f"cells={cells} rams={rams} placeable={placeable} mhz={mhz} "
                      f"link_mhz={link_mhz} routable={routable or 9999} pause={0.2 if routable else 0} "
                      f"tried={self.tried}{NEXTPNR}")

    def synth(self, model, *options, folder="out"):
        """A folder with the Verilog and the manifest, but an empty bitstream."""
        self.stand_in_for_flow(cells=100)
        return self.json("synth", model, "--board", "hx8k", "-o", folder, *options)

    def manifest(self, folder="out"):
        return json.loads((self.folder / folder / "manifest.json").read_text())

    def serve(self, folder="out"):
        """The ports of virtual boards, which stay up until the test ends."""
        server = self.start("board", "serve", folder, "--sources", "--json")

        def stop():
            server.send_signal(signal.SIGTERM)
            self.assertEqual(server.communicate(timeout=60)[1], "")

        self.addCleanup(stop)
        said = "".join(itertools.takewhile(lambda line: line != "}\n", server.stdout))
        return json.loads(said + "}")["ports"]

    def assert_as_run(self, result, *model_and_options):
        """The board's measures are exactly those of the reference, in a run of the same shape."""
        shape = [f"--{key}={result[key]}" for key in ("seed", "replicas", "steps")]
        expected = self.json("run", *model_and_options, "--engine", "reference", *shape)
        for key in ("measures", "warmup", "time", "warnings"):
            self.assertEqual(result[key], expected[key])
