#!/usr/bin/env python3
"""Evaluates the EOS machine: prints the tables of docs/eos.md, and draws its plots.

Further arguments go to every run, as in `bench/eos.py --latency 20 --microcode mine`; the plots then go
to out/, not to docs/. It counts cycles, so the result does not depend on this machine's load.
"""
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import mean, stdev

from kernel import TAICO
from timing import ROOT

SEEDS = [1, 2, 3]
WORKLOADS: dict[str, list[object]] = {
    "torus": ["torus", "--lps", 1024, "--end", 200],
    "phold": ["phold", "--lps", 1024, "--end", 120],
    "clusters": [ROOT / "examples" / "hncc" / "clusters.hncc", "--end", 400,
                 "-D", "CLUSTERS=64,REMOTE_SHARE=0.01"],
}
SIZES = [1, 2, 4, 8, 16, 32, 64]
SHAPES = {
    "flat": ["1", "2", "4", "8", "16", "32", "64"],
    "two levels": ["1", "2", "2x2", "2x4", "4x4", "4x8", "8x8"],
    "fours": ["1", "2", "4", "2x4", "4x4", "2x4x4", "4x4x4"],
    "twos": ["1", "2", "2x2", "2x2x2", "2x2x2x2", "2x2x2x2x2", "2x2x2x2x2x2"],
}
EVENT_CYCLES = [10, 30, 100, 300, 1000, 3000, 10000]
INTERVALS = [1, 2, 4, 8, 16, 32]
REMEDIES = ["", "--hold-tokens", "--caution", "--save-every 4", "--ahead 16"]


@dataclass
class Point:
    """Means over the seeds."""
    cycles: float
    error: float  # the standard error of the cycles, as a share of them
    lost: float
    root: float
    memory: float


def run(workload: str, options: str, seed: int) -> tuple[float, ...]:
    words = [TAICO, "eos", *WORKLOADS[workload], *sys.argv[1:], *options.split(), "--seed", seed, "--json"]
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(done.stderr[-2000:])
    facts = json.loads(done.stdout)
    engines = facts["engines"]
    return (facts["cycles"] / facts["events"], facts["lost"], engines["root"]["busy"],
            engines["manager"]["memory_words"])


@cache
def point(workload: str, options: str) -> Point:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        cycles, lost, root, memory = zip(*pool.map(lambda seed: run(workload, options, seed), SEEDS))
    error = stdev(cycles) / len(SEEDS) ** 0.5 / mean(cycles)
    return Point(mean(cycles), error, mean(lost), mean(root), mean(memory))


def write_data(path: Path, rows: Sequence[Sequence[object]]) -> None:
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


def print_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [heads, ["---"] * len(heads), *rows]:
        print("|", " | ".join(row), "|")
    print(flush=True)


def speed_up(workload: str, tree: str) -> float:
    return point(workload, "--tree 1").cycles / point(workload, f"--tree {tree}").cycles


def scale(folder: Path) -> None:
    errors = []
    for workload in WORKLOADS:
        rows: list[list[object]] = [[size] for size in SIZES]
        for trees in SHAPES.values():
            for row, tree in zip(rows, trees):
                found = point(workload, f"--tree {tree}")
                row += [speed_up(workload, tree), 100 * found.lost, 100 * found.root]
                errors.append(found.error)
        write_data(folder / f"{workload}.dat", rows)

    def cell(workload: str, tree: str) -> str:
        found = point(workload, f"--tree {tree}")
        return f"{speed_up(workload, tree):.1f}, {found.lost:.0%}, {found.root:.0%}"
    print("Speed-up, work lost, and how busy the root is.",
          f"The cycles' standard error is at most {max(errors):.1%}.\n")
    shown = ["4", "16", "4x4", "64", "8x8", "4x4x4", "2x2x2x2x2x2"]
    print_table(["Tree", *WORKLOADS],
                [[f"`{tree}`", *(cell(workload, tree) for workload in WORKLOADS)] for tree in shown])


def engines(folder: Path) -> None:
    def gain(workload: str, cycles: int) -> float:
        options = f"--tree 4 --event-cycles {cycles}"
        return point(workload, f"{options} --one-engine").cycles / point(workload, options).cycles
    rows = [[cycles, *(gain(workload, cycles) for workload in WORKLOADS)] for cycles in EVENT_CYCLES]
    write_data(folder / "engines.dat", rows)
    print_table(["Cycles of an event", *WORKLOADS],
                [[str(row[0]), *(f"{value:.2f}" for value in row[1:])] for row in rows])


def remedies(folder: Path, tree: str) -> None:
    def under(workload: str, remedy: str) -> Point:
        return point(workload, f"--tree {tree} {remedy}".strip())

    def ratios(remedy: str) -> list[float]:
        return [under(workload, remedy).cycles / under(workload, "").cycles for workload in WORKLOADS]

    def cells(remedy: str) -> list[str]:
        points = [under(workload, remedy) for workload in WORKLOADS]
        return [f"{ratio:.2f}, {found.lost:.0%}, {found.memory / 1000:.0f} k"
                for ratio, found in zip(ratios(remedy), points)]
    write_data(folder / f"{tree}.dat", [[f'"{remedy[2:]}"', *ratios(remedy)] for remedy in REMEDIES[1:]])
    print(f"On {tree}: cycles against those with no remedy, work lost, and words of a manager's memory.\n")
    print_table(["Remedy", *WORKLOADS],
                [[f"`{remedy}`" if remedy else "none", *cells(remedy)] for remedy in REMEDIES])


def intervals(folder: Path) -> None:
    def ratio(workload: str, every: int) -> float:
        sparing = point(workload, f"--tree 4x4 --save-every {every}")
        return sparing.cycles / point(workload, "--tree 4x4").cycles
    write_data(folder / "intervals.dat",
               [[every, *(ratio(workload, every) for workload in WORKLOADS)] for every in INTERVALS])


def main() -> None:
    target = Path("out") if sys.argv[1:] else ROOT / "docs"
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for study in (scale, engines, intervals):
            study(Path(folder))
        for tree in ("4x4", "8x8"):
            remedies(Path(folder), tree)
        for name in ("eos_trees", "eos_choices"):
            plot = subprocess.run(["gnuplot", ROOT / "bench" / f"{name}.gp"], cwd=folder, check=True,
                                  stdout=subprocess.PIPE)
            (target / f"{name}.svg").write_bytes(plot.stdout)
    print(f"The plots are in {target}.")


if __name__ == "__main__":
    main()
