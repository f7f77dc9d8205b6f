#include "models/hncc/waits.h"

enum { MOST_LISTED = 12 };

Waits hncc_waits_make(Arena *arena, const Network *network) {
    return (Waits){network, NEW_ARRAY(arena, Wait, network->nodes.count),
                   NEW_ARRAY(arena, bool, network->ports.count),
                   NEW_ARRAY(arena, bool, network->wires.count)};
}

void hncc_waits_add(const Waits *waits, uint32_t node, const Report *report) {
    (report->kind == REPORT_PORT ? waits->ports : waits->wires)[report->awaited] = true;
    if (waits->of_nodes[node].count++ == 0)
        waits->of_nodes[node].first = *report;
}

const char *hncc_wait_text(Arena *arena, const Waits *waits, uint32_t node) {
    const Network *network = waits->network;
    const Wait *wait = &waits->of_nodes[node];
    const bool sends = wait->first.kind == REPORT_WIRE;
    const uint32_t port =
        sends ? network->wires.items[wait->first.awaited].from : wait->first.awaited;
    const Range wires = sends ? (Range){wait->first.awaited, 1} : network->ports.items[port].wires;
    Text text = text_make(arena);
    text_printf(&text, "%s waits to %s on %s", network->nodes.items[node].name,
                sends ? "send" : "receive", hncc_port_label(network, port).text);
    if (wires.count == 1) {
        const Wire *wire = &network->wires.items[wires.first];
        text_printf(
            &text, " (%s %s)", sends ? "to" : "from",
            network->nodes.items[node_of_port(network, sends ? wire->to : wire->from)].name);
    }
    if (!sends && wait->count > 1)
        text_printf(&text, " or %u more", wait->count - 1);
    text_printf(&text, " since time %.15g", wait->first.time);
    return text.data;
}

typedef struct {
    Arena *arena;
    const Waits *waits;
    bool *is_excused;
    IdList pending;
} Inquiry;

static void excuse(Inquiry *inquiry, uint32_t node) {
    if (!inquiry->is_excused[node])
        LIST_PUSH(inquiry->arena, inquiry->pending, node);
    inquiry->is_excused[node] = true;
}

static void excuse_those_who_await(Inquiry *inquiry, const Node *node) {
    const Waits *waits = inquiry->waits;
    const Network *network = waits->network;
    for (uint32_t i = 0; i < node->outgoing.count; i++) {
        const uint32_t port = network->wires.items[network->outgoing[node->outgoing.first + i]].to;
        if (waits->ports[port])
            excuse(inquiry, node_of_port(network, port));
    }
    for (uint32_t i = node->incoming.first; i < node->incoming.first + node->incoming.count; i++) {
        if (waits->wires[i])
            excuse(inquiry, node_of_port(network, network->wires.items[i].from));
    }
}

// An unused port is as good as an ended node, unless there are other ports to wait for.
static bool awaits_unused(const Waits *waits, const Wait *wait) {
    return wait->count == 1 && wait->first.kind == REPORT_PORT &&
           waits->network->ports.items[wait->first.awaited].wires.count == 0;
}

static const bool *find_excused(Arena *arena, const Waits *waits) {
    const Network *network = waits->network;
    Inquiry inquiry = {arena, waits, .is_excused = NEW_ARRAY(arena, bool, network->nodes.count)};
    for (uint32_t node = 0; node < network->nodes.count; node++) {
        if (waits->of_nodes[node].count == 0 || awaits_unused(waits, &waits->of_nodes[node]))
            excuse(&inquiry, node);
    }
    while (inquiry.pending.count > 0)
        excuse_those_who_await(
            &inquiry, &network->nodes.items[inquiry.pending.items[--inquiry.pending.count]]);
    return inquiry.is_excused;
}

void hncc_waits_check(Arena *arena, const Waits *waits) {
    const Network *network = waits->network;
    const bool *is_excused = find_excused(arena, waits);
    Text list = text_make(arena);
    Place first = {0};
    uint32_t count = 0;
    for (uint32_t node = 0; node < network->nodes.count; node++) {
        if (is_excused[node] || ++count > MOST_LISTED)
            continue;
        const Place place = network->program->sites.items[waits->of_nodes[node].first.site].place;
        first = count == 1 ? place : first;
        text_printf(&list, "\n  %s, in line %u", hncc_wait_text(arena, waits, node),
                    place_line(place));
    }
    if (count > MOST_LISTED)
        text_printf(&list, "\n  and %u more", count - MOST_LISTED);
    if (count > 0)
        fail_at(arena, first, "deadlock: no message can ever free %s:%s",
                count == 1 ? "this node" : "these nodes", list.data);
}
