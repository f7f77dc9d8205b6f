#!/usr/bin/env python3
"""Measures every headline ratio, and writes this processor's column of the table in the README.

It needs two idle cores and about ten minutes, and prints the tables of docs/ on its way. A peer that is not
given is left out, and its row stays as it is. Exits with 1 if a target is missed.
"""
import argparse
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import net
import pdes
import prism
import queues
import speed
from timing import ROOT, output, verdict

TAICO = ROOT / "build" / "taico"
README = ROOT / "README.md"
COLUMNS = {"avx512": 3, "avx2": 4}


def span(ratios: list[float]) -> str:
    ends = [f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}" for ratio in (min(ratios), max(ratios))]
    return " to ".join(dict.fromkeys(ends))


def write_cell(row: str, column: int, text: str) -> None:
    lines = README.read_text().split("\n")
    [index] = [i for i, line in enumerate(lines) if line.startswith(f"| {row}")]
    cells = lines[index].split("|")
    cells[column] = f" {text} "
    lines[index] = "|".join(cells)
    draft = README.with_suffix(".part")
    draft.write_text("\n".join(lines))
    draft.rename(README)


def measure_all(peers: argparse.Namespace, folder: Path,
                vectors: str) -> dict[str, tuple[list[float], float]]:
    """By the start of each row: its ratios, and the target of the least."""
    rows = {"An 8-processor bus": ([speed.one_core(TAICO, folder, "bus")], speed.RATIO_TARGETS[vectors])}
    for row, contest in zip(["M/M/1", "An 8-input omega"], queues.CONTESTS):
        rows[row] = [queues.ratio(TAICO, folder, contest)], contest.target
    if peers.ross:
        rows["PHOLD"] = pdes.ratios_against(peers.ross), pdes.ROSS_TARGET
    if shutil.which("smpirun"):
        rows["An all-to-all"] = [net.against_smpi(TAICO, str(folder))[0]], 1
    if peers.prism:
        program, suite = peers.prism
        rows["Six PRISM"] = prism.ratios_against(program, suite, rounds=3), prism.TARGET_EACH
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prism", type=Path, nargs=2, metavar=("PROGRAM", "SUITE"))
    parser.add_argument("--ross", type=Path, metavar="PHOLD")
    peers = parser.parse_args()
    vectors = json.loads(output(TAICO, "doctor", "--json"))["vectors"]
    if vectors not in COLUMNS:
        sys.exit("The table has no column for this processor.")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TAICO_CACHE"] = f"{folder}/cache"
        rows = measure_all(peers, Path(folder), vectors)
    met = []
    for row, (ratios, target) in rows.items():
        write_cell(row, COLUMNS[vectors], span(ratios))
        met.append(verdict(f"{row}: {span(ratios)}", f"{target:g}", min(ratios) >= target))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
