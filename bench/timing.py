"""What the benchmarks share."""
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 7


def taico_path() -> Path:
    return Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "taico").resolve()


def output(*command: object, cwd: str | None = None) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE,
                          text=True, cwd=cwd).stdout


def build_plain(folder: Path, name: str) -> Path:
    program = folder / name
    output("cc", "-O3", "-march=native", "-o", program, ROOT / "bench" / f"{name}.c", "-lm")
    return program


def verdict(figure: str, target: str, met: bool) -> bool:
    print(f"{figure} (target: {target}){'' if met else ' MISSED'}")
    return met
