#include "models/nsim/placement.h"

#include "support/bits.h"

#include <string.h>

static uint32_t *none_for_each(Arena *arena, uint32_t count) {
    return memset(NEW_ARRAY(arena, uint32_t, count), 0xFF, count * sizeof(uint32_t));
}

static void place(Placement *placement, uint32_t rank, uint32_t node) {
    placement->node_of[rank] = node;
    placement->rank_on[node] = rank;
    placement->ranks = max_u32(placement->ranks, rank + 1);
}

static void read_line(Arena *arena, const Topology *topology, Span line, Placement *placement) {
    const Span word = span_take(&line, ",;:=");
    uint32_t rank = 0;
    if (!span_number(word, topology->nodes, &rank))
        span_fail(arena, word, "a line starts with a rank from 0 to %u, not '%s'",
                  topology->nodes - 1, span_text(arena, word));
    if (line.length == 0)
        span_fail(arena, word, "rank %u needs a node after it", rank);
    const uint32_t node = topology_parse_place(arena, topology, line, "node");
    if (placement->node_of[rank] != NO_ID)
        span_fail(arena, word, "rank %u is on node %u already", rank, placement->node_of[rank]);
    if (placement->rank_on[node] != NO_ID)
        span_fail(arena, line, "node %u has rank %u already, and only one CPU", node,
                  placement->rank_on[node]);
    place(placement, rank, node);
}

// As a spreadsheet would have above its columns. Their order is fixed.
static bool is_heading(Arena *arena, Span line) {
    Span rest = line;
    if (strcasecmp(span_text(arena, span_take(&rest, ",;")), "rank") != 0)
        return false;
    for (const char *axis = NET_AXES; rest.length > 0; axis += *axis != '\0') {
        const char *name = span_text(arena, span_take(&rest, ",;"));
        if (strcasecmp(name, "node") != 0 && strcasecmp(name, (char[]){*axis, '\0'}) != 0)
            span_fail(arena, line, "a map's columns are rank and node, or rank, x, y and so on");
    }
    return true;
}

static void read_map(Arena *arena, const Topology *topology, const char *map, uint32_t ranks,
                     Placement *placement) {
    const Source *source = source_read(arena, map);
    Span line;
    for (uint32_t offset = 0; line_next(arena, source, &offset, &line);) {
        if (placement->ranks > 0 || !is_heading(arena, line))
            read_line(arena, topology, line, placement);
    }
    ranks = ranks > 0 ? ranks : max_u32(placement->ranks, 1);
    for (uint32_t rank = 0; rank < max_u32(ranks, placement->ranks); rank++) {
        const uint32_t node = placement->node_of[rank];
        if (rank < ranks && node == NO_ID)
            arena_fail(arena, ERROR_FAILED, "the map %s has no line for rank %u", map, rank);
        if (rank >= ranks && node != NO_ID)
            placement->rank_on[node] = NO_ID;
    }
    placement->ranks = ranks;
}

Placement placement_load(Arena *arena, const Topology *topology, const char *map, uint32_t ranks) {
    Placement placement = {0, none_for_each(arena, topology->nodes),
                           none_for_each(arena, topology->nodes)};
    if (ranks > topology->nodes)
        arena_fail(arena, ERROR_USAGE, "--ranks is %u, but %s has only %u nodes, with one CPU each",
                   ranks, topology_name(arena, topology), topology->nodes);
    if (map)
        read_map(arena, topology, map, ranks, &placement);
    for (uint32_t rank = 0; !map && rank < (ranks > 0 ? ranks : topology->nodes); rank++)
        place(&placement, rank, rank);
    return placement;
}
