#include "boards/synth.h"

#include "cli/commands.h"
#include "translator/split/split.h"

#include <stdio.h>
#include <string.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("--board", "NAME", OPTION_TEXT, board,
                 "one of 'taico board list', or a board's .json file", true),
    OUTPUT_OPTION,
    COUNT_OPTION("--replicas", "N", replicas, 1, SYNTH_MAX_REPLICAS,
                 "default: as many as fit; with --split, one"),
    OTHER_OPTION("--tunable", "NAME", OPTION_LIST, tunables,
                 "let 'board run -D' set this probability or rate; repeats, or takes a,b", false),
    COUNT_OPTION("--split", "K", split, 1, MAX_PIECES_OF_SPLIT,
                 "spread the model over a ring of K boards"),
    RNG_OPTION,
};

static StringList tunable_names(Arena *arena, const StringList *given) {
    StringList names = {0};
    for (uint32_t i = 0; i < given->count; i++) {
        char *rest = arena_printf(arena, "%s", given->items[i]);
        for (const char *name = strsep(&rest, ", "); name; name = strsep(&rest, ", ")) {
            if (name[0])
                LIST_PUSH(arena, names, name);
        }
    }
    return names;
}

static json_t *result_json(Arena *arena, const Build *build) {
    StringList bitstreams = {0};
    for (uint32_t i = 0; i < build->chips.count; i++)
        LIST_PUSH(arena, bitstreams, build_bitstream(arena, build, i));
    json_t *wiring = build->laps > 0 ? json_text(path_in(arena, build->folder, WIRING_NAME)) : NULL;
    json_t *paths =
        json_pack("{s:o, s:o, s:o*}", "bitstream", json_text(build_bitstream(arena, build, 0)),
                  "bitstreams", json_texts(&bitstreams), "wiring", wiring);
    json_t *object = build_json(build);
    if (json_object_update_new(object, paths) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static void add_chip_rows(TextTable *table, const Build *build) {
    Arena *arena = table->arena;
    const Chip *chip = &build->chips.items[0];
    table_add_pair(table, "bitstream", build_bitstream(arena, build, 0));
    table_add_pair(table, "logic cells",
                   arena_printf(arena, "%u of %u", chip->cells_used, build->board->cells));
    table_add_pair(table, "RAM blocks",
                   arena_printf(arena, "%u of %u", chip->rams_used, build->board->rams));
    table_add_pair(table, "clock met", arena_printf(arena, "%.2f MHz", chip->fmax_mhz));
    table_add_pair(table, "clock set", arena_printf(arena, "%.2f MHz", chip->clock_mhz));
}

static void add_ring_rows(TextTable *table, const Build *build) {
    Arena *arena = table->arena;
    const double seconds = build_step_seconds(build);
    table_add_pair(table, "wiring", path_in(arena, build->folder, WIRING_NAME));
    table_add_pair(table, "exchange",
                   arena_printf(arena, "%s in %s of the ring",
                                format_count(arena, build->crossing_bits, "bit"),
                                format_count(arena, build->laps, "lap")));
    table_add_pair(
        table, "a step takes",
        arena_printf(arena, "%.3g us: %.0f clocks of the slowest board, where unsplit it takes one",
                     1e6 * seconds, seconds * build_limits(build).clock_mhz * 1e6));
}

static const char *describe_holdings(Arena *arena, StringList holds) {
    enum { MOST_NAMED = 4 };
    const uint32_t more = holds.count > MOST_NAMED ? holds.count - MOST_NAMED : 0;
    holds.count -= more;
    const char *names = text_join(arena, &holds, ", ");
    return more > 0 ? arena_printf(arena, "%s and %u more", names, more) : names;
}

static void print_ring(Arena *arena, const Build *build) {
    static const char *const HEADINGS[] = {"bitstream", "cells", "RAM blocks", "MHz set", "holds"};
    TextTable table = {.arena = arena, .columns = COUNT_OF(HEADINGS)};
    table_add(&table, HEADINGS);
    for (uint32_t i = 0; i < build->chips.count; i++) {
        const Chip *chip = &build->chips.items[i];
        const char *const row[] = {
            build_bitstream(arena, build, i), arena_printf(arena, "%u", chip->cells_used),
            arena_printf(arena, "%u", chip->rams_used),
            arena_printf(arena, "%.2f", chip->clock_mhz), describe_holdings(arena, chip->holds)};
        table_add(&table, row);
    }
    printf("\n");
    table_print(&table);
}

static void print_table(Arena *arena, const Build *build) {
    TextTable table = {.arena = arena, .columns = 2};
    table_add_pair(&table, "board", build->board->name);
    table_add_pair(&table, "replicas", arena_printf(arena, "%u", build->replicas));
    (build->laps > 0 ? add_ring_rows : add_chip_rows)(&table, build);
    if (build->tunables.names.count > 0)
        table_add_pair(&table, "tunable", text_join(arena, &build->tunables.names, ", "));
    table_add_pair(&table, "projected rate",
                   arena_printf(arena, "%s steps a second (from the clock, not measured)",
                                format_amount(arena, build_projected_rate(build))));
    table_print(&table);
    if (build->laps > 0)
        print_ring(arena, build);
    if (build->laps > 0 || build->board->family->kind == FAMILY_ICE40)
        printf("\nOne modern processor core is often faster. 'taico compare' times yours.\n");
}

static bool run(Session *session, Error *error) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    const SynthOptions options = {board_find(arena, arguments->board),
                                  arguments->output,
                                  (uint32_t)arguments->replicas,
                                  arguments->split > 0 ? (uint32_t)arguments->split : 1,
                                  session_rng(session),
                                  tunable_names(arena, &arguments->tunables),
                                  false};
    const Build *build =
        synth_build(arena, session->model, &arguments->model, &options, &session->monitor);
    if (arguments->json)
        return session_print_json(session, result_json(arena, build), error);
    session_clear_progress(session);
    print_table(arena, build);
    return true;
}

const CliCommand SYNTH_COMMAND = {
    .name = "synth",
    .summary = "Build an FPGA bitstream with Yosys and nextpnr",
    .example = "taico synth examples/bus.taico --board hx8k -o out/hx8k",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
};
