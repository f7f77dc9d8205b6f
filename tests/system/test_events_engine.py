"""`run --engine events`, against closed forms and against the engines that step."""
import json
import signal
import time
from math import exp, factorial, floor, log, pi

from closed_forms import erlang_c, full_share, station
from harness import EXAMPLES, TAICO, Case, random_count
from random_networks import Network

EVENTS = ("--engine", "events")
COUNT = random_count(40)

RING = """param N = 64;
    source S[i : N] { Param 0.3 }
    queue Q[i : N] { Call_source S[i], B[(i + N - 1) % N].next }
    server V[i : N] { Call_source Q[i]; Serve_type TIME; Param 1 }
    branch B[i : N] { Call_source V[i]; Output next 0.5; Output out 0.5 }
"""


def md1_share_within(wait, load):
    """Erlang's formula for the waits of M/D/1, with a service of 1."""
    return (1 - load) * sum((load * (k - wait))**k / factorial(k) * exp(-load * (k - wait))
                            for k in range(floor(wait) + 1))


def invert(function, share):
    low, high = 0, 12
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < share else (low, middle)
    return high


class ClosedForms(Case):
    def answer(self, model, expected, *options, width=0.05):
        measures = self.measures(model, *EVENTS, *(options or ("--steps", "2e6")))
        for name, exact in expected.items():
            with self.subTest(name):
                self.assert_near(measures[name], exact, width)
        return measures

    def test_mmc_has_erlangs_waits(self):
        waits = erlang_c(2.4, 3)
        self.answer(station("Param 2.4", "", "Param 1 Count 3"), {
            "Q.wait": waits / 0.6, "S.utilization": 0.8,
            **{f"Q.wait_p{p}": log(waits / (1 - p / 100)) / 0.6 for p in (50, 90, 95, 99)}}, width=0.08)

    def test_percentiles_do_not_depend_on_the_first_servers_pace(self):
        waits = {f"Q.wait_p{p}": log(0.8 / (1 - p / 100)) / 0.2 for p in (50, 99)}
        arrivals = "source In { Param 0.8 } queue Q { Call_source In } "
        self.answer(arrivals + "server A { Call_source Q Param 1e7 } server B { Call_source Q Param 1 }",
                    waits, "--time", 1e6, "--only", "Q.wait", width=0.15)
        # The gate holds one call, so Q's waits end when a call would be the next to be served.
        gated = self.measures(arrivals + """server Gate { Call_source Q Serve_type D Param 1e-6 }
            queue R { Call_source Gate Max_length 0 On_full Block } server S { Call_source R Param 1 }""",
                              *EVENTS, "--time", 1e6)
        self.assert_near(gated["Q.wait_p99"], log(0.8**2 / 0.01) / 0.2, 0.15)

    def test_a_fast_idle_server_does_not_shorten_the_run(self):
        model = station("Param 0.01", "", "Param 1e-4")
        model += "queue R { Call_source S } server W { Call_source R Param 50 }"
        self.answer(model, {"R.length": 0.5}, "--seed", 1)

    def test_md1_has_no_tick(self):
        self.answer(station(server="Serve_type D Param 1"), {
            "Q.wait": 0.7 / 0.6,
            **{f"Q.wait_p{p}": invert(lambda wait: md1_share_within(wait, 0.7), p / 100)
               for p in (50, 90, 95, 99)}})

    def test_erlang_times_follow_pollaczek_and_khinchine(self):
        for phases in (3, 17):
            self.answer(station(server=f"Serve_type E{phases} Param 1"),
                        {"Q.wait": 0.7 * (1 + 1 / phases) / 0.6})

    def test_fixed_times_that_add_up_coincide(self):
        # Each third call finds the unit free at the very time, which sums of 0.1 would miss.
        for gap, service in (("0.1", "0.3"), ("1 / 7", "3 / 7"), ("1e-9", "3e-9"),
                             ("0.123456789", "3 * 0.123456789")):
            model = station(f"Distr D Param 1 / ({gap})", "Max_length 0", f"Serve_type D Param {service}")
            self.answer(model, {"Q.loss": 2 / 3, "S.utilization": 1}, "--steps", "1e6", width=0.1)

    def test_fixed_times_need_no_common_tick(self):
        # A service of pi gaps takes each fourth call.
        model = station("Distr D Param 1", "Max_length 0", f"Serve_type D Param {pi}")
        measures = self.answer(model, {"S.utilization": pi / 4}, "--time", "1e5", width=1e-4)
        self.assertAlmostEqual(measures["Q.loss"]["value"], 0.75, 4)

    def test_a_pause_keeps_what_is_left_of_a_fixed_time(self):
        self.answer("time continuous; element G { states On, Off  On : Off 2 ; Off : On 6 ; }"
                    "queue Q { Initial 1 Call_source S } "
                    "server S { Call_source Q Serve_type D Param 1.5 Enable G@On } "
                    "measure stops = reach(G@Off);",
                    {"S.completions": 0.75 / 1.5, "stops": 1.5}, "--steps", "3e5")

    def test_measures_and_weights_that_read_the_state(self):
        model = """source In { Param 1.4 }
            branch B { Call_source In; Output a Q.length + S.busy < 4 ? 1 : 0;
                       Output b Q.length + S.busy < 4 ? 0 : 1 }
            queue Q { Call_source B.a }  server S { Call_source Q Param 0.5 }  queue Spill { Call_source B.b }
            measure full = stay(Q.length == 3);  measure calls = mean((Q.length + S.busy) / 2 - 1);"""
        mean = sum(k * 0.7**k for k in range(5)) / sum(0.7**k for k in range(5))
        self.answer(model, {"full": full_share(0.7, 4), "Spill.arrivals": 1.4 * full_share(0.7, 4),
                            "calls": mean / 2 - 1})

    def test_intervals_cover_in_a_large_network(self):
        # Jackson's theorem makes each of these M/M/1 at a load of 0.6.
        measures = self.measures(RING.replace("TIME", "M"), *EVENTS, "-D", "N=300", "--time", 8000)
        for name, exact in (("wait", 1.5), ("wait_p90", log(6) / 0.4), ("arrivals", 0.6)):
            covered = sum(measures[f"Q[{i}].{name}"]["low"] <= exact <= measures[f"Q[{i}].{name}"]["high"]
                          for i in range(300))
            self.assertGreater(covered, 270, name)

    def test_percentiles_cover_with_no_warmup(self):
        model = """source In[i : 200] { Param 0.8 }  queue Q[i : 200] { Call_source In[i] }
            server S[i : 200] { Call_source Q[i] Param 1 }"""
        measures = self.measures(model, *EVENTS, "--time", 2e4, "--warmup", 0)
        waits = [measures[f"Q[{i}].wait_p90"] for i in range(200)]
        self.assertGreater(sum(wait["low"] <= log(8) / 0.2 <= wait["high"] for wait in waits), 175)

    def test_precision_is_met(self):
        for name, measure in self.measures(station(), *EVENTS, "--precision", 0.03).items():
            if "_p" not in name:
                self.assertLessEqual(measure["high"] - measure["low"], 0.0601 * measure["value"], name)


class Agreement(Case):
    def compare(self, model, options, other_options):
        other = self.taico("run", model, "--json", "--method", "plain", *other_options, status=None)
        own = self.taico("run", model, "--json", *EVENTS, *options, status=None)
        if own.returncode or other.returncode:
            # One run may end before it meets a rare deadlock.
            self.assertIn("deadlock", own.stderr + other.stderr)
            return own.returncode and other.returncode and "deadlock"
        answer = json.loads(other.stdout)
        measures = json.loads(own.stdout)["measures"]
        for name, theirs in answer["measures"].items():
            ours = measures[name]
            if "doubt" not in theirs and "doubt" not in ours:
                halves = (ours["high"] - ours["low"] + theirs["high"] - theirs["low"]) / 2
                slack = 3 * answer.get("tick_error", 0) * abs(theirs["value"]) + 1e-9
                self.assertLessEqual(abs(ours["value"] - theirs["value"]), 2 * halves + slack,
                                     (name, ours, theirs))
        return "answer"

    def test_random_networks(self):
        outcomes = []
        for seed in range(COUNT):
            network = Network(seed, discrete=seed % 3 == 0)
            with self.subTest(seed=seed, text=network.text()):
                steps = 3e6 if network.has_fixed_times and not network.discrete else 2e5
                outcomes.append(self.compare(self.write(network.text()), ["--steps", 2e5],
                                             ["--engine", "reference", "--steps", steps, "--replicas", 16]))
        self.assertGreater(outcomes.count("answer"), COUNT / 2)
        self.assertIn("deadlock", outcomes)

    def test_examples(self):
        for name in ("closed", "jackson", "multibus", "omega8", "reads_writes", "link"):
            with self.subTest(name):
                self.assertEqual(self.compare(EXAMPLES / f"{name}.taico", ["--steps", 1e6],
                                              ["--engine", "reference", "--steps", 3e5, "--replicas", 16]),
                                 "answer")

    def test_every_synchroniser_gives_one_answer(self):
        run = ["run", self.write(RING.replace("TIME", "D")), *EVENTS, "--time", 300]
        first = self.json(*run)
        self.assertEqual((first["sync"], first["processes"]), ("sequential", 64))
        for sync in ("time-driven", "time-buckets", "moving-window", "btb", "bstb", "time-warp"):
            result = self.json(*run, "--sync", sync, "--threads", 3, "--balance")
            self.assertEqual((result["sync"], result["measures"]), (sync, first["measures"]))
        spread = json.loads(self.on_ranks(2, TAICO, *run, "--sync", "time-warp", "--json").stdout)
        self.assertEqual((spread["ranks"], spread["measures"]), (2, first["measures"]))

    def test_rollbacks_leave_random_networks_as_they_are(self):
        for seed in range(COUNT // 2):
            run = ["run", self.write(Network(seed, discrete=seed % 3 == 0).text()), *EVENTS, "--steps", 3000]
            plain, warped = (self.taico(*run, *more, status=None)
                             for more in ([], ["--sync", "time-warp", "--threads", 3]))
            self.assertEqual((plain.stdout.split("\n\n")[0], plain.stderr),
                             (warped.stdout.split("\n\n")[0], warped.stderr), seed)


class Trouble(Case):
    def refusal(self, model, *options, status=1):
        return self.taico("run", self.write(model), *EVENTS, *options, status=status).stderr

    def test_what_it_cannot_do_is_said(self):
        self.assertIn("cannot answer 'soon'",
                      self.refusal(station(), "--measure", "soon=within(S.busy == 1, 2)"))
        self.assertIn("--trace cannot go with", self.refusal(station(), "--trace", "t.csv", status=2))
        self.assertRegex(self.refusal(RING.replace("TIME", "M"), "--sync", "time-buckets"),
                         r"the link from process 0 \(Q\[0\]\) to process 1 \(Q\[1\]\) has a least delay of 0")
        self.assertIn("need --engine events", self.taico("run", "model.taico", "--balance", status=2).stderr)
        self.assertIn("not PRISM's",
                      self.taico("run", EXAMPLES / "prism/repair.sm", *EVENTS, status=2).stderr)

    def test_an_overload_that_the_rates_hide(self):
        model = ("time continuous; element G { states On, Off  On : Off 1 ; Off : On 1 ; }"
                 + station(server="Param 1 Enable G@On"))
        self.assertRegex(self.refusal(model, "--time", 1e5),
                         r"queue 'Q' was overloaded.* load was 1\.(39|4,|40)")

    def test_wrong_weights_are_placed(self):
        model = station() + "\nbranch B { Call_source S; Output a 0.5; Output b Q.length > 2 ? 0.4 : 0.5 }"
        self.assertRegex(self.refusal(model), r"model.taico:2:8: error: at time .*'B' sum to 0.9")

    def test_a_short_run_says_so(self):
        self.assertIn("the run is short", self.refusal(station(), "--time", 100, status=0))
        self.assertIn("too short to be cut into batches", self.refusal(station(), "--time", 5e-324, status=2))

    def test_ctrl_c_stops_it(self):
        running = self.start("run", self.write(station()), *EVENTS, "--time", 1e11)
        time.sleep(1)
        running.send_signal(signal.SIGINT)
        self.assertIn("interrupted", running.communicate(timeout=60)[1])
        self.assertEqual(running.returncode, 130)
