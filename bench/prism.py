#!/usr/bin/env python3
"""Times `run` against PRISM's simulator, on one core, with six models of the PRISM benchmark suite.

Both sample the paths of one property, each until it is decided. The ratio is that of the paths finished in
a second, so restarts, warm-up and empty steps earn taico nothing. Neither's start-up is counted.
"""
import argparse
import json
import math
import os
import re
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import ROOT, output, verdict

TARGET_MEAN = 100
TARGET_EACH = 30


class Case(NamedTuple):
    title: str
    path: str
    constants: str
    query: str
    paths: int  # for PRISM: some seconds' worth


CASES = [
    Case("brp", "dtmcs/brp/brp.pm", "N=16,MAX=2", "P=? [ F s=5 ]", 30000),
    Case("crowds", "dtmcs/crowds/crowds.pm", "TotalRuns=5,CrowdSize=10", "P=? [ F observe0>1 ]", 40000),
    Case("leader_sync", "dtmcs/leader_sync/leader_sync4_3.pm", "", 'R=? [ F "elected" ]', 120000),
    Case("herman15", "dtmcs/herman/herman15.pm", "", 'R=? [ F "stable" ]', 20000),
    Case("tandem", "ctmcs/tandem/tandem.sm", "c=15", "R=? [ I=100 ]", 5000),
    Case("poll5", "ctmcs/polling/poll5.sm", "", "P=? [ !(s=2 & a=1) U (s=1 & a=1) ]", 10000),
]


class Timing(NamedTuple):
    paths_a_second: float
    value: float
    steps_a_path: float = math.nan


def number_after(label: str, text: str) -> float:
    found = re.search(label + r"([0-9.Ee+-]*[0-9])", text)
    if not found:
        raise SystemExit(f"PRISM printed no '{label}':\n{text}")
    return float(found[1])


def time_prism(prism: Path, model: Path, case: Case) -> Timing:
    constants = ["-const", case.constants] if case.constants else []
    text = output(prism, model, *constants, "-pf", case.query, "-sim", "-simsamples", case.paths,
                  "-simpathlen", 1000000)
    return Timing(case.paths / number_after("iterations in ", text), number_after("Result: ", text),
                  number_after("statistics: average ", text))


def time_taico(model: Path, case: Case) -> Timing:
    constants = ["-D", case.constants] if case.constants else []
    result = json.loads(output(ROOT / "build" / "taico", "run", model, *constants, "--property", case.query,
                               "--threads", 1, "--steps", "5e8", "--method", "plain", "--json"))
    measure = result["measures"]["result"]
    return Timing(measure["trials"] / result["seconds"], measure["value"])


def with_three_tokens(herman: str) -> str:
    """PRISM's simulator takes one initial state. This one is the worst for the ring, and kind to PRISM,
    which lists every outcome of a step."""
    text = re.sub(r"(?s)\binit\s+true\s+endinit", "", herman).replace("[0..1];", "[0..1] init start1;")
    text = re.sub(r"\[ x1=x(\d+),", r"[ start1=start\1, x1=x\1,", text)
    return text + "".join(f"\nconst int start{i + 1} = {i % 5 % 2};" for i in range(15))


def compare(prism: Path, model: Path, case: Case, rounds: int) -> float:
    pairs = [(time_prism(prism, model, case), time_taico(model, case)) for _ in range(rounds)]
    ratios = sorted(ours.paths_a_second / theirs.paths_a_second for theirs, ours in pairs)
    theirs, ours = pairs[0]
    rates = [statistics.median(pair[side].paths_a_second for pair in pairs) * theirs.steps_a_path / 1e6
             for side in (0, 1)]
    print(f"| {case.title} | {rates[0]:.2f} | {rates[1]:.0f} | {statistics.median(ratios):.0f} | "
          f"{ratios[0]:.0f} to {ratios[-1]:.0f} | {theirs.value:.4g} | {ours.value:.4g} |", flush=True)
    return statistics.median(ratios)


def ratios_against(prism: Path, suite: Path, rounds: int) -> list[float]:
    """From here on, this process keeps to one core."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| Model | PRISM, M steps/s | taico, M steps/s | Ratio | Range | PRISM's value | taico's |")
    print("|---" * 7 + "|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            text = (suite / "models" / case.path).read_text()
            model = Path(folder) / Path(case.path).name
            model.write_text(with_three_tokens(text) if case.title == "herman15" else text)
            ratios.append(compare(prism, model, case, rounds))
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prism", type=Path, help="PRISM's program, such as prism/bin/prism")
    parser.add_argument("suite", type=Path, help="a copy of prismmodelchecker/prism-benchmarks")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    ratios = ratios_against(arguments.prism, arguments.suite, arguments.rounds)
    mean = statistics.geometric_mean(ratios)
    met = [verdict(f"geometric mean: {mean:.0f} times", f"{TARGET_MEAN}", mean >= TARGET_MEAN),
           verdict(f"least: {min(ratios):.0f} times", f"{TARGET_EACH}", min(ratios) >= TARGET_EACH)]
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
