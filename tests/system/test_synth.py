"""The synthesis flow around stand-ins for its tools, and the comparison of engines."""
from harness import LINK, ROOT, Case

BENCH = ROOT / "tests/rtl/bitstream_bench.v"


class Synth(Case):
    def stand_in_for_all(self, cells, rams, placeable):
        """With a nextpnr for which a replica takes so much, and that can place only so many."""
        self.stand_in("yosys", "")
        self.stand_in("icepack", 'touch "$2"')
        self.stand_in("nextpnr-ice40", f"cells={cells} rams={rams} placeable={placeable}" + """
            n=$(sed -n 's/.*#(.REPLICAS(\\([0-9]*\\)).*/\\1/p' taico_board.v)
            case "$*" in *--asc*) echo "$n" >> ../../tried; [ "$n" -le $placeable ] || exit 1;; esac
            touch taico.asc
            echo '{"fmax": {"clk": {"achieved": 5}},
                   "utilization": {"ICESTORM_LC": {"used": '$((170 + cells * n))'},
                                   "ICESTORM_RAM": {"used": '$((rams * n))'}}}' > report.json""")

    def test_it_fills_the_device_and_backs_off(self):
        self.stand_in_for_all(cells=1000, rams=0, placeable=4)
        result = self.json("synth", LINK, "--board", "hx8k", "-o", "out")
        self.assertEqual((self.folder / "tried").read_text().split(), ["5", "4", "4"])
        self.assertEqual((result["replicas"], result["clock_mhz"]), (4, 3))
        self.lint("out", "--timing", BENCH)

    def test_block_ram_limits_the_replicas_too(self):
        self.stand_in_for_all(cells=100, rams=10, placeable=99)
        self.assertEqual(self.json("synth", LINK, "--board", "hx8k", "-o", "out")["replicas"], 3)
        done = self.taico("synth", LINK, "--board", "hx8k", "-o", "out", "--replicas", 4, status=1)
        self.assertIn("needs 40 blocks of RAM of the 32 there are, which is 8 too many", done.stderr)

    def test_a_missing_tool_is_named(self):
        self.environment["PATH"] = str(self.folder)
        done = self.taico("synth", LINK, "--board", "hx8k", "-o", "out", status=1)
        self.assertIn("apt-get install yosys", done.stderr)


class Compare(Case):
    def test_without_a_board_nothing_is_projected(self):
        said = self.taico("compare", LINK, "--board", "none").stdout
        self.assertEqual((said.count("measured on"), said.count("projected")), (4, 0))

    def test_what_is_not_installed_is_left_out(self):
        self.environment.update(PATH=str(self.folder), CC="", TAICO_CC="")
        done = self.taico("compare", LINK)
        self.assertIn("The fastest is reference.", done.stdout)
        self.assertEqual(done.stderr.count("is left out"), 4)
