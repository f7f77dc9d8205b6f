#include "models/hncc/node.h"

#include "support/bits.h"

#include <stdio.h>
#include <string.h>

// Its buffers are large, and are left as they are.
static void turn_begin(Turn *turn, TaicoProcess *self, NodeState *state) {
    turn->self = self;
    turn->state = state;
    turn->ensemble = taico_constants(self);
    turn->network = turn->ensemble->network;
    turn->node = &turn->network->nodes.items[taico_id(self)];
    turn->is_over = false;
    turn->printed = 0;
    turn->offers.is_open = false;
}

void turn_report(const Turn *turn, Report report, const char *text, size_t size) {
    struct {
        Report report;
        char text[REPORT_MOST_TEXT];
    } whole;
    whole.report = report;
    size_t at = 0;
    do {
        const size_t length = min_u64(size - at, sizeof whole.text);
        if (length > 0)
            memcpy(whole.text, text + at, length);
        taico_output(turn->self, &whole, sizeof report + length);
        at += length;
    } while (at < size);
}

bool turn_fail(Turn *turn, uint32_t site, const char *format, ...) {
    char message[REPORT_MOST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    turn_report(turn, (Report){REPORT_FAILURE, site, .time = taico_now(turn->self)}, message,
                strlen(message));
    taico_fail(turn->self, "%s", message);
    turn->state->status = NODE_ENDED;
    return false;
}

static bool take_booth(Turn *turn) {
    turn->booth = stage_take(turn->ensemble->stage, taico_id(turn->self));
    turn->fiber = fiber_stay(turn->ensemble->stage->watch, turn->state->context);
    if (!turn->booth)
        return turn_fail(turn, HNCC_NO_SITE, "another thread has not given up its stack");
    image_load(turn);
    return true;
}

static bool run_to_request(Turn *turn) {
    turn->fiber.outcome = fiber_resume(&turn->fiber);
    if (turn->fiber.outcome == FIBER_YIELDED) {
        turn->state->request = turn->fiber.message;
        return true;
    }
    stage_explain(turn->ensemble->stage, turn->booth, &turn->fiber, &turn->error);
    return turn_fail(turn, HNCC_NO_SITE, "%s", turn->error.message);
}

static void run_and_leave(Turn *turn, bool goes_on) {
    while (goes_on)
        goes_on = run_to_request(turn) && turn_serve(turn, turn->state->request);
    if (turn->state->status != NODE_ENDED)
        image_save(turn);
    booth_leave(turn->booth);
}

static void start(TaicoProcess *self, void *state) {
    Turn turn;
    turn_begin(&turn, self, state);
    turn.state->memory_end = ports_memory_size(turn.node);
    if (!take_booth(&turn))
        return;
    fiber_begin(&turn.fiber, turn.booth->stack, HNCC_STACK_BYTES, turn.ensemble->stage->run_node);
    run_and_leave(&turn, true);
}

static void handle(TaicoProcess *self, void *memory, const TaicoEvent *event) {
    const Notice *notice = event->data;
    NodeState *state = memory;
    Turn turn;
    turn_begin(&turn, self, state);
    const bool wakes = notice->head.kind == NOTICE_WAKE ? state->status == NODE_SLEEPING
                                                        : ports_notice(&turn, notice, event->size);
    if (!wakes || !take_booth(&turn))
        return;
    if (state->status == NODE_CHOOSING)
        state->request->number = state->port;
    run_and_leave(&turn, state->status != NODE_RECEIVING ||
                             port_receive(&turn, state->port, state->request));
}

static void finish(TaicoProcess *self, const void *state) {
    NodeState copy = *(const NodeState *)state;
    Turn turn;
    turn_begin(&turn, self, &copy);
    turn.is_over = true;
    ports_report_waits(&turn);
    if (copy.status == NODE_ENDED || !copy.finally || !take_booth(&turn))
        return;
    copy.request->jump = copy.finally;
    run_and_leave(&turn, true);
}

TaicoKind hncc_node_kind(const Ensemble *ensemble) {
    return (TaicoKind){NULL,     sizeof(NodeState),      start, handle, finish,
                       ensemble, .holds_addresses = true};
}
