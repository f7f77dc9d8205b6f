"""The EOS machine gives the kernel's results, and its timing follows its design."""
import csv
import json
import random
from collections import Counter

from harness import EXAMPLES, Case, random_count
from random_hncc import Program

TREES = ["1", "4", "4x4", "2x2x2"]
REMEDIES = [[], ["--hold-tokens"], ["--caution"], ["--save-every", 5]]
WORKLOADS = [["phold", "--lps", 48, "--end", 30],
             ["torus", "--lps", 64, "--end", 40, "--least-delay", 1, "--mean-delay", 5],
             ["graph", "--lps", 48, "--end", 20, "--hot-spot"]]
CLUSTERS = EXAMPLES / "hncc" / "clusters.hncc"
PROGRAMS = [[EXAMPLES / "hncc" / "bus.hncc", "-D", "END_TIME=300"],
            [CLUSTERS, "-D", "END_TIME=150,REMOTE_SHARE=0.3"]]
TORUS = ["torus", "--lps", 256, "--end", 100]


def random_machine(rng):
    tree = "x".join(str(rng.randint(1, 4)) for _ in range(rng.randint(1, 3)))
    flags = [flag for flag in ("--hold-tokens", "--caution", "--one-engine") if rng.random() < 0.25]
    return ["--tree", tree, "--latency", rng.choice([1, 3, 8, 200]), "--buffer", rng.choice([8, 13, 64]),
            "--event-cycles", rng.choice([0, 30, 300, 5000]), "--ahead", rng.choice([0, 3, 256, 256]),
            "--save-every", rng.choice([1, 1, 2, 50]), *flags]


def random_workload(rng):
    least = rng.choice([0, 0.1, 1])
    return [rng.choice(["phold", "torus", "graph"]), "--lps", rng.choice([1, 4, 36, 100]), "--end", 12,
            "--events", rng.randint(1, 4), "--least-delay", least, "--mean-delay", 1,
            "--seed", rng.randrange(1000)]


class Results(Case):
    def outcome(self, *words):
        """The events, the digest and what was printed; and all facts."""
        done = self.taico(*words, "--json", status=None)
        facts = Counter(json.loads(done.stdout or "{}"))
        return (facts["events"], facts["digest"], done.stderr), facts

    def sequential(self, model):
        return self.outcome("pdes", *model, "--sync", "sequential")[0]

    def test_every_workload_and_example_on_every_tree_under_each_remedy(self):
        for model in WORKLOADS + PROGRAMS:
            expected = self.sequential(model)
            self.assertGreater(expected[0], 300)
            for tree in TREES:
                for remedy in REMEDIES:
                    with self.subTest(model=model[0], tree=tree, remedy=remedy):
                        outcome, facts = self.outcome("eos", *model, "--tree", tree, *remedy)
                        self.assertEqual(outcome, expected)
                        is_bold = tree != "1" and "--hold-tokens" not in remedy
                        self.assertEqual(facts["cancellations"] > 0, is_bold)
                        self.assertGreaterEqual(facts["rollbacks"], is_bold)
                        self.assertEqual(facts["replayed"] > 0, is_bold and "--save-every" in remedy)

    def compare_on_random_machines(self, rng, models, machines):
        cancellations = 0
        for model in models:
            expected = self.sequential(model)
            for machine in [random_machine(rng) for _ in range(machines)]:
                with self.subTest(model=model, machine=machine):
                    outcome, facts = self.outcome("eos", *model, *machine)
                    self.assertEqual(outcome, expected)
                    cancellations += facts["cancellations"]
        self.assertGreater(cancellations, 100)

    def test_random_workloads_on_random_machines(self):
        rng = random.Random(1)
        self.compare_on_random_machines(rng, [random_workload(rng) for _ in range(random_count(40))], 2)

    def test_random_programs_on_random_machines(self):
        models = [[self.write(Program(seed).text(), f"{seed}.hncc"), "--end", 100]
                  for seed in range(random_count(12))]
        self.compare_on_random_machines(random.Random(2), models, 2)

    def test_a_narrow_link_starts_no_avalanche_of_cancellations(self):
        facts = self.json("eos", "graph", "--lps", 36, "--end", 12, "--events", 4, "--least-delay", 0.1,
                          "--mean-delay", 1, "--seed", 719, "--tree", "4x1x4",
                          "--latency", 200, "--buffer", 8)
        self.assertLess(facts["executed"], 10 * facts["events"])


class Timing(Case):
    def test_four_processors_beat_one(self):
        cycles = [self.json("eos", *TORUS, "--tree", tree)["cycles"] for tree in ("1", "4")]
        self.assertTrue(2 < cycles[0] / cycles[1] < 4.5, cycles)

    def test_one_engine_takes_the_sum_of_what_two_do_side_by_side(self):
        two, one = (self.json("eos", *TORUS, "--tree", 1, *flags) for flags in ([], ["--one-engine"]))
        self.assertGreater(two["engines"]["node"]["busy"] + two["engines"]["manager"]["busy"], 1.3)
        self.assertAlmostEqual(one["engines"]["node"]["busy"] + one["engines"]["manager"]["busy"], 1,
                               delta=0.001)
        self.assertLess(two["cycles"], one["cycles"])

    def test_the_node_engine_takes_its_cycles_for_each_start_and_event(self):
        facts = self.json("eos", "phold", "--lps", 10, "--end", 50, "--tree", 2,
                          "--event-cycles", 1000, "--work", 7)
        self.assertAlmostEqual(facts["engines"]["node"]["useful"] * 2 * facts["cycles"],
                               10 * 1000 + facts["events"] * 1007, places=3)

    def test_without_anticipation_nothing_later_than_gvt_is_undone(self):
        facts = self.json("eos", *WORKLOADS[0], "--tree", 4, "--ahead", 0)
        self.assertEqual((facts["rollbacks"], facts["lost"]), (0, 0))

    def test_caution_undoes_less_and_saving_less_needs_less(self):
        model = ["eos", *PROGRAMS[1], "--tree", 4]
        plain, cautious, sparing = (self.json(*model, *remedy)
                                    for remedy in ([], ["--caution"], ["--save-every", 8]))
        self.assertLess(cautious["executed"], plain["executed"])
        self.assertLess(sparing["engines"]["node"]["saving"], plain["engines"]["node"]["saving"] / 2)

    def test_fossil_collection_keeps_memory_flat(self):
        facts = self.json("eos", "phold", "--lps", 16, "--end", 2000, "--tree", "2x2", "--memory-words", 8000)
        self.assertGreater(facts["tokens"] * 9, 3 * 8000)

    def test_running_in_step_gives_the_same_cycles_and_the_profile_is_its_trace(self):
        words = ["eos", "phold", "--lps", 16, "--end", 6, "--tree", "2x2", "--buffer", 8, "--profile"]
        quick = self.json(*words)
        traced = self.json(*words, "--trace", "t.csv", "--trace-rows", "1e7")
        self.assertEqual({**quick, "seconds": 0}, {**traced, "seconds": 0})
        with open(self.folder / "t.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(Counter((row["engine"], row["routine"]) for row in rows),
                         Counter({(kind, use["routine"]): use["instructions"]
                                  for kind in ("manager", "sync", "root")
                                  for use in quick["engines"][kind]["profile"]}))
        self.assertEqual(len({(row["cycle"], row["engine"], row["number"]) for row in rows}), len(rows))
        self.assertEqual(int(rows[-1]["cycle"]) + 1, quick["cycles"])
        self.taico(*words, "--trace", "t.csv", "--trace-from", 1003, "--trace-rows", 5)
        with open(self.folder / "t.csv") as file:
            self.assertEqual(list(csv.DictReader(file)),
                             [row for row in rows if int(row["cycle"]) >= 1003][:5])


class Trees(Case):
    def test_sets_stay_together(self):
        def clusters(processors):
            return {name.split(".")[0] for names in processors for name in names} - {"bus"}
        words = ["eos", CLUSTERS, "--end", 1]
        mapping = self.json(*words, "--tree", "4x2")["mapping"]
        self.assertEqual([clusters(mapping[i:i + 2]) for i in range(0, 8, 2)],
                         [{f"cluster[{i}]"} for i in range(4)])
        self.assertTrue(all(mapping))
        mapping = self.json(*words, "--tree", 3, "-D", "CLUSTERS=7")["mapping"]
        self.assertEqual(sorted(len(clusters([names])) for names in mapping), [2, 2, 3])

    def test_a_torus_is_cut_into_blocks(self):
        facts = self.json("eos", *TORUS, "--tree", 4)
        self.assertLess(facts["tokens"] / facts["executed"], 0.17)  # four squares would give 1/8

    def test_shapes(self):
        engines = self.json("eos", "phold", "--lps", 3, "--end", 5, "--tree", "2x3x4")["engines"]
        self.assertEqual([engines[kind]["count"] for kind in ("root", "sync", "manager")], [1, 8, 24])
        for tree in ("0", "4x", "x4", "4*4", "-1", "65", "4x99999999999999999999"):
            self.assertIn("fan-out", self.taico("eos", "phold", f"--tree={tree}", status=2).stderr)
        for tree in ("32x32", "1x1x1x1x1x1x1x1x1"):
            self.assertIn("at most", self.taico("eos", "phold", "--tree", tree, status=2).stderr)
