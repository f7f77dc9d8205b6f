"""Seeded random models, each as Taico text and as Python that says what the text means.

The Python side folds, bounds and shares nothing, so it checks taico's front end independently.
"""
import math
import operator
import random
from dataclasses import dataclass, field
from typing import Any, Callable

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
               "==": operator.eq, "!=": operator.ne}
QUANTIFIERS = {"any": any, "all": all, "count": sum}


@dataclass
class Term:
    text: str
    value: Callable[[dict], Any]  # of the indexes, and of the state under the key "state"


@dataclass
class Family:
    name: str
    size: int
    states: list
    ranges: dict
    initial: dict
    rules: dict = field(default_factory=dict)


class Undefined(Exception):
    pass


def number(value):
    return Term(f"({value})", lambda _: value)


def apply(form, function, *terms):
    return Term(form.format(*(term.text for term in terms)),
                lambda scope: function(*(term.value(scope) for term in terms)))


def select(condition, yes, no):
    return Term(f"({condition.text} ? {yes.text} : {no.text})",
                lambda scope: yes.value(scope) if condition.value(scope) else no.value(scope))


def logical(symbol, a, b):
    join = all if symbol == "&&" else any
    return Term(f"({a.text} {symbol} {b.text})",
                lambda scope: join(term.value(scope) for term in (a, b)))


def strict(function):
    def checked(a, b):
        if b == 0:
            raise Undefined
        return function(a, b)
    return checked


class Model:
    """With `chance` it has random choices. With `risk` it may break a rule at run time."""

    def __init__(self, seed, chance, risk=False):
        self.random = random.Random(seed)
        self.chance, self.risk = chance, risk
        self.own, self.indexes = None, []
        self.families = [self.family(name) for name in "PQR"[:self.random.randint(1, 3)]]
        for family in self.families:
            self.own, self.indexes = family, ["i"]
            family.rules = {state: self.rule() for state in family.states}
        self.own, self.indexes = None, []
        self.measures = [("stay", self.condition(3)), ("reach", self.condition(2)),
                         ("mean", self.whole(3)), ("mean", self.fraction(2))]
        self.measures += [("mean", self.checksum(family)) for family in self.families]

    def pick(self, items):
        return self.random.choice(list(items))

    def family(self, name):
        lows = {variable: self.random.randint(-5, 2) for variable in "xy"}
        ranges = {variable: (low, low + self.random.randint(1, 8)) for variable, low in lows.items()}
        initial = {variable: self.random.randint(*ends) for variable, ends in ranges.items()}
        states = ["A", "B", "C", "D"][:self.random.randint(1, 4)]
        return Family(name, self.random.randint(1, 5), states, ranges, initial)

    def checksum(self, family):
        name = family.name
        return Term(f"sum(j : {family.size}, (j + 1) * {name}[j].x + 9 * {name}[j].y + {name}[j]@A)",
                    lambda scope: sum((j + 1) * member["x"] + 9 * member["y"] + (member["@"] == "A")
                                      for j, member in enumerate(scope["state"][name])))

    def index(self):
        if not self.indexes:
            return number(self.random.randint(0, 4))
        name = self.pick(self.indexes + self.indexes[-1:] * 2)
        return Term(name, lambda scope: scope[name])

    def member(self, is_state, depth=0):
        family = self.pick(self.families)
        position = self.small() if depth > 1 and self.random.random() < 0.3 else self.index()
        shift = self.random.randint(-1, 1)
        place = f"{family.name}[({position.text} + {shift}) % {family.size}]"
        part = self.pick(family.states if is_state else family.ranges)

        def value(scope):
            found = scope["state"][family.name][(position.value(scope) + shift) % family.size]
            return found["@"] == part if is_state else found[part]
        return Term(f"{place}{'@' if is_state else '.'}{part}", value)

    def small(self):
        if self.own and self.random.random() < 0.6:
            family, variable = self.own, self.pick("xy")
            return Term(variable, lambda scope: scope["state"][family.name][scope["i"]][variable])
        return self.member(False)

    def divisor(self):
        in_quantifier = len(self.indexes) > (1 if self.own else 0)
        if self.risk and not in_quantifier and self.random.random() < 0.2:
            return self.small()
        if self.random.random() < 0.5:
            return number(self.pick([2, 3, 4, 5, 8, -3]))
        return apply("(abs({}) + 1)", lambda a: abs(a) + 1, self.small())

    def quantifier(self, kind, depth):
        outer, size = self.index(), self.random.randint(0, 6)
        name = f"j{len(self.indexes)}"
        self.indexes.append(name)
        body = self.member(True) if self.random.random() < 0.6 else self.condition(depth - 1)
        for _ in range(self.random.randint(0, 3)):
            symbol = self.pick(COMPARISONS)
            shift = self.pick([0, 0, 1, -1, 0.5])
            sides = [Term(name, lambda scope: scope[name]),
                     apply("({} + {})", operator.add, outer, number(shift))]
            self.random.shuffle(sides)
            bound = apply(f"({{}} {symbol} {{}})", COMPARISONS[symbol], *sides)
            parts = [body, bound if self.random.random() < 0.7 else self.member(True)]
            self.random.shuffle(parts)
            body = logical(self.pick(["&&", "||"]), *parts)
        self.indexes.pop()
        return Term(f"{kind}({name} : {size}, {body.text})", lambda scope: QUANTIFIERS[kind](
            bool(body.value({**scope, name: j})) for j in range(size)))

    def condition(self, depth):
        form = self.random.randrange(8) if depth > 0 else 0
        symbol = self.pick(COMPARISONS)
        if form == 0:
            return self.member(True, depth)
        if form == 1:
            return apply("!{}", operator.not_, self.condition(depth - 1))
        if form == 2:
            return logical(self.pick(["&&", "||"]), self.condition(depth - 1), self.whole(depth - 1))
        if form in (3, 4):
            return self.quantifier(self.pick(["any", "all"]), depth)
        left = self.fraction(1) if form == 5 else self.whole(depth - 1)
        right = self.small() if form == 5 else self.whole(depth - 1)
        return apply(f"({{}} {symbol} {{}})", COMPARISONS[symbol], left, right)

    def whole(self, depth):
        if depth == 0:
            leaves = [self.small, self.small, self.index, lambda: number(self.random.randint(-3, 6))]
            return self.pick(leaves)()
        a, b = self.whole(depth - 1), self.whole(depth - 1)
        symbol = self.pick(ARITHMETIC)
        return self.pick([
            lambda: apply(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], a, b),
            lambda: apply(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], a, b),
            lambda: apply("min({}, {})", min, a, b),
            lambda: apply("max({}, -{})", lambda x, y: max(x, -y), a, b),
            lambda: apply("({} % {})", strict(operator.mod), a, self.divisor()),
            lambda: apply("floor({} / {})", strict(operator.floordiv), a, self.divisor()),
            lambda: apply("ceil({})", math.ceil, self.fraction(1)),
            lambda: apply("pow({}, abs({}) % 3)", lambda x, y: x ** (abs(y) % 3), self.small(),
                          self.small()),
            lambda: select(self.condition(depth - 1), a, b),
            lambda: self.quantifier("count", depth),
            lambda: self.member(False, depth),
        ])()

    def fraction(self, depth):
        if depth == 0:
            return self.pick([
                lambda: apply("({} / {})", strict(operator.truediv), self.small(), self.divisor()),
                lambda: apply("({} * 0.3)", lambda a: a * 0.3, self.small()),
                lambda: number(self.pick([0.5, -1.25, 2.1])),
            ])()
        a, symbol = self.fraction(depth - 1), self.pick(ARITHMETIC)
        return self.pick([
            lambda: apply(f"({{}} {symbol} {{}})", ARITHMETIC[symbol], a, self.fraction(0)),
            lambda: apply("max({}, {})", max, a, self.small()),
            lambda: apply("({} % 1.5)", lambda x: x % 1.5, a),
            lambda: select(self.member(True), a, self.fraction(0)),
        ])()

    def assignment(self, variable):
        low, high = self.own.ranges[variable]
        value = apply("({} + {})", operator.add, self.whole(2), self.small())
        spare = self.risk and self.random.random() < 0.15
        span = high - low + 1 + spare
        return apply(f"{{}} % {span} + {low}", lambda a: a % span + low, value)

    def weights(self):
        form = self.random.randrange(6) if self.chance else 0
        if form <= 1:
            return [""]
        if form == 2:
            return ["0.2", "0.5 - 1e-12", "1e-12", "0.3"]
        if form == 3:
            return ["1/3", "2/3"]
        if form == 4:
            weight = select(self.condition(1), number(0.1), number(0.85)).text
        else:
            weight = f"abs({self.small().text}) / {self.pick([6, 10]) if self.risk else 10}"
        return [weight, f"1 - {weight}"]

    def choice(self, weight):
        assigned = self.random.sample("xy", self.pick([0, 1, 2, 2]))
        return self.pick(self.own.states), weight, {name: self.assignment(name) for name in assigned}

    def rule(self):
        guards = [self.condition(2) for _ in range(self.random.randint(0, 2))]
        guards += [None] if not guards or self.random.random() < 0.8 else []
        return [(guard, [self.choice(weight) for weight in self.weights()]) for guard in guards]

    def text(self):
        lines = []
        for family in self.families:
            lines += [f"element {family.name}[i : {family.size}] {{",
                      f"  states {', '.join(family.states)}"]
            lines += [f"  var {name} : {low}..{high} = {family.initial[name]};"
                      for name, (low, high) in family.ranges.items()]
            for state, rule in family.rules.items():
                lines += [f"  {state} " + "\n    else ".join(map(branch_text, rule)) + " ;"]
            lines += ["}"]
        lines += [f"measure m{n} = {kind}({term.text});"
                  for n, (kind, term) in enumerate(self.measures)]
        return "\n".join(lines) + "\n"

    def simulate(self, steps):
        """Each measure's total, for a model without chance; or the step that breaks a rule."""
        state = {family.name: [{"@": "A", **family.initial} for _ in range(family.size)]
                 for family in self.families}
        totals, held = [0] * len(self.measures), [True] * len(self.measures)
        for step in range(1, steps + 1):
            try:
                values = [term.value({"state": state}) for _, term in self.measures]
                state = {family.name: [move(family, state, i) for i in range(family.size)]
                         for family in self.families}
            except Undefined:
                return step
            for n, ((kind, _), value) in enumerate(zip(self.measures, values)):
                totals[n] += {"stay": bool(value), "mean": value,
                              "reach": bool(value) and not held[n]}[kind]
                held[n] = bool(value)
        return totals


def branch_text(branch):
    guard, choices = branch
    texts = [f"{target} {weight} {{ " +
             ", ".join(f"{name} = {term.text}" for name, term in assigned.items()) + " }"
             for target, weight, assigned in choices]
    return (f"if ({guard.text}) : " if guard else ": ") + "\n      | ".join(texts)


def move(family, state, i):
    now, scope = state[family.name][i], {"state": state, "i": i}
    for guard, choices in family.rules[now["@"]]:
        if guard is None or guard.value(scope):
            target, _, assigned = choices[0]
            new = {name: term.value(scope) for name, term in assigned.items()}
            if any(not family.ranges[name][0] <= new[name] <= family.ranges[name][1] for name in new):
                raise Undefined
            return {**now, **new, "@": target}
    return now
