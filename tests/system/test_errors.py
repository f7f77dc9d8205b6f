"""Bad models are refused with their place. In each, '$' marks where the caret belongs."""
from harness import Case

E = "element E { states Idle, Busy\n"

BAD_MODELS = [
    (E + "Idle : $Busy 1/3 | Idle 1/3 ; }", "sum to 0.6666666667, not 1"),
    (E + "Idle : $Busy 0.5 | Idle 0.50002 ; }", "sum to 1.00002, not 1"),
    (E + "Idle : $Busy | Idle ; }", "sum to 2, not 1"),
    (E + "Idle : $Busy 0 ; }", "sum to 0, not 1"),
    ("element P[i : 2] { states A; var x : 2..3; A : A 1 | A $P[x].x ; }", "always outside its array"),
    (E + "Idle : Busy 1.5 | Idle $1 - 1.5 ; }", "'Idle' is negative: -0.5"),
    (E + "Idle : Busy 1 | Idle $-1e-20 ; }", "negative"),
    ("element P[i : 3] { states A A : A $1 - i | A i ; }", "negative: -1 (in P[2])"),
    (E + "Idle : $Bsuy ; }", "unknown state 'Bsuy' of element 'E'; did you mean 'Busy'?"),
    (E + "$idle : Busy ; }", "did you mean 'Idle'?"),
    (E + "Idle if (0 && E@$Bussy) : Busy ; }", "did you mean 'Busy'?"),
    ("element Clock { states A } stay($Clok@A)", "unknown element 'Clok'; did you mean 'Clock'?"),
    ("param rate = 1;" + E + "Idle : Busy $rte ; }", "did you mean 'rate'?"),
    (E + "Idle : Busy $Pab | Idle 1 - Pab ; Busy : Idle Pba ; }", "names 'Pab', 'Pba'"),
    (E + "var tries : 0..3; Idle : Busy { $trys = 1 } ; }", "did you mean 'tries'?"),
    (E + "var n : 0..3; } mean(E.$m)", "unknown variable 'm'"),
    (E + "Idle if ($Busy) : Busy ; }", "Element@Busy"),
    (E + "} mean($cuont(j : 2, 1))", "did you mean 'count'?"),
    ("$elemnt E { states A }", "did you mean 'element'?"),
    (E + "} measure m = $stya(1);", "did you mean 'stay'?"),
    ("element E { states A, $A }", "state 'A' is repeated"),
    (E + "} element $E { states A }", "element 'E' is repeated; the first is at model.taico:1"),
    ("param a = 1; param $a = 2;" + E + "}", "parameter 'a' is repeated"),
    ("param E = 1; element $E { states A }", "'E' is repeated"),
    (E + "var x : 0..1; var $x : 0..1; }", "variable 'x' is repeated"),
    ("element P[i : 2] { states A var $i : 0..1; }", "'i' is repeated"),
    (E + "Idle : Busy ; $Idle : Idle ; }", "rule for 'Idle' is repeated"),
    (E + "} measure m = stay(1); measure $m = stay(1);", "measure 'm' is repeated"),
    (E + "var x : 0..1; Idle : Busy { x = 0, $x = 1 } ; }", "assigned twice"),
    ("element P[i : 3] { states A A if ($P[i+1]@A) : A ; }", "index 3 is outside 'P'"),
    ("element P[i : 3] { states A A if (P[i]@A && $P[i-1]@A) : A ; }", "index -1"),
    ("element P[i : 3] { states A } stay(any(j : 4, $P[j]@A))", "index 3"),
    ("element P[i : 3] { states A } stay($P[1/2]@A)", "whole number"),
    ("element P[i : 3] { states A } stay($P@A)", "is an array"),
    (E + "} stay($E[0]@Idle)", "not an array"),
    ("param a = b + 1; param b = c; param c = $a;" + E + "}", "circular parameters: a -> b -> c -> a"),
    ("param a = $E@Idle;" + E + "}", "a constant is needed"),
    ("param a = 1 $/ (2 - 2);" + E + "}", "division by zero"),
    ("param a = 1e300 $* 1e300;" + E + "}", "too large"),
    ("param a = $1e999;" + E + "}", "too large"),
    (E + "var x : 0..2e9; } mean(E.x $* 1103515245 % 7)", "past the limit of 2^52"),
    (E + "var x : 0..40; } mean(pow(3, E.x) $% 7)", "past the limit of 2^52"),
    ("element P[i : 0.3 $/ 0.1] { states A }", "not 2.9999999999999996"),
    ("element P[idx : 2] { states A A if (P[$indx]@A) : A ; }", "did you mean 'idx'?"),
    (E + "var x : 0..1; } mean($x)", "write E.x"),
    (E + "}\n$/* never closed\n", "never closed"),
    (E + "var x : 3..$1; }", "outside the limits"),
    (E + "var x : 0..3 = $4; }", "initial value is 4"),
    (E + "var x : 0..$2.5; }", "whole number"),
    (E + "Idle : Busy$\nBusy : Idle ; }", "expected ';'"),
    (E + "var x : 0..1; Idle if (x $= 1) : Busy ; }", "write '=='"),
    (E + "Idle : Busy $else : Idle ; }", "can never apply"),
    (E + "Idle : Busy ;$", "the text ends"),
    ("element $E { }", "no 'states' list"),
    ("$", "no element"),
    ("$# note", "a comment starts with '//'"),
    (E + "Idle $： Busy ; }", "only looks like ':'"),
    ("element P[i : $0] { states A }", "outside the limits 1..200000"),
    ("element P[i : $1e9] { states A }", "outside the limits 1..200000"),
    ("element P[i : 200000] { states A } element $Q { states A }", "limit of 200000 elements"),
    (E + "} stay(any(j : $1e12, 1))", "outside the limits 0..1000000"),
    ("param a = " + "(" * 201 + "$" + "(" * 99999, "limit of 200"),
    ("param a = " + "!" * 201 + "$" + "!" * 99999, "limit of 200"),
    ("param a = 1" + "+1" * 1999 + "$" + "+1" * 99999, "limit of 2000"),
    (E + "} stay(" + "any(j : 1, " * 16 + "$any(j : 1, 1" + ")" * 18, "limit of 16"),
    ("element $" + "x" * 2000, "limit of 1024 bytes"),
    ("time $continous;", "did you mean 'continuous'?"),
]

FAULTS = [
    ("A : A n < 3 ? 1 : 0.5 { n = n + 1 } ; }", "step 4 of replica 0, element 'E' in state 'A': "
     "the weights sum to 0.5, not 1"),
    ("A : A 1 + (n == 2) { n = n + 1 } | B -(n == 2) ; }",
     "step 3 of replica 0, element 'E' in state 'A': the weight of 'B' is negative: -1"),
    ("A : A { n = n + 2 } ; }", "step 3 of replica 0, element 'E' in state 'A': "
     "'n' would become 6, outside its range 0..5"),
    ("A : A { n = (n + 6) / 2 } ; }", "step 2 of replica 0, element 'E' in state 'A': "
     "'n' would become 4.5, which is not a whole number"),
    ("A if (6 / (2 - n) > 0) : A { n = n + 1 } ; }",
     "step 3 of replica 0, element 'E' in state 'A': division by zero"),
    ("A if (P[n]@X) : A { n = n + 1 } ; } element P[i : 3] { states X }",
     "step 4 of replica 0, element 'E' in state 'A': an index is outside its array"),
    ("A : A { n = n + 1 } ; } measure m = mean(1 / (3 - E.n));",
     "step 4 of replica 0, measure 'm': division by zero"),
]


class Errors(Case):
    def test_bad_models(self):
        for marked, message in BAD_MODELS:
            with self.subTest(marked[:80]):
                before = marked[:marked.index("$")].split("\n")
                self.write(marked.replace("$", ""))
                done = self.taico("check", "model.taico", status=1)
                first = done.stderr.split("\n")[0]
                self.assertTrue(
                    first.startswith(f"model.taico:{len(before)}:{len(before[-1]) + 1}: error: "), first)
                self.assertIn(message, first)
                self.assertEqual(done.stdout, "")
                self.assertLess(len(done.stderr), 1000)

    def test_the_caret_allows_for_tabs_and_wide_characters(self):
        self.write("element 処理 { states 待機\n\t待機 : 待ち ; }")
        self.assertEqual(self.taico("check", "model.taico", status=1).stderr,
                         "model.taico:2:7: error: unknown state '待ち' of element '処理'; "
                         "did you mean '待機'?\n\t待機 : 待ち ; }\n\t       ^\n")

    def test_limits_that_only_the_work_shows(self):
        chain = "".join(f"param p{n} = p{n + 1};\n" for n in range(5000)) + "param p5000 = 1;"
        cubic = "stay(any(a : 1000, any(b : 1000, any(c : 1000, a + b + c < 0))))"
        for model, message in ((chain, "limit of 2000"), (cubic, "limit of 25000000 operations")):
            done = self.taico("check", self.write(model + E + "}"), status=1)
            self.assertRegex(done.stderr, r"model.taico:\d+:\d+: error: .*" + message)
        self.assertIn("limit of 32 MiB", self.taico("check", "/dev/zero", status=1).stderr)

    def test_files_that_cannot_be_read(self):
        self.assertIn("'gone.taico': No such file", self.taico("check", "gone.taico", status=1).stderr)
        self.assertIn("Is a directory", self.taico("check", ".", status=1).stderr)

    def test_a_broken_rule_stops_every_engine(self):
        commands = [["run", "--engine", engine, "--replicas", 3]
                    for engine in ("native", "reference", "icarus")] + [["cosim", "--sim", "icarus"]]
        for rule, message in FAULTS:
            path = self.write("element E { states A, B; var n : 0..5;\n" + rule)
            for command in commands:
                with self.subTest(rule=rule, command=command):
                    done = self.taico(*command, path, "--steps", 1000, status=1)
                    self.assertRegex(done.stderr, r"model.taico:2:\d+: error: at ")
                    self.assertIn(message, done.stderr)
                    self.assertEqual(done.stdout, "")

    def test_the_earliest_fault_is_reported_whatever_the_engine(self):
        path = self.write("element E { states A; var n : 0..2; A : A .01 { n = n + 1 } | A .99 ; }")
        reports = {self.taico("run", path, "--steps", "1e6", "--replicas", 40, *options,
                              status=1).stderr
                   for options in ([], ["--engine", "reference"], ["--engine", "icarus"],
                                   ["--engine", "icarus", "--threads", 3])}
        self.assertEqual(len(reports), 1, reports)

    def test_a_step_that_is_not_made_breaks_no_rule(self):
        path = self.write("element E { states A; var n : 0..5; A : A { n = n + 1 } ; }")
        self.taico("run", path, "--steps", 15, "--replicas", 3, "--warmup", 0)
        self.taico("run", path, "--steps", 16, "--replicas", 3, "--warmup", 0, status=1)
