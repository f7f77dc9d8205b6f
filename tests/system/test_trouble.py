"""Ordinary trouble gets a clear error, loses nothing, and leaves no stray file or process."""
import os
import resource
import signal
from pathlib import Path

from harness import BUS, EXAMPLES, LINK, Case

NET = EXAMPLES / "net" / "alltoall.c"
HNCC = EXAMPLES / "hncc" / "bus.hncc"


def room_for(size):
    """To a program, a limit on the size of files looks much like a full disk."""
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return limit


class Trouble(Case):
    def setUp(self):
        super().setUp()
        self.scratch = self.folder / "作業 中"
        self.scratch.mkdir()
        self.environment.update(TMPDIR=str(self.scratch), TAICO_PATIENCE="1")

    def tearDown(self):
        self.assertEqual(list(self.scratch.iterdir()), [])
        self.assertEqual(list(self.folder.rglob("*.part")), [])

    def contents(self, name):
        return {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}

    def test_a_full_disk_leaves_a_folder_as_it_was(self):
        self.taico("verilog", LINK, "-o", "出力 1")
        before = self.contents("出力 1")
        for name in ["出力 1", "new"]:
            running = self.start("verilog", BUS, "-o", name, preexec_fn=room_for(3000))
            self.assertIn("cannot write", running.communicate()[1])
            self.assertEqual(running.returncode, 1)
        self.assertEqual(self.contents("出力 1"), before)
        self.assertFalse((self.folder / "new").exists())

    def test_a_full_disk_ends_a_run_that_writes_as_it_goes(self):
        running = self.start("net", NET, "--timeline", "t.csv", "--interval", "10ns", "--", 100000,
                             preexec_fn=room_for(500000))
        self.assertIn("cannot write 't.csv'", running.communicate()[1])

    def test_a_closed_pipe_ends_an_endless_run(self):
        self.write("#include <mpi.h>\nint main() { MPI_Init(0, 0); for (;;) { puts(\"on\"); sleep(1); } }",
                   "p.c")
        for words in [["net", "p.c"], ["pdes", HNCC]]:
            reader, writer = os.pipe()
            os.close(reader)
            running = self.start(*words, stdout=writer)
            os.close(writer)
            self.assertRegex(running.communicate(timeout=100)[1], "^taico: error: .*(Broken pipe|stopped)")
            self.assertEqual(running.returncode, 128 + signal.SIGPIPE)

    def test_tools_that_hang_are_stopped_with_their_children(self):
        cases = {"iverilog": ["cosim", LINK, "--sim", "icarus"], "vvp": ["cosim", BUS, "--sim", "icarus"],
                 "yosys": ["synth", LINK, "--board", "icestick", "-o", "out"],
                 "dot": ["draw", LINK, "-o", "a.svg"], "cc": ["net", NET]}
        path = self.environment["PATH"]
        del self.environment["TAICO_CC"]
        self.environment.pop("CC", None)
        runs = {}
        for tool, words in cases.items():
            (self.folder / tool).mkdir()
            self.script(f"{tool}/{tool}", f"sleep 1000 & echo $! > '{self.folder}/{tool}.pid'; wait")
            self.environment.update(PATH=f"{self.folder / tool}:{path}",
                                    TAICO_CACHE=str(self.folder / "cache"))
            runs[tool] = self.start(*words)
        for tool, running in runs.items():
            self.assertIn(f"{tool} seems to hang", running.communicate(timeout=100)[1])
            status = Path(f"/proc/{(self.folder / f'{tool}.pid').read_text().strip()}/status")
            self.assertTrue(not status.exists() or "zombie" in status.read_text())

    def test_a_replaced_file_stays_private_and_our_own_output_is_not_replaced(self):
        self.write("old", "a.csv").chmod(0o600)
        self.taico("solve", LINK, "--csv", "a.csv")
        self.assertEqual((self.folder / "a.csv").stat().st_mode & 0o777, 0o600)
        with self.write("precious\n", "log").open("a") as log:
            self.start("solve", LINK, "--csv", "/dev/stdout", stdout=log).communicate()
        self.assertRegex((self.folder / "log").read_text(), "(?s)^precious\n.*down,0.1.*Solved")

    def test_a_file_may_have_the_longest_name(self):
        name = "結" * 83 + "ab.csv"
        self.assertEqual(len(name.encode()), 255)
        self.taico("solve", LINK, "--csv", name)
        self.assertIn("down,0.1", (self.folder / name).read_text())

    def test_no_output_takes_the_place_of_the_model(self):
        model = self.write(LINK.read_text())
        for words in [["cosim", "--vcd"], ["run", "--trace"], ["solve", "--report"]]:
            self.assertIn("the model itself",
                          self.taico(words[0], model, words[1], model.name, status=2).stderr)
        self.assertEqual(model.read_text(), LINK.read_text())

    def test_a_tools_failure_is_seen_whatever_the_parent_ignores(self):
        self.environment["TAICO_CC"] = "false"
        running = self.start("net", NET, preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertIn("false failed with status 1", running.communicate()[1])

    def test_two_runs_at_once_share_a_cache_and_a_folder(self):
        self.environment.update(TAICO_CACHE=str(self.folder / "キャッシュ"), TAICO_PATIENCE="100")
        model = self.write(LINK.read_text(), "回線 1.taico")
        for words in [["run", model, "--steps", 1e6, "--csv", "結果.csv"], ["verilog", model, "-o", "out"]]:
            runs = [self.start(*words) for _ in range(2)]
            self.assertEqual([(running.communicate()[1], running.returncode) for running in runs],
                             [("", 0)] * 2)
        self.assertIn("down,0.", (self.folder / "結果.csv").read_text())
        self.taico("verilog", model, "-o", "alone")
        self.assertEqual(self.contents("out"), self.contents("alone"))
