"""Seeded random queueing networks, as data and as Taico text."""
import random
from dataclasses import dataclass

EXIT = "Exit"
TYPES = ["Red", "Green", "Blue"]


@dataclass
class Fork:
    """Goes by chance if `keys` are probabilities, and by type if they are lists of types."""
    keys: list
    targets: list  # each a Fork, the index of a station, or EXIT


@dataclass
class Worker:
    name: str
    distr: str
    mean: float
    target: object
    count: int = 1
    type: str = ""
    gated: bool = False  # works only while the element Gate is Open


@dataclass
class Station:
    capacity: object  # None for Inf
    blocks: bool
    initial: int
    initial_type: str
    servers: list


class Network:
    """A `small` one has few states and no fixed times, so that its chain can be solved."""

    GATE_RATES = (0.125, 0.375)  # of closing and of opening

    def __init__(self, seed, discrete=False, small=False):
        self.random = random.Random(seed)
        self.discrete, self.small = discrete, small
        self.types = TYPES[:self.random.choice([1, 2] if small else [1, 2, 3])]
        self.size = self.random.randint(1, 2 if small and len(self.types) > 1 else 3 if small else 4)
        self.has_gate = self.chance(0.3)
        self.has_fixed_times = not small and self.chance(0.4)
        self.is_closed = self.chance(0.2)
        self.sources = [self.source(i) for i in range(0 if self.is_closed else self.few(3))]
        self.stations = [self.station(i) for i in range(self.size)]

    def chance(self, probability):
        return self.random.random() < probability

    def few(self, most):
        return 1 + self.chance(0.25) if self.small else self.random.randint(1, most)

    def timing(self):
        kinds = ["M", "M", "M", "E2"] + ["E3", "D", "D"] * self.has_fixed_times
        distr = self.random.choice(kinds)
        return distr, self.random.choice([3, 4, 5] if distr[0] == "E" else [1, 2, 3, 4])

    def target(self, after, depth=0):
        """Mostly on towards the exit, and sometimes back."""
        if depth < 2 and self.chance(0.45):
            if len(self.types) > 1 and self.chance(0.5):
                cut = self.random.randint(1, len(self.types) - 1)
                shuffled = self.random.sample(self.types, len(self.types))
                keys = [shuffled[:cut], shuffled[cut:]]
            else:
                keys = self.random.choice([[0.5, 0.5], [0.3, 0.7], [0.2, 0, 0.8], [0.6, 0.4, 0]])
            return Fork(keys, [self.target(after, depth + 1) for _ in keys])
        if self.is_closed:
            return (after + 1) % self.size if depth == 0 else self.random.randrange(self.size)
        if depth > 0 and self.chance(0.25):
            return self.random.randrange(self.size)
        onward = list(range(after + 1, self.size))
        return self.random.choice(onward[:1] * 3 + onward + [EXIT] * (after >= 0))

    def source(self, index):
        return Worker(f"In{index}", *self.timing(), self.target(-1),
                      type=self.types[-index % len(self.types)],
                      gated=self.has_gate and self.chance(0.3))

    def station(self, index):
        blocks = self.is_closed or self.chance(0.5)
        # In a loop of blocking queues, the language leaves open which of several servers takes a call.
        is_shared = self.chance(0.3) and not (self.small and blocks)
        servers = [Worker(f"S{index}_{i}", *self.timing(), self.target(index), count=self.few(3),
                          gated=self.has_gate and self.chance(0.4))
                   for i in range(1 + is_shared)]
        capacity = self.random.choice([0, 1, 2] + [None] * self.is_closed + [5] * (not self.small))
        initial = 0
        if self.is_closed or self.chance(0.2):
            most = sum(server.count for server in servers) + (3 if capacity is None else capacity)
            initial = self.random.randint(index == 0, min(most, 2 if self.small else most))
        return Station(capacity, blocks, initial, self.random.choice(self.types), servers)

    def servers(self):
        return [server for station in self.stations for server in station.servers]

    def wire(self, outlet, target, feeds, lines):
        if not isinstance(target, Fork):
            feeds.setdefault(target, []).append(outlet)
            return
        name = f"B{len(lines)}"
        outputs = [f"Output o{i} " + (f"if {', '.join(key)}" if isinstance(key, list) else str(key))
                   for i, key in enumerate(target.keys)]
        lines.append(f"branch {name} {{ Call_source {outlet}; {'; '.join(outputs)} }}")
        for i, further in enumerate(target.targets):
            self.wire(f"{name}.o{i}", further, feeds, lines)

    def queue_text(self, index, feeds):
        station = self.stations[index]
        merge, sources = "", ", ".join(feeds)
        if len(feeds) > 1 and index % 2 == 0:
            merge, sources = f"merge J{index} {{ Call_source {sources} }}\n", f"J{index}"
        return (f"{merge}queue Q{index} {{ {'Call_source ' + sources if feeds else ''} "
                f"Max_length {'Inf' if station.capacity is None else station.capacity} "
                f"On_full {'Block' if station.blocks else 'Drop'} "
                f"Initial {station.initial} Call_type {station.initial_type} }}")

    def gate_text(self):
        close, reopen = self.GATE_RATES
        return (f"element Gate {{ states Open, Shut  Open : Shut {close} | Open 1 - {close} ; "
                f"Shut : Open {reopen} | Shut 1 - {reopen} ; }}")

    def text(self):
        """Calls that leave go through the queue Exit, which has no server, to be counted."""
        lines, feeds = [f"time {'discrete' if self.discrete else 'continuous'};"], {}
        for worker in self.sources + self.servers():
            self.wire(worker.name, worker.target, feeds, lines)
        enable = {False: "", True: "Enable Gate@Open"}
        lines += [f"source {source.name} {{ Call_type {source.type} Distr {source.distr} "
                  f"Param 1 / {source.mean} {enable[source.gated]} }}" for source in self.sources]
        for index, station in enumerate(self.stations):
            lines.append(self.queue_text(index, feeds.get(index, [])))
            lines += [f"server {server.name} {{ Call_source Q{index} Serve_type {server.distr} "
                      f"Param {server.mean} Count {server.count} {enable[server.gated]} }}"
                      for server in station.servers]
        if EXIT in feeds:
            lines.append(f"queue {EXIT} {{ Call_source {', '.join(feeds[EXIT])} }}")
        return "\n".join(lines + [self.gate_text()] * self.has_gate) + "\n"
