#!/usr/bin/env python3
"""Counts how often the 95% intervals hold the true value, over 1,000 seeds of each case."""
import argparse
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from math import log
from os import cpu_count
from pathlib import Path
from typing import Any, NamedTuple

from timing import ROOT, verdict

TARGET = 0.92

MM1 = """source In { Param 0.9 }  queue Q { Call_source In }  server S { Call_source Q Param 1 }"""

# It starts in A, and takes 50,000 steps to forget that.
SLOW = """element E { states A, B  A : B 1e-5 | A 1 - 1e-5 ;  B : A 1e-5 | B 1 - 1e-5 ; }
    measure b = stay(E@B);"""

DISKS = """time continuous;  element D[i : 8] { states Up, Down  Up : Down 1e-5 ;  Down : Up 1 ; }
    measure down = stay(count(j : 8, D[j]@Down) >= 3);"""
DOWN = 1e-5 / (1 + 1e-5)

BUFFER = """source In { Param 0.25 }  queue Q { Call_source In Max_length 11 }
    server S { Call_source Q Param 1 }  measure full = stay(Q.length == 11);"""

# Each try wins one time in ten, and after every fourth there is a pause.
TRIES = """dtmc  module m  x : [0..4];  won : bool;
    [try] x < 4 & !won -> 0.9 : (x' = x + 1) + 0.1 : (won' = true);  [] x = 4 -> (x' = 0);  endmodule
    rewards [try] true : 1; endrewards"""

# It flips some thousands of times before it ends, one way or the other. The ways take unequally long.
ENDS = """ctmc  module m  way : [0..2];  over : bool;  flip : bool;
    [] way = 0 -> 1 : (way' = 1) + 3 : (way' = 2);
    [] way > 0 & !over -> 1 : (flip' = !flip) + way * way * 1e-4 : (over' = true);  endmodule
    rewards flip : 1; endrewards"""


class Case(NamedTuple):
    title: str
    text: str
    measure: str
    exact: float
    options: str
    query: str = ""  # of a PRISM model


CASES = [
    Case("M/M/1 at load 0.9", MM1, "Q.length", 0.81 / 0.1, "--time 1e6"),
    Case("M/M/1 at load 0.9", MM1, "Q.length", 0.81 / 0.1, "--precision 0.05"),
    Case("a slow chain", SLOW, "b", 0.5, "--steps 1e7"),
    Case("a slow chain", SLOW, "b", 0.5, "--precision 0.1"),
    Case("3 of 8 disks down, 5.6e-14", DISKS, "down",
         56 * DOWN**3 * (1 - DOWN)**5 + 70 * DOWN**4 * (1 - DOWN)**4, "--steps 1e6"),
    Case("a full buffer, 4.5e-8", BUFFER, "full", 0.75 * 0.25**12 / (1 - 0.25**13), "--steps 2e6"),
    Case("a reward until a goal", TRIES, "result", 10, "--steps 1e6", "R=? [ F won ]"),
    Case("a few long paths in each replica", ENDS, "result", 0.25, "--steps 6e7 --replicas 256",
         "P=? [ F over & way = 1 ]"),
    Case("a reward up to a time", TRIES, "result", 1 + 0.9 + 0.81, "--steps 1e5", "R=? [ C<=3 ]"),
    Case("M/M/1 at load 0.9", MM1, "Q.length", 0.81 / 0.1, "--engine events --time 2e5"),
    Case("its 99th percentile of waits", MM1, "Q.wait_p99", 10 * log(90), "--engine events --time 2e5"),
]


def outcome(case: Case, path: Path, seed: int) -> dict[str, Any]:
    words = [str(ROOT / "build" / "taico"), "run", str(path), "--json", "--threads", "1", "--seed", str(seed),
             "--only", case.measure.partition("_p")[0], *case.options.split()]
    words += ["--property", case.query] if case.query else []
    result = json.loads(subprocess.run(words, check=True, capture_output=True).stdout)
    return dict(result["measures"][case.measure])


def judge(case: Case, seeds: int) -> bool:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(cpu_count()) as pool:
        path = Path(folder) / ("model.prism" if case.query else "model.taico")
        path.write_text(case.text)
        results = list(pool.map(lambda seed: outcome(case, path, seed), range(1, seeds + 1)))
    covered = sum(result["low"] <= case.exact <= result["high"] for result in results) / seeds
    halves = sorted((result["high"] - result["low"]) / 2 / case.exact for result in results)
    doubted = sum("doubt" in result for result in results)
    bias = sum(result["value"] for result in results) / seeds / case.exact - 1
    return verdict(f"{case.title}, {case.options}: {covered:.1%} covered; median half-interval "
                   f"{halves[seeds // 2]:.1%}; mean error {bias:+.2%}; {doubted} warned",
                   f"{TARGET:.0%}", covered >= TARGET)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1000)
    parser.add_argument("--cases", type=int, nargs="+", choices=range(len(CASES)), default=range(len(CASES)))
    arguments = parser.parse_args()
    raise SystemExit(not all([judge(CASES[index], arguments.seeds) for index in arguments.cases]))


if __name__ == "__main__":
    main()
