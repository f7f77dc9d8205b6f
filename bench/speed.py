#!/usr/bin/env python3
"""Measures the native engine against plain C written by hand, in one run, on an idle machine.

    bench/speed.py [build/taico]

The contestants take turns, and each ratio is the median over the rounds. Exits with 1 if a target
is missed.
"""
import json
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import ROOT, ROUNDS, build_plain, measure, output, taico_path, verdict

MODELS = ["bus", "futurebus", "omega4"]
RATIO_TARGETS = {"avx512": 20.0, "avx2": 10.0}
THREADS_TARGET = 1.8
FIRST_RUN_SECONDS = 3.0
MEMORY_MB = 100.0


def native(taico: Path, model: str, threads: int) -> Any:
    """A run as users make it: the warm-up takes time, but its steps are not counted."""
    return json.loads(output(taico, "run", ROOT / "examples" / f"{model}.taico", "--steps", "1e9",
                             "--threads", threads, "--json"))


def plain_rate(program: Path, result: Any) -> float:
    """Also checks that both sides simulate the same thing, by the model's first measure."""
    value, rate = map(float, output(program, "3e7").split())
    expected = next(iter(result["measures"].values()))["value"]
    if abs(value / expected - 1) > 0.01:
        sys.exit(f"{program.name}: plain C gives {value}, but taico {expected}")
    return rate


def first_run(taico: Path) -> bool:
    seconds, _, megabytes, _ = measure(taico, "run", ROOT / "examples" / "bus.taico", "--steps", "1e7")
    return verdict(f"First run, compiling included: {seconds:.2f} s, and {megabytes:.0f} MB in the "
                   "largest process", f"{FIRST_RUN_SECONDS:g} s, {MEMORY_MB:g} MB",
                   seconds <= FIRST_RUN_SECONDS and megabytes < MEMORY_MB)


def one_core(taico: Path, folder: Path, model: str) -> float:
    program = build_plain(folder, f"{model}_plain")
    results, plain = [], []
    for _ in range(ROUNDS):
        results.append(native(taico, model, 1))
        plain.append(plain_rate(program, results[-1]))
    rates: list[float] = [result["steps_per_second"] for result in results]
    ratios = [ours / theirs for ours, theirs in zip(rates, plain)]
    print(f"| `{model}` | {statistics.median(plain) / 1e6:.1f} | {statistics.median(rates) / 1e6:.0f} "
          f"| {statistics.median(ratios):.1f} | {min(ratios):.1f} to {max(ratios):.1f} |", flush=True)
    return statistics.median(ratios)


def two_threads(taico: Path) -> bool:
    gains = [native(taico, "bus", 2)["steps_per_second"] / native(taico, "bus", 1)["steps_per_second"]
             for _ in range(3 * ROUNDS)]
    gain = statistics.median(gains)
    return verdict(f"Two threads: {gain:.2f} times one ({min(gains):.2f} to {max(gains):.2f})",
                   f"{THREADS_TARGET:g}", gain >= THREADS_TARGET)


def main() -> int:
    taico = taico_path()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TAICO_CACHE"] = f"{folder}/cache"
        met = [first_run(taico)]
        print("\n| Model | Plain C, M steps/s | taico, M steps/s | Ratio | Range |\n|---|---|---|---|---|")
        ratios = {model: one_core(taico, Path(folder), model) for model in MODELS}
        vectors = native(taico, "bus", 1)["vectors"]
        target = RATIO_TARGETS.get(vectors, 1)
        met += [verdict(f"\nOne core with {vectors}: {ratios['bus']:.1f} times plain C on bus",
                        f"{target:g}", ratios["bus"] >= target), two_threads(taico)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
