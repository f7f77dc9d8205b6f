#!/usr/bin/env python3
"""Repeats the random-ring experiment of Miwa and others on the preset table2, and prints its table."""
from timing import ROOT, output, taico_path

PROGRAM = ROOT / "examples" / "net" / "random_ring.c"
SIZES = [2, 16, 32, 64, 128, 256, 512]
CASES: dict[str, list[str]] = {
    "`table2`": [],
    "with `zero_copy = yes`": ["--set", "zero_copy=yes"],
    "and `hca_rate = 4 GB/s`": ["--set", "zero_copy=yes", "--set", "hca_rate=4GB/s"]}


def main() -> None:
    print("| Nodes | " + " | ".join(map(str, SIZES)) + " |\n" + "|---" * (1 + len(SIZES)) + "|")
    for name, options in CASES.items():
        rates = [float(output(taico_path(), "net", PROGRAM, "--config", "table2", "--ranks", size,
                              *options).split()[0]) for size in SIZES]
        print(f"| {name} | " + " | ".join(f"{rate:.2f}" for rate in rates) + " |", flush=True)


if __name__ == "__main__":
    main()
