"""What HNCC programs mean, on the event kernel."""
import json
import math
import re

from harness import EXAMPLES, TAICO, Case, random_count
from random_hncc import Program, Reference

BUS = EXAMPLES / "hncc" / "bus.hncc"
CLUSTERS = EXAMPLES / "hncc" / "clusters.hncc"
WARP = ["--sync", "time-warp", "--threads", 2]

PAIR = """
nodeatom A {{ outport out; program a(); }}
nodeatom B {{ inport in; program b(); }}
nodeset main {{ node {{ A a; B b; }} connect {{ con(a.out, b.in); }} }}
{}
"""


class HnccCase(Case):
    compiler = None

    def printed(self, program, *options):
        path = self.write(program, "model.hncc") if isinstance(program, str) else program
        return self.taico("pdes", path, *options, "--json").stderr.splitlines()


class Messages(HnccCase):
    def test_a_full_buffer_gives_the_sender_the_receivers_time(self):
        lines = self.printed(PAIR.format("""
            a() { for (int i = 0; i < 3; i++) { send(out, i); printf("sent %g\\n", currenttime()); } }
            b() { int got; for (;;) { wait(10); receive(in, &got);
                                      printf("got %d %g\\n", got, currenttime()); } }"""))
        self.assertEqual([line for line in lines if "sent" in line], ["sent 0", "sent 10", "sent 20"])
        self.assertEqual([line for line in lines if "got" in line], ["got 0 10", "got 1 20", "got 2 30"])

    def test_a_late_message_gives_the_receiver_its_time(self):
        self.assertEqual(self.printed(PAIR.format("""
            a() { wait(7.5); send(out); }
            b() { wait(1); receive(in); printf("%g\\n", currenttime()); }""")), ["7.5"])

    def test_numbers_convert_as_in_an_assignment(self):
        lines = self.printed(PAIR.format("""
            typedef struct { char c; double d[3]; } Big;
            a() { send(out, -3); send(out, 2.75); send(out, 300); send(out, 0.5f); send(out, -1ULL);
                  send(out, ((Big){'x', {1, 2, 3}})); send(out, 9); }
            b() { double d; int i; unsigned char c; bool b; uint64_t u; Big big;
                  receive(in, &d); receive(in, &i); receive(in, &c); receive(in, &b); receive(in, &u);
                  receive(in, &big); receive(in);
                  printf("%g %d %d %d %lx %c %g\\n", d, i, c, b, u, big.c, big.d[2]); }"""))
        self.assertEqual(lines, ["-3 2 44 1 ffffffffffffffff x 3"])

    def test_entry_takes_the_earliest_of_the_guards_that_it_reaches(self):
        self.assertEqual(self.printed("""
            nodeatom S { outport out; program source(); }
            nodeatom T { inport in[3], other; program sink(); }
            nodeset main { node { S s[i : 4](4 - i); T t; }
                connect { for (int i = 0; i < 3; i++) con(s[i].out, t.in[i]); con(s[3].out, t.other); } }
            void source(int delay) { wait(delay); send(out, delay); }
            void sink(void) {
                wait(100);
                for (int taken = 0, value; taken < 4; taken++)
                    entry {
                        for (int i = 0; i < 3; i++) { (in[i], &value): printf("%d:%d\\n", i, value); break; }
                        if (taken >= 2) (other): { puts("other"); continue; }
                    }
            }"""), ["2:2", "1:3", "other", "0:4"])

    def test_a_body_goes_on_after_a_block(self):
        self.assertEqual(self.printed(PAIR.format("""
            a() { for (int i = 0; i < 4; i++) send(out, i); }
            b() { int x, count = 0;
                  entry { for (int i = 0; i < 1; i++) { (in, &x): { printf("%d\\n", x); } count++; } }
                  entry { (in, &x): { printf("%d\\n", x); } count++; break; }
                  entry { if (count == 2) (in, &x): count++; else (in): count = -1; }
                  for (int i = 0; i < 1; i++) { entry { (in): continue; } count = -1; }
                  printf("%d %d\\n", x, count); }""")), ["0", "1", "2 3"])

    def test_random_programs_follow_the_papers_rules(self):
        total = 0
        for seed in range(random_count(16)):
            with self.subTest(seed=seed):
                expected = Reference(seed, 300).lines
                done = self.taico("pdes", self.write(Program(seed).text(), "model.hncc"), "--end", 300,
                                  "--json", *(WARP if seed % 2 else []), status=None)
                lines = re.findall(r"^n\d+ \d+ \d+$", done.stderr, re.MULTILINE)
                self.assertEqual(sorted(lines), sorted(expected))
                self.assertTrue(done.returncode == 0 or "deadlock" in done.stderr, done.stderr[-500:])
                total += len(lines)
        self.assertGreater(total, 100 * random_count(16))


class Language(HnccCase):
    def test_the_style_of_the_papers_figure(self):
        self.assertEqual(self.printed("""
            #define SIZE 2
            nodeatom CLIENT { import answer; outport question; program client(); }
            nodeatom DESK { import asked[SIZE]; outport told[SIZE]; program desk(); }
            nodeset{
                node{ CLIENT client[i:SIZE](i); DESK desk; }
                connect{ /* both ways */
                    int i;
                    for(i=0;i<SIZE;i++){
                        con(client[i].question, desk.asked[i]); con(desk.told[i], client[i].answer); }
                } main(); }
            program{
            client(){ send(question,2); send(question,3); receive(answer); printf("%g\\n", currenttime()); }
            desk(){
                int i,x,y;
                while(currenttime()<100) {
                    entry{ for(i=0;i<SIZE;i++) {
                        (asked[i],&x): receive(asked[i],&y); wait(x*y); send(told[i]); break; } } } }
            }"""), ["6", "12"])

    def test_the_c_of_the_papers_time(self):
        self.assertEqual(self.printed("""
            nodeatom A { program a(); }
            nodeset main { node { A a(2, 0.5); } }
            static int __attribute__((aligned)) aligned = 1;
            a(whole, half) double half, whole; { char c = 7; printf("%g\\n", sum(whole, &c, 3) + half); }
            static double sum(x, p, n) register char *p; double x; { return x + *p + n + cos(M_PI); }
            """), ["11.5"])

    def test_a_maxnum_of_ones_own_gets_a_warning(self):
        program = "#define MAXNUM 32768.0\nnodeatom A { program a(); } nodeset main { node { A a; } } a() {}"
        self.assertIn("model.hncc:1: rand() / MAXNUM is a fraction only if", self.printed(program)[0])

    def test_sets_nest_with_parameters_and_multicast(self):
        lines = self.printed("""
            nodeatom ROOT { outport out; program root(); }
            nodeatom LEAF { inport in; outport spare; program leaf(); }
            nodeset TREE(int depth, double weight) {
                inport in;
                node { TREE sub[i : depth > 0 ? 2 : 0](depth - 1, weight + i * depth);
                       LEAF leaf[depth == 0](weight); }
                connect {
                    if (depth > 0) con(in, sub[0].in, sub[1].in);
                    else { con(in, leaf[0].in); unused(leaf[0].spare); }
                }
            }
            nodeset main { node { ROOT root; TREE tree(2, 0.5); } connect { con(root.out, tree.in); } }
            void root(void) { send(out, 10); }
            void leaf(double weight) { int x; receive(in, &x); send(spare); send(spare);
                                       printf("%s %g\\n", nodename(), x + weight); }""")
        self.assertEqual(lines, [f"tree.sub[{i}].sub[{j}].leaf[0] {10.5 + 2 * i + j}"
                                 for i in range(2) for j in range(2)])

    def test_helpers_recursion_the_heap_and_port_variables(self):
        self.assertEqual(self.printed(PAIR.format("""
            typedef struct Cell { int value; struct Cell *next; } Cell;
            void descend(port to, int depth) { int own[2] = {depth}; int *p = own;
                if (depth > 0) descend(to, depth - 1);
                wait(1); send(to, *p); }
            a() { descend(port(out), 200); }
            b() { Cell *list = NULL;
                  for (;;) { Cell *c = malloc(sizeof *c); receive(in, &c->value); c->next = list; list = c; }
              finally:
                  ; int sum = 0; for (; list; list = list->next) sum += list->value;
                  printf("%d %g\\n", sum, currenttime()); }"""), *WARP), [f"{200 * 201 // 2} 201"])

    def test_definitions_includes_and_globals_from_connect(self):
        self.write("#define OFFSET 100\n", "sizes.h")
        program = """#include "sizes.h"
            #define N 1
            int squares[N];
            nodeatom A { program a(); }
            nodeset main { node { A a[i : N](i); }
                           connect { for (int i = 0; i < N; i++) squares[i] = i * i; } }
            void a(int i) { printf("%d\\n", OFFSET + squares[i] * SCALE); }"""
        self.assertEqual(self.printed(program, "-D", "N=3,SCALE=2"), ["100", "102", "108"])

    def test_the_end_cuts_a_run_short_and_finally_still_runs(self):
        self.assertEqual(self.printed(PAIR.format("""
            a() { for (;;) { wait(1); send(out); } }
            b() { int count = 0; for (;;) { receive(in); count++; }
                  finally: printf("%d %g\\n", count, currenttime()); }"""), "--end", 10.5), ["10 10.5"])

    def test_rand_is_uniform_and_each_nodes_own(self):
        program = """nodeatom A { program a(); } nodeset main { node { A a[2]; } }
            a() { double sum = 0; for (int i = 0; i < 30000; i++) sum += rand() / MAXNUM;
                  printf("%.9f\\n", sum / 30000); }"""
        means = self.printed(program) + self.printed(program, "--seed", 2)
        self.assertEqual(len(set(means)), 4)
        for mean in means:
            self.assertAlmostEqual(float(mean), 0.5, delta=4 * math.sqrt(1 / 12 / 30000))

    def test_what_editors_and_other_languages_bring(self):
        text = ('// バス\nnodeatom 装置 { program größe(); }\nnodeset main { node { 装置 α; } }\n'
                'größe() { puts(nodename()); }')
        for data in [text.encode(), text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")]:
            self.assertEqual(self.printed(self.write(data, "a b%s.HNCC")), ["α"])


class Examples(HnccCase):
    def test_the_bus_with_reads_alone_is_takacs_repairman(self):
        processors, think, service = 4, 20, 4
        total, product = 1, 1
        for k in range(1, processors):
            product *= math.exp(k * service / think) - 1
            total += math.comb(processors - 1, k) * product
        exact = 1 - 1 / (1 + processors * service / think * total)
        line = self.printed(BUS, "-D", "WRITE_SHARE=0,END_TIME=4e5")[-1]
        value, half = map(float, re.findall(r"\d\.\d+", line))
        self.assertLess(abs(value - exact), 2 * half)
        self.assertLess(half, 0.005)

    def test_clusters_keep_their_books(self):
        counts = [int(count) for count in re.findall(r"(\d+) accesses", "".join(self.printed(CLUSTERS)))]
        self.assertEqual(len(counts), 5)
        self.assertAlmostEqual(counts[4], 0.05 * sum(counts[:4]), delta=4 * math.sqrt(0.05 * sum(counts[:4])))

    def test_every_synchroniser_that_needs_no_lookahead_gives_one_result(self):
        def result(done):
            return json.loads(done.stdout)["digest"], done.stderr
        words = ["pdes", CLUSTERS, "-D", "END_TIME=300", "--json"]
        expected = result(self.taico(*words, "--sync", "sequential"))
        for options in [["--sync", "btb"], ["--sync", "bstb"],
                        ["--sync", "time-warp", "--balance", "--jitter"]]:
            self.assertEqual(result(self.taico(*words, "--threads", 2, *options)), expected)
        on_ranks = self.on_ranks(2, TAICO, *words, "--sync", "time-warp", "--threads", 1)
        self.assertEqual(result(on_ranks), expected)

    def test_clang_gives_the_same(self):
        expected = self.printed(BUS, "-D", "END_TIME=500")
        self.environment["TAICO_CC"] = "clang"
        self.assertEqual(self.printed(BUS, "-D", "END_TIME=500", *WARP), expected)

    def test_check_counts_and_c_writes_what_compiles(self):
        facts = self.json("check", CLUSTERS, "-D", "CLUSTERS=3")
        self.assertEqual((facts["atoms"], facts["sets"], facts["wires"]), (3 * 7 + 1, 4, 3 * 18))
        self.taico("c", BUS, "-o", "out")
        self.tool("cc", "-std=c11", "-fsyntax-only", "out/model.c")
