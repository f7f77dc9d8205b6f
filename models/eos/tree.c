#include "models/eos/tree.h"

#include "models/eos/instruction.h"
#include "models/pdes/mapping.h"

#include <stdlib.h>
#include <string.h>

Tree tree_parse(Arena *arena, const char *text) {
    Tree tree = {.processors = 1};
    const char *at = text;
    do {
        const size_t digits = strspn(at, "0123456789");
        const unsigned long fan_out = digits > 0 ? strtoul(at, NULL, 10) : 0;
        at += digits;
        if (fan_out < 1 || fan_out > MICRO_MOST_CHILDREN || !strchr("xX", *at))
            arena_fail(
                arena, ERROR_USAGE,
                "--tree takes the fan-out of each level, from 1 to %d, as in 4 or 2x8, not '%s'",
                MICRO_MOST_CHILDREN, text);
        tree.processors *= (uint32_t)fan_out;
        if (tree.levels == TREE_MOST_LEVELS || tree.processors > TREE_MOST_PROCESSORS)
            arena_fail(arena, ERROR_USAGE,
                       "a tree has at most %d levels and %d processing processors",
                       TREE_MOST_LEVELS, TREE_MOST_PROCESSORS);
        tree.fan_outs[tree.levels++] = (uint32_t)fan_out;
    } while (*at++);
    return tree;
}

typedef struct {
    Arena *arena;
    const Tree *tree;
    const TaicoModel *model;
    const uint32_t *nesting;
    uint32_t *owners;
} Placer;

static bool spans_sets(const Placer *placer, Portion portion) {
    for (uint32_t i = 2; placer->nesting && i < portion.count; i++) {
        if (placer->nesting[portion.members[i]] != placer->nesting[portion.members[1]])
            return true;
    }
    return false;
}

// The members that go to the lower half. To keep sets whole, the smaller half may grow or shrink by
// a third.
static uint32_t cut_between_sets(const Placer *placer, Portion portion) {
    const uint32_t even = (uint32_t)((uint64_t)portion.count * (portion.parts / 2) / portion.parts);
    uint32_t best = even;
    for (uint32_t distance = 1; distance <= (even + 1) / 3; distance++) {
        const uint32_t cuts[] = {even + distance, even - distance};
        for (size_t i = 0; i < COUNT_OF(cuts); i++) {
            if (placer->nesting[portion.members[cuts[i]]] < placer->nesting[portion.members[best]])
                best = cuts[i];
        }
    }
    return best;
}

static void place(const Placer *placer, Portion portion, uint32_t level);

static void place_by_sets(const Placer *placer, Portion portion, uint32_t level) {
    const Portion lower = {portion.members, cut_between_sets(placer, portion), portion.first,
                           portion.parts / 2, portion.stride};
    const Portion upper = {portion.members + lower.count, portion.count - lower.count,
                           portion.first + lower.parts * portion.stride,
                           portion.parts - lower.parts, portion.stride};
    for (uint32_t i = 0; i < upper.count; i++)
        placer->owners[upper.members[i]] = upper.first;
    place(placer, lower, level);
    place(placer, upper, level);
}

static void place_by_links(const Placer *placer, Portion portion, uint32_t level) {
    map_members(placer->arena, placer->model, portion, placer->owners);
    for (uint32_t at = 0; at < portion.count;) {
        Portion part = {portion.members + at, 0, placer->owners[portion.members[at]], 1,
                        portion.stride};
        for (; at < portion.count && placer->owners[portion.members[at]] == part.first; at++)
            part.count++;
        place(placer, part, level);
    }
}

static void place(const Placer *placer, Portion portion, uint32_t level) {
    if (portion.parts > 1) {
        (spans_sets(placer, portion) ? place_by_sets : place_by_links)(placer, portion, level);
    } else if (level < placer->tree->levels) {
        portion.parts = placer->tree->fan_outs[level];
        portion.stride /= portion.parts;
        place(placer, portion, level + 1);
    }
}

Placement tree_place(Arena *arena, const Tree *tree, const TaicoModel *model,
                     const uint32_t *nesting) {
    const uint32_t count = process_count(model);
    const Placement placement = {NEW_ARRAY(arena, uint32_t, count),
                                 NEW_ARRAY(arena, uint32_t, count),
                                 NEW_ARRAY(arena, IdList, tree->processors)};
    const Portion all = {NEW_ARRAY(arena, TaicoId, count), count, 0, 1, tree->processors};
    for (TaicoId id = 0; id < count; id++)
        all.members[id] = id;
    place(&(Placer){arena, tree, model, nesting, placement.owners}, all, 0);
    for (TaicoId id = 0; id < count; id++) {
        IdList *nodes = &placement.nodes[placement.owners[id]];
        if (nodes->count == TREE_MOST_NODES_OF_ONE)
            arena_fail(arena, ERROR_USAGE, "a processing processor takes at most %d nodes",
                       TREE_MOST_NODES_OF_ONE);
        placement.numbers[id] = nodes->count;
        LIST_PUSH(arena, *nodes, id);
    }
    return placement;
}
