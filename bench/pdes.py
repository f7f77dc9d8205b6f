#!/usr/bin/env python3
"""Times the event kernel on PHOLD: against ROSS, with two workers against one, and at a million processes.

It needs two idle cores. The contestants take turns, and each ratio is the median over the rounds. Exits
with 1 if a target is missed.
"""
import argparse
import os
import re
import resource
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

from kernel import launcher, pdes
from timing import output, verdict

ROSS_TARGET = 2
ROSS_ROUNDS = 3
SCALING_ROUNDS = 30
REMOTE = 0.25


class Case(NamedTuple):
    processes: int
    mean_delay: float  # the least is 1, so a mean of 1, ROSS's default, makes all times tie
    end: int


CASES = [Case(1024, 2, 4000), Case(1024, 1, 2000), Case(65536, 2, 60), Case(65536, 1, 30)]


def ross_rate(ross: Path, case: Case, ranks: int, protocol: int) -> float:
    """Protocol 1 is sequential, 2 conservative and 3 optimistic."""
    with tempfile.TemporaryDirectory() as folder:  # for the statistics that it writes
        text = output(*launcher(ranks), ross.resolve(), f"--synch={protocol}",
                      f"--nlp={case.processes // ranks}", f"--end={case.end}", f"--mean={case.mean_delay}",
                      "--lookahead=1", f"--remote={REMOTE}", "--start-events=1",
                      f"--extramem={case.processes}", cwd=folder)
    return float(re.findall(r"Event Rate \(events/sec\) +([0-9.]+)", text)[0])


def own_rate(case: Case, *options: object, ranks: int = 1) -> float:
    return float(pdes("phold", "--lps", case.processes, "--end", case.end, "--mean-delay", case.mean_delay,
                      "--least-delay", 1, "--remote", REMOTE, *options, ranks=ranks)["events_per_second"])


def against_ross(ross: Path, case: Case, ranks: int) -> float:
    """On two ranks, ROSS counts with the better of its two protocols."""
    rounds = []
    for _ in range(ROSS_ROUNDS):
        theirs = max(ross_rate(ross, case, ranks, protocol) for protocol in ([1] if ranks == 1 else [2, 3]))
        ours = own_rate(case, "--threads", 1, ranks=ranks)
        warped = own_rate(case, "--threads", 1, "--sync", "time-warp", ranks=ranks)
        rounds.append((theirs / 1e6, ours / 1e6, ours / theirs, warped / theirs))
    theirs, ours, ratio, warped = (median(figures[i] for figures in rounds) for i in range(4))
    print(f"| {case.processes:,} | {case.mean_delay} | {ranks} | {theirs:.2f} | {ours:.1f} | {ratio:.1f} | "
          f"{warped:.1f} |", flush=True)
    return float(ratio)


def ratios_against(ross: Path) -> list[float]:
    print("| Processes | Mean delay | Ranks | ROSS | taico | Ratio | With `time-warp` |")
    print("|---" * 7 + "|")
    return [against_ross(ross, case, ranks) for case in CASES for ranks in (1, 2)]


def speed_up(sync: str, ranks: int) -> float:
    """One worker runs on either core in turn, since a shared host can slow one of them."""
    case = Case(65536, 2, 300)
    cores = sorted(os.sched_getaffinity(0))
    ratios = []
    for number in range(SCALING_ROUNDS):
        os.sched_setaffinity(0, {cores[number % 2]})
        alone = own_rate(case, "--sync", sync, "--threads", 1)
        os.sched_setaffinity(0, cores)
        ratios.append(own_rate(case, "--sync", sync, "--threads", 2 // ranks, ranks=ranks) / alone)
    print(f"{sync} on two {'ranks' if ranks > 1 else 'threads'}: {median(ratios):.2f} times one worker, "
          f"from {min(ratios):.2f} to {max(ratios):.2f}", flush=True)
    return median(ratios)


def megabytes_of_a_million() -> float:
    for sync in ("auto", "time-warp"):
        pdes("phold", "--lps", 1000000, "--end", 20, "--threads", 2, "--sync", sync)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ross", type=Path, nargs="?", help="ROSS's phold program; without it, no comparison")
    ross = parser.parse_args().ross
    megabytes = megabytes_of_a_million()
    gain = min(speed_up("auto", 1), speed_up("auto", 2))
    speed_up("time-warp", 1)
    met = [verdict(f"a million processes: {megabytes:.0f} MB", "1000", megabytes <= 1000),
           verdict(f"two workers: {gain:.2f} times one", "1.6", gain >= 1.6)]
    if ross:
        least = min(ratios_against(ross))
        met.append(verdict(f"against ROSS: at least {least:.1f} times", f"{ROSS_TARGET}",
                           least >= ROSS_TARGET))
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
