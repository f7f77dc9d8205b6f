"""What the benchmarks share."""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 7


def taico_path() -> Path:
    return Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "taico").resolve()


def output(*command: object, cwd: str | None = None) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE,
                          text=True, cwd=cwd).stdout


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    printed: str


def measure(*command: object, cwd: str | None = None) -> Run:
    """The memory is that of the largest process. It counts this one too, so little is read."""
    with tempfile.TemporaryFile("w+") as printed:
        start = time.monotonic()
        child = subprocess.Popen([str(word) for word in command], stdout=printed, stderr=subprocess.DEVNULL,
                                 cwd=cwd)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            raise SystemExit(f"{command} failed")
        printed.seek(0)
        return Run(time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6,
                   printed.read(1 << 20))


def build_plain(folder: Path, name: str) -> Path:
    program = folder / name
    output("cc", "-O3", "-march=native", "-o", program, ROOT / "bench" / f"{name}.c", "-lm")
    return program


def verdict(figure: str, target: str, met: bool) -> bool:
    print(f"{figure} (target: {target}){'' if met else ' MISSED'}")
    return met
