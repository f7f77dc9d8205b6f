#include "models/nsim/placement.h"
#include "tests/fuzz/fuzz.h"

#include <assert.h>

void attempt(const Input *input) {
    static const char *const SHAPES[] = {"torus:4x3x2", "mesh:9", "fattree:4,2"};
    Arena *arena = input->arena;
    const Topology topology =
        topology_parse(arena, span_of_option(arena, "", SHAPES[input->size % COUNT_OF(SHAPES)]));
    const Placement placement = placement_load(
        arena, &topology, file_of(arena, "map", input->bytes, input->size), input->size % 2);
    for (uint32_t rank = 0; rank < placement.ranks; rank++)
        assert(placement.rank_on[placement.node_of[rank]] == rank);
}
