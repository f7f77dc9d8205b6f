#include "boards/fit.h"

#include "boards/frame.h"
#include "support/bits.h"

#include <math.h>
#include <stdio.h>

enum {
    LINK_CELLS = 350, // roughly what the host link takes, of logic and of flip-flops
    STREAM_FLIP_FLOPS = 89,
    OUTPUT_STAGE_FLIP_FLOPS = 32,
    COUNTER_FLIP_FLOPS = 4, // at least, in a bank
    MAX_CLOCK_TRIES = 4,
    MAX_SEEDS = 3,
};

typedef struct {
    Flow *flow;
    BoardDesign *design;
    uint32_t piece;
    bool is_free; // to choose the replicas
    Clock clock;
    Footprint footprint;
    double fmax_mhz;
    uint32_t seed; // of the placer
    uint32_t failures;
} Fitting;

static const char *count_replicas(Arena *arena, uint32_t replicas) {
    return arena_printf(arena, "%u replica%s", replicas, replicas == 1 ? "" : "s");
}

static _Noreturn void refuse_size(Arena *arena, const Board *board, uint32_t replicas,
                                  const char *how_exact, double needed, const char *resource,
                                  double available) {
    arena_fail(
        arena, ERROR_NO_CIRCUIT,
        "the design does not fit %s: with %s it needs %s%.0f %s of the %.0f there are, which "
        "is %.0f too many; use %s",
        board->name, count_replicas(arena, replicas), how_exact, needed, resource, available,
        needed - available,
        replicas > 1 ? "fewer --replicas"
                     : "a larger board, --split over more boards, or fewer measures");
}

void fit_check_size(Arena *arena, const Board *board, const Circuit *circuit, Rng rng,
                    uint32_t replicas, uint32_t piece_count) {
    const double per_stream = STREAM_FLIP_FLOPS + (rng == RNG_MIXED ? OUTPUT_STAGE_FLIP_FLOPS : 0);
    double flip_flops = per_stream * circuit->model->stream_keys.count +
                        (double)COUNTER_FLIP_FLOPS * circuit->model->counters.count;
    for (uint32_t i = 0; i < circuit->registers.count; i++)
        flip_flops += circuit->registers.items[i].width;
    const double available = (double)board->cells * piece_count;
    if (flip_flops * replicas > available) {
        refuse_size(arena, board, replicas, "at least ", flip_flops * replicas,
                    RESOURCE_NAMES[RESOURCE_CELLS], available);
    }
}

static FileSet sources_of(const Fitting *fitting) {
    return sources_write(fitting->flow->arena, fitting->design, fitting->piece, &fitting->clock);
}

static void synthesise(Fitting *fitting, uint32_t replicas) {
    Flow *flow = fitting->flow;
    const uint32_t pieces = fitting->design->split.count;
    fitting->design->replicas = replicas;
    flow->subject = pieces > 1
                        ? arena_printf(flow->arena, "board %u of %u", fitting->piece + 1, pieces)
                        : count_replicas(flow->arena, replicas);
    const FileSet sources = sources_of(fitting);
    fitting->footprint = flow_synthesise(flow, &sources);
}

static void synthesise_or_refuse(Fitting *fitting, uint32_t replicas) {
    const Footprint *footprint = &fitting->footprint;
    synthesise(fitting, replicas);
    for (Resource i = 0; i < RESOURCE_COUNT; i++) {
        if (footprint->used[i] > footprint->available[i]) {
            refuse_size(fitting->flow->arena, fitting->flow->board, replicas, "",
                        footprint->used[i], RESOURCE_NAMES[i], footprint->available[i]);
        }
    }
}

static double usable(const Fitting *fitting, Resource resource) {
    const Family *family = fitting->flow->board->family;
    return family->usable_shares[resource] * fitting->footprint.available[resource];
}

// As many as the last synthesis says will fit.
static uint32_t replicas_that_fit(const Fitting *fitting) {
    const Family *family = fitting->flow->board->family;
    const double settings = 32.0 * circuit_setting_words(fitting->design->circuit);
    double most = 1U << LINK_REPLICA_BITS;
    for (Resource i = 0; i < RESOURCE_COUNT; i++) {
        const double used = fitting->footprint.used[i];
        const double shared = i == RESOURCE_RAMS ? 0 : fmin(LINK_CELLS + settings, 0.9 * used);
        if (used > 0)
            most = fmin(most, (usable(fitting, i) - shared) * fitting->design->replicas /
                                  (used - shared));
    }
    if (family->many_replicas > 0 && most > family->many_replicas)
        most = fmax(family->many_replicas, most * family->share_of_many);
    return (uint32_t)fmax(most, 1);
}

// One replica tells the size of many only roughly, so the estimate is made again from more.
static void fill_device(Fitting *fitting) {
    synthesise_or_refuse(fitting, 1);
    for (int round = 0; round < 2 && replicas_that_fit(fitting) > fitting->design->replicas;
         round++)
        synthesise(fitting, replicas_that_fit(fitting));
    while (replicas_that_fit(fitting) < fitting->design->replicas)
        synthesise(fitting, replicas_that_fit(fitting));
}

static double fullness(const Fitting *fitting) {
    const uint32_t *used = fitting->footprint.used;
    return fmax(used[RESOURCE_CELLS] / usable(fitting, RESOURCE_CELLS),
                used[RESOURCE_FLIP_FLOPS] / usable(fitting, RESOURCE_FLIP_FLOPS));
}

static _Noreturn void refuse_unroutable(const Fitting *fitting) {
    const Flow *flow = fitting->flow;
    const Error cause = *flow->arena->error;
    if (fullness(fitting) <= 1)
        arena_escape(flow->arena);
    arena_fail(flow->arena, ERROR_NO_CIRCUIT,
               "the design does not fit %s: it takes %u of the %u logic cells, about %.0f%% more "
               "than can usually be placed; %s",
               flow->board->name, fitting->footprint.used[RESOURCE_CELLS], flow->board->cells,
               100 * (fullness(fitting) - 1), cause.message);
}

static void keep_failed_log(Fitting *fitting) {
    Arena *arena = fitting->flow->arena;
    const char *log = path_in(arena, fitting->flow->folder, "nextpnr.log");
    const char *name = arena_printf(arena, "nextpnr-failure-%u.log", ++fitting->failures);
    rename(log, path_in(arena, fitting->flow->folder, name));
}

// A design that cannot be placed is tried with fewer replicas, or else from other random starts.
// One that fails in a half-empty device has some other trouble.
static void route(Fitting *fitting) {
    while (!flow_route(fitting->flow, fitting->seed, &fitting->fmax_mhz)) {
        const uint32_t replicas = fitting->design->replicas;
        const bool may_shrink = fitting->is_free && replicas > 1;
        if (fitting->flow->arena->error->kind == ERROR_INTERRUPTED)
            arena_escape(fitting->flow->arena);
        if (fullness(fitting) < 0.5 || (!may_shrink && fitting->seed == MAX_SEEDS))
            refuse_unroutable(fitting);
        keep_failed_log(fitting);
        if (may_shrink)
            synthesise(fitting, replicas - max_u32(replicas / 10, 1));
        else
            fitting->seed++;
    }
}

// Where the PLL cannot be set in place, or a divider must follow it, the design is built again.
static void settle_clock(Fitting *fitting) {
    const Flow *flow = fitting->flow;
    for (int tries = 0;; tries++) {
        const Clock routed = fitting->clock;
        const Clock best = clock_at_most(flow->board, fitting->fmax_mhz);
        if (best.mhz == 0)
            break;
        fitting->clock = best;
        if (best.halvings == routed.halvings && flow_set_pll(flow, &best))
            return;
        if (tries > 0 && routed.mhz <= best.mhz) {
            fitting->clock = routed;
            return;
        }
        if (tries == MAX_CLOCK_TRIES)
            break;
        synthesise(fitting, fitting->design->replicas);
        route(fitting);
    }
    arena_fail(flow->arena, ERROR_FAILED, "the design met none of the clocks tried");
}

Chip fit_piece(Flow *flow, BoardDesign *design, uint32_t piece) {
    Fitting fitting = {
        flow,      design,
        piece,     design->replicas == 0,
        .seed = 1, .clock = clock_at_most(flow->board, flow->board->family->aimed_mhz)};
    if (fitting.is_free)
        fill_device(&fitting);
    else
        synthesise_or_refuse(&fitting, design->replicas);
    route(&fitting);
    settle_clock(&fitting);
    const FileSet sources = sources_of(&fitting);
    arena_require(flow->arena, file_set_write(&sources, flow->folder, flow->arena->error));
    return (Chip){fitting.fmax_mhz,
                  fitting.clock.mhz,
                  fitting.footprint.used[RESOURCE_CELLS],
                  fitting.footprint.used[RESOURCE_RAMS],
                  design->split.pieces[piece].counters,
                  design->split.contents[piece]};
}
