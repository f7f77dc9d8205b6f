#include "models/eos/node_engine.h"

#include "models/pdes/bare.h"

static void spend(NodeEngine *engine, uint64_t cycles) {
    engine->free_from += cycles;
    engine->busy += cycles;
}

// A word in each cycle.
static void answer(NodeEngine *engine) {
    Nodes *nodes = engine->nodes;
    for (uint32_t i = 0; i < nodes->answer.count; i++)
        link_deliver(&nodes->worker->arena, &engine->answers, nodes->answer.items[i],
                     engine->free_from + i);
}

static Header address_of(const NodeEngine *engine, TaicoId id) {
    const Placement *placement = &engine->nodes->placement;
    return (Header){.target = placement->owners[id],
                    .origin = engine->processor,
                    .node = placement->numbers[id]};
}

// A workload's own steps are done by the time that it sends anything.
static void spend_work(NodeEngine *engine) {
    spend(engine, engine->nodes->worker->work);
    engine->nodes->worker->work = 0;
}

static void collect(void *context, const Event *sent) {
    NodeEngine *engine = context;
    Worker *worker = engine->nodes->worker;
    spend_work(engine);
    if (engine->command == COMMAND_REPLAY)
        return;
    token_pack(&worker->arena, &engine->nodes->answer, address_of(engine, sent->target), sent,
               worker->self.now.time);
    answer(engine);
}

static void save(NodeEngine *engine, TaicoId id) {
    Nodes *nodes = engine->nodes;
    snapshot_pack(nodes->worker, &nodes->answer, address_of(engine, id), id, nodes->tallies[id]);
    answer(engine);
    spend(engine, nodes->answer.count);
    engine->saving += nodes->answer.count;
}

// The event is NULL for the node's start.
static void execute(NodeEngine *engine, TaicoId id, Event *event) {
    Nodes *nodes = engine->nodes;
    const uint64_t began = engine->free_from;
    spend(engine, nodes->event_cycles);
    if (event) {
        bare_handle(nodes->worker, event, collect, engine);
        event_free(&nodes->worker->blocks, event);
        nodes->tallies[id].events++;
        ++*(engine->command == COMMAND_REPLAY ? &engine->replayed : &engine->executed);
    } else {
        bare_start(nodes->worker, id, collect, engine);
    }
    spend_work(engine);
    nodes->tallies[id].cycles += engine->free_from - began;
}

static const char *run(NodeEngine *engine, TaicoId id, uint32_t kind) {
    Worker *worker = engine->nodes->worker;
    Event *event = kind == MESSAGE_TOKEN ? token_unpack(worker, &engine->message, id) : NULL;
    if (!event && kind != MESSAGE_START)
        return "the node engine was given something other than a token that was sent to that node";
    if (engine->command == COMMAND_SAVE_AND_RUN)
        save(engine, id);
    execute(engine, id, event);
    if (engine->command != COMMAND_REPLAY)
        link_deliver(&worker->arena, &engine->answers,
                     header_encode((Header){MESSAGE_DONE, .words = 1}), engine->free_from);
    return NULL;
}

static const char *obey(NodeEngine *engine) {
    Nodes *nodes = engine->nodes;
    const Header header = header_decode(engine->message.items[0]);
    const IdList *own = &nodes->placement.nodes[engine->processor];
    if (header.node >= own->count)
        return "the node engine was given a message for a node that it does not have";
    if (engine->answers.written - engine->answers.read > nodes->most_unread)
        return "the node engine's answers have not been read, and fill its memory";
    const TaicoId id = own->items[header.node];
    if (engine->command != COMMAND_RESTORE)
        return run(engine, id, header.kind);
    spend(engine, engine->message.count);
    if (!snapshot_unpack(nodes->worker, &engine->message, id, &nodes->tallies[id]))
        return "the node engine was to restore something other than a state of that node";
    return NULL;
}

const char *node_engine_take(NodeEngine *engine, uint64_t word, uint64_t cycle) {
    if (engine->command == COMMAND_NONE) {
        if (word < COMMAND_RUN || word > COMMAND_RESTORE)
            return "the node engine expects a command: RUN, SAVE_AND_RUN, REPLAY or RESTORE";
        engine->command = (Command)word;
        return NULL;
    }
    if (!message_add(&engine->nodes->worker->arena, &engine->message, word))
        return NULL;
    engine->free_from = max_u64(engine->free_from, cycle + 1);
    const char *complaint = obey(engine);
    engine->commands++;
    engine->command = COMMAND_NONE;
    engine->message.count = 0;
    return complaint;
}
