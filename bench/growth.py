#!/usr/bin/env python3
"""Measures how translating, compiling and stepping grow with the size of a model, on one core.

Times are the processor's, so other work disturbs them little. Exits with 1 if the last tenfold
step in size costs much more than tenfold.
"""
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import ROOT, measure, taico_path, verdict

MODELS = [ROOT / "examples" / "bus.taico", *sorted((ROOT / "bench" / "growth").glob("*.taico"))]
SIZES = [10, 100, 1000, 10000]
SHORT_STEPS = 256 * 640  # a batch for each segment of each replica
WORK = 2e10  # further steps, times the size: enough to stand out from the noise of the short run
MOST_GROWTH = 20  # which leaves room for a model that outgrows the caches


class Costs(NamedTuple):
    translating: float
    preparing: float  # the rest of a first, short run: the circuit, the compiler, and the estimates
    step: float
    megabytes: float


def costs_of(model: Path, size: int) -> Costs:
    words = [model, "-D", f"N={size}"]
    run = [taico_path(), "run", *words, "--threads", 1, "--replicas", 256, "--warmup", 0, "--method", "plain",
           "--steps"]
    with tempfile.TemporaryDirectory() as cache:
        os.environ["TAICO_CACHE"] = cache
        translating = measure(taico_path(), "check", *words).processor_seconds
        first = measure(*run, SHORT_STEPS)
        short = measure(*run, SHORT_STEPS)
        long = measure(*run, SHORT_STEPS + int(WORK / size))
    return Costs(translating, first.processor_seconds - translating,
                 (long.processor_seconds - short.processor_seconds) / (WORK / size), long.megabytes)


def main() -> None:
    print("| Model | " + " | ".join(f"{size:,}" for size in SIZES) + " |\n" + "|---" * (1 + len(SIZES)) + "|")
    worst = 0.0
    for model in MODELS:
        costs = [costs_of(model, size) for size in SIZES]
        cells = [f"{cost.translating:.2f} s, {cost.preparing:.1f} s<br>{1e9 * cost.step / size:.2f} ns<br>"
                 f"{cost.megabytes:.0f} MB" for cost, size in zip(costs, SIZES)]
        print(f"| `{model.stem}` | " + " | ".join(cells) + " |", flush=True)
        worst = max(worst, *(large / small for small, large in zip(costs[-2], costs[-1])))
    sys.exit(0 if verdict(f"\nThe last tenfold step costs at most {worst:.1f} times", f"{MOST_GROWTH}",
                          worst <= MOST_GROWTH) else 1)


if __name__ == "__main__":
    main()
