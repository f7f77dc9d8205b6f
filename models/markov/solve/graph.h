// The transitions of a chain, row by row. Its numerical methods only add, multiply and divide
// positive numbers, so a tiny probability is as exact, relative to itself, as a large one.
#ifndef TAICO_MODELS_MARKOV_SOLVE_GRAPH_H
#define TAICO_MODELS_MARKOV_SOLVE_GRAPH_H

#include "support/arena.h"
#include "support/monitor.h"

// No edge leads from a state to itself. Two may join the same states.
typedef struct {
    uint32_t count;
    uint32_t *starts; // of each row, and then where the last ends
    uint32_t *ends;   // the state at the other end of each edge
    double *rates;
} Graph;

// A number lies within relative * number + absolute of what was found.
typedef struct {
    double relative;
    double absolute;
} Accuracy;

typedef struct {
    double value;
    double low;
    double high;
} Bracket;

// What long numerical work needs. It fails through the arena, as when it is asked to stop.
typedef struct {
    Arena *arena;
    const Monitor *monitor;
} Workshop;

void workshop_report(Workshop shop, const char *activity, double fraction);

static inline uint32_t graph_edges(const Graph *graph) {
    return graph->starts[graph->count];
}

// With no rows so far.
Graph graph_with_room(Arena *arena, uint32_t states, size_t edges);

// Both add to the graph's last row, or end it and start another.
static inline void graph_add_edge(Graph *graph, uint32_t end, double rate) {
    const uint32_t at = graph->starts[graph->count + 1]++;
    graph->ends[at] = end;
    graph->rates[at] = rate;
}

static inline void graph_end_row(Graph *graph) {
    graph->count++;
    graph->starts[graph->count + 1] = graph->starts[graph->count];
}

// Adds a state's row, with the ends numbered anew.
void graph_copy_row(Graph *copy, const Graph *graph, uint32_t state, const uint32_t *numbers);

size_t graph_edges_from(const Graph *graph, const IdList *states);

// Marks all that the marked states lead to, through those that are open; through any with NULL.
void graph_spread(Arena *arena, const Graph *graph, const bool *is_open, bool *is_marked);

// Each row has the edges that come into the state.
Graph graph_reverse(Arena *arena, const Graph *graph);

// The sum of each row.
double *graph_totals(Arena *arena, const Graph *graph);

Bracket bracket_of(double value, Accuracy accuracy);

#endif
