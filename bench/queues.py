#!/usr/bin/env python3
"""Measures the native engine against event loops written by hand, on one core of an idle machine.

    bench/queues.py [build/taico]

Rates are in model time a second, so a clock in which nothing happens earns nothing, and neither does
the warm-up. The contestants take turns, and each ratio is the median over the rounds. Exits with 1 if
a target is missed.
"""
import json
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import ROOT, ROUNDS, build_plain, output, taico_path, verdict


class Contest(NamedTuple):
    name: str
    model: list[object]
    time: str
    loop_time: str
    target: float


CONTESTS = [
    Contest("mm1", [ROOT / "examples" / "mmc.taico", "-D", "rate=0.9,c=1"], "1e9", "2e7", 5),
    Contest("omega8", [ROOT / "examples" / "omega8.taico"], "6e6", "1e6", 2),
]


def one_round(taico: Path, program: Path, contest: Contest) -> tuple[float, float]:
    """Also checks that both sides simulate the same thing, by the calls waiting in all queues."""
    result = json.loads(output(taico, "run", *contest.model, "--time", contest.time, "--threads", 1,
                               "--json"))
    waiting = sum(measure["value"] for name,
                  measure in result["measures"].items() if name.endswith(".length"))
    value, rate = map(float, output(program, contest.loop_time).split())
    if abs(value / waiting - 1) > 0.02:
        sys.exit(f"{program.name}: the event loop has {value} calls waiting, but taico {waiting}")
    return rate, result["time"] / result["seconds"]


def ratio(taico: Path, folder: Path, contest: Contest) -> float:
    program = build_plain(folder, f"{contest.name}_events")
    rounds = [one_round(taico, program, contest) for _ in range(ROUNDS)]
    loop, native = (statistics.median(rates) / 1e6 for rates in zip(*rounds))
    ratios = [ours / theirs for theirs, ours in rounds]
    print(f"| `{contest.name}` | {loop:.3g} M | {native:.3g} M | {statistics.median(ratios):.1f} "
          f"| {min(ratios):.1f} to {max(ratios):.1f} |", flush=True)
    return statistics.median(ratios)


def main() -> int:
    print("| Model | Event loop | taico | Ratio | Range |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        ratios = [ratio(taico_path(), Path(folder), contest) for contest in CONTESTS]
    print()
    met = [verdict(f"{contest.name}: {found:.1f} times the event loop", f"{contest.target:g}",
                   found >= contest.target)
           for contest, found in zip(CONTESTS, ratios)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
