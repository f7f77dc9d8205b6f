"""The micro-assembler, the datapath, and users' own microcode. A § marks the place of a fault."""
import csv
import operator
import random
import shutil

from harness import Case

PHOLD = ["eos", "phold", "--lps", 48, "--end", 30, "--tree", "2x2"]
HALT = "routine main\n halt\n"


class MicrocodeCase(Case):
    def setUp(self):
        super().setUp()
        self.taico("microcode", "-o", "own")
        self.fresh()

    def fresh(self):
        shutil.rmtree(self.folder / "mine", ignore_errors=True)
        (self.folder / "mine").mkdir()

    def change(self, name, old, new):
        text = (self.folder / "own" / name).read_text()
        self.assertEqual(text.count(old), 1)
        self.fresh()
        self.write(text.replace(old, new), f"mine/{name}")

    def failure(self, *options):
        return self.taico(*PHOLD, "--microcode", "mine", *options, status=1).stderr

    def trace(self, root, manager=HALT, *options):
        """Of a machine that runs no event, so that its result is wrong."""
        self.write(root, "mine/root.mic")
        self.write(manager, "mine/manager.mic")
        self.assertIn("result is wrong", self.failure("--tree", 1, "--trace", "t.csv", *options))
        with open(self.folder / "t.csv") as file:
            return list(csv.DictReader(file))


class Datapath(MicrocodeCase):
    def test_arithmetic(self):
        def signed(value):
            return (value + 2**63) % 2**64 - 2**63
        operations = {"+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_,
                      "|": operator.or_, "^": operator.xor, "<": operator.lt, "<=": operator.le,
                      ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne, "min": min,
                      "<<": lambda a, b: a << b if 0 <= b < 64 else 0,
                      ">>": lambda a, b: a % 2**64 >> b if 0 <= b < 64 else 0}
        rng = random.Random(1)
        lines, expected = [], []
        for sign, operation in list(operations.items()) * 10:
            a, b = (rng.choice([0, 1, -1, 5, 63, 64, rng.randint(-2**22, 2**22)]) for _ in range(2))
            lines += [f"a = {a}", f"b = {b}", f"c = a {sign} b", f"c = a {sign} {b}"]
            expected += [a, b] + 2 * [signed(operation(a, b))]
        lines += ["a = 0xaBC", "c = a.MIDDLE", "c = bits a", "c = bits 0", "[7] = a", "b = 9", "c = [b - 2]"]
        expected += [0xABC, 0xB, 12, 0, 0xABC, 9, 0xABC]
        head = "register a, b, c\nfield MIDDLE = 4, 4\nroutine main"
        rows = self.trace("\n".join([head, *lines, "halt"]))
        self.assertEqual([int(row["result"]) for row in rows], expected)
        self.assertEqual([int(row["cycle"]) for row in rows], list(range(len(lines))))

    def test_a_link_has_its_latency_and_its_buffer(self):
        rows = self.trace("register n\nroutine main\n n = 10\nloop:\n out 0, n\n"
                          " n = n - 1; if nonzero goto loop\n halt",
                          "register w\nroutine main\nloop:\n w = in 64\n if w > 1 goto loop\n halt",
                          "--latency", 50, "--buffer", 8)
        sent, read = ([int(row["cycle"]) for row in rows if word in row["instruction"]]
                      for word in ("out", "in 64"))
        self.assertEqual(sent, list(range(1, 17, 2)) + [101, 103])
        self.assertEqual(read, [cycle + 50 for cycle in sent])

    def test_the_global_bus_wakes_a_sleeper(self):
        rows = self.trace("register n\nroutine main\n n = 42\n @GVT = n\n halt",
                          "register w\nroutine main\n w = @GVT\n sleep 0\n w = @GVT\n halt",
                          "--latency", 20)
        self.assertEqual([(row["cycle"], row["result"]) for row in rows if row["engine"] == "manager"],
                         [("0", "0"), ("21", "0"), ("22", "42")])


class OwnMicrocode(MicrocodeCase):
    def test_a_copy_runs_alike_and_a_slower_one_takes_longer(self):
        own = self.json(*PHOLD)
        self.assertEqual(self.json(*PHOLD, "--microcode", "own")["cycles"], own["cycles"])
        self.change("queue.mic", "routine merge\n", "routine merge\n" + "t = t\n" * 50)
        slower = self.json(*PHOLD, "--microcode", "mine")
        self.assertEqual(slower["digest"], own["digest"])
        self.assertGreater(slower["cycles"], own["cycles"])

    def test_without_cancellation_the_run_fails(self):
        self.assertGreater(self.json(*PHOLD)["cancellations"], 0)
        self.change("router.mic", "    call cancel_token\n", "")
        self.assertIn("the machine's result is wrong", self.failure())

    def test_lost_output_is_a_wrong_result(self):
        self.change("history.mic", "    if [record + LETTERS] call print\n", "")
        program = self.write('nodeatom A { program a(); } nodeset main { node { A a; } } a() { puts(""); }',
                             "p.hncc")
        self.assertIn("its letters", self.taico("eos", program, "--microcode", "mine", status=1).stderr)

    def test_the_papers_gvt_overlooks_messages_in_transit(self):
        self.change("times.mic", "routine note_sent\n", "routine note_sent\n    time = never\n")
        self.assertRegex(self.failure("--lps", 4, "--remote", 1), "earlier than GVT|result is wrong")

    def test_faults_name_their_line_and_routine(self):
        for name, old, new, message in [
            ("queue.mic", "routine dequeue\n", "routine dequeue\nspin: goto spin\n",
             r"queue.mic:\d+:7: error: manager \d, at cycle \d+: this routine seems never to end.*\n"
             r"  in dequeue, from execute, from main"),
            ("root.mic", "    @GVT = gvt\n", "", "stands still.*GVT at 0"),
            ("manager.mic", "    gvt = t; call collect\n", "    gvt = t\n", "memory is full"),
            ("manager.mic", "    running = record; call dequeue", "    [-5] = t", "address -5 is outside"),
            ("manager.mic", "    out port, u\n", "", "expects a command"),
            ("manager.mic", "    out port, u\n", "    out port, u\n[record + ORDER] = u\n",
             "other than a token"),
            ("history.mic", "= 0; call transmit", "= 0\n[block + 8] = port; call transmit",
             "other than a state"),
            ("sync.mic", "    from = PARENT\n", "    from = 9\n", "no port 9"),
            ("sync.mic", "    from = PARENT\n", "    call pass_down\n", "nested more than 16"),
            ("sync.mic", "    from = PARENT\n", "    @GVT = t\n", "only the root"),
            ("root.mic", "    call begin_router\n", "    return\n", "nothing has called it"),
        ]:
            with self.subTest(message=message):
                self.change(name, old, new)
                self.assertRegex(self.failure("--memory-words", 5000), message)

    def test_a_full_memory_and_a_small_buffer(self):
        self.assertRegex(self.taico(*PHOLD, "--memory-words", 400, status=1).stderr,
                         r"memory.mic:\d+:\d+: error: manager \d, at cycle \d+: its memory is full")
        program = self.write("""typedef struct { char bytes[1000]; } Big;
            nodeatom A { inport in; outport out; program a(); }
            a() { Big big = {0}; send(out, big); }
            nodeset main { node { A a[2]; }
                           connect { con(a[0].out, a[1].in); con(a[1].out, a[0].in); } }""", "p.hncc")
        self.assertIn("raise --buffer", self.taico("eos", program, status=1).stderr)
        self.assertEqual(self.json("eos", program, "--buffer", 200)["tokens"], 2)

    def test_files_are_neither_lost_nor_ignored(self):
        self.assertIn("already there", self.taico("microcode", "-o", "own", status=1).stderr)
        self.assertIn("holds no .mic file", self.failure())
        self.write(HALT, "mine/manger.mic")
        self.assertIn("nothing includes it", self.failure())


class Assembler(MicrocodeCase):
    def test_the_listing_has_each_instruction_with_its_encoding(self):
        text = "register a, b // バス\nroutine main\n  b = a - 3; if zero goto main\n  halt\n"
        word = 1 << 59 | 2 << 52 | 1 << 46 | 1 << 38 | 1 << 36 | 3
        for data in (text.encode(), text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")):
            self.write(data, "mine/root.mic")
            self.assertRegex(self.taico("microcode", "--microcode", "mine").stdout,
                             rf"routine main\n  000  {word:016x}  b = a - 3; if zero goto main"
                             r" +mine/root.mic:3\n")
        self.assertEqual(self.json("microcode", "--microcode", "mine")["root"][0]["word"], f"{word:016x}")

    def test_errors(self):
        for text, message in [
            ("§", "no routine 'main'"),
            ("register count\nroutine main\n §cont = 1\n halt", "did you mean 'count'"),
            ("routine main\nagain:\n goto §agin", "did you mean 'again'"),
            ("register a\nroutine §main\n a = 1", "must end with"),
            ("register a\nroutine main\n a = a +§\n halt", "the line ends"),
            ("register a\nroutine main\n a = a + 1 §+ 1\n halt", "the end of the line"),
            ("register a\nroutine main\n a = §9000000\n halt", "a constant is a whole number"),
            ("register a\nroutine main\n @§MEMORY = a\n halt", "cannot be written"),
            ("register a, §a", "defined twice"),
            ("include §root", "included twice"),
            ("include §nothing", "no file nothing.mic"),
            ("field §F = 60, 5", "within 64 bits"),
            ('routine main\n fail §"open', "not closed"),
            ("register " + "".join(f"r{i}, " for i in range(63)) + "§last", "only 63 registers"),
            ("routine main\n" + "halt\n" * 4096 + "§halt", "holds 4096"),
        ]:
            with self.subTest(message=message):
                self.write(text.replace("§", ""), "mine/root.mic")
                before = text.split("§")[0].split("\n")
                self.assertRegex(self.taico("microcode", "--microcode", "mine", status=1).stderr,
                                 f"^mine/root.mic:{len(before)}:{len(before[-1]) + 1}: error: .*{message}")
