// Finds microcode that will never end, and says where it is.
#include "models/eos/machine.h"

#include <inttypes.h>

// No sound routine needs more than a few cycles for each word of memory, and each event that GVT
// has not passed keeps several words.
enum { SLACK = 1000000, CYCLES_PER_WORD = 8, WORDS_PER_EVENT = 4, MOST_LISTED = 8 };

static double gvt_of(const Machine *machine) {
    return time_of_word(machine->engines[0].specials[SPECIAL_GVT]);
}

// Of those that are running, the one that has not slept for longest.
static const MicroEngine *culprit(const Machine *machine) {
    const MicroEngine *found = NULL;
    for (uint32_t i = 0; i < machine->count; i++) {
        const MicroEngine *engine = &machine->engines[i];
        if (machine->alarms[i] != NO_CYCLE && (!found || engine->last_sleep < found->last_sleep))
            found = engine;
    }
    return found ? found : machine->engines;
}

void watchdog_check(Watchdog *watchdog, const Machine *machine) {
    const uint64_t words = machine->job->design.memory_words;
    const bool has_advanced = machine->engines[0].specials[SPECIAL_GVT] != watchdog->gvt;
    watchdog->gvt = machine->engines[0].specials[SPECIAL_GVT];
    if (has_advanced)
        watchdog->last_progress = max_u64(watchdog->last_progress, machine->cycle);
    for (uint32_t i = 0; i < machine->count; i++) {
        const NodeEngine *node_engine = machine->engines[i].node_engine;
        if (!node_engine)
            continue;
        watchdog->last_progress = max_u64(watchdog->last_progress, node_engine->free_from);
        if (has_advanced)
            watchdog->commands[i] = node_engine->commands;
        const uint64_t commands = node_engine->commands - watchdog->commands[i];
        if (commands > SLACK + words / WORDS_PER_EVENT)
            micro_fail(&machine->engines[i],
                       "it seems never to end: GVT has stayed at %.15g through %" PRIu64
                       " commands to its node engine",
                       gvt_of(machine), commands);
    }
    if (machine->cycle > watchdog->last_progress + SLACK + CYCLES_PER_WORD * words)
        micro_fail(culprit(machine),
                   "this routine seems never to end: no event has run since cycle %" PRIu64
                   ", and GVT has stayed at %.15g",
                   watchdog->last_progress, gvt_of(machine));
}

static bool is_asleep(const MicroEngine *engine) {
    return engine->steps[engine->address].micro.operation == MICRO_SLEEP;
}

static void list_waits(Text *list, const Machine *machine, const MicroEngine *first) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < machine->count; i++) {
        const MicroEngine *engine = &machine->engines[i];
        const MicroLine *line = &engine->program->lines.items[engine->address];
        if (engine != first && ++count <= MOST_LISTED)
            text_printf(list, "\n  %s %s at %s:%u", micro_name(engine),
                        engine->has_halted ? "has halted" : "waits", line->place.source->name,
                        line->line);
    }
    if (count > MOST_LISTED)
        text_printf(list, "\n  and %u more", count - MOST_LISTED);
}

// An engine that waits for a port is a likelier cause than one that sleeps.
void watchdog_check_end(const Machine *machine) {
    const MicroEngine *first = NULL;
    for (uint32_t i = 0; i < machine->count; i++) {
        const MicroEngine *engine = &machine->engines[i];
        if (!engine->has_halted && (!first || (is_asleep(first) && !is_asleep(engine))))
            first = engine;
    }
    if (!first)
        return;
    Text list = text_make(machine->arena);
    list_waits(&list, machine, first);
    fail_at(machine->arena, first->program->lines.items[first->address].place,
            "the machine stands still at cycle %" PRIu64
            ", with GVT at %.15g\n  %s waits here, in %s%s",
            machine->cycle, gvt_of(machine), micro_name(first), micro_routines(first), list.data);
}
