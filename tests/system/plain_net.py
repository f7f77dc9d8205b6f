"""The packet model of docs/net.md in its plainest form: one list of events for the whole network, with an
event for each packet and each credit. It runs the scripts of tests/net/script.c. Times are picoseconds."""
import heapq
import itertools
import math
from collections import defaultdict, deque
from types import SimpleNamespace as Thing


class Grid:
    def __init__(self, sizes, wraps, nics, channels):
        self.sizes, self.wraps, self.channels = sizes, wraps, channels
        self.nodes = [tuple(reversed(place)) for place in itertools.product(*map(range, reversed(sizes)))]

    def attachment(self, node, nic):
        return self.nodes[node], 2 * len(self.sizes) + nic

    def step(self, router, entry, packet):
        """The port, the channel, and the router and port at the far end, or None at the node."""
        target = self.nodes[packet.target]
        for axis, size in enumerate(self.sizes):
            here, there = router[axis], target[axis]
            if here == there:
                continue
            channel = packet.target % self.channels
            way = 1 if there > here else -1
            if self.wraps:
                way = 1 if (there - here) % size <= (here - there) % size else -1
                will_wrap = there not in range(here, size if way == 1 else -1, way)
                channel = packet.target % (self.channels // 2) + will_wrap * self.channels // 2
            far = router[:axis] + ((here + way) % size,) + router[axis + 1:]
            return 2 * axis + (way == -1), channel, (far, 2 * axis + (way == 1))
        return self.attachment(packet.target, packet.nic)[1], 0, None


class Tree:
    """A switch is its level, the subtree below it, and the ports that lead up to it."""

    def __init__(self, ports, levels, goes_straight_up, channels):
        self.half, self.levels = ports // 2, levels
        self.goes_straight_up, self.channels = goes_straight_up, channels
        self.nodes = range(2 * self.half ** levels)

    def subtree(self, level, node):
        return 0 if level == self.levels - 1 else node // self.half ** (level + 1)

    def child(self, level, node):
        below = node // self.half ** level
        return below if level == self.levels - 1 else below % self.half

    def attachment(self, node, nic):
        children = 2 * self.half if self.levels == 1 else self.half
        further = 2 * self.half + (nic - 1) * children if nic else 0
        return (0, self.subtree(0, node), ()), further + self.child(0, node)

    def step(self, router, entry, packet):
        level, subtree, ups = router
        channel = packet.target % self.channels
        if subtree != self.subtree(level, packet.target):
            up = self.child(level, packet.source if self.goes_straight_up else packet.target)
            above = (level + 1, self.subtree(level + 1, packet.source), ups + (up,))
            return self.half + up, channel, (above, self.child(level + 1, packet.source))
        if level == 0:
            return self.attachment(packet.target, packet.nic)[1], 0, None
        below = (level - 1, self.subtree(level - 1, packet.target), ups[:-1])
        return self.child(level, packet.target), channel, (below, self.half + ups[-1])


def duration(size, rate):
    return int(size * (1e12 / rate) + 0.5)


class Simulation:
    def __init__(self, network, machine, node_of, script):
        self.network, self.machine, self.node_of = network, machine, node_of
        self.hop = machine.cable_delay + machine.switch_delay + 6000
        self.nic_rate = min(machine.link_bandwidth, machine.hca_rate, machine.dma_rate)
        self.events, self.order, self.now = [], itertools.count(), 0
        room = machine.buffer_packets * (machine.mtu + machine.header)
        self.room = defaultdict(lambda: room)
        self.buffers = defaultdict(deque)
        self.free_at = defaultdict(int)
        self.lines, self.packets, self.end = [], 0, 0
        self.ranks = [Thing(posted=[], unexpected=[], coming=[], requests=[],
                            nics=[Thing(answers=deque(), messages=deque()) for _ in range(machine.nics)])
                      for _ in node_of]
        for rank, state in enumerate(self.ranks):
            state.program = self.program(rank, [line[1:] for line in script if line[0] == rank])
            state.is_ready = lambda: True
        self.at(0)

    def at(self, time, action=None, rank_among_equals=0):
        heapq.heappush(self.events, (time, rank_among_equals, next(self.order), action))

    def run(self):
        while self.events:
            self.now = self.events[0][0]
            while self.events and self.events[0][0] == self.now:
                action = heapq.heappop(self.events)[3]
                action and action()
            for rank, state in enumerate(self.ranks):
                while state.is_ready and state.is_ready():
                    state.is_ready = next(state.program, None)
                for index, nic in enumerate(state.nics):
                    self.inject(rank, index, nic)
            self.switch()
        return self

    def pause(self, time):
        until = self.now + time
        self.at(until)
        return lambda: self.now >= until

    def program(self, rank, lines):
        machine, state = self.machine, self.ranks[rank]
        manner = Thing(nic=0, is_rendezvous=False, is_zero_copy=False, gap=0)
        for letter, *numbers in lines:
            if letter == "m":
                manner = Thing(**dict(zip(vars(manner), numbers)))
                continue
            yield self.pause(numbers[0] if letter == "c" else machine.mpi_overhead)
            if letter == "s":
                yield self.pause(0 if manner.is_zero_copy else duration(numbers[2], machine.memory_bandwidth))
                self.send(Thing(source=rank, target=numbers[0], tag=numbers[1], size=numbers[2],
                                has_landed=False, **vars(manner)))
            elif letter == "r":
                self.receive(state, Thing(source=numbers[0], tag=numbers[1], is_done=False, message=None))
            elif letter == "w":
                request = state.requests[numbers[0]]
                yield lambda: request.is_done
                message = request.message
                if message and not message.is_zero_copy:
                    yield self.pause(duration(message.size, machine.memory_bandwidth))
                self.lines.append((rank, numbers[0], self.now, message.source if message else -1))
        self.end = max(self.end, self.now)

    def queue(self, message, size, gap, on_arrival, on_departure=None, is_answer=False):
        ends = (message.target, message.source) if is_answer else (message.source, message.target)
        nic = self.ranks[ends[0]].nics[message.nic]
        pieces = [min(self.machine.mtu, size - at) for at in range(0, max(size, 1), self.machine.mtu)]
        for index, piece in enumerate(pieces):
            is_last = index == len(pieces) - 1
            (nic.answers if is_answer else nic.messages).append(Thing(
                source=self.node_of[ends[0]], target=self.node_of[ends[1]], nic=message.nic, gap=gap,
                size=max(piece + self.machine.header, 1), on_arrival=is_last and on_arrival,
                on_departure=is_last and on_departure))

    def send(self, message):
        message.request = Thing(is_done=not (message.is_rendezvous or message.is_zero_copy), message=None)
        self.ranks[message.source].requests.append(message.request)
        self.ranks[message.target].coming.append(message)
        if message.is_rendezvous:
            self.queue(message, 0, 0, lambda: self.land(message))
        else:
            self.queue(message, message.size, message.gap, lambda: self.land(message),
                       lambda: setattr(message.request, "is_done", True))

    def land(self, landed):
        state = self.ranks[landed.target]
        landed.has_landed = True
        for message in [other for other in state.coming if other.source == landed.source]:
            if not message.has_landed:
                return
            state.coming = [other for other in state.coming if other is not message]
            index = next((i for i, wanted in enumerate(state.posted) if suits(wanted, message)), None)
            if index is None:
                message.is_zero_copy = message.is_zero_copy and message.is_rendezvous
                state.unexpected.append(message)
            else:
                self.match(message, state.posted.pop(index))

    def receive(self, state, wanted):
        state.requests.append(wanted)
        index = next((i for i, message in enumerate(state.unexpected) if suits(wanted, message)), None)
        if index is None:
            state.posted.append(wanted)
        else:
            self.match(state.unexpected.pop(index), wanted)

    def match(self, message, wanted):
        def send_data():
            self.queue(message, message.size, message.gap, lambda: setattr(wanted, "is_done", True),
                       lambda: setattr(message.request, "is_done", True))
        wanted.message, wanted.is_done = message, not message.is_rendezvous
        if message.is_rendezvous:
            self.queue(message, 0, 0, send_data, is_answer=True)

    def transmit(self, packet, lane, finish):
        self.room[lane] -= packet.size
        packet.head, packet.tail = self.now + self.hop, finish + self.hop
        self.at(packet.head, lambda: self.buffers[lane].append(packet))

    def inject(self, rank, index, nic):
        waiting = nic.answers or nic.messages
        lane = (*self.network.attachment(self.node_of[rank], index), 0)
        if not waiting or self.free_at[rank, index] > self.now or self.room[lane] < waiting[0].size:
            return
        packet = waiting.popleft()
        finish = self.now + max(duration(packet.size, self.nic_rate), 1)
        self.transmit(packet, lane, finish)
        self.packets += 1
        self.free_at[rank, index] = finish + packet.gap
        self.at(finish, packet.on_departure)
        self.at(finish + packet.gap)

    def switch(self):
        heads = [(max(packets[0].head, self.free_at["in", lane]), lane)
                 for lane, packets in self.buffers.items()]
        for since, lane in sorted(heads):
            packet = self.buffers[lane][0]
            port, channel, far = self.network.step(lane[0], lane[1], packet)
            if (since <= self.now and self.free_at["out", lane[0], port] <= self.now and
                    (not far or self.room[(*far, channel)] >= packet.size)):
                self.forward(lane, port, far and (*far, channel))

    def forward(self, lane, port, far):
        def credit():
            self.room[lane] += packet.size
        packet = self.buffers[lane].popleft()
        if not self.buffers[lane]:
            del self.buffers[lane]
        crossed = max(self.now + max(duration(packet.size, self.machine.switch_bandwidth), 1), packet.tail)
        rate = self.machine.link_bandwidth if far else self.nic_rate
        finish = max(self.now + duration(packet.size, rate), crossed)
        self.free_at["in", lane], self.free_at["out", lane[0], port] = crossed, finish
        self.at(crossed)
        self.at(finish)
        self.at(crossed + self.hop, credit)
        if far:
            self.transmit(packet, far, finish)
        else:
            self.at(finish + self.machine.cable_delay, packet.on_arrival, packet.nic)


def suits(wanted, message):
    return wanted.source in (-1, message.source) and wanted.tag == message.tag


def random_machine(random):
    def rate():
        return random.choice([1, 2, 3, 4, 7, 8, 8]) * 1e9
    return Thing(link_bandwidth=rate(), switch_bandwidth=random.choice([rate(), 16e9]), dma_rate=10e9,
                 hca_rate=random.choice([rate(), math.inf]), memory_bandwidth=random.choice([1e10, math.inf]),
                 cable_delay=random.choice([0, 10000, 100000]),
                 switch_delay=random.choice([0, 26000, 140000]),
                 mpi_overhead=random.choice([1000, 32000, 200000]), mtu=random.choice([64, 256]),
                 header=random.choice([0, 0, 16]), buffer_packets=random.choice([1, 2, 5, 32]),
                 virtual_channels=random.choice([2, 2, 4]), nics=random.choice([1, 1, 2, 3]))


def random_script(random, ranks, machine):
    """In each round, all post their sends and receives, and then wait for them."""
    script, started = [], [0] * ranks
    for tag in range(2):
        hot = random.randrange(ranks)
        pairs = [(random.randrange(ranks), random.choice([hot, random.randrange(ranks)]))
                 for _ in range(2 * ranks)]
        for rank in range(ranks):
            is_wild = random.random() < 0.4
            posts = [("r", -1 if is_wild else source, tag) for source, target in pairs
                     if target == rank != source]
            posts += [("s", target, tag,
                       random.choice([0, 5, machine.mtu, random.randrange(12 * machine.mtu)]))
                      for source, target in pairs if source == rank != target]
            random.shuffle(posts)
            for post in posts:
                if random.random() < 0.2:
                    script.append((rank, "c", random.randrange(2000000)))
                if random.random() < 0.3 or started[rank] == 0:
                    script.append((rank, "m", random.randrange(machine.nics), int(random.random() < 0.3),
                                   random.randrange(2), random.choice([0, 0, 0, 50000])))
                script.append((rank, *post))
            waits = random.sample(range(started[rank], started[rank] + len(posts)), len(posts))
            script += [(rank, "w", index) for index in waits]
            started[rank] += len(posts)
    return script
