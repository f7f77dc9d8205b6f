#!/usr/bin/env python3
"""Repeats the three sweeps of Abe and others on the torus, and plots them as docs/bstb.svg.

Most runs have more workers than a machine has cores, so it counts rounds, rollbacks and barriers, which
do not depend on the machine. It times only two workers. Exits with 1 unless BSTB needs fewer rounds and
fewer rollbacks than BTB at every point.
"""
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from kernel import pdes
from timing import ROOT, ROUNDS, verdict

SYNCS = ["time-driven", "btb", "bstb"]
KEYS = ["rounds", "rollbacks", "meetings"]

# Each point is its place on the axis, the workers, the least delay and the mean delay.
SWEEPS: dict[str, list[tuple[float, int, float, float]]] = {
    "workers": [(workers, workers, 6, 10) for workers in (2, 4, 8, 16, 32, 64)],
    "least": [(least, 64, least, 10) for least in (2, 4, 6, 8)],
    "mean": [(mean, 64, 0.9 * mean, mean) for mean in (2, 4, 6, 8, 10)],
}


def torus(sync: str, workers: int, least: float, mean: float, end: int) -> list[object]:
    """Time Driven ticks once in a unit of time."""
    return ["torus", "--sync", sync, "--threads", workers, "--least-delay", least, "--mean-delay", mean,
            "--tick", 1, "--end", end]


def sweep(name: str, folder: Path) -> bool:
    lines, is_met = [], True
    for place, workers, least, mean in SWEEPS[name]:
        driven, btb, bstb = runs = [pdes(*torus(sync, workers, least, mean, 1000)) for sync in SYNCS]
        is_met &= driven["digest"] == btb["digest"] == bstb["digest"]
        is_met &= bstb["rounds"] < btb["rounds"] and bstb["rollbacks"] < btb["rollbacks"]
        lines.append(" ".join(map(str, [place] + [run[key] for key in KEYS for run in runs])))
        print(name, lines[-1], flush=True)
    (folder / f"{name}.dat").write_text("\n".join(lines) + "\n")
    return is_met


def main() -> None:
    print("sweep, place, and then", ", ".join(KEYS), "of each of", ", ".join(SYNCS))
    with tempfile.TemporaryDirectory() as folder:
        is_met = all([sweep(name, Path(folder)) for name in SWEEPS])
        plot = subprocess.run(["gnuplot", ROOT / "bench" / "pdes_sweeps.gp"], cwd=folder, check=True,
                              stdout=subprocess.PIPE)
    (ROOT / "docs" / "bstb.svg").write_bytes(plot.stdout)
    for work in (0, 3000):
        rounds = [[pdes(*torus(sync, 2, 6, 10, 2000), "--work", work)["seconds"] for sync in SYNCS]
                  for _ in range(ROUNDS)]
        times = [f"{sync} {median(seconds):.3f} s" for sync, seconds in zip(SYNCS, zip(*rounds))]
        print(f"two workers, --work {work}:", ", ".join(times))
    raise SystemExit(not verdict("BSTB against BTB", "fewer rounds and rollbacks throughout", is_met))


if __name__ == "__main__":
    main()
