#include "cli/eos_report.h"

#include "cli/table.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

// Of the time of so many engines.
static double share_of(const EosResult *result, uint64_t cycles, uint32_t engines) {
    return cycles > 0 ? (double)cycles / (double)result->cycles / engines : 0;
}

static uint32_t processors_of(const EosResult *result) {
    return result->engines[EOS_MANAGER].count;
}

// Of the cycles in which either engine of a processing processor works.
static double lost_share(const EosResult *result) {
    const EngineUse *managers = &result->engines[EOS_MANAGER];
    const uint64_t lost =
        result->node_busy - result->node_useful - result->node_saving + managers->recovering;
    return lost > 0 ? (double)lost / (double)(result->node_busy + managers->busy) : 0;
}

static json_t *profile_json(const EngineUse *use) {
    json_t *routines = json_array();
    for (uint32_t i = 0; i < use->routines.count; i++) {
        const RoutineUse *routine = &use->routines.items[i];
        json_array_append_new(
            routines, json_pack("{s:o, s:I, s:I, s:I}", "routine", json_text(routine->name), //
                                "instructions", (json_int_t)routine->instructions,           //
                                "stalled", (json_int_t)routine->stalled,                     //
                                "asleep", (json_int_t)routine->asleep));
    }
    return routines;
}

static json_t *engines_json(const EosResult *result, bool has_profile) {
    const uint32_t processors = processors_of(result);
    json_t *engines = json_pack("{s:{s:i, s:f, s:f, s:f}}", "node", "count", processors,     //
                                "busy", share_of(result, result->node_busy, processors),     //
                                "useful", share_of(result, result->node_useful, processors), //
                                "saving", share_of(result, result->node_saving, processors));
    for (EosKind kind = 0; kind < EOS_KINDS; kind++) {
        const EngineUse *use = &result->engines[kind];
        json_object_set_new(engines, EOS_NAMES[kind],
                            json_pack("{s:i, s:f, s:f, s:I, s:o*}", "count", use->count, //
                                      "busy", share_of(result, use->busy, use->count),   //
                                      "recovering",
                                      share_of(result, use->recovering, use->count), //
                                      "memory_words", (json_int_t)use->memory_words, //
                                      "profile", has_profile ? profile_json(use) : NULL));
    }
    return engines;
}

static json_t *mapping_json(const EosJob *job, const EosResult *result) {
    json_t *processors = json_array();
    for (uint32_t i = 0; i < job->tree.processors; i++)
        json_array_append_new(processors, json_array());
    for (TaicoId id = 0; id < job->model->names.count; id++)
        json_array_append_new(json_array_get(processors, result->owners[id]),
                              json_text(job->model->names.items[id]));
    return processors;
}

json_t *eos_facts(Arena *arena, const EosJob *job, const EosResult *result, bool has_profile) {
    return json_pack("{s:I, s:s, s:I, s:I, s:I, s:I, s:I, s:I, s:I, s:f, s:o, s:o*, s:I, s:f}",
                     "events", (json_int_t)result->events,                       //
                     "digest", format_digest(arena, result->digest),             //
                     "cycles", (json_int_t)result->cycles,                       //
                     "executed", (json_int_t)result->executed,                   //
                     "replayed", (json_int_t)result->replayed,                   //
                     "rollbacks", (json_int_t)result->rollbacks,                 //
                     "cancellations", (json_int_t)result->cancellations,         //
                     "tokens", (json_int_t)result->tokens,                       //
                     "broadcasts", (json_int_t)result->broadcasts,               //
                     "lost", lost_share(result),                                 //
                     "engines", engines_json(result, has_profile),               //
                     "mapping", job->nesting ? mapping_json(job, result) : NULL, //
                     "instructions", (json_int_t)result->instructions,           //
                     "seconds", result->seconds);
}

static const char *percent(Arena *arena, double share) {
    return arena_printf(arena, "%.1f%%", 100 * share);
}

static const char *whole(Arena *arena, uint64_t count) {
    return arena_printf(arena, "%" PRIu64, count);
}

static void print_engines(Arena *arena, const EosResult *result) {
    const uint32_t processors = processors_of(result);
    TextTable table = {arena, .columns = 4};
    table_add(&table, (const char *[]){"Engine", "Count", "Busy", "Most memory"});
    table_add(&table, (const char *[]){
                          "node", whole(arena, processors),
                          percent(arena, share_of(result, result->node_busy, processors)), "-"});
    for (EosKind kind = 0; kind < EOS_KINDS; kind++) {
        const EngineUse *use = &result->engines[kind];
        if (use->count > 0)
            table_add(&table,
                      (const char *[]){EOS_NAMES[kind], whole(arena, use->count),
                                       percent(arena, share_of(result, use->busy, use->count)),
                                       format_count(arena, use->memory_words, "word")});
    }
    table_print(&table);
}

void eos_print(Arena *arena, const EosResult *result) {
    TextTable table = {arena, .columns = 2};
    table_add_count(&table, "events", result->events);
    table_add_pair(&table, "digest", format_digest(arena, result->digest));
    table_add_count(&table, "cycles", result->cycles);
    table_add_count(&table, "executed", result->executed);
    table_add_count(&table, "replayed", result->replayed);
    table_add_count(&table, "tokens to other processors", result->tokens);
    table_add_count(&table, "rollbacks", result->rollbacks);
    table_add_count(&table, "cancellations", result->cancellations);
    table_add_count(&table, "GVT broadcasts", result->broadcasts);
    table_add(&table,
              (const char *[]){"work lost to recovery", percent(arena, lost_share(result))});
    table_print(&table);
    putchar('\n');
    print_engines(arena, result);
    printf("\nA sequential run has the same digest.\nThe model took %.3g s, at %s "
           "micro-instructions a second.\n",
           result->seconds, format_amount(arena, (double)result->instructions / result->seconds));
}

static uint64_t cycles_of(const RoutineUse *routine) {
    return routine->instructions + routine->stalled;
}

static int by_cycles(const void *a, const void *b) {
    return (cycles_of(a) < cycles_of(b)) - (cycles_of(a) > cycles_of(b));
}

static void print_routines(Arena *arena, EosKind kind, const EngineUse *use) {
    RoutineUse *sorted = NEW_ARRAY(arena, RoutineUse, use->routines.count);
    uint64_t total = 0;
    for (uint32_t i = 0; i < use->routines.count; i++) {
        sorted[i] = use->routines.items[i];
        total += cycles_of(&sorted[i]);
    }
    qsort(sorted, use->routines.count, sizeof *sorted, by_cycles);
    TextTable table = {arena, .columns = 4};
    table_add(&table, (const char *[]){arena_printf(arena, "Routine of %s", EOS_NAMES[kind]),
                                       "Cycles", "Share", "Stalled"});
    for (uint32_t i = 0; i < use->routines.count && cycles_of(&sorted[i]) > 0; i++) {
        const uint64_t cycles = cycles_of(&sorted[i]);
        table_add(&table, (const char *[]){sorted[i].name, whole(arena, cycles),
                                           percent(arena, (double)cycles / (double)total),
                                           whole(arena, sorted[i].stalled)});
    }
    putchar('\n');
    table_print(&table);
}

void eos_print_profile(Arena *arena, const EosResult *result) {
    for (EosKind kind = 0; kind < EOS_KINDS; kind++) {
        if (result->engines[kind].count > 0)
            print_routines(arena, kind, &result->engines[kind]);
    }
}
