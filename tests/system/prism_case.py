"""What the tests of PRISM models share."""
import math

from harness import EXAMPLES, Case

TRANSFER = EXAMPLES / "prism" / "transfer.pm"
TRANSFER_PROPERTIES = EXAMPLES / "prism" / "transfer.props"

# A fair walk from 1, which ends at 0 or 4.
WALK = """dtmc  module m  x : [0..4] init 1;
    [step] x > 0 & x < 4 -> 0.5 : (x' = x - 1) + 0.5 : (x' = x + 1);  endmodule
    label "won" = x = 4;  rewards "steps" [step] true : 1; endrewards
    rewards "height" true : x; endrewards"""

# Two stages, at rates 2 and 3.
STAGES = """ctmc  module m  x : [0..2];  [] x = 0 -> 2 : (x' = 1);  [end] x = 1 -> 3 : (x' = 2);  endmodule
    rewards "busy" x < 2 : 1; endrewards  rewards "ends" [end] true : 5; endrewards"""


class PrismCase(Case):
    def ask(self, command, model, properties, *options):
        """The measure of each property, in order."""
        path = self.write(model, "model.prism") if isinstance(model, str) else model
        words = [word for text in properties for word in ("--property", text)]
        return list(self.json(command, path, *words, *options)["measures"].values())

    def assert_solved(self, model, expected, *options):
        """`expected` leads from a property to its number, or to its answer in words."""
        for (text, exact), found in zip(expected.items(), self.ask("solve", model, expected, *options)):
            with self.subTest(text):
                if isinstance(exact, str):
                    self.assertEqual(found["answer"], exact)
                elif math.isinf(exact):
                    self.assertEqual((found["value"], found["doubt"]), (None, "infinite"))
                else:
                    self.assertTrue(math.isclose(found["value"], exact, rel_tol=1e-8), (found, exact))

    def assert_answers(self, model, expected, *options):
        """Solved, and simulated too."""
        self.assert_solved(model, expected, *options)
        measures = self.ask("run", model, expected, "--steps", "2e6", "--replicas", 64, *options)
        for (text, exact), found in zip(expected.items(), measures):
            with self.subTest(text, command="run"):
                if isinstance(exact, str):
                    self.assertEqual(found["answer"], exact)
                elif math.isinf(exact):
                    self.assertEqual((found["value"], found["doubt"]), (None, "infinite"))
                elif exact == 0:
                    self.assertEqual(found["value"], 0)
                else:
                    self.assert_near(found, exact, 0.1)

    def refusal(self, model, *options, command="check", status=1):
        return self.taico(command, self.write(model, "model.prism"), *options, status=status).stderr
