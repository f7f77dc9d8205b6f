"""What the system tests share: a scratch folder, and ways to run taico and judge its output."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TAICO = os.environ.get("TAICO", str(ROOT / "build" / "taico"))
TRAPPING_CC = str(ROOT / "tests" / "system" / "trapping-cc")
QUICK_CC = str(ROOT / "tests" / "system" / "quick-cc")
EXAMPLES = ROOT / "examples"
BUS = EXAMPLES / "bus.taico"
LINK = EXAMPLES / "link.taico"

# The stationary share of time in which bus.taico transfers, from solving its chain.
BUS_BUSY = 0.4994417711


def random_count(usual):
    """How many random models to try. The slow pass under the sanitizers repeats only the first half."""
    return int(os.environ.get("TAICO_RANDOM_MODELS",
                              usual // 2 if os.environ.get("TAICO_SANITIZED") else usual))


def vector_sets():
    """The instruction sets that this processor has, by the kernel's account."""
    flags = Path("/proc/cpuinfo").read_text().split()
    needs = {"avx2": "avx2", "avx512": "avx512f"}
    return ["portable"] + [name for name, flag in needs.items() if flag in flags]


class Case(unittest.TestCase):
    maxDiff = None
    compiler = QUICK_CC  # None for the one that users get

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="taico-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.environment = dict(os.environ)
        if self.compiler:
            self.environment["TAICO_CC"] = self.compiler

    def write(self, contents, name="model.taico"):
        path = self.folder / name
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def script(self, name, body):
        path = self.write(f"#!/bin/sh\n{body}\n", name)
        path.chmod(0o755)
        return path

    def stand_in(self, program, body):
        """Puts a script before the real tool, which it can call as $REAL."""
        self.script(program, f"REAL={shutil.which(program)}\n{body}")
        self.environment["PATH"] = f"{self.folder}:{self.environment['PATH']}"

    def start(self, *words, **options):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen([TAICO, *map(str, words)], cwd=self.folder, env=self.environment,
                                text=True, errors="replace", **streams)

    def tool(self, *words, status=0):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, env=self.environment,
                              capture_output=True, text=True, errors="replace", timeout=600)
        # A sanitizer's report exits with 1, as a bad model does.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(done.returncode, status, f"{words}\n{done.stdout}{done.stderr}")
        return done

    def taico(self, *words, status=0):
        return self.tool(TAICO, *words, status=status)

    def launcher(self, ranks, *words):
        """Open MPI keeps some memory to the end. Its ranks talk through this machine's memory alone."""
        self.environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                                ASAN_OPTIONS="detect_leaks=0", OMPI_MCA_btl="self,vader", OMPI_MCA_pml="ob1")
        return ["mpirun", "--oversubscribe", "-np", str(ranks), *map(str, words)]

    def on_ranks(self, ranks, *words, status=0):
        return self.tool(*self.launcher(ranks, *words), status=status)

    def json(self, *words, status=0):
        return json.loads(self.taico(*words, "--json", status=status).stdout)

    def measures(self, model, *options):
        path = model if isinstance(model, Path) else self.write(model)
        return self.json("run", path, *options)["measures"]

    def assert_near(self, measure, exact, width=0.02):
        """Within two half-intervals, which must themselves be narrow."""
        half = (measure["high"] - measure["low"]) / 2
        self.assertLessEqual(abs(measure["value"] - exact), 2 * half, (measure, exact))
        self.assertLessEqual(half, width * abs(exact), (measure, exact))

    def lint(self, folder, *options):
        files = sorted((self.folder / folder).glob("*.v"))
        done = self.tool("verilator", "--lint-only", "-Wall", "--default-language", "1364-2005",
                         *options, *files)
        self.assertEqual(done.stderr, "")
