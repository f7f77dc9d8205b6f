#include "models/markov/solve/graph.h"

#include <math.h>

void workshop_report(Workshop shop, const char *activity, double fraction) {
    arena_require(shop.arena,
                  !monitor_stopped(shop.monitor) || error_interrupted(shop.arena->error));
    monitor_progress(shop.monitor, activity, fraction);
}

Graph graph_with_room(Arena *arena, uint32_t states, size_t edges) {
    return (Graph){0, NEW_ARRAY(arena, uint32_t, (size_t)states + 2),
                   NEW_ARRAY(arena, uint32_t, edges), NEW_ARRAY(arena, double, edges)};
}

Graph graph_reverse(Arena *arena, const Graph *graph) {
    Graph reversed = graph_with_room(arena, graph->count, graph_edges(graph));
    reversed.count = graph->count;
    for (uint32_t edge = 0; edge < graph_edges(graph); edge++)
        reversed.starts[graph->ends[edge] + 2]++;
    for (uint32_t i = 0; i < graph->count; i++)
        reversed.starts[i + 2] += reversed.starts[i + 1];
    for (uint32_t i = 0; i < graph->count; i++) {
        for (uint32_t edge = graph->starts[i]; edge < graph->starts[i + 1]; edge++) {
            const uint32_t at = reversed.starts[graph->ends[edge] + 1]++;
            reversed.ends[at] = i;
            reversed.rates[at] = graph->rates[edge];
        }
    }
    return reversed;
}

double *graph_totals(Arena *arena, const Graph *graph) {
    double *totals = NEW_ARRAY(arena, double, graph->count);
    for (uint32_t i = 0; i < graph->count; i++) {
        for (uint32_t edge = graph->starts[i]; edge < graph->starts[i + 1]; edge++)
            totals[i] += graph->rates[edge];
    }
    return totals;
}

Bracket bracket_of(double value, Accuracy accuracy) {
    const double error = value * accuracy.relative + accuracy.absolute;
    return (Bracket){value, fmax(value - error, 0), value + error};
}

void graph_copy_row(Graph *copy, const Graph *graph, uint32_t state, const uint32_t *numbers) {
    for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++)
        graph_add_edge(copy, numbers[graph->ends[edge]], graph->rates[edge]);
    graph_end_row(copy);
}

size_t graph_edges_from(const Graph *graph, const IdList *states) {
    size_t edges = 0;
    for (uint32_t i = 0; i < states->count; i++)
        edges += graph->starts[states->items[i] + 1] - graph->starts[states->items[i]];
    return edges;
}

void graph_spread(Arena *arena, const Graph *graph, const bool *is_open, bool *is_marked) {
    uint32_t *pending = NEW_ARRAY(arena, uint32_t, graph->count);
    uint32_t count = 0;
    for (uint32_t state = 0; state < graph->count; state++) {
        if (is_marked[state])
            pending[count++] = state;
    }
    while (count > 0) {
        const uint32_t state = pending[--count];
        for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
            const uint32_t end = graph->ends[edge];
            if (is_marked[end] || (is_open && !is_open[end]))
                continue;
            is_marked[end] = true;
            pending[count++] = end;
        }
    }
}
