"""Real builds with Yosys, nextpnr and icepack."""
import json
import re
import shutil
from pathlib import Path

from harness import BUS, EXAMPLES, LINK, ROOT, Case

BUFFER = EXAMPLES / "buffer.taico"
BENCH = ROOT / "tests/rtl/bitstream_bench.v"

# With these beside it, a design has a FIFO and a bank of counters, both in block RAM.
NETWORK = """time discrete;
    source R { Call_type Read Distr D Param 1/3 } source W { Call_type Write Distr D Param 1/7 }
    queue Q { Call_source R, W Max_length 12 } server S { Call_source Q Param 1 Enable Buffer.items > 2 }
    branch K { Call_source S Output r if Read Output w if Write }
    queue Reads { Call_source K.r } queue Writes { Call_source K.w }
    reach(Q.length > 3)
"""


class Bitstream(Case):
    def block_ram(self):
        """Yosys's model of it, without the other cells."""
        cells = Path(shutil.which("yosys")).resolve().parents[1] / "share/yosys/ice40/cells_sim.v"
        model = re.search(r"^module SB_RAM40_4K .*?^endmodule", cells.read_text(), re.DOTALL | re.MULTILINE)
        return self.write(re.sub(r"`ICE40_DEFAULT_ASSIGNMENT_\w+(\(.*?\))?", "", model.group()), "ram.v")

    def run_bitstream(self, folder, replicas, steps):
        """Each counter's total, from the bitstream itself."""
        manifest = json.loads((folder / "manifest.json").read_text())
        self.tool("iceunpack", folder / manifest["bitstream"], "chip.asc")
        self.write(self.tool("icebox_vlog", "-n", "taico_board", "-d", "ct256", "-p", folder / "pins.pcf",
                             "chip.asc").stdout, "chip.v")
        sizes = {"REPLICAS": replicas, "STREAMS": len(manifest["streams"]),
                 "COUNTERS": manifest["counters"], "STEPS": steps}
        self.tool("iverilog", *(f"-Pbitstream_bench.{name}={size}" for name, size in sizes.items()),
                  "chip.v", BENCH,
                  ROOT / "tests/rtl/SB_PLL40_CORE.v", self.block_ram())
        totals = [0] * manifest["counters"]
        for index, value in re.findall(r"counter (\d+) flags 0 value (\d+)",
                                       self.tool("vvp", "-n", "a.out").stdout):
            totals[int(index)] += int(value)
        return {measure["name"]: totals[measure["terms"][0]["counter"]]
                for measure in manifest["measures"] if measure["terms"]}

    def test_the_bitstream_counts_what_the_reference_counts(self):
        network = self.write(NETWORK)
        result = self.json("synth", BUFFER, network, "--board", "hx8k", "-o", "my build", "--replicas", 2)
        self.assertEqual([result[key] for key in ("board", "bitstream", "replicas", "cells_total")],
                         ["hx8k", "my build/taico.bin", 2, 7680])
        self.assertTrue(2 * 2 * 121 < result["cells_used"] < 7680)
        self.assertGreaterEqual(result["rams_used"], 2 * (2 + 3))
        self.assertTrue(0.95 * result["fmax_mhz"] < result["clock_mhz"] <= result["fmax_mhz"])
        self.assertEqual(result["projected_steps_per_second"], 2e6 * result["clock_mhz"])

        self.taico("verilog", BUFFER, network, "-o", ".", "--replicas", 2, "--seed", 9)
        expected = self.measures(BUFFER, network, "--engine", "reference", "--replicas", 2, "--seed", 9,
                                 "--steps", 2000, "--warmup", 0)
        self.assertEqual(self.run_bitstream(self.folder / "my build", 2, 1000),
                         {name: measure["count"] for name, measure in expected.items() if "count" in measure})
        pll = dict(re.findall(r"\.(DIV[RFQ])\(\d+'b([01]+)\)", (self.folder / "chip.v").read_text()))
        divr, divf, divq = (int(pll[name], 2) for name in ("DIVR", "DIVF", "DIVQ"))
        self.assertEqual(12 * (divf + 1) / (divr + 1) / 2**divq, result["clock_mhz"])

        # A failure leaves the last build as it was.
        before = {file: file.read_bytes() for file in (self.folder / "my build").iterdir()}
        self.stand_in("yosys", "echo ERROR: out of order; exit 1")
        done = self.taico("synth", LINK, "--board", "hx8k", "-o", "my build", status=1)
        self.assertIn("out of order", done.stderr)
        self.assertEqual({file: file.read_bytes() for file in (self.folder / "my build").iterdir()},
                         before)

    def test_a_design_too_large_is_told_by_how_much(self):
        for options in (["--replicas", 8], ["-D", "N=5000"]):
            done = self.taico("synth", BUS, "--board", "hx8k", "-o", "out", *options, status=1)
            needed, excess = re.search(r"does not fit hx8k.* (\d+) logic cells of the 7680.* (\d+) too",
                                       done.stderr).groups()
            self.assertEqual(int(needed) - int(excess), 7680)
            self.assertGreater(int(needed), 8 * 8 * 121)

    def test_compare_lists_every_engine(self):
        result = self.json("compare", LINK, "--board", "hx8k", "--replicas", 1)
        self.assertEqual({engine["name"]: engine["measured"] for engine in result["engines"]},
                         {"native": True, "reference": True, "verilator": True, "icarus": True,
                          "hx8k": False})
        rates = {engine["name"]: engine["steps_per_second"] for engine in result["engines"]}
        self.assertGreater(min(rates.values()), 0)
        self.assertEqual(result["fastest"], max(rates, key=rates.get))
