#!/usr/bin/env python3
"""Answers one property of each DTMC and CTMC family of the PRISM benchmark suite, on every engine, and
prints the columns of the table in docs/prism.md.

The known values are those of the Quantitative Verification Benchmark Set (ahartmanns/qcomp, CC-BY 4.0).
It has no erlangen, whose value is what PRISM computes.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from timing import ROOT, verdict

LEAST_ON_FPGA = 5
PARTS = ["software", "hardware"]


class Case(NamedTuple):
    path: str
    constants: str
    query: str  # the suite's file of the property
    known: float
    simulated: str = ""  # in place of a property that filters
    initial: str = ""  # the start at which that filter has its value


CASES = [
    Case("dtmcs/bluetooth/bluetooth.pm", "mrec=1", "time.pctl", 8229, "R=? [ F rec=mrec ]",
         "c=15 & z1=1 & rep=128 & train=0 & send=1 & freq=2"),
    Case("dtmcs/brp/brp.pm", "N=16,MAX=2", "p1.pctl", 4.233334437734179e-4),
    Case("dtmcs/crowds/crowds.pm", "TotalRuns=5,CrowdSize=5", "positive.pctl", 0.14580523773601864),
    Case("dtmcs/egl/egl.pm", "N=5,L=2", "unfairA.pctl", 0.515625),
    Case("dtmcs/herman/herman9.pm", "", "steps.pctl", 12, 'R=? [ F "stable" ]',
         "x1=0 & x2=0 & x3=1 & x4=0 & x5=0 & x6=1 & x7=0 & x8=0 & x9=1"),
    Case("dtmcs/leader_sync/leader_sync4_3.pm", "", "time.pctl", 1.35),
    Case("dtmcs/nand/nand.pm", "N=20,K=1", "reliable.pctl", 0.28641904638485044),
    Case("ctmcs/cluster/cluster.sm", "N=4", "premium_steady.csl", 0.9999212408513793),
    Case("ctmcs/embedded/embedded.sm", "MAX_COUNT=2", "sensors.csl", 0.6213837036832706),
    Case("ctmcs/erlangen/erlangen.prism", "size1=10,size2=4", "avail_ss.props", 0.9666632272559399),
    Case("ctmcs/fms/fms.sm", "n=2", "productivity.csl", 29.154698799657936),
    Case("ctmcs/kanban/kanban.sm", "t=1", "throughput.csl", 0.0925846346333826),
    Case("ctmcs/mapk_cascade/mapk_cascade.sm", "N=4", "activated_time.csl", 40.67650299593235),
    Case("ctmcs/polling/poll5.sm", "", "s1_before_s2.csl", 0.5357405856065404),
    Case("ctmcs/tandem/tandem.sm", "c=15", "customers.csl", 15.798592927169762),
]


def taico(*words: object) -> dict[str, Any]:
    """Empty if the design does not fit."""
    done = subprocess.run([str(ROOT / "build" / "taico"), *map(str, words), "--json"], capture_output=True,
                          text=True)
    if done.returncode != 0 and "does not fit" not in done.stderr:
        raise SystemExit(f"{words}: {done.stderr}")
    return dict(json.loads(done.stdout)) if done.returncode == 0 else {}


def model_words(suite: Path, case: Case, is_solved: bool) -> list[object]:
    model = suite / "models" / case.path
    words: list[object] = [model, *(["-D", case.constants] if case.constants else [])]
    is_replaced = case.simulated and not is_solved
    words += ["--property", case.simulated] if is_replaced else [model.parent / case.query]
    # bluetooth has too many initial states to solve them all.
    needs_start = case.initial and (not is_solved or "bluetooth" in case.path)
    return words + (["--initial", case.initial] if needs_start else [])


def software_cells(suite: Path, case: Case) -> tuple[list[str], bool]:
    solved = taico("solve", *model_words(suite, case, True))
    run = taico("run", *model_words(suite, case, False), "--threads", 1)
    (exact,), (estimate,) = solved["measures"].values(), run["measures"].values()
    half = (estimate["high"] - estimate["low"]) / 2
    agrees = abs(exact["value"] / case.known - 1) < 1e-6 and abs(estimate["value"] - case.known) < 2 * half
    cells = [f"{case.known:.7g}",
             f"{exact['value']:.7g}<br>{solved['states']:,} states, {solved['seconds']:.2g} s",
             f"{estimate['value']:.6g} ± {half:.2g}<br>{run['steps_per_second'] / 1e6:,.0f} M steps/s"]
    return cells, agrees and run["engine"] == "native"


def hardware_cell(suite: Path, case: Case, board: str) -> tuple[list[str], bool]:
    words = model_words(suite, case, False)
    taico("cosim", *words, "--steps", 20000)
    with tempfile.TemporaryDirectory() as folder:
        built = taico("synth", *words, "--board", board, "--replicas", 1, "-o", Path(folder) / "out")
    if not built:
        return ["does not fit"], False
    return [f"{built['cells_used']:,} cells<br>{built['clock_mhz']:.0f} MHz"], True


def print_rows(suite: Path, board: str, part: str) -> bool:
    passed = 0
    for case in CASES:
        cells, passes = (software_cells(suite, case) if part == "software"
                         else hardware_cell(suite, case, board))
        passed += passes
        title = f"`{Path(case.path).stem}` {case.constants}".strip()
        print("| " + " | ".join([title, Path(case.query).stem, *cells]) + " |", flush=True)
    if part == "software":
        return verdict(f"{passed} agree with the known value", f"{len(CASES)}", passed == len(CASES))
    return verdict(f"{passed} pass cosim and synth", f"{LEAST_ON_FPGA}", passed >= LEAST_ON_FPGA)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path, help="a copy of prismmodelchecker/prism-benchmarks")
    parser.add_argument("--board", default="hx8k")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    met = [print_rows(arguments.suite, arguments.board, part) for part in arguments.parts]
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
