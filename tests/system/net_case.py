"""What the tests of taico net share."""
import json

from harness import ROOT, Case

SCRIPT = ROOT / "tests" / "net" / "script.c"
NS = 1000
# Of the preset table3, in picoseconds.
OVERHEAD, CABLE, HOP, PACKET, COPIED_BYTE, SENT_BYTE = 200 * NS, 100 * NS, 246 * NS, 32 * NS, 100, 125

PROGRAM = """#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <mpi.h>
#define WORLD MPI_COMM_WORLD
{top}
int main(int argc, char **argv) {{
    int rank, size, data[4] = {{0}};
    MPI_Init(&argc, &argv); MPI_Comm_rank(WORLD, &rank); MPI_Comm_size(WORLD, &size);
    {body}
    MPI_Finalize();
}}
"""
BODY_LINE = 10


def flows(pairs, size, manner=(0, 0, 1, 0)):
    """A script that posts all at once, by default with zero-copy, and then waits for the receives."""
    script = [(source, "m", *manner) for source, _ in pairs]
    script += [(target, "r", source, 0) for source, target in pairs]
    script += [(source, "s", target, 0, size) for source, target in pairs]
    for target in sorted({target for _, target in pairs}):
        script += [(target, "w", i) for i in range(sum(other == target for _, other in pairs))]
    return script


class NetCase(Case):
    def program(self, body, top=""):
        return self.write(PROGRAM.format(body=body, top=top), "program.c").name

    def script_words(self, script, *options):
        self.write("".join(" ".join(map(str, line)) + "\n" for line in script), "script.txt")
        return ["net", SCRIPT, "--no-payload", "--json", *options, "--", "script.txt"]

    def play(self, script, *options):
        """The facts, with the rank, request, time and source of each wait as "waits"."""
        return self.outcome_of(self.taico(*self.script_words(script, *options)))

    def outcome_of(self, done):
        waits = [tuple(map(int, line.split())) for line in done.stderr.splitlines() if line[0].isdigit()]
        facts = json.loads(done.stdout)
        return {**facts, "waits": waits, "end": round(facts["simulated_seconds"] * 1e12)}
