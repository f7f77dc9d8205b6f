"""Random PRISM models, and their answers by the manual's rules, with dense matrices."""
import itertools
import math
import operator
import random
from collections import namedtuple

# A term is its PRISM text, and a function of the state, which is a dict.
Term = namedtuple("Term", "text value")
Command = namedtuple("Command", "action guard updates")  # an update is a weight and {name: Term}
Reward = namedtuple("Reward", "action guard value")  # the action is None for a state's

TOP = 2  # each variable goes from 0 to this
ACTIONS = ["", "", "a", "b"]


def constant(number):
    return Term(repr(number), lambda state: number)


class RandomModel:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.is_continuous = seed % 2 == 1
        self.names = ["x", "y", "z"][:self.random.choice([2, 3])]
        self.modules = [[self.command(name) for _ in range(self.random.randint(2, 5))]
                        for name in self.names]
        used = sorted({command.action for module in self.modules for command in module})
        self.rewards = [Reward(action, self.condition(), self.amount())
                        for action in [None, *used] if self.random.random() < 0.8]
        self.keep, self.goal = self.condition(1), self.condition(1)
        self.explore()

    def condition(self, depth=None):
        pick = self.random.choice
        if (pick([0, 0, 1]) if depth is None else depth) > 0:
            a, b = self.condition(0), self.condition(0)
            return pick([Term(f"({a.text} & {b.text})", lambda s: a.value(s) and b.value(s)),
                         Term(f"({a.text} | {b.text})", lambda s: a.value(s) or b.value(s)),
                         Term(f"({a.text} => {b.text})", lambda s: not a.value(s) or b.value(s))])
        (v, w), k = self.random.sample(self.names, 2), self.random.randint(0, TOP)
        return pick([Term(f"{v}={k}", lambda s: s[v] == k), Term(f"{v}!={k}", lambda s: s[v] != k),
                     Term(f"{v}<={w}", lambda s: s[v] <= s[w]), Term(f"!{v}>{k}", lambda s: s[v] <= k),
                     Term(f"{v}+{w}>={k}", lambda s: s[v] + s[w] >= k)])

    def amount(self):
        v = self.random.choice(self.names)
        return self.random.choice([constant(1), constant(2.5), constant(0.3), Term(v, lambda s: s[v]),
                                   Term(f"1/({v}+1)", lambda s: 1 / (s[v] + 1))])

    def new_value(self, own):
        v = self.random.choice(self.names)
        return self.random.choice([
            constant(self.random.randint(0, TOP)), Term(v, lambda s: s[v]),
            Term(f"min({own}+1, {TOP})", lambda s: min(s[own] + 1, TOP)),
            Term(f"mod({own}-1-{v}, {TOP + 1})", lambda s: (s[own] - 1 - s[v]) % (TOP + 1))])

    def weights(self):
        if self.is_continuous:
            return [self.amount() for _ in range(self.random.randint(1, 2))]
        v = self.random.choice(self.names)
        return self.random.choice([
            [constant(1)], [constant(0.25), constant(0.75)], [constant(0.2), constant(0.5), constant(0.3)],
            [Term(f"{v}/{TOP}", lambda s: s[v] / TOP), Term(f"1-{v}/{TOP}", lambda s: 1 - s[v] / TOP)]])

    def command(self, own):
        updates = [(weight, {own: self.new_value(own)} if self.random.random() < 0.9 else {})
                   for weight in self.weights()]
        return Command(self.random.choice(ACTIONS), self.condition(), updates)

    def text(self):
        lines = ["ctmc" if self.is_continuous else "dtmc"]
        for name, module in zip(self.names, self.modules):
            lines += [f"module m{name}", f"{name} : [0..{TOP}];"]
            for action, guard, updates in module:
                written = [f"{weight.text} : " + (f"({name}'={sets[name].text})" if sets else "true")
                           for weight, sets in updates]
                lines.append(f"[{action}] {guard.text} -> {' + '.join(written)};")
            lines.append("endmodule")
        items = [("" if action is None else f"[{action}] ") + f"{guard.text} : {value.text};"
                 for action, guard, value in self.rewards]
        return "\n".join([*lines, "rewards", *items, "endrewards", ""])

    def choices(self, state):
        """Each is an action, and the commands that go together."""
        enabled = [[command for command in module if command.guard.value(state)] for module in self.modules]
        found = [("", [command]) for module in enabled for command in module if not command.action]
        for action in "ab":
            partners = [[command for command in own if command.action == action]
                        for own, module in zip(enabled, self.modules)
                        if any(command.action == action for command in module)]
            found += [(action, commands) for commands in itertools.product(*partners) if partners]
        return found

    def steps(self, state):
        """Each is an action, a weight and the next state."""
        choices = self.choices(state)
        for action, commands in choices:
            for updates in itertools.product(*(command.updates for command in commands)):
                weight = math.prod(weight.value(state) for weight, _ in updates)
                changes = {name: term.value(state) for _, sets in updates for name, term in sets.items()}
                if weight > 0:
                    yield action, weight / (1 if self.is_continuous else len(choices)), {**state, **changes}

    def earned(self, action, state):
        return sum(value.value(state) for own, guard, value in self.rewards
                   if own == action and guard.value(state))

    def explore(self):
        self.states, self.rows, self.gains = [dict.fromkeys(self.names, 0)], [], []
        for state in self.states:
            row, gain = {}, self.earned(None, state)
            for action, weight, after in self.steps(state):
                if after not in self.states:
                    self.states.append(after)
                row[self.states.index(after)] = row.get(self.states.index(after), 0) + weight
                gain += weight * self.earned(action, state)
            self.rows.append(row or {len(self.rows): 1})
            self.gains.append(gain)
        self.rate = 2 * max(sum(row.values()) for row in self.rows)

    def matrix(self, rate, is_free=None):
        """Of one step at the rate. The states that are not free stay."""
        matrix = [[0.0] * len(self.states) for _ in self.states]
        for i, row in enumerate(self.rows):
            for j, weight in row.items():
                matrix[i][j] = weight / rate if j != i and (not is_free or is_free[i]) else 0
            matrix[i][i] = max(1 - sum(matrix[i]), 0)
        return matrix

    def after(self, time, values, is_free=None, gains=None):
        rate = self.rate if self.is_continuous else 1
        matrix, mean, total = self.matrix(rate, is_free), rate * time, [0] * len(values)
        for steps in range(int(mean + 12 * math.sqrt(mean) + 30) if self.is_continuous else time):
            chance = math.exp(steps * math.log(mean) - mean - math.lgamma(steps + 1))
            total = [so_far + chance * value for so_far, value in zip(total, values)]
            values = [dot(row, values) + (gains[i] / rate if gains else 0) for i, row in enumerate(matrix)]
        return total if self.is_continuous else values

    def in_the_end(self, squarings, values, is_free=None, gains=None):
        """By squaring a chain that may stay anywhere, and so is not periodic."""
        matrix = self.matrix(self.rate, is_free)
        sums = [gain / self.rate * free for gain, free in zip(gains, is_free)] if gains else [0] * len(values)
        for _ in range(squarings):
            sums = [own + dot(row, sums) for own, row in zip(sums, matrix)]
            columns = list(zip(*matrix))
            matrix = [[dot(row, column) for column in columns] for row in matrix]
            matrix = [[entry / total for entry in row] for row, total in zip(matrix, map(sum, matrix))]
        return [dot(row, values) + own for row, own in zip(matrix, sums)]

    def answers(self, squarings=36):
        """From each property to its value in the initial state, if the end is 2 ** squarings steps away."""
        keep, goal = ([term.value(state) for state in self.states] for term in (self.keep, self.goal))
        k, g, zeros = self.keep.text, self.goal.text, [0] * len(goal)
        free, short = [a and not b for a, b in zip(keep, goal)], [not b for b in goal]
        late = self.after(2, goal, free)
        late = [value * a for value, a in zip(late, keep)] if self.is_continuous else late
        if not self.is_continuous:
            late = [value * a for value, a in zip(self.after(1, late), keep)]
        is_sure = self.in_the_end(squarings, goal, short)[0] > 1 - 1e-7
        first = self.rows[0]
        return {
            f"P=? [ X {g} ]": sum(weight * goal[j] for j, weight in first.items()) / sum(first.values()),
            f"P=? [ {k} U<=3 {g} ]": self.after(3, goal, free)[0],
            f"P=? [ {k} U[2,4] {g} ]": self.after(2 if self.is_continuous else 1, late, keep)[0],
            f"P=? [ G<=2 {k} ]": self.after(2, keep, keep)[0],
            f"P=? [ {k} U {g} ]": self.in_the_end(squarings, goal, free)[0],
            f"S=? [ {g} ]": self.in_the_end(squarings, goal)[0],
            "R=? [ C<=3 ]": self.after(3, zeros, gains=self.gains)[0],
            "R=? [ I=2 ]": self.after(2, [self.earned(None, state) for state in self.states])[0],
            "R=? [ S ]": self.in_the_end(squarings, self.gains)[0],
            f"R=? [ F {g} ]": (self.in_the_end(squarings, zeros, short, self.gains)[0] if is_sure
                               else math.inf),
        }


def dot(left, right):
    return sum(map(operator.mul, left, right))


def lively_models(count):
    """Leaves out those that hardly get away from their initial state."""
    models = (RandomModel(seed) for seed in itertools.count())
    return itertools.islice((model for model in models if len(model.states) >= 4), count)
