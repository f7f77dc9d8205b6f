#!/usr/bin/env python3
"""Times Bruck's all-to-all on the preset table3, and the smallest case against SimGrid's SMPI.

It needs smpicc and smpirun, of the package libsimgrid-dev, and takes about six minutes.
"""
import json
import statistics
import sys
import tempfile
from pathlib import Path

from timing import ROOT, ROUNDS, Run, measure, output, taico_path, verdict

PROGRAM = ROOT / "examples" / "net" / "alltoall.c"


def run_taico(taico: Path, shape: str, size: int, has_payloads: bool) -> Run:
    words = ["--", size] if has_payloads else ["--no-payload", "--", size, "no buffers"]
    return measure(taico, "net", PROGRAM, "--topology", f"torus:{shape}", "--threads", 2, "--json",
                   *words)


def against_smpi(taico: Path, folder: str) -> tuple[float, float]:
    """The ratio of the times, and our memory. Only taico's time includes compiling the program."""
    output("smpicc", "-O2", PROGRAM, "-o", "alltoall", cwd=folder)
    (Path(folder) / "hosts").write_text("".join(f"node{i}\n" for i in range(1024)))
    smpi = ["smpirun", "-np", 1024, "-platform", ROOT / "bench" / "net_torus.xml", "-hostfile", "hosts",
            "--cfg=smpi/alltoall:bruck", "--cfg=smpi/simulate-computation:no", "./alltoall", 4]
    rounds = [(run_taico(taico, "16x8x8", 4, True), measure(*smpi, cwd=folder)) for _ in range(ROUNDS)]
    ratio = statistics.median(theirs.seconds / ours.seconds for ours, theirs in rounds)
    for name, runs in zip(["taico", "SMPI"], zip(*rounds)):
        print(f"{name}: {statistics.median(run.seconds for run in runs):.2f} s, "
              f"{max(run.megabytes for run in runs):.0f} MB")
    return ratio, max(ours.megabytes for ours, _ in rounds)


def large_case(shape: str, size: int, most_seconds: int) -> bool:
    run = run_taico(taico_path(), shape, size, False)
    facts = json.loads(run.printed)
    return verdict(f"{shape}, {size} B: {facts['packets']:,} packets, {facts['hops']:,} hops, "
                   f"{facts['simulated_seconds']:.4g} s simulated in {run.seconds:.0f} s and "
                   f"{run.megabytes:.0f} MB", f"{most_seconds} s, 4 GB",
                   run.seconds <= most_seconds and run.megabytes <= 4000)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ratio, megabytes = against_smpi(taico_path(), folder)
    met = [verdict(f"1,024 nodes: {ratio:.1f} times as fast as SMPI, in {megabytes:.0f} MB", "1, 100 MB",
                   ratio >= 1 and megabytes <= 100),
           large_case("16x16x16", 1024, 360), large_case("64x32x32", 4, 1200)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
