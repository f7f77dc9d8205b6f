"""What each part of the PRISM language means, and what is refused."""
import math

from prism_case import WALK, PrismCase

STILL = "dtmc  module m  x : [-4..4] init -3;  b : bool;  endmodule"


def one_module(commands, kind="dtmc", rest=""):
    return f"{kind}\nmodule m\n  x : [0..2];\n  {commands}\nendmodule\n{rest}"


class Meaning(PrismCase):
    def test_operators_and_functions(self):
        self.assert_solved(STILL, {
            "1 + 2 * 3 - 4 / 8": 6.5, "7 / 2": 3.5, "2 ^ 3 ^ 2": 512, "-2 ^ 2": 4, "10 - 4 - 3": 3,
            "mod(x, 5)": 2, "floor(x / 2)": -2, "ceil(x / 2)": -1, "round(x / 2)": -1, "round(2.5)": 3,
            "pow(x, 2)": 9, "log(x + 11, 2)": 3, "min(4, x, 1)": -3, "func(max, x, 1.5)": 1.5, "max(x)": -3,
            "b ? 1 : x < 0 ? 2 : 3": 2, "1e-2 + .5": 0.51, "!x = 3": "true", "b => b => false": "true",
            "b <=> x > 0": "true", "true | b & false": "true", "x < 0 = b": "false", "x != -3 | b": "false"})

    def test_constants(self):
        model = """probabilistic  const N;  const double half = 1 / two;  const int two = 2;  const bool on;
            const int unused;  prob p = half / N;  rate r = 3;  formula rises = on & x < 1;
            module m  x : [0..N];  [] rises -> p : (x' = N) + 1 - p : (x' = 1);  endmodule"""
        self.assert_answers(model, {"P=? [ F x = N ]": 1 / 8}, "-D", "N=4,on=true")
        self.assert_solved(model, {"P=? [ F x = N ]": 1 / 20, "r": 3}, "-D", "N=1e1,on=1")
        self.assertIn("give -D N=...,on=...", self.refusal(model))
        self.assertIn("-D M: the model has no such constant", self.refusal(model, "-D", "M=1", status=2))
        self.assertIn("must be an int", self.refusal(model, "-D", "N=2.5,on=true", status=2))

    def test_overlapping_guards_are_equally_likely_in_discrete_time_and_race_in_continuous_time(self):
        commands = "[] x = 0 -> (x' = 1);  [] x < 1 -> (x' = 1);  [] x = 0 -> {} : (x' = 2){};"
        self.assert_answers(one_module(commands.format(0.5, " + 0.5 : true")), {"P=? [ X x = 2 ]": 1 / 6})
        self.assert_answers(one_module(commands.format(6, " + 2 : true"), "stochastic"),
                            {"P=? [ X x = 2 ]": 0.6, "P=? [ F x = 2 ]": 0.75})

    def test_synchronised_commands_multiply_their_weights_and_each_pair_is_a_choice(self):
        model = """{}  global g : bool;
            module a  x : [0..2];  [go] x = 0 -> {} : (x' = 1) + {} : (x' = 2);  endmodule
            module b  y : [0..2];  [go] y = 0 -> (y' = 1);  [go] y = 0 -> (y' = x + 2);  endmodule
            module c  [] x = 0 & !g -> (g' = true);  endmodule"""
        self.assert_answers(model.format("dtmc", 0.25, 0.75), {"P=? [ X x = 1 & y = 2 ]": 0.25 / 3})
        self.assert_answers(model.format("ctmc", 2, 5), {"P=? [ X x = 1 & y = 2 ]": 2 / 15})

    def test_a_renaming_reaches_into_formulas(self):
        model = """ctmc  const double r = 1;  const double s = 3;  formula idle = !x;
            module a  x : bool;  [one] idle -> r : (x' = true);  endmodule
            module b = a [x = y, r = s, one = two] endmodule
            rewards [two] true : 1; endrewards"""
        self.assert_answers(model, {"P=? [ !x U y ]": 0.75, "R=? [ C ]": 1})

    def test_system_blocks(self):
        modules = """ctmc  module a  x : bool;  [s] !x -> 2 : (x' = true);  endmodule
            module b  y : bool;  [s] !y -> 3 : (y' = true);  endmodule
            module c  z : bool;  [t] !z -> 5 : (z' = true);  endmodule
            rewards [] true : 1; endrewards"""
        for system, x_first, unnamed in [("a || b || c", 6 / 11, 0), ("a ||| b ||| c", 2 / 10, 0),
                                         ("(a |[s]| b) / {s} || c", 6 / 11, 1), ("a / {s} || b || c", 0.2, 1),
                                         ("b ||| a || c {t <- s}", 10 / 13, 0), ("a |[t]| c ||| b", 0.4, 0),
                                         ('"pair" || c endsystem system "pair" a || b', 6 / 11, 0)]:
            with self.subTest(system):
                self.assert_solved(f"{modules} system {system} endsystem",
                                   {"P=? [ X x ]": x_first, "R=? [ C ]": unnamed})

    def test_an_int_needs_no_range(self):
        model = "dtmc  module m  n : int init -2;  [] n < 3 -> 0.5 : (n' = n + 1) + 0.5 : true;  endmodule"
        self.assert_answers(model + " rewards true : 1; endrewards", {"R=? [ F n = 3 ]": 10})

    def test_several_initial_states(self):
        model = WALK.replace(" init 1", "") + " init x > 0 & x < 4 endinit"
        found, = self.ask("solve", model, ['P=? [ F "won" ]'])
        self.assertEqual(([round(found[key], 9) for key in ("low", "value", "high")], found["doubt"]),
                         ([0.25, 0.5, 0.75], "several states"))
        self.assert_solved(model, {'P>0.2 [ F "won" ]': "true", 'P>0.3 [ F "won" ]': "false"})
        self.assert_answers(model, {'filter(max, P=? [ F "won" ], "init")': 0.75}, "--initial", "x > 2")
        result = self.json("run", "model.prism", "--property", 'P=? [ F "won" ]', "--steps", "1e6")
        self.assert_near(result["measures"]["result"], 0.25)
        self.assertIn("starts from the least, (x=1)", result["warnings"][0])

    def test_a_division_that_may_be_by_zero_hides_no_initial_state(self):
        module = "dtmc  module m  x : [0..3];  y : [0..3];  [] true -> true;  endmodule"
        for condition, holds in [("(y > 0 ? x / y : 0) < 1", lambda x, y: y == 0 or x < y),
                                 ("(y > 0 ? mod(x, y) + 5 : 1) = 5", lambda x, y: y > 0 and x % y == 0),
                                 ("y = 0 | x / y >= 1", lambda x, y: x >= y),
                                 ("y > 1 & !(x / y > 0)", lambda x, y: y > 1 and x == 0)]:
            count = sum(holds(x, y) for x in range(4) for y in range(4))
            with self.subTest(condition):
                self.assert_solved(f"{module} init {condition} endinit", {"filter(count, true)": count})

    def test_with_no_property_the_labels_and_rewards_are_measured(self):
        measures = self.json("solve", self.write(WALK, "walk.PM"))["measures"]
        self.assertEqual({name: round(measure["value"], 9) for name, measure in measures.items()},
                         {"won": 0.25, "rewards.steps": 0, "rewards.height": 1})

    def test_any_line_ends_and_encodings_of_comments(self):
        text = "// caf\xe9\n" + WALK + "\n// no line end"
        for contents in [text.encode("latin-1"), text.replace("\n", "\r\n").encode("utf-8-sig"),
                         text.replace("\n", "\r").encode(), text.encode("utf-16")]:
            self.assert_solved(self.write(contents, "walk.pm"), {'P=? [ F "won" ]': 0.25})


class Faults(PrismCase):
    def test_a_ctmc_that_is_stuck_before_the_time_ends_its_paths_there(self):
        model = one_module("[] x = 0 -> 1000 : (x' = 1) + 3000 : (x' = 2);", "ctmc")
        self.assert_solved(model, {"P=? [ true U[100,100] x = 1 ]": 0.25})
        found, = self.ask("run", model, ["P=? [ true U[100,100] x = 1 ]"], "--steps", "1e6")
        self.assert_near(found, 0.25)
        self.assertGreater(found["trials"], 1e5)

    def test_the_built_in_labels(self):
        model = one_module("[] x = 0 -> 0.5 : true + 0.2 : (x' = 1) + 0.3 : (x' = 2);  [] x = 2 -> true;")
        self.assert_answers(model, {'P=? [ F "deadlock" ]': 0.4, 'P=? [ X "init" ]': 0.5,
                                    'P=? [ F=3 !"init" & !"deadlock" ]': 0.6 * 0.875})

    def test_a_deadlock_earns_its_state_reward_and_no_transition_reward(self):
        rewards = 'rewards [] true : 7; endrewards  rewards "s" true : 1; endrewards'
        self.assert_answers(one_module("[] x = 0 -> (x' = 1);", rest=rewards),
                            {"R=? [ C<=10 ]": 7, "R=? [ S ]": 0, "R=? [ C ]": 7, 'R{"s"}=? [ C<=10 ]': 10})
        self.assert_answers(one_module("[] x = 0 -> (x' = 1);  [] x = 1 -> true;", rest=rewards),
                            {"R=? [ C<=10 ]": 70, "R=? [ C ]": math.inf})
        self.assert_answers(one_module("[] x = 0 -> 2 : (x' = 1);", "ctmc", rewards),
                            {"R=? [ C<=1 ]": 7 * (1 - math.exp(-2))})

    def test_two_thirds_are_not_one(self):
        self.assertRegex(self.refusal(one_module("[] x = 0 -> 1/3 : (x' = 1) + 1/3 : (x' = 2);")),
                         r"model.prism:4:3: .*sum to 0.6666666667, not 1")

    def test_a_broken_rule_names_its_state(self):
        for commands, kind, message in [
            ("[] true -> 0.5 : (x' = 1) + 0.5 / (x + 1) : (x' = 0);", "dtmc", "sum to 0.75, not 1"),
            ("[] true -> (x' = 2 * x + 1);", "dtmc", "'x' would become 3, outside its range 0..2"),
            ("[] true -> 1 + x : (x' = 1) + -x : true;", "dtmc", "this probability is negative: -1"),
            ("[] true -> 1 - 2 * x : (x' = 1);", "ctmc", "the rate of this command is negative: -1"),
            ("[] 1 / (1 - x) > 0 -> (x' = 1);", "ctmc", "division by zero"),
        ]:
            words = ["--property", "S=? [ x = 0 ]", "--property", "P=? [ F<=9 x = 2 ]"]
            for command, options in [("solve", []), ("run", []), ("run", ["--engine", "reference"])]:
                with self.subTest(commands, command=command, options=options):
                    text = self.refusal(one_module(commands, kind), *words, *options, command=command)
                    self.assertRegex(text, r"model.prism:4:\d+: error: in the state \(x=1\), ")
                    self.assertIn(message, text)

    def test_a_wrong_sum_shows_in_a_command_that_changes_nothing(self):
        model = one_module("[] x = 0 -> (x' = 1);  [] x > 0 -> 0.4 : true + 0.3 * x : true;")
        self.assertIn("sum to 0.7", self.refusal(model, "--property", "P=? [ F x = 2 ]", command="run"))

    def test_what_is_no_circuit_is_named_and_still_runs(self):
        model = """dtmc  module m  x : [0..999];  y : [0..999];
            [] true -> p : (x' = 0) + 1 - p : (y' = 0);  endmodule  formula p = 1 / (x + y * 1000 + 2);"""
        self.assertRegex(self.refusal(model, "-o", "out", command="verilog"),
                         r"model.prism:2:\d+: error: this cannot become a circuit: .*too many rows")
        self.assertEqual(self.json("run", "model.prism", "--steps", 1000)["engine"], "reference")

    def test_wrong_models(self):
        other = "module n  y : bool;  {}  endmodule"
        for model, message in [
            (one_module("", "mdp"), "type 'mdp' has choices that no probability decides"),
            (one_module("", "pta"), "type 'pta' has clocks"),
            (one_module("", ""), "no type is an 'mdp'"),
            ("dtmc", "has no module"),
            ("dtmc modul m endmodule", "did you mean 'module'?"),
            (one_module("[] x -> true;"), "a guard must be a bool, but this is an int"),
            (one_module("[] true -> (x' = x / 2);"), "must be an int, but this is a double"),
            (one_module("[] true -> (x = 1);"), "expected ':'"),
            (one_module("[] true -> (x' = 1) & (x' = 2);"), "updated twice"),
            (one_module("[] true -> [0.4,0.6] : true;"), "an interval"),
            (one_module("[] true -> -1 : true;", "ctmc"), "this rate is negative"),
            (one_module("[] xx = 1 -> true;"), "no variable, constant or formula 'xx'"),
            (one_module("[] flor(x) = 1 -> true;"), "did you mean 'floor'?"),
            (one_module('[] "deadlock" -> true;'), "only be used in a property"),
            (one_module("y : [0..x];"), "'x' is a variable"),
            (one_module("y : [2..1];"), "is empty"),
            (one_module("y : [0..1] init 2;"), "outside its range"),
            (one_module("x : bool;"), "declared already"),
            (one_module("y : bool init true;", rest="init true endinit"), "has an init block"),
            (one_module("", rest="init x > 2 endinit"), "no state meets"),
            (one_module("", rest=other.format("[] y -> (x' = 1);")), "belongs to module 'm'"),
            (one_module("[a] true -> (g' = true);", rest="global g : bool;"), "cannot update the global"),
            (one_module("", rest="module n = m [a = b] endmodule"), "must give the variable 'x' a new name"),
            (one_module("", rest=other.format("") + " system m endsystem"), "leaves out module 'n'"),
            (one_module("", rest='system "s" "s" endsystem'), "includes itself"),
            (one_module("", rest="rewards [no] true : 1; endrewards"), "no module has the action 'no'"),
            (one_module("[] f -> true;", rest="formula f = g; formula g = !f;"), "in terms of itself"),
            (one_module("[] " + "(" * 300 + "true" + ")" * 300 + " -> true;"), "limit of 200"),
            (one_module("[] x" + "+x" * 3000 + " > 0 -> true;"), "limit of 2000"),
            ("dtmc" + "".join(f" module m{i} {'[a] true -> true;' * 2} endmodule" for i in range(20)),
             "limit of 65536 ways"),
        ]:
            with self.subTest(message):
                self.assertRegex(text := self.refusal(model), r"model.prism:\d+:\d+: error: ")
                self.assertIn(message, text)
