"""The continuous-time chain of a small random network, built from the language's rules and solved.

It shares nothing with taico: it has no clock, and settles each event's consequences at once.
"""
import copy
from collections import Counter

from random_networks import EXIT, Fork

FREE = None


def phases(worker):
    return 1 if worker.distr == "M" else int(worker.distr[1:])


def destinations(target, call, probability=1):
    if not isinstance(target, Fork):
        yield target, probability
        return
    for key, further in zip(target.keys, target.targets):
        share = (call in key) if isinstance(key, list) else key
        if share:
            yield from destinations(further, call, probability * share)


class State:
    """A unit is FREE, or (type, phase). `held` has, for each station, the units that it blocks."""

    def __init__(self, network):
        self.network = network
        self.is_open = True
        self.source_phases = [0] * len(network.sources)
        self.waiting = [[station.initial_type] * station.initial for station in network.stations]
        self.held = [[] for _ in network.stations]
        self.units = {(index, server.name, unit): FREE for index, station in enumerate(network.stations)
                      for server in station.servers for unit in range(server.count)}
        self.events = Counter()
        self.hand_out()

    def key(self):
        return repr((self.is_open, self.source_phases, self.waiting, self.held, list(self.units.values())))

    def copy(self):
        other = copy.copy(self)
        other.source_phases, other.units = list(self.source_phases), dict(self.units)
        other.waiting, other.held = [list(w) for w in self.waiting], [list(h) for h in self.held]
        other.events = Counter()
        return other

    def has_room(self, index):
        capacity = self.network.stations[index].capacity
        free = sum(unit[0] == index and call is FREE for unit, call in self.units.items())
        return capacity is None or len(self.waiting[index]) < capacity + free

    def hand_out(self):
        for unit, call in self.units.items():
            if call is FREE and self.waiting[unit[0]]:
                self.units[unit] = (self.waiting[unit[0]].pop(0), 0)

    def let_held_calls_in(self):
        for index, held in enumerate(self.held):
            if held and self.has_room(index):
                unit = held.pop(0)
                self.waiting[index].append(self.units[unit][0])
                self.units[unit] = FREE
                self.let_held_calls_in()

    def deliver(self, call, target, unit=None):
        blocks = target != EXIT and self.network.stations[target].blocks and unit
        self.events[f"Q{target}.arrivals"] += 1
        if blocks:
            self.held[target].append(unit)
        elif unit:
            self.units[unit] = FREE
        if target != EXIT and not blocks:
            if self.has_room(target):
                self.waiting[target].append(call)
            else:
                self.events[f"Q{target}.dropped"] += 1
        self.let_held_calls_in()
        self.hand_out()

    def is_blocked(self, unit):
        return any(unit in held for held in self.held)

    def is_deadlocked(self):
        stuck = set(range(len(self.held)))
        for _ in self.held:
            stuck = {index for index in stuck
                     if all(any(unit in self.held[other] for other in stuck)
                            for unit in self.units if unit[0] == index)}
        return bool(stuck)

    def source_moves(self, index, source):
        rate = phases(source) / source.mean
        last = self.source_phases[index] + 1 == phases(source)
        for target, share in destinations(source.target, source.type) if last else [(None, 1)]:
            after = self.copy()
            after.source_phases[index] = (self.source_phases[index] + 1) % phases(source)
            if last:
                after.deliver(source.type, target)
            yield rate * share, after

    def unit_moves(self, unit, server):
        (call, phase), rate = self.units[unit], phases(server) / server.mean
        last = phase + 1 == phases(server)
        for target, share in destinations(server.target, call) if last else [(None, 1)]:
            after = self.copy()
            after.units[unit] = (call, (phase + 1) % phases(server))
            if last:
                after.events[f"{server.name}.completions"] += 1
                after.deliver(call, target, unit)
            yield rate * share, after

    def moves(self):
        network = self.network
        if network.has_gate:
            after = self.copy()
            after.is_open = not self.is_open
            yield network.GATE_RATES[after.is_open], after
        for index, source in enumerate(network.sources):
            if self.is_open or not source.gated:
                yield from self.source_moves(index, source)
        servers = {server.name: server for server in network.servers()}
        for unit, call in self.units.items():
            server = servers[unit[1]]
            if call is not FREE and not self.is_blocked(unit) and (self.is_open or not server.gated):
                yield from self.unit_moves(unit, server)

    def levels(self):
        levels = Counter({f"Q{index}.length": len(calls) for index, calls in enumerate(self.waiting)})
        counts = {server.name: server.count for server in self.network.servers()}
        for unit, call in self.units.items():
            levels[f"{unit[1]}.utilization"] += (call is not FREE
                                                 and not self.is_blocked(unit)) / counts[unit[1]]
        return levels


class Chain:
    """`rewards` has, for each state, its levels and the rates of its events."""

    def __init__(self, network, most_states):
        self.states, self.exits, self.entries, self.rewards = [State(network)], [], [[]], []
        numbers = {self.states[0].key(): 0}
        for number, state in enumerate(self.states):
            if len(self.states) > most_states:
                break
            self.exits.append(0)
            self.rewards.append(state.levels())
            for rate, after in state.moves():
                target = numbers.setdefault(after.key(), len(self.states))
                if target == len(self.states):
                    self.states.append(after)
                    self.entries.append([])
                self.exits[number] += rate
                self.entries[target].append((number, rate))
                self.rewards[number].update({name: rate * count for name, count in after.events.items()})
        self.is_whole = len(self.exits) == len(self.states)

    def can_deadlock(self):
        return any(state.is_deadlocked() for state in self.states)

    def solve(self):
        """By powers of the uniformised chain, which also weigh its closed classes. None if slow."""
        rate = 1.1 * max(self.exits) + 1e-9
        shares = [1.0] + [0.0] * (len(self.states) - 1)
        for _ in range(3000):
            moved = [share + (sum(shares[source] * r for source, r in entries) - share * leaving) / rate
                     for share, entries, leaving in zip(shares, self.entries, self.exits)]
            change, shares = sum(abs(a - b) for a, b in zip(moved, shares)), moved
            if change < 1e-9:
                names = {name for rewards in self.rewards for name in rewards}
                return {name: sum(share * rewards[name] for share, rewards in zip(shares, self.rewards))
                        for name in names}
        return None
