"""The timeline, a router's history and the report of taico net."""
import csv
import re
import time
from xml.etree import ElementTree

from net_case import HOP, OVERHEAD, PACKET, NetCase, flows

TWO_FLOWS = flows([(0, 3), (1, 2)], 256000)
MESH = ["--topology", "mesh:4", "--set", "virtual_channels=1"]


class Outputs(NetCase):
    def rows(self, name):
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))

    def test_the_timeline_shows_a_shared_link_and_the_buffers_before_it(self):
        self.play(TWO_FLOWS, *MESH, "--timeline", "t.csv", "--interval", "6.4us")
        rows = self.rows("t.csv")
        totals = {}
        for row in rows:
            totals[row["router"], row["port"]] = totals.get((row["router"], row["port"]),
                                                            0) + int(row["bytes"])
        self.assertEqual({link: total for link, total in totals.items() if total},
                         {("0", "x+"): 256000, ("1", "x+"): 512000, ("2", "x+"): 256000,
                          ("2", "node2"): 256000, ("3", "node3"): 256000})
        steady = {(row["router"], row["port"]): row for row in rows if row["start"] == "3.2e-05"}
        self.assertEqual([steady[router, "x+"]["link_use"] for router in "012"], ["0.5", "1", "0.5"])
        # At half a link's rate, the packets and credits on their way leave the rest of the 32 waiting.
        waiting = 32 - (2 * HOP + PACKET) / (2 * PACKET)
        self.assertAlmostEqual(float(steady["1", "x-"]["buffer_use"]), waiting / 32, places=3)
        self.assertEqual(float(steady["2", "x+"]["buffer_use"]), 0)

    def test_the_history_lists_each_packet_in_its_span(self):
        self.play(TWO_FLOWS, *MESH, "--history", "h.csv", "--router", 1, "--history-to", "3646ns")
        rows = self.rows("h.csv")
        self.assertEqual([round(float(row["left"]) * 1e12) for row in rows],
                         [OVERHEAD + HOP + i * PACKET for i in range(100)])
        self.assertEqual({(row["entry"], row["exit"], row["source"], row["target"]) for row in rows[-2:]},
                         {("x-", "x+", "0", "3"), ("node1", "x+", "1", "2")})
        self.assertGreater(int(rows[-1]["bytes_behind"]), 10 * 256)

    def test_all_three_are_the_same_on_any_threads(self):
        script = flows([(rank, (5 * rank + 3) % 16) for rank in range(16)], 20000)
        texts = []
        for threads in (1, 4):
            self.play(script, "--topology", "fattree:4,3", "--threads", threads, "--timeline", "t.csv",
                      "--history", "h.csv", "--router", 9, "--report", "r.html")
            page = (self.folder / "r.html").read_text()
            texts.append([self.rows("t.csv"), self.rows("h.csv"), re.findall("<svg.*?</svg>", page, re.S)])
        self.assertEqual(texts[0], texts[1])
        self.assertTrue(all(texts[0]))

    def test_the_timeline_grows_during_the_run(self):
        program = self.program("for (;;) MPI_Barrier(WORLD);")
        running = self.start("net", program, "--timeline", "t.csv")
        self.addCleanup(running.communicate)
        self.addCleanup(running.terminate)
        while not ((self.folder / "t.csv").exists() and len(self.rows("t.csv")) > 100):
            self.assertIsNone(running.poll())
            time.sleep(0.02)

    def test_the_report_has_heat_maps_and_a_configuration_that_gives_the_same(self):
        first = self.play(TWO_FLOWS, *MESH, "--set", "cable_delay=12.345ns", "--report", "<r>.html")
        page = (self.folder / "<r>.html").read_text()
        maps = [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", page, re.S)]
        self.assertIn("1 (1): 100%", [title.text for title in maps[1].iter("title")])
        self.assertEqual({title.text[0] for title in maps[2].iter("title")}, {"0", "1"})
        self.assertNotIn("<r>", page)
        self.write(re.search("<pre>(topology.*?)</pre>", page, re.S)[1], "again.conf")
        self.assertEqual(self.play(TWO_FLOWS, "--config", "again.conf")["waits"], first["waits"])
