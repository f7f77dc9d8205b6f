#include "models/nsim/serve.h"

#include "models/nsim/matching.h"
#include "models/nsim/quantity.h"
#include "models/nsim/record.h"
#include "models/nsim/seats.h"
#include "translator/c/crash.h"

#include <stdio.h>

enum { MOST_PRINTED_AT_ONCE = 1 << 30 };

static void add_text(Region *region, const char *text) {
    memcpy(record_add(region, strlen(text) + 1), text, strlen(text) + 1);
}

static const char *place_of(Arena *arena, const NetCall *call) {
    return call->file ? arena_printf(arena, "%s:%d", call->file, call->line) : "";
}

static void end_rank(Region *region, Node *node) {
    node->has_ended = true;
    node->wake = NET_NEVER;
    region->totals.end = max_u64(region->totals.end, node->now);
    region->totals.unfinalized += !node->call.is_finalized;
    region->totals.unfinished += node->call.open_receives;
}

static void fail_rank(Region *region, Node *node, const char *place, const char *message) {
    add_text(region, place);
    add_text(region, message);
    record_send(region, (NetRecord){node->call.clock, RECORD_FAILURE, (uint32_t)node->call.rank});
    region->failure = min_u64(region->failure, node->call.clock);
    end_rank(region, node);
}

static const char *crash_of(Region *region, const Node *node, const Fiber *fiber) {
    Arena *arena = &region->arena;
    const NetJob *job = region->world->job;
    if (fiber->outcome == FIBER_STOPPED)
        return "it was stopped";
    if (fiber->outcome == FIBER_LATE)
        return arena_printf(arena, "it has computed for longer than the --timeout of %g seconds",
                            job->timeout);
    if (seats_has_overflowed(region, node, fiber))
        return arena_printf(arena, "its stack overflowed, at %s; --set stack=SIZE gives it more",
                            quantity_text(arena, UNIT_BYTES, job->config->stack, 3));
    Error crash;
    crash_explain(fiber, &crash);
    return arena_printf(arena, "%s", crash.message);
}

static void report_crash(Region *region, Node *node, const Fiber *fiber) {
    Arena *arena = &region->arena;
    const char *cause = crash_of(region, node, fiber);
    if (node->call.file)
        cause = arena_printf(arena, "%s (the last MPI call that it began is at %s)", cause,
                             place_of(arena, &node->call));
    fail_rank(region, node, "", cause);
    // It may have been torn out of the C library, so no other rank is safe.
    region->is_halted |= fiber->outcome != FIBER_CRASHED;
}

static void report_failure(Region *region, Node *node) {
    const NetCall *call = &node->call;
    const char *message = call->bytes;
    if (call->function)
        fail_rank(region, node, place_of(&region->arena, call),
                  arena_printf(&region->arena, "%s: %s", call->function, message));
    else
        fail_rank(region, node, "", message);
}

static void print(Region *region, Node *node) {
    const NetCall *call = &node->call;
    const RecordKind kind = call->verb == CALL_PRINT ? RECORD_PRINT : RECORD_PRINT_ERROR;
    memcpy(record_add(region, call->size), call->bytes, call->size);
    record_send(region, (NetRecord){call->clock, kind, (uint32_t)call->rank});
    region->printed += call->size + sizeof(Event) + sizeof(NetRecord);
    if (region->printed > MOST_PRINTED_AT_ONCE) {
        fail_rank(region, node, "", "the ranks have printed a gigabyte while no time has passed");
        region->is_halted = true;
    }
}

static void carry_out(Region *region, Node *node) {
    NetCall *call = &node->call;
    switch (call->verb) {
    case CALL_ALLOCATE:
        call->bytes = blocks_take(&region->blocks, max_u64(call->size, 1));
        break;
    case CALL_FREE:
        blocks_give(&region->blocks, call->bytes, max_u64(call->size, 1));
        break;
    case CALL_PRINT:
    case CALL_PRINT_ERROR:
        print(region, node);
        break;
    case CALL_CATCH_UP:
        break;
    case CALL_POST:
        matching_post(region, node, call->request);
        break;
    case CALL_PROBE:
        call->found = matching_probe(region, node, &call->request->envelope);
        break;
    case CALL_SLEEP:
        region->totals.waits += node->now - call->clock;
        call->clock = node->now;
        break;
    case CALL_END:
        end_rank(region, node);
        break;
    case CALL_FAIL:
        report_failure(region, node);
        break;
    }
}

void serve_rank(Region *region, Node *node) {
    const NetCall *call = &node->call;
    node->wake = NET_NEVER;
    seats_take(region, node);
    while (!region->is_halted) {
        carry_out(region, node);
        if (node->has_ended)
            return;
        const Fiber fiber = seats_run(region, node);
        if (fiber.outcome != FIBER_YIELDED) {
            report_crash(region, node, &fiber);
            return;
        }
        if (call->verb >= CALL_CATCH_UP && (call->verb == CALL_SLEEP || call->clock > node->now)) {
            node->wake = call->verb == CALL_SLEEP ? max_u64(call->alarm, call->clock) : call->clock;
            return;
        }
    }
}

static const char *awaited_of(Arena *arena, const NetCall *call, int other) {
    const Envelope *envelope = &call->awaited->envelope;
    const bool has_tag = envelope->context % 2 == 0 && envelope->tag != NET_ANY;
    Text text = text_make(arena);
    if (other == NET_ANY)
        text_add(&text, "any rank");
    else
        text_printf(&text, "rank %d", other);
    text_add(&text, call->awaited->is_receive ? " to send" : " to receive");
    if (has_tag)
        text_printf(&text, " tag %d", envelope->tag);
    if (call->other_awaited > 0)
        text_printf(&text, ", or for one of %d more", call->other_awaited);
    return text.data;
}

void serve_tell_wait(Region *region, const Node *node) {
    Arena *arena = &region->arena;
    const NetCall *call = &node->call;
    const char *function = call->function ? call->function : "the program";
    const char *at = call->file ? " at " : "";
    Waiter *waiter = memset(record_add(region, sizeof *waiter), 0, sizeof *waiter);
    waiter->other = NET_ANY;
    if (call->verb == CALL_SLEEP) {
        const Envelope *envelope = &call->awaited->envelope;
        waiter->other = call->awaited->is_receive ? envelope->source : envelope->target;
        snprintf(waiter->text, sizeof waiter->text, "waits for %s, in %s%s%s",
                 awaited_of(arena, call, waiter->other), function, at, place_of(arena, call));
    } else {
        snprintf(waiter->text, sizeof waiter->text, "is in %s%s%s", function, at,
                 place_of(arena, call));
    }
    record_send(region, (NetRecord){NET_NEVER, RECORD_WAITER, (uint32_t)call->rank});
}
