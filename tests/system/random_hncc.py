"""Random HNCC programs, and what they print by the paper's rules, found without taico.

Each node waits for an irregular time before every step, so no two messages tie, and the rules leave
no choice. The times are multiples of 2^-24, whose sums are exact.
"""
import heapq
import random
from collections import defaultdict, deque

COMMON = """
unsigned draw(unsigned *seed) { *seed = *seed * 1664525 + 1013904223; return *seed >> 8; }
void dally(unsigned *seed, int pace) { wait(pace * (draw(seed) + 1.0) / (1 << 24)); }
void note(int value) { printf("%s %.0f %d\\n", nodename(), currenttime() * (1 << 24), value); }
"""

NODE = """
nodeatom N{id} {{ inport in[{ins}]; outport out[{outs}]; program n{id}(); }}
void n{id}(unsigned seed) {{
    int *total = calloc(1, sizeof *total), value = 0;
    for (int round = 0;; round++) {{
        dally(&seed, {pace});
        {take}
        *total = (*total * 31 + value + {id}) % 10007;
        note(*total);
        dally(&seed, {pace});
        {give}
    }}
}}
"""


class Node:
    def __init__(self, rng, number):
        self.number = number
        self.seed = rng.getrandbits(31)
        self.pace = rng.choice([1, 1, 2, 5])
        self.takes_turns = rng.random() < 0.2
        self.ins = 0
        self.outs = []  # each a list of (node, port)

    def text(self):
        take = f"entry {{ for (int i = 0; i < {self.ins}; i++) (in[i], &value): value += i; }}"
        if self.takes_turns:
            take = f"receive(in[round % {self.ins}], &value);"
        give = f"send(out[draw(&seed) % {len(self.outs)}], *total);"
        return NODE.format(id=self.number, ins=self.ins, outs=len(self.outs), pace=self.pace,
                           take=take if self.ins else "", give=give if self.outs else "")

    def draw(self):
        self.seed = (self.seed * 1664525 + 1013904223) % 2**32
        return self.seed >> 8

    def steps(self):
        """Yields what it does, and is sent the port and the value of what it receives."""
        total = value = 0
        for round in range(10**9):
            yield "wait", self.pace * (self.draw() + 1)
            if self.ins:
                port, value = yield "receive", [round % self.ins] if self.takes_turns else range(self.ins)
                value += 0 if self.takes_turns else port
            total = (total * 31 + value + self.number) % 10007
            yield "note", total
            yield "wait", self.pace * (self.draw() + 1)
            if self.outs:
                yield "send", (self.outs[self.draw() % len(self.outs)], total)


class Program:
    """Messages flow to later nodes, with multicast, shared inports, and full buffers."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.nodes = [Node(rng, number) for number in range(rng.randint(5, 12))]
        for node in self.nodes[:-1]:
            later = self.nodes[max(node.number + 1, 2):]
            for _ in range(rng.randint(1, 3)):
                targets = rng.sample(later, min(len(later), rng.choice([1, 1, 2, 3])))
                node.outs.append([(target.number, self.inport(rng, target)) for target in targets])

    @staticmethod
    def inport(rng, node):
        if node.ins and rng.random() < 0.4:
            return rng.randrange(node.ins)
        node.ins += 1
        return node.ins - 1

    def text(self):
        nodes = " ".join(f"N{node.number} n{node.number}({node.seed});" for node in self.nodes)
        wires = "\n".join(
            f"con(n{node.number}.out[{port}], {', '.join(f'n{to}.in[{at}]' for to, at in targets)});"
            for node in self.nodes for port, targets in enumerate(node.outs))
        return (COMMON + "".join(node.text() for node in self.nodes) +
                f"nodeset main {{ node {{ {nodes} }} connect {{\n{wires}\n}} }}\n")


class Reference:
    def __init__(self, seed, end):
        self.lines = []
        self.steps = [node.steps() for node in Program(seed).nodes]
        self.buffers = {}  # by (node, port): when the message entered, and its value
        self.outside = defaultdict(deque)
        self.blocked = defaultdict(int)
        self.awaited = {}
        self.agenda = [(0, number) for number in range(len(self.steps))]
        while self.agenda and self.agenda[0][0] < end * 2**24:
            self.now, number = heapq.heappop(self.agenda)
            self.resume(number)

    def resume(self, number):
        while True:
            answer = self.take(number) if number in self.awaited else None
            if number in self.awaited:
                return
            verb, what = self.steps[number].send(answer)
            if verb == "note":
                self.lines.append(f"n{number} {self.now} {what}")
            elif verb == "receive":
                self.awaited[number] = what
            elif verb == "wait":
                heapq.heappush(self.agenda, (self.now + what, number))
                return
            elif self.send(number, *what):
                return

    def take(self, number):
        full = [(self.buffers[number, port], port) for port in self.awaited[number]
                if (number, port) in self.buffers]
        if not full:
            return None
        (_, value), port = min(full)
        del self.awaited[number], self.buffers[number, port]
        if self.outside[number, port]:
            sender, next_value = self.outside[number, port].popleft()
            self.buffers[number, port] = (self.now, next_value)
            self.blocked[sender] -= 1
            if self.blocked[sender] == 0:
                heapq.heappush(self.agenda, (self.now, sender))
        return port, value

    def send(self, number, targets, value):
        for target in targets:
            if target in self.buffers:
                self.outside[target].append((number, value))
                self.blocked[number] += 1
                continue
            self.buffers[target] = (self.now, value)
            if target[1] in self.awaited.get(target[0], ()):
                heapq.heappush(self.agenda, (self.now, target[0]))
        return self.blocked[number] > 0
