#!/usr/bin/env python3
"""Measures what --balance saves and costs, and prints the rows of Table 2 of Nemoto and others.

It needs two idle cores. Runs with and without balancing take turns, and each figure is the median over
the rounds. Exits with 1 if a target is missed.
"""
from statistics import median
from typing import Any

from kernel import pdes
from timing import verdict

ROWS = {"seconds": "Time, s", "remote_events": "Events sent to another worker",
        "anti_messages": "Anti-messages", "executed": "Events executed", "rollbacks": "Rollbacks",
        "rounds": "Synchronisations", "longest_waits": "Sum of the longest waits, s",
        "mean_waits": "Sum of the mean waits, s", "migrations": "Nodes moved"}

Runs = list[dict[str, Any]]


def take_turns(rounds: int, *options: object, ranks: int = 1) -> tuple[Runs, Runs]:
    run = ["graph", "--sync", "time-warp", "--threads", 2 // ranks, *options]
    balanced, fixed = [], []
    for seed in range(rounds):
        balanced.append(pdes(*run, "--seed", seed, "--balance", ranks=ranks))
        fixed.append(pdes(*run, "--seed", seed, ranks=ranks))
        if balanced[-1]["digest"] != fixed[-1]["digest"]:
            raise SystemExit(f"balancing changed the digest of seed {seed}")
    return balanced, fixed


def saving(balanced: Runs, fixed: Runs) -> float:
    return float(median(100 * (1 - a["seconds"] / b["seconds"]) for a, b in zip(balanced, fixed)))


def main() -> None:
    hot, even = take_turns(9, "--hot-spot"), take_turns(41)
    print("| | Hot spot, balanced | Not | Even load, balanced | Not |")
    print("|---" * 5 + "|")
    for key, title in ROWS.items():
        values = [median(run[key] for run in runs) for runs in (*hot, *even)]
        cells = [f"{value:.3f}" if isinstance(value, float) else f"{value:,}" for value in values]
        print(f"| {title} | {' | '.join(cells)} |")
    saved, cost = saving(*hot), -saving(*even)
    on_ranks = saving(*take_turns(5, "--hot-spot", ranks=2))
    met = [verdict(f"with the hot spot it saves {saved:.1f}%", "20%", saved >= 20),
           verdict(f"between two ranks, {on_ranks:.1f}%", "20%", on_ranks >= 20),
           verdict(f"on an even load it costs {cost:.1f}%", "under 3%", cost < 3)]
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
