"""What the benchmarks of the event kernel share."""
import json
import os
from typing import Any

from timing import ROOT, output

TAICO = ROOT / "build" / "taico"

# Open MPI refuses the administrator otherwise.
os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")


def launcher(ranks: int) -> list[object]:
    return ["mpirun", "-np", ranks] if ranks > 1 else []


def pdes(*words: object, ranks: int = 1) -> dict[str, Any]:
    result: dict[str, Any] = json.loads(output(*launcher(ranks), TAICO, "pdes", *words, "--json"))
    return result
