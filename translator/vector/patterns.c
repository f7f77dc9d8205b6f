#include "translator/vector/patterns.h"

#include "support/bits.h"
#include "support/pool.h"
#include "translator/vector/cuts.h"
#include "translator/vector/gates.h"

#include <stdlib.h>

// Long pieces keep more values in registers. What they leave is cut shorter, and so repeats more.
static const uint32_t PIECE_LENGTHS[] = {128, 48, 16, 6};

typedef struct {
    uint32_t first; // positions
    uint32_t end;
    uint32_t kind; // the same for pieces that make the same pattern
} Piece;

typedef LIST(Piece) Pieces;

typedef struct {
    uint32_t piece_count;
    uint32_t pattern; // or NO_ID
} Kind;

// What a gate of the circuit became in the draft.
typedef struct {
    uint32_t draft_number;
    uint32_t gate;
} Copy;

typedef struct {
    Arena *arena; // of the result
    Arena *scratch;
    const KernelPlan *plan;
    uint32_t least_uses;
    Patterns found;
    Cuts cuts;
    uint32_t *last_readers; // of each gate
    Map kind_numbers;
    LIST(Kind) kinds;

    // The piece last looked at, as a pattern.
    LIST(KernelGate) draft;
    IdList draft_places;
    uint32_t draft_number;
    Copy *copies;
} Finder;

static uint32_t add_gate(Finder *finder, GateOp op, uint32_t a, uint32_t b) {
    LIST_PUSH(finder->scratch, finder->draft, ((KernelGate){op, a, b}));
    return finder->draft.count - 1;
}

static uint32_t add_place(Finder *finder, uint32_t gate) {
    LIST_PUSH(finder->scratch, finder->draft_places, gate);
    return finder->draft_places.count - 1;
}

static uint32_t copy_operand(Finder *finder, uint32_t index) {
    Copy *copy = &finder->copies[index];
    if (copy->draft_number == finder->draft_number)
        return copy->gate;
    const GateOp own = finder->plan->gates[index].op;
    const uint32_t place = own == GATE_ZERO ? 0 : add_place(finder, index);
    const uint32_t gate = add_gate(finder, gate_is_input(own) ? own : GATE_WIRE, place, 0);
    *copy = (Copy){finder->draft_number, gate};
    return gate;
}

static void copy_gate(Finder *finder, uint32_t index, uint32_t last) {
    const KernelGate *gate = &finder->plan->gates[index];
    const uint32_t a = copy_operand(finder, gate->a);
    if (!gate_is_logic(gate->op)) {
        add_gate(finder, gate->op, a, add_place(finder, index));
        return;
    }
    const uint32_t b = gate->op == GATE_NOT ? 0 : copy_operand(finder, gate->b);
    const uint32_t copy = add_gate(finder, gate->op, a, b);
    finder->copies[index] = (Copy){finder->draft_number, copy};
    if (finder->last_readers[index] > last)
        add_gate(finder, GATE_SET_WIRE, copy, add_place(finder, index));
}

static void make_draft(Finder *finder, Piece piece) {
    const uint32_t *order = finder->cuts.order.items;
    finder->draft.count = finder->draft_places.count = 0;
    finder->draft_number++;
    for (uint32_t position = piece.first; position < piece.end; position++)
        copy_gate(finder, order[position], order[piece.end - 1]);
}

static uint32_t count_kind(Finder *finder, Piece piece) {
    make_draft(finder, piece);
    const uint32_t kind = map_add(&finder->kind_numbers, finder->draft.items,
                                  finder->draft.count * sizeof(KernelGate), finder->kinds.count);
    if (kind == finder->kinds.count)
        LIST_PUSH(finder->scratch, finder->kinds, ((Kind){0, NO_ID}));
    finder->kinds.items[kind].piece_count++;
    return kind;
}

static uint32_t keep_draft(Finder *finder) {
    Pattern pattern = {.place_count = finder->draft_places.count};
    for (uint32_t i = 0; i < finder->draft.count; i++)
        LIST_PUSH(finder->arena, pattern.gates, finder->draft.items[i]);
    LIST_PUSH(finder->arena, finder->found.patterns, pattern);
    return finder->found.patterns.count - 1;
}

static void add_use(Finder *finder, Piece piece) {
    const uint32_t *order = finder->cuts.order.items;
    Patterns *found = &finder->found;
    Kind *kind = &finder->kinds.items[piece.kind];
    make_draft(finder, piece);
    if (kind->pattern == NO_ID)
        kind->pattern = keep_draft(finder);
    const PatternUse use = {kind->pattern, order[piece.first], order[piece.end - 1] + 1,
                            found->places.count};
    LIST_PUSH(finder->arena, found->uses, use);
    for (uint32_t i = 0; i < finder->draft_places.count; i++)
        LIST_PUSH(finder->arena, found->places, finder->draft_places.items[i]);
}

// A piece that follows the last one directly joins it.
static void add_stretch(Arena *arena, Pieces *stretches, uint32_t first, uint32_t end) {
    if (stretches->count > 0 && stretches->items[stretches->count - 1].end == first)
        stretches->items[stretches->count - 1].end = end;
    else
        LIST_PUSH(arena, *stretches, ((Piece){first, end, NO_ID}));
}

static Pieces cut_stretches(Finder *finder, const Pieces *stretches, uint32_t longest) {
    Pieces pieces = {0};
    for (uint32_t i = 0; i < stretches->count; i++) {
        const Piece stretch = stretches->items[i];
        for (Piece piece = stretch; piece.first < stretch.end; piece.first = piece.end) {
            piece.end = cuts_next(&finder->cuts, piece.first, stretch.end, longest);
            piece.kind = count_kind(finder, piece);
            LIST_PUSH(finder->scratch, pieces, piece);
        }
    }
    return pieces;
}

// Returns the stretches of those that are too rare.
static Pieces use_common_pieces(Finder *finder, const Pieces *pieces) {
    Pieces left = {0};
    for (uint32_t i = 0; i < pieces->count; i++) {
        const Piece piece = pieces->items[i];
        if (finder->kinds.items[piece.kind].piece_count >= finder->least_uses)
            add_use(finder, piece);
        else
            add_stretch(finder->scratch, &left, piece.first, piece.end);
    }
    for (uint32_t i = 0; i < pieces->count; i++) {
        Kind *kind = &finder->kinds.items[pieces->items[i].kind];
        if (kind->pattern == NO_ID)
            kind->piece_count = 0;
    }
    return left;
}

// A look-up's gates are never part of a pattern.
static Pieces stretches_between_look_ups(Finder *finder) {
    Pieces stretches = {0};
    for (uint32_t position = 0; position < finder->cuts.order.count; position++) {
        const GateOp op = finder->plan->gates[finder->cuts.order.items[position]].op;
        if (op != GATE_SET_WIRE && op != GATE_LOOK_UP && op != GATE_ENTRY)
            add_stretch(finder->scratch, &stretches, position, position + 1);
    }
    return stretches;
}

static uint32_t *find_last_readers(Arena *arena, const KernelPlan *plan) {
    uint32_t *last_readers = NEW_ARRAY(arena, uint32_t, plan->gate_count);
    for (uint32_t reader = 0; reader < plan->gate_count; reader++) {
        for (uint32_t i = 0; i < gate_operand_count(plan->gates[reader].op); i++)
            last_readers[gate_operand(&plan->gates[reader], i)] = reader;
    }
    return last_readers;
}

static void find(Arena *scratch, void *context) {
    Finder *finder = context;
    finder->scratch = scratch;
    finder->cuts = cuts_weigh(scratch, finder->plan);
    finder->last_readers = find_last_readers(scratch, finder->plan);
    finder->kind_numbers = map_make(scratch);
    finder->copies = NEW_ARRAY(scratch, Copy, finder->plan->gate_count);
    Pieces left = stretches_between_look_ups(finder);
    for (size_t i = 0; i < COUNT_OF(PIECE_LENGTHS); i++) {
        const Pieces pieces = cut_stretches(finder, &left, PIECE_LENGTHS[i]);
        left = use_common_pieces(finder, &pieces);
    }
}

static int compare_uses(const void *left, const void *right) {
    const PatternUse *a = left;
    const PatternUse *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

Patterns patterns_find(Arena *arena, const KernelPlan *plan, uint32_t most_gates) {
    // If each pattern stands for so many times its own gates, together they cannot be too many.
    const uint32_t least_uses = max_u32(2, (plan->gate_count + most_gates - 1) / most_gates);
    Finder finder = {.arena = arena, .plan = plan, .least_uses = least_uses};
    arena_with_scratch(arena, find, &finder);
    if (finder.found.uses.count > 0)
        qsort(finder.found.uses.items, finder.found.uses.count, sizeof(PatternUse), compare_uses);
    return finder.found;
}
