"""What models mean, against closed forms."""
from fractions import Fraction

from harness import Case

# The paper's Figure 2, as printed.
FIGURE_2 = """\
element E1 {
    states A, B
    A if(E2@D) : A
    else      : B Pab
              | A 1-Pab
              ;
    B if(E2@D) : B
    else      : A Pba
              | B 1-Pba
             ;
}
"""
PARTNER = "element E2 { states C, D  C : D Pcd | C 1-Pcd ;  D : C Pdc | D 1-Pdc ; }"
STILL = "element E { states A }"


class Language(Case):
    def constant(self, expression):
        return self.measures(f"{STILL} measure m = mean({expression});", "--engine", "reference",
                             "--steps", 10)["m"]["value"]

    def counts(self, model, steps, *options):
        found = self.measures(model, "--steps", steps, "--replicas", 1, "--warmup", 0, *options)
        return {name: measure["count"] for name, measure in found.items()}

    def test_figure_2(self):
        files = [self.write(FIGURE_2, "e1.taico"), self.write(PARTNER + " reach(E1@B)", "e2.taico")]
        found = self.json("run", *files, "-D", "Pab=0.3,Pba=0.1", "-DPcd=1/5", "-D", "Pdc=0.6",
                          "--steps", "1e7", "--measure", "b = stay(E1@B)")["measures"]
        # E1 is a two-state chain that moves while E2 is in C, three quarters of the time.
        self.assert_near(found["b"], 0.75)
        self.assert_near(found["reach(E1@B)"], 0.25 * 0.3 * 0.75)

    def test_operators_are_those_of_c(self):
        for expression, value in {
            "1 + 2 * 3": 7, "10 - 3 - 2": 5, "7 / 2": 3.5, "-7 % 3": 2, "7.5 % 2": 1.5,
            "1 < 2 == 1": 1, "3 > 2 > 1": 0, "1 || 0 && 0": 1, "!0 + 1": 2, "- -2": 2,
            "0 ? 1 : 0 ? 2 : 3": 3, "2 && 3": 1, "min(4, 2, 3) + MAX(1, .5e1)": 7,
            "floor(-1.5) + ceil(1.5) + abs(-3) + pow(2, 4)": 19, "true + False": 1,
            "any(j : 0, 1) + all(j : 0, 0) + count(j : 5, j) + sum(j : 5, j)": 15,
            "sum(j : 4, count(k : j, 1))": 6, "0 && 1 / 0": 0,
            "any(j : 4, 0 > 0 && j < 4 / 0)": 0, "all(j : 4, j < 9 || j < 4 / 0)": 1,
        }.items():
            with self.subTest(expression):
                self.assertEqual(self.constant(expression), value)

    def test_all_elements_read_the_state_before_the_step(self):
        ring = """element R[i : 3] { states Start, Empty, Token
                    Start if (i == 0) : Token else : Empty ;
                    Empty if (R[(i - 1) % 3]@Token) : Token ;
                    Token : Empty ; }
                  measure one = stay(count(j : 3, R[j]@Token) == 1);
                  measure laps = reach(R[2]@Token);"""
        self.assertEqual(self.counts(ring, 301), {"one": 300, "laps": 100})

    def test_assignments_read_the_old_values(self):
        swap = """element E { states A; var x : 0..9 = 1; var y : 0..9 = 8; A : A { x = y; y = x } ; }
                  measure product = mean(E.x * E.y); measure x = mean(E.x);"""
        self.assertEqual(self.counts(swap, 10), {"product": 80, "x": 45})

    def test_reach_counts_turning_true_only(self):
        model = """element E { states A, B, C  A : B ; B : C ; }
                   measure start = reach(E@A); measure later = reach(!E@A);"""
        self.assertEqual(self.counts(model, 50), {"start": 0, "later": 1})

    def test_the_warm_up_is_left_out(self):
        model = "element E { states A; var t : 0..99; A : A { t = t + 1 } ; } mean(E.t - 50)"
        self.assertEqual(self.counts(model, 5, "--warmup", 10), {"mean(E.t-50)": 60 - 250})

    def test_a_constant_condition_rules_an_index_out(self):
        chain = """element P[i : 4] { states Off, On
                     Off if (i == 0 || i > 0 && P[i-1]@On) : On ;
                     On if (i < 3 ? P[i+1]@On : 0) : On else if (i < 0) : On P[i-9]@On ; }
                   measure last = stay(P[3]@On);"""
        self.assertEqual(self.counts(chain, 10), {"last": 6})

    def test_weights_that_depend_on_the_state(self):
        # Ehrenfest's urn, made lazy: the count is binomial.
        urn = """param N = 20;
                 element U { states S; var k : 0..N;
                   S : S k / (2*N) { k = k - 1 } | S (N - k) / (2*N) { k = k + 1 } | S 1/2 ; }
                 measure variance = mean((U.k - N/2) * (U.k - N/2));
                 measure half = stay(U.k == 10);
                 measure reciprocal = mean(1 / (U.k + 1));"""
        found = self.measures(urn, "--steps", "2e7")
        self.assert_near(found["variance"], 5)
        self.assert_near(found["half"], 184756 / 2**20)
        self.assert_near(found["reciprocal"], float((2 - Fraction(1, 2**20)) / 21))

    def test_a_weight_can_read_other_elements(self):
        model = """element Load[i : 2] { states Low, High  Low : High .5 | Low .5 ;
                                         High : High .5 | Low .5 ; }
                   element Job { states Done, Failed
                     Done : Failed count(j : 2, Load[j]@High) / 5
                          | Done 1 - count(j : 2, Load[j]@High) / 5 ;
                     Failed : Done ; }
                   measure failed = stay(Job@Failed);"""
        self.assert_near(self.measures(model, "--steps", "1e7")["failed"], 0.2 / 1.2)

    def test_a_small_probability_uses_both_words(self):
        model = "element E { states A, B  A : B 2e-6 | A 1 - 2e-6 ; B : A ; } reach(E@B)"
        self.assert_near(self.measures(model, "--steps", "2e9")["reach(E@B)"], 2e-6, width=0.05)

    def test_elements_and_replicas_are_independent(self):
        model = """element C[i : 3] { states H, T  H : H .5 | T .5 ; T : H .5 | T .5 ; }
                   measure odd = stay(count(j : 3, C[j]@H) % 2); stay(all(j : 3, C[j]@H))"""
        found = self.measures(model, "--steps", "1e6", "--replicas", 1000)
        self.assert_near(found["stay(all(j:3,C[j]@H))"], 1 / 8)
        # Replicas that shared streams would not spread as 1e6 independent tosses do.
        self.assertAlmostEqual(found["odd"]["high"] - found["odd"]["low"], 2 * 1.96 * 0.5e-3,
                               delta=2e-4)

    def test_order_of_declarations_changes_no_counter(self):
        parts = [FIGURE_2, PARTNER, "stay(E1@B && E2@C)", "param Pab = Pba * 2;",
                 "param Pba = 0.1; param Pcd = 0.2; param Pdc = 0.3; time discrete;"]
        self.assertEqual(self.measures("\n".join(parts), "--steps", 10000),
                         self.measures("\n".join(reversed(parts)), "--steps", 10000))

    def test_without_measures_every_state_is_reported(self):
        found = self.measures("element P[i : 2] { states A, B } element Q { states C }",
                              "--steps", 10)
        self.assertEqual({name: measure["value"] for name, measure in found.items()},
                         {"stay(P[0]@A)": 1, "stay(P[0]@B)": 0, "stay(P[1]@A)": 1,
                          "stay(P[1]@B)": 0, "stay(Q@C)": 1})

    def test_an_added_measure_joins_the_default_ones(self):
        found = self.measures("element E { states A, B }", "--steps", 10, "--measure", "reach(E@B)",
                              "--measure", "stay(E@A)")
        self.assertEqual(list(found), ["reach(E@B)", "stay(E@A)", "stay(E@B)"])

    def test_keywords_are_keywords_only_in_their_place(self):
        model = """PARAM param = 1;
                   Element element { STATES states, var, if, else, Else
                     Var measure : 0..1;
                     states : var ; var IF (param) : if { measure = 1 } ELSE : states ;
                     if : else param ; else if (measure) : Else else : else ; }
                   Measure stay = STAY(element@Else);"""
        self.assertEqual(self.counts(model, 10), {"stay": 6})

    def test_a_definition_overrides_and_reaches_dependants(self):
        model = f"param a = 2; param b = a * 3; {STILL} measure m = mean(b);"
        self.assertEqual(self.counts(model, 1, "-D", "a=1", "-D", "a=-max(5, 4)"), {"m": -15})

    def test_rounding_in_weights_is_forgiven(self):
        model = """element E { states A, B, C
                     A : A 0.9 | B 0.1 | C 1 - 0.9 - 0.1 ; B : A 0.7 | B 0.3 | C 1 - 0.7 - 0.3 ;
                     C : A 0.33333 | B 0.33333 | C 0.33333 ; }"""
        self.assertEqual(self.json("check", self.write(model))["warnings"], [])

    def test_a_weight_below_the_resolution_is_pointed_out(self):
        model = self.write("element E { states A, B  A : B 1e-25 | A 1 ; }")
        self.assertIn("1e-25", self.json("check", model)["warnings"][0])

    def test_a_hundred_thousand_elements(self):
        model = """element P[i : 100000] { states A, B
                     A if (!any(j : 100000, j < i && P[j]@A)) : B ; }
                   measure done = mean(count(j : 100000, P[j]@B));"""
        for engine in ("native", "reference"):
            self.assertEqual(self.counts(model, 20, "--engine", engine), {"done": sum(range(20))})
