// Meets what a node's program asks for.
#include "models/hncc/node.h"

#include <math.h>

enum { MOST_PRINTED = 1 << 26 }; // in one event

static uint32_t find_port(Turn *turn, const HnccRequest *request) {
    const uint32_t port =
        hncc_find(turn->network, turn->node->member, &request->name, &turn->error);
    const bool sends = request->verb == HNCC_SEND;
    if (port == NO_ID) {
        turn_fail(turn, request->name.site, "%s", turn->error.message);
    } else if (sends == is_inport(turn->network, port)) {
        turn_fail(turn, request->name.site, "it cannot %s on %s, which is an %s",
                  sends ? "send" : "receive", hncc_port_label(turn->network, port).text,
                  sends ? "inport" : "outport");
        return NO_ID;
    }
    return port;
}

static bool serve_port(Turn *turn, HnccRequest *request) {
    const uint32_t port = find_port(turn, request);
    if (port == NO_ID)
        return false;
    if (request->verb == HNCC_SEND)
        return port_send(turn, port, request);
    if (request->verb == HNCC_RECEIVE)
        return port_receive(turn, port, request);
    if (request->verb == HNCC_OFFER)
        port_offer(turn, port);
    request->number = port;
    return true;
}

static bool go_to_sleep(Turn *turn, const HnccRequest *request) {
    const NoticeHead notice = {.kind = NOTICE_WAKE};
    if (!(request->time >= 0))
        return turn_fail(turn, request->name.site, "it cannot wait for a time of %g",
                         request->time);
    turn->state->status = NODE_SLEEPING;
    taico_send(turn->self, taico_id(turn->self), request->time, &notice, sizeof notice);
    return false;
}

// For the requests that may take time.
static bool serve_waiting(Turn *turn, HnccRequest *request) {
    if (turn->is_over)
        return turn_fail(turn, request->name.site,
                         "it cannot send, receive or wait once the run has ended");
    if (turn->offers.is_open && request->verb != HNCC_CHOOSE)
        return turn_fail(turn, request->name.site,
                         "within an entry, only a guard's body can send, receive, wait or leave");
    turn->state->site = request->name.site;
    turn->state->since = taico_now(turn->self);
    if (request->verb == HNCC_WAIT)
        return go_to_sleep(turn, request);
    return request->verb == HNCC_CHOOSE ? ports_choose(turn, request) : serve_port(turn, request);
}

static HnccName step_of(const Turn *turn, unsigned long depth) {
    const Network *network = turn->network;
    uint32_t member = turn->node->member;
    while (network->members.items[member].depth > depth + 1)
        member = network->groups.items[network->members.items[member].group].owner;
    return hncc_name_of(network, member);
}

static bool print(Turn *turn, const HnccRequest *request) {
    turn->printed += sizeof(Report) + request->size;
    if (turn->printed > MOST_PRINTED)
        return turn_fail(turn, HNCC_NO_SITE, "it has printed %d MiB without waiting",
                         MOST_PRINTED >> 20);
    turn_report(turn, (Report){.kind = REPORT_TEXT}, request->data, request->size);
    return true;
}

bool turn_serve(Turn *turn, HnccRequest *request) {
    switch (request->verb) {
    case HNCC_SEND:
    case HNCC_RECEIVE:
    case HNCC_CHOOSE:
    case HNCC_WAIT:
        return serve_waiting(turn, request);
    case HNCC_OFFER:
    case HNCC_FIND:
        return serve_port(turn, request);
    case HNCC_STEP:
        request->name = step_of(turn, request->number);
        return true;
    case HNCC_TIME:
        request->time = taico_now(turn->self);
        return true;
    case HNCC_NAME:
        request->data = turn->node->name;
        return true;
    case HNCC_FINALLY:
        turn->state->finally = request->pointer;
        return true;
    case HNCC_RANDOM:
        request->number = random_for_c(taico_random(turn->self));
        return true;
    case HNCC_HEAP:
        request->pointer = booth_heap(turn->booth);
        return booth_grow_heap(turn->booth, &turn->state->heap.size, request->size, &turn->error) ||
               turn_fail(turn, HNCC_NO_SITE, "%s", turn->error.message);
    case HNCC_PRINT:
        return print(turn, request);
    case HNCC_FAIL:
        return turn_fail(turn, request->name.site, "%s", (const char *)request->data);
    default:
        turn->state->status = NODE_ENDED;
        return false;
    }
}
