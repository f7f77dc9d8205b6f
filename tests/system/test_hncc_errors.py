"""A faulty HNCC program gets a message that points at the fault, which these programs mark with a §."""
from harness import EXAMPLES, Case

ATOMS = """nodeatom A { outport out; program a(); }
nodeatom B { inport in; program b(); }
"""
MAIN = "nodeset main { node { A a; B b; } connect { con(a.out, b.in); } }\n"
PROGRAMS = "a() { send(out, 1); }\nb() { receive(in); }\n"


def with_main(nodes, connect):
    return f"{ATOMS}nodeset main {{ node {{ {nodes} }}\n connect {{ {connect} }} }}\n{PROGRAMS}"


def with_programs(a, b="receive(in);", before=""):
    return f"{ATOMS}{MAIN}{before}\na() {{\n  {a}\n}}\nb() {{\n  {b}\n}}\n"


class Errors(Case):
    compiler = None

    def refuses(self, program, message, *options, command="pdes"):
        with self.subTest(message=message):
            self.write(program.replace("§", ""), "p.hncc")
            done = self.taico(command, "p.hncc", *options, status=1)
            before = program.split("§")[0].split("\n")
            self.assertIn(f"p.hncc:{len(before)}:{len(before[-1]) + 1}: error: ", done.stderr)
            self.assertRegex(done.stderr, message)

    def test_in_declarations(self):
        self.refuses("§", "no nodeset named main")
        self.refuses("§nodeatum A { }", "did you mean 'nodeatom'")
        self.refuses("nodeatom A { §inpot x; }", "did you mean 'inport'")
        self.refuses("nodeatom A { inport x, §x; }", "declared twice")
        self.refuses("nodeatom §A { inport x; }", "has no program")
        self.refuses("nodeatom A { program §memry(); } memory() {}", "did you mean 'memory'")
        self.refuses("nodeatom A §{ inport x;", "closed")
        self.refuses(with_main("A a; §C b;", ""), "no nodeatom or nodeset 'C'")
        self.refuses(with_main("A §a[-1];", ""), "size of 'a' is -1")
        self.refuses(with_main("A §a[2000000];", ""), "at most 1000000")
        self.refuses("nodeset S { node { S §s; } } nodeset main { node { S s; } }", "nested deeper")

    def test_in_connections(self):
        self.refuses(with_main("A a; B §b[2];", "con(a.out, b[0].in);"), r"port b\[1\]\.in is not connected")
        self.refuses(with_main("A a; B b[2];", "con(a.out, §b[2].in);"), "index 2 is outside 'b'")
        self.refuses(with_main("A a; B b;", "con(a.§ot, b.in);"), "did you mean 'out'")
        self.refuses(with_main("A a; B b;", "con(§b.in, a.out);"), "con goes from")
        self.refuses(with_main("A §a; B b;", "con(a.out, b.in, b.in);"), "twice")
        self.refuses(ATOMS + "nodeset S { inport §in; node { A a; } connect { unused(a.out); } }\n"
                     "nodeset main { node { A a; S s; } connect { con(a.out, s.in); } }\n" + PROGRAMS,
                     "port s.in is not connected inside")

    def test_of_the_c_compiler(self):
        for compiler in ("cc", "clang"):
            self.environment["TAICO_CC"] = compiler
            self.refuses(with_programs("int x = 1; /* é */\tsend(out, x + §y);"), "undeclared")
            self.refuses(with_programs("wait(TWICE(§z));", before="#define TWICE(x) (2 * (x))"), "undeclared")
            self.refuses(with_main("A a; B b;", "con(a.out, b.in); §k++;"), "undeclared")
            self.refuses(with_programs(f'wait(sizeof "{"あ" * 20}" + §oops);'), "undeclared")
            self.refuses('\t\t#include §"nope.h" // a comment that is long enough\n', "nope.h")
            self.refuses("\n#include §\"missing.h\"\n", "missing.h")
            self.refuses(with_programs("helper();", before="void §helper(void);"), "never defined")

    def test_after_a_line_directive(self):
        self.refuses('#line 50 "made.y"\n#§error stop\n', "stop")
        self.refuses(with_programs("§x++;", before='#line 1 "/nowhere/made.y"'), "undeclared")
        self.write('#line 50 "made.y"\n#if __LINE__ == 50\n#error stop\n#endif\n', "p.hncc")
        self.assertIn("made.y:51:2: error: ", self.taico("pdes", "p.hncc", status=1).stderr)
        self.assertIn("error: -D: ", self.taico("pdes", "p.hncc", "-D", "N=##", status=2).stderr)

    def test_in_programs(self):
        self.refuses(with_programs("send(§otu);"), "did you mean 'out'")
        self.refuses(with_programs("receive(§out);"), "is an outport")
        self.refuses(with_programs("send(out, 1§, 2);"), "put several in a struct")
        self.refuses(with_programs('§send(out, "text");'), "a number or a struct")
        self.refuses(with_programs("§srand(1);"), "--seed")
        self.refuses(with_programs("", "§(in): wait(1);"), "belongs in an entry")
        self.refuses(with_programs("", "entry { (in) §wait(1); }"), "':' after the guard")
        self.refuses(with_programs("", "entry { for (;;) (in): §continue; }"), "'break' leaves")
        self.refuses(with_programs("", "entry { (in): {} int k; §if (k) (in): ; }"), "unclear where")
        self.refuses(with_programs("", "int x = §receive(in);"), "receive has no value")
        self.refuses(with_programs("", before="§_Thread_local int x;"), "would not roll back")
        self.refuses(with_main("A a(§rand()); B b;", "").replace("a() {", "a(x) {"), "cannot call rand")

    def test_of_a_running_node(self):
        for command in ("pdes", "eos"):
            self.refuses(with_programs("wait(2); §wait(-1);"), "a, at time 2: it cannot wait",
                         command=command)
        self.refuses(with_programs("send(out);", "int x; receive(§in, &x);"), "no value, but a number")
        self.refuses(with_programs("wait(3); §assert(1 > 2);"), "time 3: the assertion '1 > 2' failed")
        self.refuses(with_programs("", "§entry { if (0) (in): ; }"), "reached no guard")

    def test_crashes_and_endless_loops_name_their_node(self):
        def crashes(body, message, *options, before=""):
            program = with_programs(body, before=before).replace("A a;", "A §a;")
            self.refuses(program, message, *options)
        crashes("wait(1); *(volatile int *)0 = 1;", "a, at time 1: it crashed")
        crashes("raise_(SIGFPE);", "a, at time 0: it crashed by dividing",
                before="#include <signal.h>\nint (*const raise_)(int) = raise;")
        crashes("port p = {0}; if (0) send(out); send(p);", "a port variable that was never set")
        crashes("count++;", "global or static variable, 'count'", before="int count;")
        crashes("deep(0);", "stack has passed",
                before="int deep(int n) { volatile int x = n; deep(x); return x; }")
        crashes("while (malloc(1000));", "malloc has passed")
        crashes("for (volatile int i = 0;; i++);", "raise --timeout", "--timeout", 0.2)
        crashes("for (;;) wait(0);", "a, at time 0: .*time stands still")

    def test_a_fault_in_an_event_that_is_undone_is_none(self):
        """The victim runs ahead to time 10, where it would crash, before the message of time 5 comes."""
        self.write("""
            nodeatom V { inport warning, clock; program victim(); }
            nodeatom S { outport out; program slow(); }
            nodeatom Q { outport out; program quick(); }
            nodeset NEAR { inport in; node { V v; Q q; }
                           connect { con(in, v.warning); con(q.out, v.clock); } }
            nodeset FAR { outport out; node { S s[2]; } connect { con(s[0].out, out); unused(s[1].out); } }
            nodeset main { node { NEAR near; FAR far; } connect { con(far.out, near.in); } }
            victim() { entry { (warning): puts("warned"); break; (clock): *(volatile int *)0 = 1; } }
            slow() { for (int i = 0; i < 40; i++) wait(0.125); send(out); }
            quick() { wait(10); send(out); }""", "p.hncc")
        done = self.taico("eos", "p.hncc", "--tree", 2)
        self.assertRegex(done.stdout, r"^warned\n(?s:.*)rollbacks +1\n")

    def test_a_deadlock_says_who_waits_where(self):
        ring = """nodeatom A { inport in; outport out; program a(); }
            nodeset main { node { A a[2]; } connect { con(a[0].out, a[1].in); con(a[1].out, a[0].in); } }
            a() { wait(4); %s }"""
        for command in ("pdes", "eos"):
            self.refuses(ring % "receive(§in);",
                         r"deadlock.*\n  a\[0\] waits to receive on in \(from a\[1\]\) "
                         r"since time 4, in line 3\n  a\[1\] waits", command=command)
        self.refuses(ring % "send(out); send(§out);", r"a\[1\] waits to send on out \(to a\[0\]\)")

    def test_waiting_for_a_node_that_has_ended_is_reported_but_no_error(self):
        facts = self.json("pdes", self.write(with_programs(""), "p.hncc"))
        self.assertEqual(facts["waits"], ["b waits to receive on in (from a) since time 0"])

    def test_on_the_command_line(self):
        bus = EXAMPLES / "hncc" / "bus.hncc"
        for words, message in [(["pdes", bus, "--lps", 4], "no use for --lps"),
                               (["pdes", bus, "-D", "PROCESSOR_S=4"], "did you mean 'PROCESSORS'"),
                               (["pdes", "phold", "-D", "N=1"], "no use for -D"),
                               (["run", bus], "'taico pdes' and 'taico eos' run one"),
                               (["check", bus, bus], "one file")]:
            self.assertIn(message, self.taico(*words, status=2).stderr)
