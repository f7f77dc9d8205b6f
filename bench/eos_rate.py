#!/usr/bin/env python3
"""How many micro-instructions a second the model of the EOS machine executes, on one core."""
import json
from statistics import median

from timing import ROUNDS, output, taico_path, verdict

TARGET = 20e6


def rate(tree: str) -> float:
    facts = json.loads(output(taico_path(), "eos", "torus", "--lps", 256, "--tree", tree, "--json"))
    return float(facts["instructions"] / facts["seconds"])


def main() -> None:
    trees = ["1", "4", "4x4", "8x8", "2x2x2x2x2x2"]
    rounds = [[rate(tree) for tree in trees] for _ in range(ROUNDS)]
    met = [verdict(f"{tree}: {median(rates) / 1e6:.0f} M", f"{TARGET / 1e6:.0f} M", median(rates) >= TARGET)
           for tree, rates in zip(trees, zip(*rounds))]
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
