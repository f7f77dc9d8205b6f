"""--checkpoint, and runs under mpirun. Neither may change a counter."""
import json
import shutil
import signal
import subprocess
import time

from closed_forms import DISKS, K_DOWN
from harness import LINK, ROOT, TAICO, Case

STORED = ROOT / "tests" / "stored" / "checkpoint-1"
RUN = ["run", STORED / "model.taico", "--steps", 2e7, "--replicas", 70, "--method", "plain",
       "--vectors", "portable"]
RARE = ["run", STORED / "rare.taico", "--precision", 0.015, "--steps", 1e4, "--method", "splitting",
        "--engine", "reference"]
SAVING = ["--checkpoint", "run.ckpt", "--checkpoint-every", 0.001]


class Saving(Case):
    def saved(self):
        path = self.folder / "run.ckpt"
        return path.read_bytes() if path.exists() else b""

    def stop_after_saves(self, process, number, count=3):
        """Sends the signal once the file has changed so often, or the run has ended."""
        seen = {self.saved()}
        while len(seen) <= count and process.poll() is None:
            seen.add(self.saved())
            time.sleep(0.002)
        process.send_signal(number)
        process.communicate()
        return process.returncode


class Checkpoint(Saving):
    def test_it_resumes_after_any_signal_on_any_engine(self):
        slow = ["--engine", "reference"]
        self.assertEqual(self.stop_after_saves(self.start(*RUN, *SAVING, *slow), signal.SIGINT), 130)
        self.assertEqual(self.stop_after_saves(self.start(*RUN, *SAVING, *slow), signal.SIGTERM), 143)
        for options in (["--threads", 1], slow):
            self.stop_after_saves(self.start(*RUN, *SAVING, *options), signal.SIGKILL, 2)
        resumed = self.json(*RUN, *SAVING)
        self.assertTrue(resumed["resumed"])
        self.assertEqual(resumed["measures"], self.json(*RUN)["measures"])
        self.assertEqual([path.name for path in self.folder.iterdir()], ["run.ckpt"])
        # A finished run is not made again, as Icarus could not in a day.
        self.assertEqual(self.json(*RUN, *SAVING, "--engine", "icarus")["measures"], resumed["measures"])

    def test_pilots_sweeps_and_splitting_resume_too(self):
        sweep = ["run", self.write(DISKS + f"stay({K_DOWN})"), "--sweep", "fail=0.1,0.2,0.3",
                 "--precision", 0.07, "--engine", "reference"]
        for command in (sweep, RARE):
            for number in (signal.SIGKILL, signal.SIGTERM):
                self.stop_after_saves(self.start(*command, *SAVING), number)
            results = [self.json(*command, *options) for options in (SAVING, [])]
            self.assertEqual(*([point["measures"] for point in result.get("points", [result])]
                               for result in results))
            (self.folder / "run.ckpt").unlink()

    def test_a_point_that_fails_keeps_to_itself(self):
        path = self.write("param p = 0; param top = 3; element E { states A, B  var n : 0..top;  "
                          "A : B p { n = (n + 1) % 4 } | A 1 - p ;  B : A ; }")
        command = ["run", path, "--steps", 2e4, "--engine", "reference", "--sweep", "p=0.1,0.3,top=1,3,2"]
        expected = [point["measures"] for point in self.json(*command, status=1)["points"]]
        for _ in range(2):
            points = self.json(*command, *SAVING, status=1)["points"]
            self.assertEqual([point["measures"] for point in points], expected)
        self.assertEqual([bool(measures) for measures in expected], [False, True, False] * 2)

    def test_stored_checkpoints_of_version_1_resume(self):
        for name, command in (("steps.ckpt", RUN), ("rare.ckpt", RARE)):
            shutil.copy(STORED / name, self.folder / "run.ckpt")
            resumed = self.json(*command, *SAVING)
            self.assertTrue(resumed["resumed"])
            self.assertEqual(resumed["measures"], self.json(*command)["measures"])

    def test_a_wrong_file_is_refused_and_left_alone(self):
        command = ["run", LINK, "--steps", 1000, "--engine", "reference", "--checkpoint", "run.ckpt"]
        self.taico(*command)
        good = self.saved()
        for options, reason in [(["--seed", 2], "other options (--seed 1 --steps 1000)"),
                                (["--measure", "stay(Link@Up)"], "another model")]:
            self.assertIn(reason, self.taico(*command, *options, status=1).stderr)
            self.assertEqual(self.saved(), good)
        flipped = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1:] for at in (3, 16, 99, len(good) - 1)]
        for bad in [b"", b"my notes\n", good[:20], good[:-9], good + b"\0", *flipped]:
            self.write(bad, "run.ckpt")
            self.assertIn("damaged", self.taico(*command, status=1).stderr)
            self.assertEqual(self.saved(), bad)
        self.assertIn("cannot write", self.taico(*command, "--checkpoint", "no/such", status=1).stderr)
        self.assertIn("the model itself", self.taico("run", self.write(DISKS), "--checkpoint", "model.taico",
                                                     status=2).stderr)


class Cluster(Saving):
    def spread(self, ranks, *words):
        result = json.loads(self.tool(*self.launcher(ranks, TAICO, *words, "--json")).stdout)
        self.assertEqual(result["ranks"], ranks)
        return result["measures"]

    def test_ranks_give_the_counters_of_one_process(self):
        few = ["run", LINK, "--steps", 1001, "--replicas", 2, "--engine", "reference"]
        for command in (RUN + ["--steps", 1000001], few, RARE + ["--precision", 0.05]):
            self.assertEqual(self.spread(3, *command), self.json(*command)["measures"])

    def test_a_checkpoint_passes_between_numbers_of_ranks(self):
        launched = subprocess.Popen(self.launcher(2, TAICO, *RUN, *SAVING, "--engine", "reference"),
                                    cwd=self.folder,
                                    env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.assertNotEqual(self.stop_after_saves(launched, signal.SIGTERM), 0)
        self.assertEqual(self.spread(3, *RUN, *SAVING), self.json(*RUN)["measures"])

    def test_an_error_is_told_once(self):
        path = self.write("param p = 0.001; element E { states S  var n : 0..3;  "
                          "S : S p { n = n + 1 } | S 1 - p ; }")
        faulty = ["run", path, "--steps", 1e5, "--engine", "reference", "--warmup", 0]
        for command in (faulty, faulty + ["--sweep", "p=0.001,0"], faulty + ["--checkpoint", "model.taico"]):
            alone = self.taico(*command, status=None)
            spread = self.tool(*self.launcher(2, TAICO, *command), status=alone.returncode)
            self.assertNotEqual(alone.returncode, 0)
            self.assertEqual(spread.stderr.count(alone.stderr), 1, spread.stderr)
