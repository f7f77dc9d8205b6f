#include "models/eos/machine.h"

// The part of the tree below an engine.
typedef struct {
    uint32_t level;
    uint32_t first; // of its processing processors
    uint32_t processors;
} Branch;

static uint64_t *alarm_of(const Machine *machine, const MicroEngine *engine) {
    return &machine->alarms[engine - machine->engines];
}

static Link *new_link(const Machine *machine, const MicroEngine *writer,
                      const MicroEngine *reader) {
    const EosDesign *design = &machine->job->design;
    Link *link = NEW(machine->arena, Link);
    *link = link_make(machine->arena, design->buffer, design->latency, alarm_of(machine, writer),
                      alarm_of(machine, reader));
    return link;
}

static MicroEngine *add_engine(Machine *machine, EosKind kind, uint32_t first) {
    const EosDesign *design = &machine->job->design;
    const Microprogram *program = &machine->job->microcode->programs[kind];
    MicroEngine *engine = &machine->engines[machine->count++];
    *engine = (MicroEngine){machine->arena,
                            kind,
                            machine->counts[kind]++,
                            program,
                            machine->steps[kind],
                            .address = program->start,
                            .memory = NEW_ARRAY(machine->arena, uint64_t, design->memory_words),
                            .bus = &machine->bus,
                            .specials = {[SPECIAL_NEVER] = word_of_time(INFINITY),
                                         [SPECIAL_PROCESSORS] = machine->job->tree.processors,
                                         [SPECIAL_FIRST] = first,
                                         [SPECIAL_HAS_PARENT] = kind != EOS_ROOT,
                                         [SPECIAL_MEMORY] = design->memory_words,
                                         [SPECIAL_BUFFER] = design->buffer,
                                         [SPECIAL_AHEAD] = design->ahead,
                                         [SPECIAL_HOLD_TOKENS] = design->holds_tokens,
                                         [SPECIAL_CAUTION] = design->is_cautious,
                                         [SPECIAL_SAVE_EVERY] = design->save_every}};
    return engine;
}

static MicroEngine *add_processing_processor(Machine *machine, uint32_t number) {
    MicroEngine *manager = add_engine(machine, EOS_MANAGER, number);
    NodeEngine *node_engine = NEW(machine->arena, NodeEngine);
    *node_engine = (NodeEngine){&machine->nodes, number,
                                .answers = link_make(machine->arena, TOKEN_WORDS, 0, NULL, NULL)};
    manager->node_engine = node_engine;
    manager->is_node_engine = machine->job->design.has_one_engine;
    manager->inputs[PORT_NODE_ENGINE] = &node_engine->answers;
    manager->specials[SPECIAL_NODES] = machine->nodes.placement.nodes[number].count;
    return manager;
}

static MicroEngine *add_branch(Machine *machine, Branch branch) {
    if (branch.level == machine->job->tree.levels)
        return add_processing_processor(machine, branch.first);
    MicroEngine *engine =
        add_engine(machine, branch.level == 0 ? EOS_ROOT : EOS_SYNC, branch.first);
    const uint32_t children = machine->job->tree.fan_outs[branch.level];
    const uint32_t span = branch.processors / children;
    engine->specials[SPECIAL_CHILDREN] = children;
    engine->specials[SPECIAL_SPAN] = span;
    for (uint32_t port = 0; port < children; port++) {
        MicroEngine *child =
            add_branch(machine, (Branch){branch.level + 1, branch.first + port * span, span});
        engine->outputs[port] = child->inputs[PORT_PARENT] = new_link(machine, engine, child);
        engine->inputs[port] = child->outputs[PORT_PARENT] = new_link(machine, child, engine);
    }
    return engine;
}

static uint32_t count_engines(const Tree *tree) {
    uint32_t count = 1;
    for (uint32_t level = tree->levels; level-- > 0;)
        count = 1 + count * tree->fan_outs[level];
    return count;
}

Machine *machine_build(Worker *worker, const EosJob *job) {
    Arena *arena = &worker->arena;
    const EosDesign *design = &job->design;
    Machine *machine = NEW(arena, Machine);
    *machine = (Machine){arena, .job = job};
    const uint32_t count = count_engines(&machine->job->tree);
    machine->nodes =
        (Nodes){worker, tree_place(arena, &machine->job->tree, job->model, job->nesting),
                NEW_ARRAY(arena, NodeTally, process_count(job->model)), design->event_cycles,
                .most_unread = design->memory_words};
    machine->engines = NEW_ARRAY(arena, MicroEngine, count);
    machine->alarms = NEW_ARRAY(arena, uint64_t, count);
    machine->bus = bus_make(arena, design->latency, machine->alarms, count);
    for (EosKind kind = 0; kind < EOS_KINDS; kind++)
        machine->steps[kind] = steps_decode(arena, &job->microcode->programs[kind]);
    add_branch(machine, (Branch){0, 0, machine->job->tree.processors});
    return machine;
}
