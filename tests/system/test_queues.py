"""Queueing networks against their closed forms."""
from math import exp, factorial

from closed_forms import erlang_b, erlang_c, station
from harness import EXAMPLES, Case

FIGURE_3 = """
source S {
    Call_type  TypeA
    Distr      M;
    Param      0.1;
}
queue Q {
    Call_source S;
    Max_length  Inf;
}
server SV {
    Call_source Q;
    Serve_type  M;
    Param      1.5;
}
"""


def fixed_point(function):
    value = 0.5
    for _ in range(1000):
        value = function(value)
    return value


class Answers(Case):
    def assert_all(self, model, expected, *options, width=0.02):
        measures = self.measures(model, *(options or ("--steps", "5e7")))
        for name, exact in expected.items():
            with self.subTest(name):
                self.assert_near(measures[name], exact, width)
        return measures


class ContinuousTime(Answers):
    def test_the_papers_figure_3(self):
        measures = self.assert_all(FIGURE_3, {
            "S.arrivals": 0.1, "Q.arrivals": 0.1, "Q.length": 0.15**2 / 0.85, "Q.wait": 1.5 * 0.15 / 0.85,
            "SV.completions": 0.1, "SV.utilization": 0.15})
        self.assertEqual(measures["Q.loss"], {"value": 0, "low": 0, "high": 0, "method": "plain"})
        self.assertEqual(len(measures), 7)

    def test_the_examples(self):
        self.assert_all(EXAMPLES / "mmc.taico", {"Line.length": 8 / 9, "Line.wait": 4 / 9})
        self.assert_all(EXAMPLES / "jackson.taico",
                        {"CpuQ.length": 0.9, "DiskQ.length": 3.2, "NetQ.length": 0.5,
                         "Cpu.completions": 0.4}, "--steps", "1e8")
        busy = 1 - 1 / sum(0.1**k * factorial(8) / factorial(8 - k) for k in range(9))
        self.assert_all(EXAMPLES / "closed.taico",
                        {"Memory.utilization": busy, "Requests.length": 8 - 11 * busy})
        self.assert_all(EXAMPLES / "reads_writes.taico", {"training": 0.05, "Writer.utilization": 0.6,
                                                          "Reader.completions": 0.4})
        self.assert_all(EXAMPLES / "multibus.taico", {"Bus.utilization": 0.4, "Bank[2].utilization": 0.6})

    def test_the_omega_network_with_room_for_all_is_a_jackson_network(self):
        self.assert_all(EXAMPLES / "omega8.taico",
                        {"Switch1[0].length": 0.09 / 0.7, "Switch3[5].length": 0.09 / 0.7,
                         "Bank[7].length": 0.375**2 / 0.625},
                        "-D", "buffer=24,request=0.3", "--steps", "5e7", width=0.05)

    def test_a_source_alone(self):
        self.assert_all("source In { Param 0.5 }", {"In.arrivals": 0.5})

    def test_the_second_moment_of_an_unbounded_queue(self):
        self.write(station("Param 0.5") + "measure square = mean(pow(Q.length + S.busy, 2));")
        result = self.json("run", "model.taico", "--steps", "5e7")
        self.assertEqual(result["engine"], "native")
        self.assert_near(result["measures"]["square"], 3)

    def test_a_heavy_load_gets_fewer_and_longer_replicas(self):
        light, heavy = (self.json("run", self.write(station(f"Param {load}")), "--time", "1e7")
                        for load in (0.5, 0.97))
        self.assertGreater(light["replicas"], 4 * heavy["replicas"])
        self.assertGreater(heavy["warmup"], 4 * 1.97 / (1 - 0.97**0.5)**2)

    def test_many_units(self):
        self.assert_all(station("Param 90", server="Param 1; Count 100"),
                        {"Q.length": erlang_c(90, 100) * 9, "S.utilization": 0.9}, "--steps", "2e8",
                        width=0.03)

    def test_servers_that_share_a_queue_are_tried_in_order(self):
        model = station("Param 1.5", "Max_length 0") + "server T { Call_source Q; Param 1 }"
        first, both = erlang_b(1.5, 1), erlang_b(1.5, 2)
        self.assert_all(model, {"S.completions": 1.5 * (1 - first), "T.completions": 1.5 * (first - both)})

    def test_a_loss_system_does_not_care_how_long_services_vary(self):
        for kind in ("M", "E3", "D"):
            self.assert_all(station("Param 2", "Max_length 0", f"Serve_type {kind}; Param 1; Count 3"),
                            {"Q.loss": erlang_b(2, 3)}, "--time", "1e6" if kind != "D" else "1e5", width=0.03)

    def test_a_finite_queue(self):
        shares = [1.2**n / sum(1.2**k for k in range(7)) for n in range(7)]
        length = sum(max(n - 1, 0) * share for n, share in enumerate(shares))
        self.assert_all(station("Param 1.2", "Max_length 5"),
                        {"Q.loss": shares[6], "Q.length": length, "Q.wait": length / 1.2 / (1 - shares[6])})

    def test_erlang_service_and_arrivals(self):
        self.assert_all(station(server="Serve_type E4; Param 1"), {"Q.length": 0.49 * 1.25 / 0.6})
        root = fixed_point(lambda x: (1.4 / (1.4 + 1 - x))**2)
        self.assert_all(station("Distr E2; Param 0.7"), {"Q.wait": root / (1 - root), "In.arrivals": 0.7})

    def test_a_call_that_comes_back_finds_the_room_it_left(self):
        model = """queue Q { Call_source S; Max_length 1; Initial 2 } server S { Call_source Q; Param 1 }"""
        measures = self.assert_all(model, {"S.completions": 1})
        self.assertEqual((measures["Q.loss"]["value"], measures["Q.length"]["value"]), (0, 1))

    def test_blocking_in_a_loop_loses_no_time(self):
        # The chain is a birth-death process on how many of the 3 calls A has yet to finish.
        model = """queue QA { Call_source B; Max_length 1; On_full Block; Initial 2 }
                   queue QB { Call_source A; Max_length 1; On_full Block; Initial 1 }
                   server A { Call_source QA; Param 1 } server B { Call_source QB; Param 0.5 }
                   measure blocked = mean(B.blocked + 10);  measure starts = reach(B.blocked > 0);"""
        self.assert_all(model, {"A.completions": 14 / 15, "B.utilization": 7 / 15, "blocked": 10 + 8 / 15,
                                "starts": 8 / 15}, "--time", "1e7", width=0.002)
        self.assertAlmostEqual(self.json("run", "model.taico", "--time", "1e6")["time"] / 1e6, 1, delta=0.01)

    def test_a_constant_is_not_thinned_by_steps_that_take_no_time(self):
        model = """queue Q[i : 2] { Call_source S[1 - i]; Max_length 1; On_full Block; Initial 1 + i }
                   server S[i : 2] { Call_source Q[i]; Param 1 } mean(3) mean(-0.5) stay(Q[0].length <= 1)"""
        measures = self.measures(model, "--steps", "1e5")
        self.assertEqual([measure["value"] for measure in measures.values()][:3], [3, -0.5, 1])

    def test_a_call_comes_before_the_chain_that_it_sets_off(self):
        # Of two calls, the one that B finishes while A is blocked is lost, in any order of declaration.
        parts = ["source In { Param 1 } queue QA { Call_source In, R.back; Max_length 0 }",
                 "server A { Call_source QA; Param 1 } server B { Call_source QB; Param 1 }",
                 "queue QB { Call_source A, R.never; Max_length 0; On_full Block }",
                 "branch R { Call_source B; Output back 1; Output never 0 }"]
        for order in (parts, parts[::-1]):
            # A alone, B alone, both, and A blocked have the shares 3, 2, 1 and 1 in 7.
            self.assert_all(" ".join(order), {"A.utilization": 4 / 7, "B.utilization": 4 / 7}, width=0.002)

    def test_blocked_servers_take_turns(self):
        model = """source In[i : 3] { Param 5 } queue Q[i : 3] { Call_source In[i]; Max_length 3 }
                   server S[i : 3] { Call_source Q[i]; Param 0.1 }
                   queue Door { Call_source S[j : 3]; Max_length 0; On_full Block }
                   server Slow { Call_source Door; Param 1 }"""
        self.assert_all(model, {f"S[{i}].completions": 1 / 3 for i in range(3)}, "--steps", "1e8")

    def test_weights_that_depend_on_the_state(self):
        # Overflow to a second loss system, which together are one with two units.
        model = """source In { Param 1.5 } branch B { Call_source In; Output to[k : 2] S[0].busy == k }
                   queue Q[i : 2] { Call_source B.to[i]; Max_length 0 }
                   server S[i : 2] { Call_source Q[i]; Param 1 }"""
        self.assert_all(model, {"Q[1].arrivals": 1.5 * erlang_b(1.5, 1),
                                "Q[1].loss": erlang_b(1.5, 2) / erlang_b(1.5, 1)})

    def test_a_chain_of_stations_as_an_array(self):
        model = """source In { Param 0.5 }
                   queue Q[i : 4] { Call_source In if (i == 0), S[i - 1] if (i > 0) }
                   server S[i : 4] { Call_source Q[i]; Param 1 + i / 10 }
                   measure all = mean(sum(j : 4, Q[j].length + S[j].busy));"""
        self.assert_all(model, {"all": sum(load / (1 - load) for load in (0.5, 0.55, 0.6, 0.65))})

    def test_each_type_keeps_its_share_of_a_closed_loop(self):
        model = """queue Late { Initial 2; Call_type B } server Once { Call_source Late; Param 1 }
                   queue Ring { Call_source Once, Kind.a, Detour; Initial 3; Call_type A }
                   server S { Call_source Ring; Param 1 }
                   branch Kind { Call_source S; Output a if A; Output b if B }
                   queue Side { Call_source Kind.b } server Detour { Call_source Side; Param 0.5; Count 2 }"""
        # The product form, by how many of the two B are on the detour.
        shares = [factorial(5 - away) / factorial(3) / factorial(2 - away) * 0.5**away / factorial(away)
                  for away in range(3)]
        self.assert_all(model, {"Detour.utilization": (shares[1] / 2 + shares[2]) / sum(shares)}, width=0.002)


class FixedTimes(Answers):
    def assert_within_a_percent(self, model, name, exact, time):
        result = self.json("run", self.write(model), "--time", time, "--replicas", 512)
        measure = result["measures"][name]
        half = (measure["high"] - measure["low"]) / 2
        self.assertLess(half, 0.01 * exact)
        self.assertLess(abs(measure["value"] - exact), 2 * half + result["tick_error"] * exact)
        self.assertLessEqual(result["tick_error"], 0.005001)
        return result

    def test_fixed_service(self):
        result = self.assert_within_a_percent(station("Param 0.5", server="Serve_type D; Param 1"),
                                              "Q.length", 0.25, "2e6")
        self.assertEqual((result["tick"], result["time"], result["steps"]), (0.005, 2e6, 4e8))

    def test_fixed_arrivals(self):
        root = fixed_point(lambda x: exp(-2 * (1 - x)))
        self.assert_within_a_percent(station("Distr D; Param 0.5"), "Q.wait", root / (1 - root), "4e6")

    def test_the_tick_is_finer_where_it_matters_more(self):
        for rate, units, clocks in ((0.1, 1, 200), (10, 1, 2000), (1, 5, 3000)):
            model = station(f"Param {rate}", "Max_length 0", f"Serve_type D; Param 1; Count {units}")
            self.assertEqual(self.json("run", self.write(model), "--steps", 100)["tick"], 1 / clocks)

    def test_a_coarse_tick_errs_by_what_it_says(self):
        model = self.write(station("Param 1", "Max_length 0", "Serve_type D; Param 1; Count 4"))
        result = self.json("run", model, "--time", "3e6", "--tick", 0.02)
        error = abs(result["measures"]["Q.loss"]["value"] / erlang_b(1, 4) - 1)
        self.assertTrue(result["tick_error"] / 2 < error < result["tick_error"], (error, result))

    def test_the_cycle_of_a_fixed_source_is_no_cause_for_doubt(self):
        result = self.json("run", self.write(station("Distr D; Param 0.7")), "--time", "1e6")
        self.assertEqual(result["warnings"], [])
        self.assert_near(result["measures"]["In.arrivals"], 0.7, 0.002)

    def unvaried(self, model):
        """What is said to have come out the same in every replica."""
        result = self.json("run", self.write(model), "--steps", "1e6", "--replicas", 100)
        parts = [warning.partition(" came out the same in every replica") for warning in result["warnings"]]
        return [subject for subject, found, _ in parts if found]

    def test_fixed_times_excuse_no_spread_only_in_what_they_pace(self):
        paced = "time discrete;" + station("Distr D; Param 0.25", server="Serve_type D; Param 2")
        self.assertEqual(self.unvaried(paced), [])
        # In the long run n is 3 half of the time, but no run sees it leave 2.
        stuck = """element X { states A  var n : 0..4 = 2  A : A 1e-12 { n = 5 - n } | A 1 - 1e-12 ; }
                   measure level = mean(X.n);"""
        self.assertEqual(self.unvaried(paced + stuck), ["'level'"])

    def test_a_fixed_time_does_not_excuse_a_random_service_that_never_ends(self):
        model = """time discrete;
                   queue Front { Call_source Slow; Initial 3; }
                   server Fast { Call_source Front; Serve_type D; Param 1; }
                   queue Back { Call_source Fast; Max_length 5; }
                   server Slow { Call_source Back; Param 1e12; }"""
        self.assertEqual(self.unvaried(model), ["'Back.length'"])

    def test_the_tick_fits_every_time_and_is_shown(self):
        model = self.write(station("Distr D; Param 1 / 1.1", server="Serve_type D; Param 0.7"))
        result = self.json("run", model, "--steps", "1e6")
        self.assertAlmostEqual(result["tick"], 0.7 / 203)
        self.assertIn("at a tick of 0.1.", self.taico("run", model, "--steps", "1e6", "--tick", 0.11).stdout)
        self.assertNotIn("tick", self.json("run", self.write(FIGURE_3), "--steps", 1000))


class DiscreteClock(Answers):
    def counts(self, model, steps):
        measures = self.measures(model, "--clock", "discrete", "--replicas", 1, "--warmup", 0, "--steps",
                                 steps)
        return {name: measure.get("count") for name, measure in measures.items()}

    def test_the_papers_own_circuit_is_geo_geo_1(self):
        length = 0.1**2 * (3 - 1.5) / (2 * 0.85)  # the service has a mean square of 3
        self.assert_all(FIGURE_3, {"Q.length": length, "SV.utilization": 0.15, "S.arrivals": 0.1},
                        "--clock", "discrete", "--steps", "1e8")

    def test_fixed_service(self):
        self.assert_all("time discrete;" + station("Param 0.2", server="Serve_type D; Param 4"),
                        {"Q.wait": 0.2 * 4 * 3 / (2 * 0.2)})

    def test_saturated_units_all_work_at_once(self):
        model = """time discrete; source In[i : 4] { Param 1 } queue Q { Call_source In[j : 4]; Max_length 9 }
                   server S { Call_source Q; Param 2; Count 3 }"""
        measures = self.assert_all(model, {"S.completions": 1.5, "Q.loss": 2.5 / 4})
        self.assertEqual(measures["S.utilization"]["value"], 1)

    def test_two_calls_that_meet_at_a_merge_both_survive(self):
        counts = self.counts("""source A { Param 1 } source B { Distr D; Param 1 }
                                merge M { Call_source A, B } queue Q { Call_source M }
                                server S { Call_source Q; Param 1; Count 2 }""",
                             100)
        self.assertEqual((counts["Q.arrivals"], counts["S.completions"]), (200, 198))

    def test_a_blocked_call_is_served_once(self):
        # First takes a call in clock 1, Second in clocks 2, 7, 12, ...; First finishes one more.
        counts = self.counts("""source In { Param 1 } queue Q1 { Call_source In; Max_length 0 }
                                server First { Call_source Q1; Param 1 }
                                queue Q2 { Call_source First; Max_length 0; On_full Block }
                                server Second { Call_source Q2; Serve_type D; Param 5 }""", 103)
        self.assertEqual([counts[name] for name in ("Second.completions", "First.completions", "Q2.arrivals",
                                                    "First.utilization", "Q1.loss")], [20, 22, 22, 22, 81])

    def test_a_pipeline_with_no_buffers_moves_a_call_each_clock(self):
        counts = self.counts("""source In { Param 1 }
            queue Q[i : 5] { Call_source In if (i == 0), S[i - 1] if (i > 0); Max_length 0; On_full Block }
            server S[i : 5] { Call_source Q[i]; Param 1 }""", 100)
        self.assertEqual((counts["S[4].completions"], counts["Q[0].loss"]), (95, 0))

    def test_outputs_far_apart_tell_types_apart(self):
        spare = "".join(f"Output spare{i} if C;" for i in range(255))
        counts = self.counts(f"""source SA {{ Call_type A; Param 1 }} source SB {{ Call_type B; Param 1 }}
            queue Q {{ Call_source SA, SB; Max_length 0 }} server S {{ Call_source Q; Param 1; Count 2 }}
            branch Kind {{ Call_source S; Output a if A; {spare} Output b if B }}
            queue QB {{ Call_source Kind.b }}""", 11)
        self.assertEqual(counts["QB.arrivals"], 10)

    def test_types_leave_a_queue_in_the_order_in_which_they_came(self):
        # In every clock an A comes and then a B, and each second clock one call is served.
        counts = self.counts("""source SA { Call_type A; Param 1 } source SB { Call_type B; Param 1 }
            queue Q { Call_source SA, SB; Max_length 1000 } server S { Call_source Q; Serve_type D; Param 2 }
            branch Kind { Call_source S; Output a if A; Output b if B }
            queue QA { Call_source Kind.a } queue QB { Call_source Kind.b }""", 103)
        self.assertEqual((counts["QA.arrivals"], counts["QB.arrivals"]), (26, 25))


class LongQueues(Case):
    def test_the_circuit_follows_the_reference_from_empty_to_full(self):
        model = self.write("""
            source A { Call_type X; Param 0.4; }
            source B { Call_type Y; Param 0.35; }
            queue Q { Call_source A, B; Max_length 40; }
            server Pair { Call_source Q; Param 3; Count 2; }
            server Spare { Call_source Q; Param 9; }
            queue R { Call_source Pair, Spare; Max_length 17; On_full Block; }
            server Slow { Call_source R; Param 4.5; Count 3; }
            branch Kind { Call_source Slow; Output x if X; Output y if Y; }
            queue Last { Call_source Kind.x; }
            server End { Call_source Last; Param 2; }""")
        for clock in ("discrete", "continuous"):
            options = ("--clock", clock, "--steps", 5000)
            run = self.json("run", model, *options, "--replicas", 1, "--warmup", 0)
            self.assertGreater(run["measures"]["Q.loss"]["value"], 0)
            self.taico("cosim", model, *options, "--sim", "icarus")


class Elements(Answers):
    def test_rates(self):
        self.assert_all("""time continuous; element E { states A, B  A : B 3 | A 100 ; B : A 0.5 ; }
                           stay(E@B) reach(E@B)""", {"stay(E@B)": 6 / 7, "reach(E@B)": 3 / 7})

    def test_equal_rates_do_not_make_a_clock(self):
        result = self.json("run", self.write("time continuous; element E { states A, B  A : B ; B : A ; }"),
                           "--steps", "1e7")
        self.assertEqual(result["warnings"], [])
        self.assert_near(result["measures"]["stay(E@A)"], 0.5)

    def test_rates_that_depend_on_the_state(self):
        # M/M/infinity, cut off far out in its tail.
        self.assert_all("""time continuous; element E { states A; var n : 0..30;
                               A : A (n < 30) * 4 { n = n + 1 } | A n / 2 { n = n - 1 } ; }
                           measure n = mean(E.n); measure empty = stay(E.n == 0);""",
                        {"n": 8, "empty": exp(-8)}, "--steps", "1e8", width=0.05)

    def test_no_two_elements_move_at_once(self):
        measures = self.assert_all("""time continuous;
            element P[i : 4] { states Idle, Use  Idle if (!any(j : 4, P[j]@Use)) : Use 2 ; Use : Idle 1 ; }
            measure busy = stay(any(j : 4, P[j]@Use)); measure two = stay(count(j : 4, P[j]@Use) > 1);""",
                                   {"busy": 8 / 9})
        self.assertEqual(measures["two"]["value"], 0)

    def test_rates_far_apart(self):
        self.assert_all("""time continuous; element Fast { states A, B  A : B 1 ; B : A 1 ; }
                           element Slow { states A, B  A : B 2e-5 ; B : A 1 ; }
                           measure falls = reach(Slow@B);""",
                        {"falls": 2e-5}, "--steps", "5e8", width=0.05)

    def test_a_server_that_breaks_down(self):
        # The mean number in an M/M/1 station whose server fails at rate f, and is repaired at rate r.
        f, r, up = 0.02, 0.2, 10 / 11
        load = 0.6 / up
        self.assert_all(f"""time continuous; element M {{ states Up, Down  Up : Down {f} ; Down : Up {r} ; }}
                            measure calls = mean(Q.length + S.busy);"""
                        + station("Param 0.6", "", "Param 1 Enable M@Up"),
                        {"calls": (load + 0.6 * (1 - up) / (f + r) / up) / (1 - load), "S.completions": 0.6})

    def test_an_element_reads_a_queue_and_gates_a_source(self):
        for time, back in (("continuous", ""), ("discrete", "| On 0.9")):
            model = f"""time {time}; element G {{ states On, Off  On : Off 0.1 {back} ; Off : On ; }}
                        element Alarm {{ states Calm, Rung  Calm if (Q.length > 3) : Rung ; }}
                        measure rung = stay(Alarm@Rung);""" + station("Param 0.44; Enable G@On", "",
                                                                      "Param 2")
            self.assertEqual(self.assert_all(model, {"In.arrivals": 0.4})["rung"]["value"], 1)
