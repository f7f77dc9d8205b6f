"""The Verilog, and its co-simulation."""
import re

from harness import BUS, EXAMPLES, LINK, ROOT, Case

BUFFER = EXAMPLES / "buffer.taico"

# Designs that lack streams, counters or logic, and ones with the widest of words.
ODD_MODELS = [
    "element E { states A } mean(0.5)",
    "element E { states A, B  A : B ; } stay(1) reach(0)",
    "element E { states A; var x : 3..3; A if (x > 2) : A 0.5 | A 0.5 ; }",
    "element E { states A; var x : -1e15..1e15 = -5; A : A { x = -x } ; } mean(E.x) mean(E.x % 7)",
    "element E { states A, B; var x : 0..1; A : B x | A 1 - x { x = 1 } ; B : A 1e-15 | B 1 ; }",
]


class Verilog(Case):
    def accepted_by_every_tool(self, model, *options):
        self.taico("verilog", model, "-o", "r t l", *options)
        files = list((self.folder / "r t l").glob("*.v"))
        for file in files:
            (self.folder / "rtl").mkdir(exist_ok=True)
            file.rename(self.folder / "rtl" / file.name)
        files = list((self.folder / "rtl").glob("*.v"))
        self.lint("rtl")
        self.lint("rtl", "-GREPLICAS=3", "-GCOUNTER_WIDTH=64")
        self.assertEqual(self.tool("iverilog", "-g2005", "-Wall", "-s", "taico_top", *files).stderr, "")
        self.tool("yosys", "-q", "-e", ".", "-p", "hierarchy -top taico_top; proc; check -assert", *files)
        for file in files:
            file.unlink()
        self.taico("cosim", model, "--sim", "icarus", "--steps", 1000, *options)

    def test_examples(self):
        for model in sorted(EXAMPLES.glob("*.taico")):
            with self.subTest(model.name):
                self.accepted_by_every_tool(model)
        self.accepted_by_every_tool(BUS, "--rng", "paper", "--replicas", 2)

    def test_odd_models(self):
        for text in ODD_MODELS:
            with self.subTest(text):
                self.accepted_by_every_tool(self.write(text))

    def test_the_generator_has_89_flip_flops(self):
        for raw, expected in ((1, 89), (0, 89 + 32)):
            log = self.tool("yosys", "-p", f"chparam -set RAW {raw}; synth; select -count t:*DFF*",
                            ROOT / "rtl/taico_mseq.v").stdout
            self.assertIn(f"\n{expected} objects.", log)

    def test_states_have_their_names(self):
        self.taico("verilog", BUS, "-o", "rtl")
        module = (self.folder / "rtl/taico_element_P.v").read_text()
        self.assertEqual(re.findall(r"localparam S_(\w+)", module),
                         ["Think", "Request", "Compete", "Won", "Transfer", "Release"])
        replica = (self.folder / "rtl/taico_replica.v").read_text()
        self.assertEqual(replica.count("taico_element_P u_P_"), 8)

    def test_a_folder_holds_one_design_and_the_users_files(self):
        self.taico("verilog", BUS, "-o", "rtl")
        rtl = self.folder / "rtl"
        (rtl / "taico_element_P_mine.v").write_text((rtl / "taico_element_P.v").read_text())
        written = self.json("verilog", LINK, "-o", "rtl")["files"]
        self.assertEqual({file.name for file in rtl.iterdir()}, {*written, "taico_element_P_mine.v"})


class Cosim(Case):
    def damage(self, model, name, old, new):
        self.taico("verilog", model, "-o", "my rtl")
        path = self.folder / "my rtl" / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def mismatch(self, model, simulator="icarus", *options):
        done = self.taico("cosim", model, "--verilog", "my rtl", "--sim", simulator, *options,
                          status=1)
        return done.stderr

    def test_both_simulators_agree_and_write_waves(self):
        for simulator in ("verilator", "icarus"):
            result = self.json("cosim", EXAMPLES / "omega4.taico", "--sim", simulator, "--steps", 3000,
                               "--replicas", 2, "--vcd", f"{simulator} waves.vcd")
            self.assertEqual((result["cycles"], result["mismatches"]), (3000, 0))
            waves = (self.folder / f"{simulator} waves.vcd").read_text()
            self.assertIn("e_Front_1_state", waves)
            self.assertGreater(waves.count("\n#"), 2 * 3000)

    def test_a_wrong_state_is_named_with_its_clock(self):
        model = self.write("""element T { states A, B; var t : 0..99;
                                A if (t == 41) : B else : A { t = t + 1 } ; }""")
        self.damage(model, "taico_element_T.v", "7'd41", "7'd43")
        for simulator in ("verilator", "icarus"):
            self.assertIn("mismatch at clock 42, replica 0: the state of element 'T' is A in the "
                          "circuit, but B in the reference", self.mismatch(model, simulator))
        result = self.json("cosim", model, "--verilog", "my rtl", "--sim", "icarus", "--vcd", "w.vcd",
                           status=1)
        self.assertEqual((result["cycles"], result["mismatches"]), (42, 1))
        self.assertIn("e_T_t", (self.folder / "w.vcd").read_text())

    def test_every_kind_of_damage_is_seen(self):
        for name, old, new, message in [
            ("taico_element_Buffer.v", "o_items <= 4'd0", "o_items <= 4'd2",
             "clock 0, replica 0: variable 'items' of element 'Buffer' is 2 in the circuit, but 0"),
            ("taico_element_Buffer.v", "o_items <= 4'd0;", "", "unknown bits"),
            ("taico_element_Producer.v", "o_state <= 2'd1", "o_state <= 2'd3", "no single state"),
            ("taico_mseq.v", "back_38 ^ back_89", "back_38 ^ back_89 ^ 1", "the random draw"),
            ("taico_counter.v", "sum[WIDTH-1:0]", "sum[WIDTH-1:0] | 1", "the counter of measure"),
            ("taico_top.v", "<= chosen", "<= ~chosen", "the counter of measure 'items'"),
            ("taico_top.v", "|faults", "1'b1", "o_fault"),
            ("taico_top.v", "|overflows", "1'b1", "o_overflow"),
            ("taico_top.v", "endmodule", "", "iverilog failed"),
        ]:
            with self.subTest(old):
                self.damage(BUFFER, name, old, new)
                self.assertIn(message, self.mismatch(BUFFER, "icarus", "--steps", 300))

    def test_a_missing_simulator_is_named(self):
        self.environment["PATH"] = str(self.folder)
        self.assertIn("apt-get install verilator", self.taico("cosim", LINK, status=1).stderr)
        self.assertIn("apt-get install iverilog",
                      self.taico("cosim", LINK, "--sim", "icarus", status=1).stderr)
