#include "boards/synth.h"

#include "boards/publish.h"
#include "support/bits.h"

#include <math.h>

// The adders are long carry chains, which nextpnr often cannot place in a device fuller than this.
static const double USABLE_SHARE = 0.76;
static const double FIRST_CLOCK_MHZ = 100;

enum {
    PORT_CELLS = 170, // roughly what the scan port takes, whatever the model
    STREAM_FLIP_FLOPS = 89,
    OUTPUT_STAGE_FLIP_FLOPS = 32,
    COUNTER_FLIP_FLOPS = 4, // at least, in a bank
    MAX_CLOCK_TRIES = 4,
};

typedef struct {
    Arena arena;
    const SynthOptions *options;
    SynthResult *result;
    Flow flow;
    Clock clock;
} Synthesis;

static _Noreturn void refuse_size(Synthesis *synthesis, uint32_t replicas, const char *how_exact,
                                  uint64_t cells) {
    const Board *board = synthesis->options->board;
    arena_fail(
        &synthesis->arena, ERROR_NO_CIRCUIT,
        "the design does not fit %s: with %u replica%s it needs %s%.0f logic cells of the %u "
        "there are, which is %.0f too many (%.0f%% of the device); use %s",
        board->name, replicas, replicas == 1 ? "" : "s", how_exact, (double)cells, board->cells,
        (double)(cells - board->cells), 100.0 * (double)cells / board->cells,
        replicas == 1 ? "a smaller model or fewer measures" : "fewer --replicas");
}

static _Noreturn void refuse_memory(Synthesis *synthesis) {
    const SynthResult *result = synthesis->result;
    arena_fail(&synthesis->arena, ERROR_NO_CIRCUIT,
               "the design does not fit %s: with %u replica%s it needs %u blocks of RAM of the %u "
               "there are, which is %u too many; use %s",
               synthesis->options->board->name, result->replicas, result->replicas == 1 ? "" : "s",
               result->rams_used, result->rams_total, result->rams_used - result->rams_total,
               result->replicas == 1 ? "fewer measures, or shorter queues where call types mix"
                                     : "fewer --replicas");
}

// Synthesis of a design many times too large would take hours, and its flip-flops alone show it.
static void refuse_hopeless_size(Synthesis *synthesis, uint32_t replicas) {
    const Circuit *circuit = synthesis->flow.circuit;
    const uint64_t per_stream =
        STREAM_FLIP_FLOPS + (synthesis->options->rng == RNG_MIXED ? OUTPUT_STAGE_FLIP_FLOPS : 0);
    uint64_t flip_flops = per_stream * circuit->model->stream_keys.count +
                          (uint64_t)COUNTER_FLIP_FLOPS * circuit->model->counters.count;
    for (uint32_t i = 0; i < circuit->registers.count; i++)
        flip_flops += circuit->registers.items[i].width;
    if (flip_flops * replicas > 2 * (uint64_t)synthesis->options->board->cells)
        refuse_size(synthesis, replicas, "at least ", flip_flops * replicas);
}

static void synthesise(Synthesis *synthesis, uint32_t replicas) {
    synthesis->result->replicas = replicas;
    const Footprint footprint = ice40_synthesise(&synthesis->flow, replicas, &synthesis->clock);
    synthesis->result->cells_used = footprint.cells;
    synthesis->result->rams_used = footprint.rams;
}

static void synthesise_or_refuse(Synthesis *synthesis, uint32_t replicas) {
    refuse_hopeless_size(synthesis, replicas);
    synthesise(synthesis, replicas);
    if (synthesis->result->cells_used > synthesis->result->cells_total)
        refuse_size(synthesis, replicas, "", synthesis->result->cells_used);
    if (synthesis->result->rams_used > synthesis->result->rams_total)
        refuse_memory(synthesis);
}

// As many replicas as the last synthesis says will fit.
static uint32_t replicas_that_fit(const SynthResult *last) {
    const double each =
        (double)(max_u32(last->cells_used, PORT_CELLS + 1) - PORT_CELLS) / last->replicas;
    const double room = USABLE_SHARE * last->cells_total - PORT_CELLS;
    const uint32_t by_memory = last->rams_used > 0
                                   ? last->rams_total * last->replicas / last->rams_used
                                   : SYNTH_MAX_REPLICAS;
    return max_u32(min_u32((uint32_t)fmin(room / each, SYNTH_MAX_REPLICAS), by_memory), 1);
}

static void fill_device(Synthesis *synthesis) {
    const SynthResult *result = synthesis->result;
    synthesise_or_refuse(synthesis, 1);
    if (replicas_that_fit(result) > 1)
        synthesise(synthesis, replicas_that_fit(result));
    while (replicas_that_fit(result) < result->replicas)
        synthesise(synthesis, replicas_that_fit(result));
}

static _Noreturn void refuse_unroutable(Synthesis *synthesis) {
    const SynthResult *result = synthesis->result;
    const Error cause = *synthesis->arena.error;
    const double usable = USABLE_SHARE * result->cells_total;
    if (cause.kind == ERROR_INTERRUPTED || result->cells_used <= usable)
        arena_escape(&synthesis->arena);
    arena_fail(
        &synthesis->arena, ERROR_NO_CIRCUIT,
        "the design does not fit %s: it takes %u of the %u logic cells, about %.0f more than "
        "can usually be placed; %s",
        synthesis->options->board->name, result->cells_used, result->cells_total,
        result->cells_used - usable, cause.message);
}

// With a free choice of replicas, a design that cannot be placed is tried with fewer. One that
// fails in a half-empty device has some other trouble.
static void route(Synthesis *synthesis) {
    SynthResult *result = synthesis->result;
    while (!ice40_route(&synthesis->flow, &result->fmax_mhz)) {
        const bool may_shrink = synthesis->options->replicas == 0 && result->replicas > 1;
        if (!may_shrink || synthesis->arena.error->kind == ERROR_INTERRUPTED ||
            result->cells_used < result->cells_total / 2)
            refuse_unroutable(synthesis);
        synthesise(synthesis, result->replicas - max_u32(result->replicas / 8, 1));
    }
}

// The clock is part of the design, so the design is built again with the one that it met.
static void settle_clock(Synthesis *synthesis) {
    SynthResult *result = synthesis->result;
    const double oscillator = synthesis->options->board->oscillator_mhz;
    for (int tries = 0; tries < MAX_CLOCK_TRIES; tries++) {
        const Clock best = clock_at_most(oscillator, result->fmax_mhz);
        const bool is_met = synthesis->clock.mhz <= best.mhz;
        if (is_met && (tries > 0 || synthesis->clock.mhz == best.mhz))
            return;
        synthesis->clock = best;
        if (!synthesis->options->folder)
            return;
        synthesise(synthesis, result->replicas);
        route(synthesis);
    }
    arena_fail(&synthesis->arena, ERROR_FAILED, "the design met none of the clocks tried");
}

double synth_projected_rate(const SynthResult *result) {
    return result->replicas * result->clock_mhz * 1e6;
}

json_t *synth_result_json(const char *board, const SynthResult *result) {
    return json_pack("{s:s, s:i, s:f, s:f, s:i, s:i, s:i, s:i, s:f}", "board", board, //
                     "replicas", result->replicas,                                    //
                     "fmax_mhz", result->fmax_mhz,                                    //
                     "clock_mhz", result->clock_mhz,                                  //
                     "cells_used", result->cells_used,                                //
                     "cells_total", result->cells_total,                              //
                     "rams_used", result->rams_used,                                  //
                     "rams_total", result->rams_total,                                //
                     "projected_steps_per_second", synth_projected_rate(result));
}

static void build(void *context) {
    Synthesis *synthesis = context;
    const SynthOptions *options = synthesis->options;
    synthesis->clock = clock_at_most(options->board->oscillator_mhz, FIRST_CLOCK_MHZ);
    if (options->replicas > 0)
        synthesise_or_refuse(synthesis, options->replicas);
    else
        fill_device(synthesis);
    route(synthesis);
    settle_clock(synthesis);
    synthesis->result->clock_mhz = synthesis->clock.mhz;
    if (options->folder) {
        ice40_pack(&synthesis->flow);
        publish_build(&synthesis->flow, options->folder, synthesis->result);
    }
}

bool synth_build(const Model *model, const SynthOptions *options, const Monitor *monitor,
                 SynthResult *result, Error *error) {
    *result =
        (SynthResult){.cells_total = options->board->cells, .rams_total = options->board->rams};
    if (!ice40_find_tools(error))
        return false;
    Circuit *circuit = circuit_lower(model, error);
    Synthesis synthesis = {.options = options, .result = result};
    Path scratch = {""};
    synthesis.flow = (Flow){&synthesis.arena, options->board, circuit,      options->rng,
                            monitor,          scratch.text,   .replicas = 0};
    // Working within the folder shows at once whether it can be written, and lets files be renamed.
    const bool done = circuit && (!options->folder || folder_make(options->folder, 0777, error)) &&
                      folder_make_scratch(&scratch, options->folder, error) &&
                      arena_try(&synthesis.arena, error, build, &synthesis);
    folder_remove(&scratch);
    arena_free(&synthesis.arena);
    circuit_free(circuit);
    return done;
}
