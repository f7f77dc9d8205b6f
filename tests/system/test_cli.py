"""The command line itself."""
import os
import re
import resource
import shlex
import signal

from harness import BUS, EXAMPLES, LINK, Case


class CommandLine(Case):
    compiler = None

    def test_version(self):
        self.assertRegex(self.taico("--version").stdout, r"^taico \d+\.\d+\.\d+\n$")

    def test_every_command_has_an_example_that_parses(self):
        commands = re.findall(r"^  (\w+)  ", self.taico("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"check", "run", "verilog", "cosim", "synth", "compare"}, set(commands))
        for command in commands:
            example = shlex.split(self.taico(command, "--help").stdout.split("Example:")[1])
            self.assertEqual(example[:2], ["taico", command])
            if len(example) == 2 or "/" not in example[2]:
                self.taico(*example[1:], *(["--end", 5] if command in ("pdes", "eos") else []))
                continue
            self.assertTrue((EXAMPLES.parent / example[2]).exists())
            # Here the model is missing, which is no fault of the command line.
            self.assertIn("cannot read", self.taico(*example[1:], status=1).stderr)

    def test_the_commands_for_boards(self):
        for command in ("list", "flash", "run", "serve"):
            example = shlex.split(self.taico("board", command, "--help").stdout.split("Example:")[1])
            done = self.taico(*example[1:], status=0 if command == "list" else 1)
            self.assertRegex(done.stdout + done.stderr, "icestick|there is no 'out/hx8k/manifest.json'")

    def test_bad_command_lines(self):
        for words, message in [
            ([], "no command"),
            (["rnu", BUS], "did you mean 'run'?"),
            (["run"], "needs a model"),
            (["board"], "needs list, flash, run or serve"),
            (["board", "flsh"], "did you mean 'board flash'?"),
            (["board", "list", "hx8k"], "has no use for 'hx8k'"),
            (["board", "run", "--virtual"], "needs the folder"),
            (["board", "run", "out"], "either --port DEVICE or --virtual"),
            (["board", "run", "out", "--virtual", "--measure", "x"], "no option '--measure'"),
            (["run", BUS, "--step", 5], "did you mean '--steps'?"),
            (["run", BUS, "--steps"], "needs a value"),
            (["run", BUS, "--steps", "--json"], "needs a value"),
            (["run", BUS, "--json=yes"], "takes no value"),
            (["run", BUS, "--engine", "nativ"], "did you mean 'native'?"),
            (["run", BUS, "--steps", 10, "--replicas", 11], "too few"),
            (["run", BUS, "-D", "aks=0.1"], "does not use 'aks'; did you mean 'ask'?"),
            (["run", self.write("param a = 1; element E { states A }"), "-D", "a=2"], "not use 'a'"),
            (["run", BUS, "-D", "N"], "expected '='"),
            (["run", BUS, "-D", "N=many"], "must be a number"),
            (["run", BUS, "-D", "ask=1/0"], "division by zero"),
            (["verilog", BUS], "needs -o"),
            (["synth", BUS, "-o", "out"], "needs --board"),
            (["synth", BUS, "-o", "out", "--board", "hx9k"], "one of: hx8k"),
        ] + [(["run", BUS, "--steps", count], "whole number")
             for count in ("0", "-5", "1.5", "1e", "1e-3", "1e30", "ten", "10k", "9" * 30, "nan")]:
            with self.subTest(words):
                done = self.taico(*words, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_counts_are_exact(self):
        for text, seed in (("1e3", 1000), ("2.50E+1", 25), ("0", 0), ("120.0", 120),
                           ("9007199254740993", 2**53 + 1)):
            self.assertEqual(self.json("run", LINK, "--time=100", "--seed", text)["seed"], seed)

    def test_a_result_that_cannot_be_written_is_a_failure(self):
        with open(self.write("", "result")) as read_only:
            with self.start("check", BUS, stdout=read_only) as process:
                self.assertIn("cannot write the result", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        done = self.taico("verilog", BUS, "-o", self.write("a file"), status=1)
        self.assertIn("Not a directory", done.stderr)

    def test_a_write_that_fails_leaves_the_old_file(self):
        def allow_small_files_only():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        self.taico("verilog", LINK, "-o", "rtl")
        before = {file: file.read_bytes() for file in (self.folder / "rtl").iterdir()}
        with self.start("verilog", BUS, "-o", "rtl", preexec_fn=allow_small_files_only) as process:
            self.assertIn("cannot write 'rtl/taico_top.v'", process.communicate()[1])
        self.assertEqual({file: file.read_bytes() for file in (self.folder / "rtl").iterdir()}, before)

    def test_links_and_pipes_are_written_through(self):
        cosim = ["cosim", LINK, "--sim", "icarus", "--steps", 5, "--vcd"]
        self.write("old", "old.vcd")
        for target in ("old.vcd", "new.vcd"):
            link = self.folder / f"to-{target}"
            link.symlink_to(target)
            self.taico(*cosim, link)
            self.assertTrue(link.is_symlink())
            self.assertIn("$enddefinitions", (self.folder / target).read_text())
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.taico(*cosim, "pipe")
        self.assertTrue((self.folder / "pipe").is_fifo())
        self.assertIn(b"$enddefinitions", os.read(reader, 65536))
