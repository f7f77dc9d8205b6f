#include "boards/synth.h"

#include "cli/commands.h"

#include <stdio.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("--board", "NAME", OPTION_TEXT, board, "the board, such as hx8k", true),
    OUTPUT_OPTION,
    COUNT_OPTION("--replicas", "N", replicas, 1, SYNTH_MAX_REPLICAS, "default: as many as fit"),
    RNG_OPTION,
};

static json_t *result_json(const char *board, const SynthResult *result) {
    json_t *object = synth_result_json(board, result);
    if (json_object_set_new(object, "bitstream", json_text(result->bitstream.text)) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static void print_table(Arena *arena, const char *board, const SynthResult *result) {
    const char *const rows[][2] = {
        {"board", board},
        {"bitstream", result->bitstream.text},
        {"replicas", arena_printf(arena, "%u", result->replicas)},
        {"logic cells", arena_printf(arena, "%u of %u", result->cells_used, result->cells_total)},
        {"RAM blocks", arena_printf(arena, "%u of %u", result->rams_used, result->rams_total)},
        {"clock met", arena_printf(arena, "%.2f MHz", result->fmax_mhz)},
        {"clock set", arena_printf(arena, "%.2f MHz", result->clock_mhz)},
        {"projected rate", arena_printf(arena, "%s steps a second (replicas x clock, not measured)",
                                        format_amount(arena, synth_projected_rate(result)))},
    };
    TextTable table = {.arena = arena, .columns = 2};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        table_add(&table, rows[i]);
    table_print(&table);
}

static bool run(Session *session, Error *error) {
    const Arguments *arguments = &session->arguments;
    const SynthOptions options = {board_find(&session->arena, arguments->board), arguments->output,
                                  (uint32_t)arguments->replicas, session_rng(session)};
    SynthResult result;
    if (!synth_build(session->model, &options, &session->monitor, &result, error))
        return false;
    if (arguments->json)
        return session_print_json(session, result_json(options.board->name, &result), error);
    session_clear_progress(session);
    print_table(&session->arena, options.board->name, &result);
    return true;
}

const CliCommand SYNTH_COMMAND = {
    .name = "synth",
    .summary = "Build an FPGA bitstream with Yosys, nextpnr and icepack",
    .example = "taico synth examples/bus.taico --board hx8k -o out/hx8k",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
    .watches_for_stop = true,
};
