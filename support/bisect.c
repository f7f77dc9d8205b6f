#include "support/bisect.h"

idx_t *bisect(Arena *arena, const Bisection *graph, const uint32_t shares[2]) {
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_NCUTS] = graph->tries;
    options[METIS_OPTION_UFACTOR] = graph->imbalance_per_mille;
    const real_t first_share = (real_t)shares[0] / (real_t)(shares[0] + shares[1]);
    real_t targets[] = {first_share, 1 - first_share};
    idx_t count = (idx_t)graph->count;
    idx_t constraints = 1;
    idx_t halves = 2;
    idx_t cut = 0;
    idx_t *sides = NEW_ARRAY(arena, idx_t, graph->count);
    if (METIS_PartGraphRecursive(&count, &constraints, graph->starts, graph->neighbours,
                                 graph->vertex_weights, NULL, graph->edge_weights, &halves, targets,
                                 NULL, options, &cut, sides) != METIS_OK)
        arena_fail(arena, ERROR_FAILED, "METIS could not divide a graph of %u nodes", graph->count);
    return sides;
}
