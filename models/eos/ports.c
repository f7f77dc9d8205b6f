// The operations that reach outside an engine, and those that may have to wait.
#include "models/eos/engine.h"

#include "models/pdes/output.h"

#include <inttypes.h>

static Link *link_of(const MicroEngine *engine, Link *const *links, uint64_t port) {
    if (port >= PORT_COUNT || !links[port])
        micro_fail(engine, "it has no port %" PRId64 " for that", (int64_t)port);
    return links[port];
}

static bool is_within_processor(const MicroEngine *engine, uint64_t port) {
    return engine->node_engine && (port == PORT_NODE_ENGINE || port == PORT_HOST);
}

static uint64_t end_of_sleep(MicroEngine *engine, uint64_t room) {
    uint64_t cycle = NO_CYCLE;
    for (uint64_t child = 0; child < engine->specials[SPECIAL_CHILDREN]; child++)
        cycle = min_u64(cycle, link_arrival(engine->inputs[child]));
    if (engine->node_engine)
        cycle = link_arrival(&engine->node_engine->answers);
    if (engine->kind == EOS_ROOT)
        return cycle;
    cycle = min_u64(cycle, link_arrival(engine->inputs[PORT_PARENT]));
    cycle = min_u64(cycle, bus_arrival(engine->bus, engine->bus_seen));
    return room > 0 ? min_u64(cycle, link_await_room(engine->outputs[PORT_PARENT], room)) : cycle;
}

uint64_t ports_await(MicroEngine *engine, MicroOperation operation, uint64_t b) {
    if (operation == MICRO_IN)
        return link_arrival(link_of(engine, engine->inputs, b));
    if (operation == MICRO_OUT && !is_within_processor(engine, b))
        return link_await_room(link_of(engine, engine->outputs, b), 1);
    if (operation == MICRO_SLEEP)
        return end_of_sleep(engine, b);
    engine->has_halted = operation == MICRO_HALT;
    return engine->has_halted ? NO_CYCLE : 0;
}

static void tell_host(MicroEngine *engine, uint64_t word) {
    Worker *worker = engine->node_engine->nodes->worker;
    if (!message_add(engine->arena, &engine->letter, word))
        return;
    const uint32_t kind = header_decode(engine->letter.items[0]).kind;
    const bool is_letter = kind == MESSAGE_LETTER || kind == MESSAGE_FAILURE;
    Event *letter = is_letter ? token_unpack(worker, &engine->letter, NO_ID) : NULL;
    if (!letter)
        micro_fail(engine, "the host was given something other than a node's letter or failure");
    output_hold(worker, letter);
    event_free(&worker->blocks, letter);
    engine->letter.count = 0;
}

static void tell_node_engine(MicroEngine *engine, uint64_t word) {
    const char *complaint = node_engine_take(engine->node_engine, word, engine->cycle);
    if (complaint)
        micro_fail(engine, "%s", complaint);
    if (engine->is_node_engine && engine->node_engine->free_from > engine->cycle + 1) {
        engine->resting += engine->node_engine->free_from - (engine->cycle + 1);
        engine->cycle = engine->node_engine->free_from - 1;
    }
}

static void write_port(MicroEngine *engine, uint64_t port, uint64_t word) {
    if (!is_within_processor(engine, port))
        link_write(engine->outputs[port], word, engine->cycle);
    else if (port == PORT_HOST)
        tell_host(engine, word);
    else
        tell_node_engine(engine, word);
}

static uint64_t peek_port(const MicroEngine *engine, uint64_t port) {
    const Link *link = link_of(engine, engine->inputs, port);
    return link_arrival(link) <= engine->cycle ? link_slot(link, link->read)->word : 0;
}

static uint64_t get_special(MicroEngine *engine, uint64_t special) {
    if (special == SPECIAL_GVT)
        return bus_read(engine->bus, engine->cycle, &engine->bus_seen);
    if (special != SPECIAL_READY)
        return special == SPECIAL_CYCLE ? engine->cycle : engine->specials[special];
    uint64_t ready = 0;
    for (uint64_t child = 0; child < engine->specials[SPECIAL_CHILDREN]; child++)
        ready |= (uint64_t)(link_arrival(engine->inputs[child]) <= engine->cycle) << child;
    return ready;
}

static void put_special(MicroEngine *engine, uint64_t special, uint64_t word) {
    if (special == SPECIAL_GVT && engine->kind != EOS_ROOT)
        micro_fail(engine, "only the root can write to the global bus");
    if (special == SPECIAL_GVT)
        bus_write(engine->bus, word, engine->cycle);
    engine->specials[special] =
        word + (special > SPECIAL_COMMITTED ? engine->specials[special] : 0);
}

uint64_t ports_operate(MicroEngine *engine, MicroOperation operation, uint64_t a, uint64_t b) {
    switch (operation) {
    case MICRO_IN:
        return link_read(engine->inputs[b], engine->cycle);
    case MICRO_PEEK:
        return peek_port(engine, b);
    case MICRO_OUT:
        write_port(engine, b, a);
        return a;
    case MICRO_ROOM:
        return link_room(link_of(engine, engine->outputs, b), engine->cycle);
    case MICRO_GET:
        return get_special(engine, b);
    case MICRO_PUT:
        put_special(engine, b, a);
        return a;
    case MICRO_SLEEP:
        engine->last_sleep = engine->cycle;
        return 0;
    default:
        micro_fail(engine, "%s", engine->program->messages.items[b]);
    }
}
