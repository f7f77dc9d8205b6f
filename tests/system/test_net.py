"""The times of taico net: against formulas, and against a plain model with an event for each packet."""
import json
import math
import random

import plain_net
from harness import EXAMPLES, TAICO, random_count
from net_case import CABLE, COPIED_BYTE, HOP, NS, OVERHEAD, PACKET, SENT_BYTE, NetCase, flows


def arrival(hops, size):
    """Of a lone message with zero-copy. It passes one router more than its hops."""
    return OVERHEAD + (hops + 1) * HOP + CABLE + size * SENT_BYTE


class Formulas(NetCase):
    def test_one_packet_over_some_hops(self):
        for topology, target, hops in [("torus:8x8x8", 3 + 8 * 6 + 64 * 4, 3 + 2 + 4), ("mesh:8", 7, 7),
                                       ("mesh:2x2x2x2x2x3", 95, 7), ("fattree:4,3", 1, 0),
                                       ("fattree:4,3", 3, 2), ("fattree:4,3", 12, 4)]:
            with self.subTest(topology=topology, target=target):
                facts = self.play(flows([(0, target)], 100, (0, 0, 0, 0)), "--topology", topology)
                self.assertEqual(facts["end"], arrival(hops, 100) + 2 * 100 * COPIED_BYTE)
                self.assertEqual([facts[key] for key in ["messages", "bytes", "packets", "hops"]],
                                 [1, 100, 1, hops])

    def test_a_long_message_fills_its_link(self):
        facts = self.play(flows([(0, 3)], 1000000), "--topology", "mesh:4", "--set", "header=16")
        packets = math.ceil(1000000 / 256)
        self.assertEqual(facts["end"], arrival(3, 1000000 + 16 * packets))
        self.assertEqual((facts["bytes"], facts["packets"]), (1000000, packets))

    def test_the_hca_of_table_2_limits_the_bandwidth(self):
        facts = self.play(flows([(0, 18)], 1000000), "--config", "table2", "--ranks", 19)
        self.assertEqual(facts["end"], (200 + 3 * 370 + 200 + 500000) * NS)

    def test_a_small_buffer_waits_for_its_credits(self):
        facts = self.play(flows([(0, 1)], 256 * 401), "--topology", "mesh:2", "--set", "buffer_packets=4")
        self.assertEqual(facts["end"], arrival(1, 256) + 100 * (2 * HOP + PACKET))
        self.assertIn("at most 24% of a link; 17 would fill it", facts["warnings"][0])

    def test_two_flows_share_a_link_evenly(self):
        facts = self.play(flows([(0, 3), (1, 2)], 256000), "--topology", "mesh:4", "--set",
                          "virtual_channels=1")
        ends = {rank: time for rank, _, time, _ in facts["waits"]}
        # The link from 1 to 2 never rests. The nearer flow has it alone for one hop's time.
        self.assertEqual(ends[3], arrival(2, 2 * 256000))
        self.assertAlmostEqual(ends[2], arrival(1, 2 * 256000) - HOP, delta=PACKET)

    def test_many_senders_fill_the_receivers_link(self):
        senders = [(rank, 0) for rank in range(1, 16)]
        facts = self.play(flows(senders, 256000), "--topology", "fattree:16,1")
        self.assertEqual(max(time for _, _, time, _ in facts["waits"][:1]),
                         arrival(0, 15 * 256000) - 14 * PACKET)
        self.assertEqual(facts["busiest_links"][0]["port"], "node0")
        self.assertAlmostEqual(facts["longest_latency"] * 1e12, arrival(0, 15 * 256000) - OVERHEAD, delta=1)

    def test_rendezvous_gaps_and_nics(self):
        options = ["--topology", "torus:4", "--set", "nics=2"]
        handshake = 2 * (2 * HOP + CABLE + SENT_BYTE)
        facts = self.play(flows([(0, 1)], 2560, (0, 1, 1, 0)), *options)
        self.assertEqual((facts["end"], facts["messages"], facts["packets"], facts["control_packets"]),
                         (arrival(1, 2560) + handshake, 1, 12, 2))
        facts = self.play(flows([(0, 1)], 2560, (1, 0, 1, 70 * NS)), *options)
        self.assertEqual(facts["end"], arrival(1, 2560) + 9 * 70 * NS)
        for nic, wait in [(-1, OVERHEAD), (1, 25600 * SENT_BYTE)]:
            facts = self.play(flows([(0, 1), (0, 3)], 25600, (nic, 0, 1, 0)), *options)
            self.assertEqual(facts["end"], arrival(1, 25600) + wait)

    def test_a_full_ring_does_not_deadlock(self):
        pairs = [(rank, (rank + way) % 9) for rank in range(9) for way in (4, -4)]
        facts = self.play(flows(pairs, 25600), "--topology", "torus:9", "--set", "buffer_packets=1")
        self.assertEqual((len(facts["waits"]), facts["hops"]), (18, 18 * 100 * 4))

    def test_a_map_moves_ranks(self):
        self.write('\ufeff"rank";x;y\r\n1, "3",2  # far\r\n;;\r\n0\t5', "map.csv")
        facts = self.play(flows([(0, 1)], 8), "--topology", "mesh:4x4", "--map", "map.csv")
        self.assertEqual((facts["ranks"], facts["end"]), (2, arrival(2 + 1, 8)))

    def test_a_master_gives_more_to_a_nearer_worker(self):
        self.write("0 0\n1 1\n2 60\n", "map")
        done = self.taico("net", EXAMPLES / "net" / "farm.c", "--topology", "mesh:64", "--map", "map")
        near, far = (20000 * NS + 2 * arrival(hops, 34) + 2 * 68 * COPIED_BYTE for hops in (1, 60))
        self.assertAlmostEqual(int(done.stdout.split()[3]), 2000 * far / (near + far), delta=5)


def settings_of(machine):
    def text(key, value):
        if key.endswith(("_rate", "_bandwidth")):
            return "unlimited" if math.isinf(value) else f"{value} B/s"
        return f"{value} ps" if key.endswith(("_delay", "_overhead")) else str(value)
    return "".join(f"{key} = {text(key, value)}\n" for key, value in vars(machine).items())


class PlainModel(NetCase):
    def draw(self, seed):
        chance = random.Random(seed)
        machine = plain_net.random_machine(chance)
        settings = settings_of(machine)
        if seed % 3 == 2:
            ports, levels = chance.choice([(4, 2), (4, 3), (6, 2), (8, 1), (2, 3)])
            routing = chance.choice(["straight-up", "straight-down"])
            network = plain_net.Tree(ports, levels, routing == "straight-up", machine.virtual_channels)
            settings += f"topology = fattree:{ports},{levels}\nrouting = {routing}\n"
        else:
            sizes = chance.choice([(9,), (4, 4), (5, 3), (2, 3, 2), (6, 1, 2), (2, 2, 1, 2, 1, 2)])
            network = plain_net.Grid(sizes, seed % 3 == 0, machine.nics, machine.virtual_channels)
            settings += f"topology = {['torus', 'mesh'][seed % 3]}:{'x'.join(map(str, sizes))}\n"
        node_of = chance.sample(range(len(network.nodes)), max(len(network.nodes) - chance.randrange(3), 2))
        self.write(settings, "machine.conf")
        self.write("".join(f"{rank} {node}\n" for rank, node in enumerate(node_of)), "map")
        script = plain_net.random_script(chance, len(node_of), machine)
        return script, plain_net.Simulation(network, machine, node_of, script).run()

    def check(self, facts, plain):
        self.assertEqual(sorted(facts["waits"]), sorted(plain.lines))
        self.assertEqual((facts["end"], facts["packets"]), (plain.end, plain.packets))

    def test_every_wait_ends_at_the_same_picosecond(self):
        for seed in range(random_count(18)):
            with self.subTest(seed=seed):
                script, plain = self.draw(seed)
                options = ["--config", "machine.conf", "--map", "map", "--threads", 1 + seed % 4]
                sampling = ["--timeline", "t.csv"] if seed % 5 == 0 else []
                self.check(self.play(script, *options, *sampling), plain)

    def test_on_host_ranks_too(self):
        script, plain = self.draw(99)
        words = self.script_words(script, "--config", "machine.conf", "--map", "map", "--threads", 2)
        facts = self.outcome_of(self.on_ranks(3, TAICO, *words))
        self.assertEqual(facts["host_ranks"], 3)
        self.check(facts, plain)


class Size(NetCase):
    def test_bruck_takes_the_same_time_without_payloads_and_on_any_threads(self):
        def facts(*words):
            done = self.taico("net", EXAMPLES / "net" / "alltoall.c", "--topology", "torus:15x12x12",
                              "--json",
                              *words)
            return {**json.loads(done.stdout), "seconds": 0, "threads": 0, "printed": done.stderr}
        whole = facts("--threads", 1, "--", 1)
        self.assertEqual(facts("--threads", 3, "--no-payload", "--", 1, "no buffers"), whole)
        self.assertEqual((whole["messages"], whole["bytes"]),
                         (2160 * 12, 2160 * sum(bin(distance).count("1") for distance in range(2160))))
