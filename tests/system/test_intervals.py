"""The warm-up and --precision. bench/coverage.py counts how often the intervals cover."""
from closed_forms import SLOW_SWITCH, STATION
from harness import LINK, Case


class Intervals(Case):
    def test_a_slow_chain_gets_a_longer_warmup_on_every_engine(self):
        path = self.write(SLOW_SWITCH)
        options = ["run", path, "--steps", 2e5, "--replicas", 128, "-D", "flip=5e-4"]
        slow = self.json(*options)
        self.assertGreater(slow["warmup"], 3 / 1e-3)
        self.assertEqual(slow["warnings"], [])
        self.assert_near(slow["measures"]["b"], 0.5, 0.2)
        reference = self.json(*options, "--engine", "reference", "--threads", 1)
        self.assertEqual((reference["warmup"], reference["measures"]), (slow["warmup"], slow["measures"]))
        self.assertLessEqual(self.json(*options, "-D", "flip=0.1", "--engine", "reference")["warmup"], 1000)

    def test_a_warmup_that_is_given_stays_and_is_doubted(self):
        result = self.json("run", self.write(SLOW_SWITCH), "--steps", 2e6, "--replicas", 256, "--warmup", 100)
        self.assertEqual(result["warmup"], 100)
        self.assertIn("had not settled", result["warnings"][0])

    def test_a_run_too_short_for_any_warmup_says_so(self):
        result = self.json("run", self.write(SLOW_SWITCH), "-D", "flip=1e-6", "--steps", 1e6,
                           "--engine", "reference", "--method", "plain")
        self.assertTrue(result["warnings"] and "doubt" in result["measures"]["b"])

    def test_a_measure_whose_squares_leave_a_double_is_doubted(self):
        options = ["run", LINK, "--steps", 1e5, "--engine", "reference", "--method", "plain", "--measure"]
        for size in (1e-200, 1e200):
            result = self.json(*options, f"m=mean(Link@Down ? {size} : 0)")
            self.assertIn("'m' may be too large or too small for the statistics", "".join(result["warnings"]))
        for size in (1e-120, 1e120):
            result = self.json(*options, f"m=mean(Link@Down ? {size} : 0)")
            self.assertEqual(result["warnings"], [])
            self.assert_near(result["measures"]["m"], 0.1 * size, 0.1)

    def test_precision_is_met_by_one_run_of_a_length_fixed_beforehand(self):
        result = self.json("run", LINK, "--precision", 0.004)
        self.assert_near(result["measures"]["down"], 0.1, 0.00402)
        again = self.json("run", LINK, *(word for key in ("steps", "replicas", "warmup")
                                         for word in (f"--{key}", result[key])))
        self.assertEqual(again["measures"], result["measures"])
        # The variance of a two-state chain says that 4.1e7 steps are needed.
        self.assertTrue(3e7 < result["steps"] < 1.2e8, result["steps"])

    def test_precision_is_for_the_measures_asked_for_and_a_length_limits_it(self):
        options = ["run", self.write(STATION), "--engine", "reference", "--method", "plain",
                   "--measure", "busy=stay(S.busy)"]
        self.assert_near(self.json(*options, "--precision", 0.02)["measures"]["busy"], 0.5, 0.0205)
        result = self.json(*options, "--precision", 1e-4, "--steps", 1e5)
        self.assertEqual(result["steps"], 1e5)
        self.assertIn("'busy' did not reach --precision 0.0001 within the length given", result["warnings"])
        self.assertIn("below 1", self.taico(*options, "--precision", 5, status=2).stderr)
