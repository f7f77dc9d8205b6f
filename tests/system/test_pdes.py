"""The event kernel: one history on every synchroniser, and the `pdes` command."""
import heapq
import json
import re
import signal
import time
from pathlib import Path

from harness import ROOT, TAICO, Case, random_count

BUILD = Path(TAICO).parent
CHAOS = BUILD / "tests" / "chaos"
CONSERVATIVE = ["time-driven", "time-buckets", "moving-window"]
OPTIMISTIC = ["btb", "bstb", "time-warp"]


def stir(a, b):
    mixed = ((a ^ b) * 0xD6E8FEB86659FD93 + 1) % 2**64
    return mixed ^ mixed >> 32


class Dice:
    def __init__(self, state):
        self.state = state

    def pick(self, count):
        self.state = stir(self.state, count)
        return self.state % count


class Chaos:
    """The model of tests/pdes/chaos.c, run on a plain heap in the order that the header states."""

    def __init__(self, seed):
        dice = Dice(stir(seed, 0))
        self.count = 1 + dice.pick(24)
        self.shortest, self.links_all = 0.5 * (seed % 2), seed % 3 == 0
        self.targets = [[dice.pick(self.count) for _ in range(3)] for _ in range(self.count)]
        self.states = [Dice(stir(seed, own)) for own in range(self.count)]
        self.pending, self.sent, self.cells, self.lines = [], 0, {}, []
        for own, state in enumerate(self.states):
            for _ in range(state.pick(4)):
                self.send(own, 0, 0, 30)
        while self.pending and self.pending[0][0] < 40:
            self.handle(*heapq.heappop(self.pending))
        self.lines += [f"end {own} {state.state}" for own, state in enumerate(self.states)]

    def send(self, own, now, depth, hops):
        dice = self.states[own]
        way = dice.pick(5)
        target = self.targets[own][way] if way < 3 else own
        if way == 3 and self.links_all:
            target = dice.pick(self.count)
        least = self.shortest + 0.5 * ((own + target) % 4) if target in self.targets[own] else target != own
        delay = least + 0.5 * dice.pick(4)
        word = dice.state
        size = 1600 if dice.pick(16) == 0 else 16 + hops % 8
        self.sent += 1
        heapq.heappush(self.pending, (now + delay, 0 if delay else depth + 1, target, own, self.sent,
                                      hops, word, size))

    def handle(self, now, depth, own, source, _, hops, word, size):
        dice = self.states[own]
        dice.state = stir(stir(dice.state, word), source + size)
        cell = dice.pick(300)
        dice.state ^= self.cells.get((own, cell), 0)
        cell = dice.pick(300)
        self.cells[own, cell] = dice.state
        if dice.pick(2) == 0:
            self.lines.append(f"{now:g} {own} {dice.state}")
        forks = 2 if dice.pick(8) == 0 else 1
        for _ in range(forks if hops else 0):
            self.send(own, now, depth, hops * 3 // 4 if forks == 2 else hops - 1)


class OneHistory(Case):
    def test_the_sequential_history_is_that_of_a_plain_heap(self):
        for seed in range(1, 13):
            self.assertEqual(self.tool(CHAOS, seed).stdout.splitlines(), Chaos(seed).lines, seed)

    def assert_tried_everything(self, done):
        totals = {name: list(map(int, counts)) for name, *counts in map(str.split, done.stdout.splitlines())}
        for sync in CONSERVATIVE + OPTIMISTIC:
            runs, rollbacks, anti_messages, migrations = totals[sync]
            self.assertTrue(runs > 0 and migrations > 0, totals)
            self.assertEqual((rollbacks > 0, anti_messages > 0), (sync in OPTIMISTIC, sync == "time-warp"))

    def test_on_threads(self):
        self.assert_tried_everything(self.tool(CHAOS, 1, random_count(60)))

    def test_on_ranks_and_threads(self):
        self.assert_tried_everything(self.on_ranks(3, CHAOS, 111, 118))

    def test_under_thread_sanitizer(self):
        # This one is built beside the released program. GCC 12's sanitizer needs fixed addresses.
        build = BUILD.parent if BUILD.name == "sanitized" else BUILD
        self.assert_tried_everything(
            self.tool("setarch", "-R", build / "tests" / "chaos_races", 201, 200 + random_count(30)))


class Command(Case):
    def history(self, result):
        return result["events"], result["digest"]

    def test_every_workload_under_every_synchroniser(self):
        for workload in (["phold"], ["torus"], ["graph", "--hot-spot", "--work", 5],
                         ["phold", "--mean-delay", 1], ["torus", "--lps", 7]):
            run = ["pdes", *workload, "--end", 60]
            first = self.history(self.json(*run, "--sync", "sequential"))
            self.assertNotEqual(self.history(self.json(*run, "--seed", 2)), first)
            for sync in CONSERVATIVE + OPTIMISTIC + ["auto"]:
                with self.subTest(workload=workload, sync=sync):
                    self.assertEqual(self.history(self.json(*run, "--sync", sync, "--threads", 5)), first)

    def test_the_events_are_those_that_renewal_theory_expects(self):
        for workload, chains, mean in (("phold", 1024, 2), ("torus", 768, 10), ("graph", 2048, 2)):
            self.assertAlmostEqual(self.json("pdes", workload)["events"] / (chains * (1000 / mean - 0.4)), 1,
                                   delta=0.003)

    def test_ranks_print_one_result(self):
        run = ["pdes", "graph", "--end", 20, "--json"]
        first = self.history(self.json(*run))
        for sync, ranks in (("sequential", 1), ("time-warp", 2)):
            done = self.on_ranks(2, TAICO, *run, "--sync", sync, "--threads", 2, "--balance", "--jitter")
            result = json.loads(done.stdout)
            self.assertEqual((self.history(result), result["ranks"], result["migrations"] > 0),
                             (first, ranks, ranks > 1))
        done = self.on_ranks(2, TAICO, *run, "--sync", "time-buckets", "--least-delay", 0, status=1)
        self.assertEqual(done.stderr.count("needs lookahead"), 1)

    def test_ranks_with_different_options_are_refused(self):
        run = [TAICO, "pdes", "torus", "--sync", "time-warp", "--threads", 1, "--balance"]
        done = self.on_ranks(1, *run, "--jitter", ":", "-np", 1, *run, status=1)
        self.assertIn("the ranks were given different models or options", done.stderr)

    def test_metis_cuts_a_torus_into_compact_pieces(self):
        # Four squares of 16 x 16 send 1/16 of their events abroad, and four strips 1/8.
        result = self.json("pdes", "torus", "--lps", 1024, "--sync", "time-buckets", "--threads", 4)
        self.assertLess(result["remote_events"] / result["events"], 0.085)

    def test_bstb_needs_fewer_rounds_and_rollbacks_than_btb(self):
        btb, bstb = (self.json("pdes", "torus", "--sync", sync, "--threads", 4) for sync in ("btb", "bstb"))
        self.assertLess(bstb["rounds"], btb["rounds"])
        self.assertLess(bstb["rollbacks"], btb["rollbacks"])

    def test_time_driven_takes_a_round_for_each_tick(self):
        # The first events come after the least delay, 6.
        result = self.json("pdes", "torus", "--sync", "time-driven", "--tick", 0.5)
        self.assertEqual(result["rounds"], 2 * 994)

    def test_the_budget_holds_optimism_back(self):
        run = ["pdes", "phold", "--end", 100, "--threads", 2, "--no-throttle", "--batch", 1e6]
        for sync in OPTIMISTIC:
            free, held = (self.json(*run, "--sync", sync, *more) for more in ([], ["--memory", 20000]))
            self.assertEqual(self.history(held), self.history(free))
            self.assertTrue(held["peak_memory"] < 21000 < free["peak_memory"] / 2, (held, free))

    def test_balancing_moves_a_hot_spot(self):
        run = ["pdes", "graph", "--hot-factor", 200, "--end", 100, "--sync", "time-warp", "--threads", 2]
        balanced = self.json(*run, "--balance")
        self.assertEqual(self.history(balanced), self.history(self.json(*run)))
        self.assertGreater(balanced["migrations"], 0)

    def test_auto_says_why(self):
        for options, sync, reason in (([1], "sequential", "one worker"), ([2], "time-buckets", "at least 1"),
                                      ([2, "--least-delay", 0], "time-warp", "no least delay"),
                                      ([2, "--least-delay", 1e-3], "time-warp", "window of 0.001 held only")):
            result = self.json("pdes", "phold", "--end", 20, "--threads", *options)
            self.assertEqual(result["sync"], sync)
            self.assertIn(reason, result["reason"])

    def test_bad_requests(self):
        for words, status, message in (
                (["phol"], 2, "did you mean 'phold'"), ([], 2, "needs phold, torus, graph or"),
                (["torus", "--remote", 0.5], 2, "torus has no use for --remote"),
                (["phold", "--remote", 2], 2, "from 0 to 1"), (["phold", "--lps", 0], 2, "from 1 to"),
                (["torus", "--mean-delay", 5], 2, "at least --least-delay, which is 6"),
                (["torus", "--sync", "time-driven", "--tick", 7], 1, "longer than the least delay"),
                (["torus", "--sync", "moving-window", "--least-delay", 0], 1,
                 "link from process 0 (torus) to process 1 (torus) has a least delay of 0")):
            self.assertIn(message, self.taico("pdes", *words, status=status).stderr)

    def test_ctrl_c_stops_it(self):
        running = self.start("pdes", "phold", "--end", 1e9, "--sync", "time-warp", "--threads", 3)
        time.sleep(1)
        running.send_signal(signal.SIGINT)
        self.assertIn("stopped at time", running.communicate(timeout=60)[1])
        self.assertEqual(running.returncode, 130)


class Tutorial(Case):
    def test_it_builds_and_prints_what_the_page_shows(self):
        page = (ROOT / "docs" / "library.md").read_text()
        source = (ROOT / "examples" / "pdes" / "ring.c").read_text()
        for excerpt in re.findall(r"```c\n(.*?)```", page, re.DOTALL):
            self.assertIn(excerpt, source)
        flags = self.tool("pkg-config", "--cflags", "--libs", BUILD / "taico.pc").stdout.split()
        sanitizers = ["-fsanitize=address,undefined"] * (BUILD.name == "sanitized")
        self.tool("cc", *sanitizers, ROOT / "examples" / "pdes" / "ring.c", *flags, "-o", "ring")
        shown = re.search(r"```text\n(.*?)```", page, re.DOTALL)[1]
        for words in (["./ring"], ["./ring", "time-warp", 3], self.launcher(2, "./ring", "bstb")):
            self.assertEqual(self.tool(*words).stdout, shown)
