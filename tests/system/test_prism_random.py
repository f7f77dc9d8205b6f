"""Random PRISM models against an independent evaluation, and the engines against one another."""
import math

from harness import Case, random_count
from random_prism import lively_models


def bounds(measure):
    return [math.inf if measure[side] is None else measure[side] for side in ("low", "high")]


class RandomPrism(Case):
    def files(self, model, answers):
        self.write(model.text(), "model.prism")
        self.write("\n".join(answers), "model.props")
        return "model.prism", "model.props"

    def test_solve_and_run_give_the_values_of_the_dense_chain(self):
        for model in lively_models(random_count(20)):
            answers, early = model.answers(), model.answers(9)
            files = self.files(model, answers)
            solved = self.json("solve", *files)
            run = self.json("run", *files, "--engine", "reference", "--steps", "2e4", "--method", "plain",
                            "--replicas", 32, "--warmup", 300)
            self.assertEqual(solved["states"], len(model.states), model.text())
            for text, exact in answers.items():
                with self.subTest(model=model.text(), property=text):
                    low, high = bounds(solved["measures"][text])
                    self.assertTrue(math.isclose(low, exact, rel_tol=1e-6, abs_tol=1e-9), (low, exact))
                    self.assertTrue(math.isclose(high, exact, rel_tol=1e-6, abs_tol=1e-9), (high, exact))
                    if not math.isclose(early[text], exact, rel_tol=1e-2, abs_tol=1e-3):
                        continue  # so short a simulation cannot know
                    low, high = bounds(run["measures"][text])
                    slack = 1e-6 + (high - low if math.isfinite(high) else 0)
                    self.assertTrue(low - slack <= exact <= high + slack, (run["measures"][text], exact))

    def test_the_engines_agree(self):
        for model in lively_models(random_count(2)):
            with self.subTest(model=model.text()):
                files = self.files(model, model.answers(0))
                words = ["run", *files, "--steps", 6400, "--replicas", 64, "--warmup", 20,
                         "--method", "plain"]
                native = self.json(*words)
                self.assertEqual(native["engine"], "native")
                self.assertEqual(native["measures"], self.json(*words, "--engine", "reference")["measures"])
                self.taico("cosim", *files, "--sim", "icarus", "--steps", 150)
                self.taico("verilog", *files, "-o", "out")
                self.lint("out")
