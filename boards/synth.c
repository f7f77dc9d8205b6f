#include "boards/synth.h"

#include "boards/fit.h"
#include "boards/publish.h"
#include "support/bits.h"

typedef struct {
    Arena *arena;
    const SynthOptions *options;
    Build *build;
    BoardDesign design;
    const char *working;
    Flow flow;
} Synthesis;

static const Circuit *lower(const Synthesis *synthesis) {
    Arena *arena = synthesis->arena;
    const SynthOptions *options = synthesis->options;
    Build *build = synthesis->build;
    const Circuit *circuit = circuit_lower_into(arena, build->model, NULL);
    fit_check_size(arena, options->board, circuit, options->rng, max_u32(options->replicas, 1),
                   options->boards);
    if (options->tunables.count == 0)
        return circuit;
    Tuning *tuning = NEW(arena, Tuning);
    build->tunables =
        tunables_find(arena, build->model, &build->request, &options->tunables, tuning);
    return circuit_lower_into(arena, build->model, tuning);
}

static void build_chips(void *context) {
    Synthesis *synthesis = context;
    Arena *arena = synthesis->arena;
    Build *build = synthesis->build;
    Flow *flow = &synthesis->flow;
    for (uint32_t i = 0; i < build->chips.count; i++) {
        flow->folder = build_chip_folder(arena, build, synthesis->working, i);
        arena_require(arena, folder_make(flow->folder, 0777, arena->error));
        build->chips.items[i] = fit_piece(flow, &synthesis->design, i);
        flow_pack(flow);
    }
}

static void describe_design(Arena *arena, const BoardDesign *design, Build *build) {
    build->design = board_design_id(design);
    build->replicas = design->replicas;
    build->counter_words = board_design_counter_words(design);
    build->laps = design->split.pieces[0].lap_count;
    build->crossing_bits = design->split.crossing_bits;
    for (uint32_t i = 0; i < build->model->counters.count; i++)
        LIST_PUSH(arena, build->counter_bits, verilog_staged_counter_width(design->circuit, i));
}

// More replicas would only share the ring's wires, so a split design has one unless it is told.
const Build *synth_build(Arena *arena, const Model *model, const ModelRequest *request,
                         const SynthOptions *options, const Monitor *monitor) {
    const Board *board = options->board;
    Build *build = NEW(arena, Build);
    *build = (Build){
        options->folder,
        board,
        .rng = options->rng,
        .request = request_with_texts(arena, model, *request),
        .model = model,
        .chips = {NEW_ARRAY(arena, Chip, options->boards), options->boards, options->boards}};
    Synthesis synthesis = {arena, options, .build = build};
    if (options->boards > 1 && !board->pins[PIN_RING_OUT_0])
        arena_fail(arena, ERROR_USAGE, "--split needs pins, and board '%s' has no 'ring'",
                   board->name);
    synthesis.design = board_design(arena, board, lower(&synthesis), options->rng, options->boards);
    synthesis.design.replicas = max_u32(options->replicas, options->boards > 1);
    publish_check(arena, build);
    // Working within the folder shows at once whether it can be written, and lets files be renamed.
    folder_make_for_output(arena, options->folder);
    synthesis.working = folder_own_scratch(arena, options->folder);
    synthesis.flow = flow_start(arena, board, synthesis.working, monitor);

    if (!arena_try(arena, arena->error, build_chips, &synthesis)) {
        if (!options->keeps_no_logs && arena->error->kind != ERROR_INTERRUPTED)
            publish_logs(arena, synthesis.flow.folder, options->folder, arena->error);
        arena_escape(arena);
    }
    describe_design(arena, &synthesis.design, build);
    publish_build(arena, build, synthesis.working);
    return build;
}
