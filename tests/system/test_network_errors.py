"""Bad networks are refused with their place, which '$' marks, and those that do not settle are named."""
import re

from harness import EXAMPLES, LINK, Case

IN = "source In { Param 1 }\n"
LINE = IN + "queue Q { Call_source In }\n"
STATION = LINE + "server S { Call_source Q; Param 0.5 }\n"
TYPED = "source A { Call_type Read; Param 1 } source B { Call_type Write; Param 1 }\n"

BAD_NETWORKS = [
    (IN + "merge M { Call_source In, $B.back } branch B { Call_source M; Output back 0.5; Output on 0.5 }",
     "loop that has no queue: M -> B -> M"),
    ("merge M { Call_source $M }", "loop that has no queue: M -> M"),
    ("server A { Call_source $B; Param 1 } server B { Call_source A; Param 1 }", "no queue: A -> B -> A"),
    ("source Jobs { Param 1 } queue Q { Call_source $Job }",
     "unknown part or element 'Job'; did you mean 'Jobs'?"),
    (IN + "branch B { Call_source In; Output left 1 } queue Q { Call_source B.$lft }",
     "unknown output 'lft' of branch 'B'; did you mean 'left'?"),
    (IN + "branch B { Call_source In; Output a 1 } queue Q { Call_source $B }", "which of its outputs"),
    (IN + "queue Q { Call_source In.$out }", "only a branch has outputs"),
    ("time discrete; element E { states A } queue Q { Call_source $E }", "cannot come from element 'E'"),
    (LINE + "queue R { Call_source $In }", "'In' has two readers, 'Q' and 'R'"),
    (STATION + "queue R[i : 2] { Call_source $S }", "'S' has two readers, 'R[0]' and 'R[1]'"),
    (IN + "branch B { Call_source In; Output a 1 } merge M { Call_source B.a } merge N { Call_source $B.a }",
     "'B.a' has two readers"),
    (IN + "queue Q { Call_source In, $In }", "names 'In' twice"),
    (IN + "server S { Call_source $In; Param 1 }", "must take its calls from a queue"),
    (LINE + "queue R { Initial 1 } server S { Call_source Q, $R; Param 1 }", "one queue only"),
    (LINE + "server S { $Call_source Q if (0); Param 1 }", "without a queue"),
    (LINE + "merge M { Call_source $Q }", "only a server can take calls from queue 'Q'"),
    (TYPED + "branch $K { Call_source A, B; Output r if Read }", "type 'Write' can reach branch 'K'"),
    (STATION + "branch $K { Call_source S; Output r if Read }", "calls with no type"),
    (TYPED + "branch K { Call_source A, B; Output r if Read, Write; Output w if $Write }", "takes the type"),
    (TYPED + "branch K { Call_source A, B; Output r if Read; Output $w 1 }", "not by both"),
    (IN + "time discrete; element P[i : 2] { states A; var x : 2..3 }"
     "branch B { Call_source In; Output a 1; Output b $P[P[0].x].x }", "always outside its array"),
    (IN + "branch B { Call_source In; Output a $1/3; Output b 1/3 }", "sum to 0.6666666667, not 1"),
    (IN + "branch B { Call_source In; Output a 2; Output b $-1 }", "'b' is negative"),
    (IN + "branch B { Call_source In; Output a 0.5; Output $a 0.5 }", "output 'a' is repeated"),
    (IN + "branch B { Call_source In; Output a$; }", "the output's weight"),
    (IN + "branch $B { Call_source In }", "has no Output"),
    (LINE + "server S { Call_source Q; Param 1; Count $0 }", "Count is 0"),
    (LINE + "server S { Call_source Q; Param 1; Count $1.5 }", "whole number"),
    (LINE + "server $S { Call_source Q; Param 1; Serve_type D; Count 2000 }", "limit of 1024 units"),
    (LINE + "server S { Call_source Q; Param $0 }", "mean time must be positive, not 0"),
    ("source In[i : 2] { Param $1 - 2 * i }", "rate must be positive, not -1 (in In[1])"),
    ("source In { Param $1e200 }", "within the limits"),
    ("source $In { Distr M }", "source 'In' has no Param"),
    ("source In { Param 1; $Param 2 }", "has a Param already"),
    ("source In { $Parm 1 }", "did you mean 'Param'?"),
    ("source In { Param 1; $Count 2 }", "an attribute of a source (Call_type, Distr, Param, Enable)"),
    ("source In { Param 1; Distr $G }", "M (exponential), D (fixed)"),
    ("source In { Param 1; Distr $E0 }", "1 to 1000000 phases"),
    (STATION + "source T { Param $Q.length }", "a constant is needed"),
    (IN + "queue Q { Call_source In; Max_length $-1 }", "Max_length is -1"),
    (IN + "queue Q { Call_source In; On_full $Blok }", "did you mean 'Block'?"),
    ("queue $Q { Max_length 1; Initial 3 } server S { Call_source Q; Param 1 }", "starts with 3 calls"),
    ("queue $Q { Max_length 1 }", "has no Call_source"),
    ("source In[i : 2] { Param 1 } queue Q[i : 2] { Call_source $In[i + 1] }", "index 2 is outside 'In'"),
    ("source In[i : 2] { Param 1 } queue Q { Call_source In[1$/2] }", "floor()"),
    ("source In[i : 2] { Param 1 } queue Q { Call_source $In }", "'In' is an array"),
    (STATION + "mean(Q.$wait)", "it can read a queue's .length"),
    (STATION + "queue $S { Initial 1 }", "'S' is repeated"),
    ("time discrete; source In { Param $1.5 }", "probability 1.5 in a clock, which is above 1"),
    ("time discrete;" + LINE + "server S { Call_source Q; Param $0.5 }", "probability 2 in a clock"),
    ("time discrete;" + LINE + "server S { Call_source Q; Serve_type E3; Param $2 }", "probability 1.5"),
    ("time discrete;" + LINE + "server S { Call_source Q; Serve_type D; Param $1.5 }",
     "whole number of clocks"),
    (STATION + "element $E { states A }", "must say 'time discrete;'"),
    ("time discrete; time $continuous;" + STATION, "declared discrete"),
    ("time continuous; element E { states A, B  A : B $-1 ; }", "negative"),
    ("time continuous; element E { states A; var x : 0..1e9; A : $A pow(2, E.x) { x = 0 } ; }",
     "upper limit"),
    ("time continuous; element E { states A, B  A : $B 1e-300 ; }", "below the limit of 1e-100"),
    ("source In { Distr D; Param 1 } source Slow { Distr D; Param $1e-9 }", "more than the limit"),
    (" ".join(f"source {name}[i : 200000] {{ Param 1 }}" for name in [*"ABCDE", "$F"]),
     "limit of 1000000 queueing parts"),
]

BREAKDOWN = "time continuous; element M { states Up, Down  Up : Down 1 ; Down : Up 1 ; }\n"
ENGINES = [["run", "--engine", engine, "--replicas", 2] for engine in ("native", "reference", "icarus")]


class BadNetworks(Case):
    def test_each_is_refused_at_its_place(self):
        for marked, message in BAD_NETWORKS:
            with self.subTest(marked):
                before = marked[:marked.index("$")].split("\n")
                self.write(marked.replace("$", ""))
                first = self.taico("check", "model.taico", status=1).stderr.split("\n")[0]
                self.assertRegex(first, f"^model.taico:{len(before)}:{len(before[-1]) + 1}: error: ")
                self.assertIn(message, first)

    def test_the_clock_option(self):
        self.assertIn("probability 2",
                      self.taico("check", self.write(STATION), "--clock", "discrete", status=1).stderr)
        self.taico("check", self.write("time discrete;" + STATION), "--clock", "continuous")
        self.assertIn("parts alone", self.taico("check", LINK, "--clock", "continuous", status=2).stderr)
        for bad in (["--time", "0"], ["--time", "nan"], ["--time", "1e30"], ["--time", 5, "--steps", 5]):
            self.taico("run", EXAMPLES / "mmc.taico", *bad, status=2)

    def test_what_is_odd_but_valid_gets_a_warning(self):
        for model, message in [
            (LINE, "no server takes calls from queue 'Q'"),
            (TYPED + "branch K { Call_source A; Output r if Read; Output w if Writ }",
             "did you mean 'Write'?"),
            ("time discrete; source In { Distr D; Param 0.333 }", "is rounded to 3"),
            (STATION + "time continuous; element E { states A, B  A : B Q.length ; }", "bound it with min()"),
        ]:
            self.assertIn(message, self.taico("check", self.write(model)).stderr)

    def test_a_broken_rule_stops_every_engine(self):
        for model, message in [
            (STATION + "branch B { Call_source S; Output a 1 - min(Q.length, 1); Output b 0 }",
             "branch 'B': the weights sum to 0, not 1"),
            (STATION + "source T { Param 1; Enable 1 / (1 - S.busy) }", "source 'T': division by zero"),
            (STATION + "time continuous; element E { states A, B  A : B 1e-9 - S.busy ; }",
             "'B' is negative"),
        ]:
            for command in ENGINES + [["cosim", "--sim", "icarus"]]:
                with self.subTest(message, command=command):
                    self.assertIn(message,
                                  self.taico(*command, self.write(model), "--steps", 2000, status=1).stderr)


class Unsettled(Case):
    def load_in_error(self, model, queue, *options):
        done = self.taico("run", self.write(model), *options, status=1)
        self.assertEqual(done.stdout, "")
        return float(re.search(rf"error: .*queue '{queue}'.* load (?:is|was) (?:at least )?(\w+\.?\d*)",
                               done.stderr).group(1))

    def test_the_rates_show_an_overload(self):
        feedback = """source In { Param 0.5 } queue Q { Call_source In, B.again }
                      server S { Call_source Q; Param 1 }
                      branch B { Call_source S; Output again 0.6; Output done 0.4 }"""
        by_type = TYPED + """branch K { Call_source A, B; Output r if Read; Output w if Write }
                             queue Q { Call_source K.w } server S { Call_source Q; Param 5; Count 2 }"""
        second = STATION + "queue R { Call_source S } server T { Call_source R; Param 1.5 }"
        for model, queue, load in [(LINE + "server S { Call_source Q; Param 1.2 }", "Q", 1.2),
                                   (LINE + "server S { Call_source Q; Param 1 }", "Q", 1),
                                   (LINE + "server S { Call_source Q; Serve_type D; Param 1.0001 }", "Q",
                                    1.0001),
                                   (feedback, "Q", 1.25), (by_type, "Q", 2.5), (second, "R", 1.5)]:
            with self.subTest(model):
                self.assertEqual(self.load_in_error(model, queue), load)
        self.assertIn("warning: model.taico:4:7: queue 'R' is overloaded",
                      self.taico("check", "model.taico").stderr)

    def test_a_load_of_one_is_fine_where_nothing_is_random(self):
        model = """source In { Distr D; Param 1 } queue Q { Call_source B.way[k : 2] }
                   branch B { Call_source In; Output way[k : 2] 0.5 }
                   server S { Call_source Q; Serve_type D; Param 1 }"""
        self.assertEqual(self.measures(model, "--steps", "1e6")["Q.length"]["value"], 0)

    def test_a_run_shows_the_others(self):
        broken = BREAKDOWN + LINE + "server S { Call_source Q; Param 0.6; Enable M@Up }"
        self.assertAlmostEqual(self.load_in_error(broken, "Q", "--steps", "1e8"), 1.2, delta=0.01)
        for replicas in (1, 2, 3):
            load = self.load_in_error(broken, "Q", "--steps", "2e6", "--replicas", replicas)
            self.assertAlmostEqual(load, 1.2, delta=0.02)
        # Two servers with no buffer between them finish 2/3 as many calls as one.
        blocked = LINE + """server S { Call_source Q; Param 0.8 } server T { Call_source R; Param 0.8 }
                            queue R { Call_source S; Max_length 0; On_full Block }"""
        self.assertAlmostEqual(self.load_in_error(blocked, "Q", "--steps", "1e8"), 1.2, delta=0.01)
        stopped = self.write(LINE + "server S { Call_source Q; Param 0.1; Enable false }")
        self.assertIn("its load was infinite", self.taico("run", stopped, "--steps", "1e7", status=1).stderr)

    def test_a_slight_overload_is_not_reported_as_settled(self):
        model = self.write(BREAKDOWN + LINE + "server S { Call_source Q; Param 0.503; Enable M@Up }")
        for length in (["--steps", "1e7"], ["--steps", "1e4"], ["--steps", "1e5", "--replicas", 1],
                       ["--steps", "1e6", "--replicas", 4]):
            for seed in range(5):
                done = self.taico("run", model, *length, "--seed", seed, status=None)
                self.assertRegex(done.stderr, r"queue 'Q' (had not settled|was overloaded).* load was [01]")

    def test_a_stable_queue_is_never_called_overloaded(self):
        model = self.write(LINE + "server S { Call_source Q; Param 0.999 }")
        for steps in ("1e4", "1e7"):
            said = self.taico("run", model, "--steps", steps, "--replicas", 64).stderr
            self.assertIn("queue 'Q' had not settled: at its load of 0.999 it needs a longer run", said)
            self.assertNotIn("overloaded", said)

    def test_the_limit_of_inf_is_an_error_on_every_engine(self):
        # The rates cannot tell that the Enable always holds.
        model = TYPED.replace("Param 1", "Param 1; Enable Q.length >= Q.length / 2") + """time discrete;
            queue Q { Call_source A, B } server S { Call_source Q; Param 1 }
            branch K { Call_source S; Output r if Read; Output w if Write }"""
        for command in ENGINES[:2] + [["cosim", "--sim", "icarus"]]:
            with self.subTest(command):
                done = self.taico(*command, self.write(model), "--steps", 10000, status=1)
                self.assertIn("at step 4001 of replica 0, queue 'Q' passed 4000 calls", done.stderr)

    def test_a_deadlock_names_its_parts_and_no_others(self):
        model = STATION + """
            source More { Param 1 } queue Front { Call_source More, Back.again; Max_length 1; On_full Block }
            server Cpu { Call_source Front; Param 1; Count 2 }
            queue Rear { Call_source Cpu; Max_length 0; On_full Block }
            server Disk { Call_source Rear; Param 1 }
            branch Back { Call_source Disk; Output again 0.1; Output done 0.9 }"""
        reports = {self.taico(*command, self.write(model), "--steps", 4000, status=1).stderr
                   for command in ENGINES}
        self.assertEqual(len(reports), 1)
        self.assertRegex(reports.pop(),
                         "deadlocked: server 'Cpu', of the full queue 'Front', is blocked by 'Rear'; "
                         "server 'Disk', of the full queue 'Rear', is blocked by 'Front'\n")

    def test_an_average_over_no_calls_says_so(self):
        result = self.json("run", self.write(STATION.replace("Param 1", "Param 1; Enable 0")), "--steps",
                           1000)
        self.assertIn("'Q.wait' had no calls to average over", "\n".join(result["warnings"]))
        self.assertGreater(result["measures"]["Q.wait"]["high"], 0)
