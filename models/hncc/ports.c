// An inport's buffer holds one message, and a sender that finds it full waits until it is emptied.
//
// A sender cannot see the buffer, so it sends at once, and counts the messages of each wire that it
// has not heard of again. On a wire with its inport to itself, it hears when a message is taken,
// so one such message is in the buffer, and a second means waiting. On a shared inport it has to
// hear that its message has entered the buffer.
#include "models/hncc/node.h"

#include <string.h>

enum { CELLS_OF_WIRE = 2 };

// A message that has come. Its bytes follow.
typedef struct {
    uint64_t arrival; // its turn, among those of the node; 0 in a free cell
    uint32_t size;
    HnccKind kind;
} Cell;

static size_t offers_offset(const Node *node) {
    return node->ports.count * sizeof(uint32_t);
}

static size_t offers_size(const Node *node) {
    return (node->ports.count + 7) / 8;
}

static size_t counts_offset(const Node *node) {
    return offers_offset(node) + offers_size(node);
}

size_t ports_memory_size(const Node *node) {
    return (counts_offset(node) + node->outgoing.count + 7) / 8 * 8;
}

static size_t buffer_offset(const Turn *turn, uint32_t port) {
    return (port - turn->node->ports.first) * sizeof(uint32_t);
}

// The cell that is in the port's buffer, or NO_ID.
static uint32_t buffered(const Turn *turn, uint32_t port) {
    return *(const uint32_t *)taico_read(turn->self, buffer_offset(turn, port), sizeof port) - 1;
}

static void set_buffered(const Turn *turn, uint32_t port, uint32_t cell) {
    *(uint32_t *)taico_edit(turn->self, buffer_offset(turn, port), sizeof port) = cell + 1;
}

static size_t cell_offset(const Turn *turn, uint32_t cell) {
    return turn->state->cells.offset + cell * turn->state->cells.size;
}

static const Cell *cell_at(const Turn *turn, uint32_t cell) {
    return taico_read(turn->self, cell_offset(turn, cell), turn->state->cells.size);
}

static void set_arrival(const Turn *turn, uint32_t cell, uint64_t arrival) {
    *(uint64_t *)taico_edit(turn->self, cell_offset(turn, cell), sizeof arrival) = arrival;
}

static uint32_t first_cell(const Turn *turn, uint32_t wire) {
    return (wire - turn->node->incoming.first) * CELLS_OF_WIRE;
}

static void widen_cells(Turn *turn, size_t bytes) {
    const uint32_t count = turn->node->incoming.count * CELLS_OF_WIRE;
    const Region old = turn->state->cells;
    turn->state->cells.size = sizeof(Cell) + (bytes + 7) / 8 * 8;
    region_move(turn->state, &turn->state->cells, count * turn->state->cells.size);
    for (uint32_t i = 0; old.size > 0 && i < count; i++) {
        char copy[sizeof(Cell) + HNCC_MOST_MESSAGE_BYTES];
        memcpy(copy, taico_read(turn->self, old.offset + i * old.size, old.size), old.size);
        memory_update(turn, cell_offset(turn, i), copy, old.size);
    }
}

// Tells the sender of the cell's message, if its wire is of that sort.
static void acknowledge(const Turn *turn, uint32_t cell, bool is_shared) {
    const uint32_t id = turn->node->incoming.first + cell / CELLS_OF_WIRE;
    const Wire *wire = &turn->network->wires.items[id];
    const NoticeHead notice = {id, NOTICE_ROOM, HNCC_NOTHING};
    if (wire->is_shared == is_shared)
        taico_send(turn->self, node_of_port(turn->network, wire->from), 0, &notice, sizeof notice);
}

// A message counts as sent when it enters the buffer.
static void fill_buffer(const Turn *turn, uint32_t port, uint32_t cell) {
    set_buffered(turn, port, cell);
    if (cell == NO_ID)
        return;
    set_arrival(turn, cell, ++turn->state->arrivals);
    acknowledge(turn, cell, true);
}

static uint32_t longest_waiting(const Turn *turn, uint32_t port) {
    const Range wires = turn->network->ports.items[port].wires;
    uint32_t best = NO_ID;
    uint64_t earliest = UINT64_MAX;
    for (uint32_t cell = first_cell(turn, wires.first);
         cell < first_cell(turn, wires.first + wires.count); cell++) {
        const uint64_t arrival = cell_at(turn, cell)->arrival;
        if (arrival > 0 && arrival < earliest) {
            earliest = arrival;
            best = cell;
        }
    }
    return best;
}

static const char *describe(HnccKind kind) {
    if (kind == HNCC_NOTHING)
        return "no value";
    return kind == HNCC_STRUCT ? "a struct" : "a number";
}

static bool check_fit(Turn *turn, uint32_t port, const Cell *cell, const HnccRequest *request) {
    if (request->kind == HNCC_NOTHING)
        return true;
    if (cell->kind == HNCC_NOTHING || (cell->kind == HNCC_STRUCT) != (request->kind == HNCC_STRUCT))
        return turn_fail(turn, request->name.site, "the message on %s has %s, but %s is expected",
                         hncc_port_label(turn->network, port).text, describe(cell->kind),
                         describe(request->kind));
    return cell->kind != HNCC_STRUCT || cell->size == request->size ||
           turn_fail(turn, request->name.site,
                     "the message on %s is a struct of %u bytes, but one of %lu is expected",
                     hncc_port_label(turn->network, port).text, cell->size, request->size);
}

bool port_receive(Turn *turn, uint32_t port, HnccRequest *request) {
    const uint32_t id = buffered(turn, port);
    turn->state->status = NODE_RECEIVING;
    turn->state->port = port;
    if (id == NO_ID)
        return false;
    const Cell *cell = cell_at(turn, id);
    if (!check_fit(turn, port, cell, request))
        return false;
    request->kind = cell->kind;
    request->data = memcpy(turn->received, cell + 1, cell->size);
    set_arrival(turn, id, 0);
    acknowledge(turn, id, false);
    fill_buffer(turn, port, longest_waiting(turn, port));
    return true;
}

void port_offer(Turn *turn, uint32_t port) {
    Offers *offers = &turn->offers;
    const uint32_t own = port - turn->node->ports.first;
    const uint32_t cell = buffered(turn, port);
    if (!offers->is_open) {
        memset(offers->ports, 0, offers_size(turn->node));
        offers->is_open = true;
        offers->earliest = NO_ID;
        offers->arrival = UINT64_MAX;
    }
    offers->ports[own / 8] |= (uint8_t)(1U << own % 8);
    if (cell != NO_ID && cell_at(turn, cell)->arrival < offers->arrival) {
        offers->arrival = cell_at(turn, cell)->arrival;
        offers->earliest = port;
    }
}

bool ports_choose(Turn *turn, HnccRequest *request) {
    if (!turn->offers.is_open)
        return turn_fail(turn, request->name.site,
                         "its entry reached no guard, so it can never end");
    turn->offers.is_open = false;
    turn->state->status = NODE_CHOOSING;
    request->number = turn->offers.earliest;
    if (request->number == NO_ID)
        memory_update(turn, offers_offset(turn->node), turn->offers.ports, offers_size(turn->node));
    return request->number != NO_ID;
}

static bool awaits(const Turn *turn, uint32_t port) {
    const uint32_t own = port - turn->node->ports.first;
    if (turn->state->status != NODE_CHOOSING)
        return turn->state->status == NODE_RECEIVING && turn->state->port == port;
    const uint8_t *byte = taico_read(turn->self, offers_offset(turn->node) + own / 8, 1);
    return *byte >> own % 8 & 1;
}

// The messages of the wire that still wait outside the buffer, after adding to their count.
static int count_waiting(const Turn *turn, const Wire *wire, int change) {
    int8_t *count = taico_edit(turn->self, counts_offset(turn->node) + wire->place, 1);
    *count = (int8_t)(*count + change);
    return *count - !wire->is_shared;
}

bool port_send(Turn *turn, uint32_t port, const HnccRequest *request) {
    const Network *network = turn->network;
    const Range wires = network->ports.items[port].wires;
    Notice notice;
    turn->state->status = NODE_SENDING;
    turn->state->port = port;
    turn->state->blocked = 0;
    if (request->size > 0)
        memcpy(notice.bytes, request->data, request->size);
    for (uint32_t i = wires.first; i < wires.first + wires.count; i++) {
        const Wire *wire = &network->wires.items[network->outgoing[i]];
        notice.head = (NoticeHead){network->outgoing[i], NOTICE_MESSAGE, (uint16_t)request->kind};
        taico_send(turn->self, node_of_port(network, wire->to), 0, &notice,
                   sizeof notice.head + request->size);
        turn->state->blocked += count_waiting(turn, wire, 1) > 0;
    }
    return turn->state->blocked == 0;
}

static bool take_in(Turn *turn, const Notice *notice, size_t size) {
    const uint32_t port = turn->network->wires.items[notice->head.wire].to;
    if (sizeof(Cell) + size > turn->state->cells.size)
        widen_cells(turn, size);
    uint32_t id = first_cell(turn, notice->head.wire);
    id += cell_at(turn, id)->arrival > 0;
    // Only an event that is going to be undone can find both cells full.
    if (cell_at(turn, id)->arrival > 0)
        return turn_fail(turn, HNCC_NO_SITE, "it got more messages than can have been sent");
    Cell *cell = taico_edit(turn->self, cell_offset(turn, id), sizeof *cell + size);
    *cell = (Cell){++turn->state->arrivals, (uint32_t)size, notice->head.content};
    memcpy(cell + 1, notice->bytes, size);
    if (buffered(turn, port) == NO_ID)
        fill_buffer(turn, port, id);
    if (!awaits(turn, port))
        return false;
    turn->state->port = port;
    return true;
}

bool ports_notice(Turn *turn, const Notice *notice, size_t size) {
    NodeState *state = turn->state;
    if (notice->head.kind == NOTICE_MESSAGE)
        return take_in(turn, notice, size - sizeof notice->head);
    const Wire *wire = &turn->network->wires.items[notice->head.wire];
    return count_waiting(turn, wire, -1) == 0 && state->status == NODE_SENDING &&
           state->port == wire->from && --state->blocked == 0;
}

void ports_report_waits(const Turn *turn) {
    const Network *network = turn->network;
    const NodeState *state = turn->state;
    const Node *node = turn->node;
    Report report = {REPORT_PORT, state->site, .time = state->since};
    for (uint32_t i = 0; i < node->ports.count; i++) {
        report.awaited = node->ports.first + i;
        if (awaits(turn, report.awaited))
            turn_report(turn, report, NULL, 0);
    }
    report.kind = REPORT_WIRE;
    for (uint32_t i = 0; state->status == NODE_SENDING && i < node->outgoing.count; i++) {
        report.awaited = network->outgoing[node->outgoing.first + i];
        if (count_waiting(turn, &network->wires.items[report.awaited], 0) > 0)
            turn_report(turn, report, NULL, 0);
    }
}
