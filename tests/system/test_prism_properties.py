"""PRISM's properties against closed forms, and every command on a PRISM model."""
import csv
import math
import shutil

from harness import ROOT
from prism_case import STAGES, TRANSFER, TRANSFER_PROPERTIES, WALK, PrismCase

STORED = ROOT / "tests" / "stored"

# A queue of up to N calls, which arrive at rate 1 and leave at rate 4.
QUEUE = """ctmc  const int N;  module m  n : [0..N] init 1;
    [] n < N -> 1 : (n' = n + 1);  [] n > 0 -> 4 : (n' = n - 1);  endmodule  rewards true : 2; endrewards"""


def still_busy(time):
    return 3 * math.exp(-2 * time) - 2 * math.exp(-3 * time)


class Properties(PrismCase):
    def test_discrete_time(self):
        self.assert_answers(WALK, {
            'P=? [ F "won" ]': 1 / 4, "P=? [ X x = 2 ]": 1 / 2, 'P=? [ F<=5 "won" ]': 3 / 16,
            'P=? [ F<5 "won" ]': 1 / 8, "P=? [ F>=3 x = 1 ]": 1 / 6, "P=? [ F=2 x = 1 ]": 1 / 4,
            "P=? [ x > 0 U[2,2] x = 0 ]": 0, "P=? [ x > 0 U>2 x = 0 ]": 1 / 4, "P=? [ G x > 0 ]": 1 / 4,
            "P=? [ G<=2 x < 3 ]": 3 / 4, "P=? [ x < 3 W false ]": 2 / 3, "P=? [ x = 3 R x > 0 ]": 1 / 3,
            'P=? [ !(F "won") ]': 3 / 4, 'R=? [ F "deadlock" ]': 3, 'R=? [ F "won" ]': math.inf,
            "R=? [ C<=3 ]": 1 + 1 / 2 + 1 / 2, "R{2}=? [ I=4 ]": 1, 'R{"height"}=? [ C<=7 ]': 7})

    def test_continuous_time(self):
        in_second = 2 * (math.exp(-2) - math.exp(-3))
        self.assert_answers(STAGES, {
            "P=? [ F<=1 x = 2 ]": 1 - still_busy(1), "P=? [ F[1,1] x = 1 ]": in_second,
            "P=? [ F>=1 x = 1 ]": still_busy(1), "P=? [ x = 0 U[0.5,1] x = 1 ]": math.exp(-1) - math.exp(-2),
            "P=? [ G[0.5,1] x < 2 ]": still_busy(1), "P=? [ F<=0 x = 1 ]": 0, "R=? [ F x = 2 ]": 5 / 6,
            "R=? [ I=1 ]": still_busy(1), 'R{"ends"}=? [ C<=1 ]': 5 * (1 - still_busy(1)),
            "R=? [ C<=1 ]": 1.5 * (1 - math.exp(-2)) - 2 / 3 * (1 - math.exp(-3))})

    def test_the_long_run(self):
        self.assert_answers(QUEUE, {"S=? [ n = 0 ]": 16 / 21, "S>0.2 [ n > 0 ]": "true"}, "-D", "N=2")
        self.assert_solved(WALK, {'S=? [ "won" ]': 1 / 4, "R{2}=? [ S ]": 1})

    def test_small_numbers_keep_their_digits(self):
        self.assert_solved(STAGES, {"P=? [ G<=100 x < 2 ]": still_busy(100), "P=? [ F<=1e15 x = 2 ]": 1,
                                    "P=? [ F<=1e-6 x = 2 ]": 3e-12 - 5e-18})
        self.assert_solved(QUEUE, {"P=? [ n > 0 U n = N ]": 3 / (4**100 - 1),
                                   "R=? [ F n = N ]": 2 * sum((4**(k + 1) - 1) / 3 for k in range(1, 100))},
                           "-D", "N=100")

    def test_a_long_time_in_a_stiff_chain(self):
        stiff = """ctmc  module m  up : bool init true;  b : [0..{}];  [] up -> 1e-10 : (up' = false);
            [] true -> 1e6 : (b' = mod(b + 1, {}));  [] true -> 1e6 : (b' = 0);  endmodule
            rewards up : 1; endrewards"""
        self.assert_solved(stiff.format(1, 2), {
            "P=? [ G<=1e10 up ]": math.exp(-1), "P=? [ F=1e11 up ]": math.exp(-10),
            "P=? [ F<=1e5 !up ]": -math.expm1(-1e-5), "R=? [ C<=1e10 ]": 1e10 * (1 - math.exp(-1))})
        large, = self.ask("solve", stiff.format(2499, 2500), ["P>0.9 [ G<=1e10 up ]"])
        self.assertEqual((large["answer"], large["low"] <= math.exp(-1)), ("undecided", True))
        cycle = """dtmc  module m  x : [0..2];  [t] true -> (x' = mod(x + 1, 3));  endmodule
            module n  down : bool;  [t] true -> 1e-12 : (down' = true) + 1 - 1e-12 : true;  endmodule"""
        self.assert_solved(cycle, {"P=? [ F=3000000000001 x = 1 ]": 1, "P=? [ F=3000000000001 x = 2 ]": 0,
                                   "P=? [ !down U>=3000000000000 true ]": math.exp(-3)})

    def test_arithmetic_on_an_infinite_reward(self):
        self.assert_solved(WALK, {'R=? [ F "won" ] / 60 + 1': math.inf, '1 / R=? [ F "won" ]': 0})

    def test_no_answer_is_given_beyond_what_a_run_has_seen(self):
        slow = "dtmc  module m  s : bool;  [] !s -> 1e-6 : (s' = true) + 1 - 1e-6 : true;  endmodule"
        found, = self.ask("run", slow, ["S>0.5 [ s ]"], "--steps", "1e7", "--method", "plain")
        self.assertEqual(found["answer"], "undecided")
        found, = self.ask("run", STAGES, ["R=? [ C<=1e-9 ]"], "--steps", "1e5")
        self.assertTrue(found["low"] <= 0.999e-9 <= found["high"], found)
        leaky = QUEUE.replace("endmodule", "dead : bool;  [] n = N - 1 -> 1 : (dead' = true);  endmodule")
        leaky = leaky.replace("[] n", "[] !dead & n")
        share, time = self.ask("run", leaky, ["S=? [ n = N ]", "R=? [ F n = N ]"], "-D", "N=16",
                               "--steps", "1e6")
        self.assertEqual((share["low"], time["high"]), (0, None))

    def test_thresholds(self):
        self.assert_answers(WALK, {'P>=0.2 [ F "won" ]': "true", 'P<0.2 [ F "won" ]': "false",
                                   'P>=0.25 [ F "won" ]': "undecided", 'P>0 [ F "won" ]': "true",
                                   'P>=1 [ F "won" ]': "false", 'R<=2.9 [ F "deadlock" ]': "false"})
        sure = {'P>=1 [ F "deadlock" ]': "true", 'P>=1 [ F<=200 "deadlock" ]': "false",
                "P>=1 [ F<=1 x != 1 ]": "true", 'P>0 [ F<=2 "won" ]': "false", 'S>=1 [ "deadlock" ]': "true"}
        self.assert_solved(WALK, sure)
        found, = self.ask("run", WALK, ['P>=1 [ F "deadlock" ]'], "--steps", "1e5")
        self.assertEqual((found["answer"], found["value"]), ("undecided", 1))

    def test_filters_and_nesting(self):
        wins = 'P=? [ F "won" ]'
        self.assert_solved(WALK, {
            f"filter(min, {wins}, x > 1)": 1 / 2, f"filter(sum, {wins})": 2.5,
            f"filter(avg, {wins}, x < 3)": 1 / 4,
            f"filter(first, {wins}, x > 2)": 3 / 4, f"filter(state, {wins}, x = 2)": 1 / 2,
            'filter(count, P>0.4 [ F "won" ])': 3, "filter(forall, x < 4, !\"won\")": "true",
            'filter(exists, P>0.8 [ F "won" ], !"won")': "false", f"1 - 2 * {wins}": 1 / 2,
            'filter(state, x, filter(argmax, R=? [ F "deadlock" ]))': 2, 'P=? [ F P>0.6 [ F "won" ] ]': 1 / 3,
            'P=? [ F "won" {x < 4}{max} ]': 3 / 4})
        found, = self.ask("solve", WALK, ['P=? [ F P>=0.5 [ F "won" ] ]'])
        self.assertEqual((round(found["low"], 9), round(found["high"], 9)), (round(1 / 3, 9), 0.5))

    def test_the_limit_on_states_counts_each_initial_one_once(self):
        model = "dtmc  module m  x : [0..9];  [] true -> true;  endmodule  init true endinit"
        self.assert_solved(model, {'filter(count, "init")': 10}, "--max-states", 10)
        self.assertIn("more than 9 initial states",
                      self.refusal(model, "--property", "S=? [ x = 0 ]", "--max-states", 9, command="solve"))

    def test_a_path_that_is_cut_is_reported(self):
        model = WALK.replace("endmodule", "y : bool;  [] x = 0 -> (y' = !y);  endmodule")
        chance, reward = self.ask("run", model, ['P=? [ F "won" ]', 'R=? [ F "won" ]'], "--steps", "1e6",
                                  "--replicas", 1000, "--warmup", 0)
        self.assertEqual((chance["cut"], chance["doubt"], reward["high"]), (1000, "paths cut", None))
        self.assertAlmostEqual(chance["value"], 1 / 4, delta=0.04)
        self.assertGreater(chance["high"], 0.95)
        done = self.taico("run", "model.prism", "--property", 'P=? [ F "won" ]', "--steps", "1e5")
        self.assertIn("cut, still undecided", done.stderr)
        self.assertRegex(done.stdout, r"\d+ cut at the end of the run")

    def test_a_negative_reward_gets_the_mirror_of_the_interval(self):
        model = """dtmc  const double r;  module m  s : bool;  [] !s -> 1e-3 : (s' = true) + 1 - 1e-3 : true;
            endmodule  rewards true : r; endrewards"""
        options = ["--engine", "reference", "--method", "plain", "--warmup", 1e4, "--replicas"]
        gain, = self.ask("run", model, ["R=? [ F s ]"], *options, 1, "--steps", 12000, "-D", "r=1")
        loss, = self.ask("run", model, ["R=? [ F s ]"], *options, 1, "--steps", 12000, "-D", "r=-1")
        self.assertEqual((gain["doubt"], loss["doubt"]), ("few events", "few events"))
        self.assertAlmostEqual(loss["low"], -gain["high"])
        self.assertAlmostEqual(loss["high"], -gain["low"])
        cut, = self.ask("run", model, ["R=? [ F s ]"], *options, 2, "--steps", 4000, "-D", "r=-1")
        self.assertEqual((cut["doubt"], cut["low"], cut["high"]), ("paths cut", None, None))

    def test_rare_events_go_to_splitting(self):
        for text, exact in [("P=? [ n > 0 U n = N ]", 3 / (4**16 - 1)), ("S=? [ n = N ]", 3 / (4**17 - 1)),
                            ("R=? [ F n = N ]", 2 * sum((4**(k + 1) - 1) / 3 for k in range(1, 16)))]:
            with self.subTest(text):
                found, = self.ask("run", QUEUE, [text], "-D", "N=16", "--steps", "3e6")
                self.assertEqual(found["method"], "splitting")
                self.assert_near(found, exact, 0.3)

    def test_splitting_does_not_write_shared_formulas_out(self):
        halves = "".join(f"formula f{i + 1} = f{i} / 2 + f{i} / 2;" for i in range(40))
        found, = self.ask("run", f"{QUEUE} formula f0 = n; {halves}", ["S=? [ f40 >= N ]"], "-D", "N=8",
                          "--steps", 2000, "--precision", 0.2, "--engine", "reference",
                          "--method", "splitting")
        self.assertEqual(found["method"], "splitting")
        self.assert_near(found, 3 / (4**9 - 1), 0.3)

    def test_files_of_properties(self):
        walk = self.write(WALK, "walk.pm")
        first = self.write('const int T;  label "low" = x < 2;\n"soon": P=? [ F<=T !"low" ]\n'
                           'P=? [ X\n"low" ];', "first.pctl")
        second = self.write('const int T;  "twice": 2 * "soon";', "second.props")
        measures = self.json("solve", first, walk, second, "-D", "T=1")["measures"]
        self.assertEqual({name: measure["value"] for name, measure in measures.items()},
                         {"soon": 0.5, 'P=? [ X "low" ]': 0.5, "twice": 1})
        self.assertIn("'taico solve' answers this one", self.taico("run", walk, first, second, "-D", "T=1",
                                                                   status=1).stderr)
        self.taico("check", walk, first, "--only", 'P=? [ X "low" ]')
        self.assertIn("no property", self.taico("check", walk, self.write("", "none.csl"), status=1).stderr)

    def test_wrong_properties(self):
        for text, message in [
            ('P=? [ F "wun" ]', "did you mean 'won'?"), ("P=? [ F G x = 0 ]", "no LTL"),
            ("P=? [ F<=0.5 x = 0 ]", "must be an int"), ("P=? [ F[3,2] x = 0 ]", "is empty"),
            ("P=? [ F<=x x = 0 ]", "must be constant"), ("P>2 [ F x = 0 ]", "from 0 to 1"),
            ('R{"no"}=? [ S ]', 'no rewards "no"'), ("R=? [ G x = 0 ]", "a reward goes with"),
            ("E [ F x = 0 ]", "no operator 'E'"), ("filter(print, x)", "no filter 'print'"),
            ("filter(state, x)", "but 5 meet"), ("filter(min, x, x > 9)", "no state"),
            ("P=? [ F x = 0", "']'"),
        ]:
            with self.subTest(text):
                refusal = self.refusal(WALK, "--property", text, command="solve")
                self.assertRegex(refusal, r"^<--property>:1:\d+: error: ")
                self.assertIn(message, refusal)
        self.assertIn("takes --property", self.refusal(WALK, "--measure", "stay(1)", status=2))


class Commands(PrismCase):
    FAILURE = 1 - (1 - 0.1**3)**16

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

    def test_a_sweep_with_its_table_and_report(self):
        self.taico("run", TRANSFER, TRANSFER_PROPERTIES, "--sweep", "N=4,16", "--steps", "2e7",
                   "--csv", "out.csv", "--report", "out.html")
        rows = {(row["N"], row["measure"]): row for row in csv.DictReader(self.lines("out.csv"))}
        self.assert_near({key: float(rows["16", "failure"][key]) for key in ("value", "low", "high")},
                         self.FAILURE, 0.05)
        self.assertEqual(rows["4", "in_time"]["answer"], "true")
        self.assertRegex((self.folder / "out.html").read_text(), r"(?s)true \(0.9.*>sender<")

    def test_a_stored_checkpoint_resumes_and_knows_its_properties(self):
        words = ["run", STORED / "checkpoint-1" / "stages.sm", "--steps", "4e7", "--replicas", 8,
                 "--property", "S=? [ x = 2 ]", "--property", "R=? [ F x = 2 ]", "--property", "R=? [ I=1 ]"]
        shutil.copy(STORED / "checkpoint-1" / "stages.ckpt", self.folder / "saved")
        self.taico(*words[:-1], "R=? [ I=2 ]", "--checkpoint", "saved", status=1)
        resumed = self.json(*words, "--checkpoint", "saved")
        self.assertEqual((resumed["resumed"], resumed["measures"]), (True, self.json(*words)["measures"]))

    def test_a_stored_folder_still_runs(self):
        result = self.json("board", "run", STORED / "synthesis-2-prism", "--virtual", "--sources",
                           "--steps", "2e5")["measures"]
        self.assert_near(result["result"], 1 - still_busy(1), 0.02)
        self.assert_near(result["result2"], 5 / 6, 0.02)

    def test_a_trace_has_a_column_for_each_variable(self):
        self.taico("run", self.write(STAGES, "stages.sm"), "--steps", "1e4", "--trace", "path.csv")
        rows = list(csv.DictReader(self.lines("path.csv")))
        self.assertEqual(list(rows[0]), ["step", "time", "x"])
        self.assertEqual([row["x"] for row in rows], ["0", "1", "2"])

    def test_a_bitstream_gives_the_counters_of_run(self):
        model = ["--property", 'P=? [ F "won" ]', "--initial", "x = 3",
                 self.write(WALK.replace(" init 1", "") + " init true endinit", "walk.pm")]
        self.taico("synth", *model, "--board", "icestick", "--replicas", 1, "-o", "out")
        on_board = self.json("board", "run", "out", "--virtual", "--steps", 20000)["measures"]
        self.assertEqual(on_board, self.json("run", *model, "--steps", 20000, "--replicas", 1)["measures"])
        self.assert_near(on_board["result"], 0.75)
