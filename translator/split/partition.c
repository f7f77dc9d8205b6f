#include "translator/split/partition.h"

#include "support/bisect.h"

enum { TRIES = 16, IMBALANCE_PER_MILLE = 100 };

typedef struct {
    uint32_t from;
    uint32_t to;
    uint32_t bits;
} Edge;

typedef struct {
    Arena *arena;
    const Units *units;
    Pool edges; // in both directions
    uint32_t *pieces;
} Partition;

// The units of the pieces that are being divided, as METIS wants them.
typedef struct {
    IdList members;
    idx_t *weights;
    idx_t *starts;
    idx_t *neighbours;
    idx_t *bits;
} Graph;

static void add_edge(Partition *partition, uint32_t from, uint32_t to, uint32_t bits) {
    const Edge edge = {from, to, 0};
    const uint32_t index = pool_intern(&partition->edges, &edge);
    ((Edge *)partition->edges.items)[index].bits += bits;
}

static void link_members(const Partition *partition, uint32_t piece, const idx_t *positions,
                         Graph *graph) {
    const Edge *edges = (const Edge *)partition->edges.items;
    IdList *own = NEW_ARRAY(partition->arena, IdList, graph->members.count);
    for (uint32_t i = 0; i < partition->edges.count; i++) {
        if (partition->pieces[edges[i].from] == piece && partition->pieces[edges[i].to] == piece)
            LIST_PUSH(partition->arena, own[positions[edges[i].from]], i);
    }
    idx_t filled = 0;
    for (uint32_t i = 0; i < graph->members.count; i++) {
        for (uint32_t j = 0; j < own[i].count; j++, filled++) {
            graph->neighbours[filled] = positions[edges[own[i].items[j]].to];
            graph->bits[filled] = (idx_t)edges[own[i].items[j]].bits;
        }
        graph->starts[i + 1] = filled;
    }
}

static Graph graph_of(const Partition *partition, uint32_t piece) {
    Arena *arena = partition->arena;
    const uint32_t count = partition->units->list.count;
    idx_t *positions = NEW_ARRAY(arena, idx_t, count);
    Graph graph = {.weights = NEW_ARRAY(arena, idx_t, count),
                   .starts = NEW_ARRAY(arena, idx_t, count + 1),
                   .neighbours = NEW_ARRAY(arena, idx_t, partition->edges.count),
                   .bits = NEW_ARRAY(arena, idx_t, partition->edges.count)};
    for (uint32_t unit = 0; unit < count; unit++) {
        if (partition->pieces[unit] != piece)
            continue;
        positions[unit] = (idx_t)graph.members.count;
        graph.weights[graph.members.count] = (idx_t)partition->units->list.items[unit].weight;
        LIST_PUSH(arena, graph.members, unit);
    }
    link_members(partition, piece, positions, &graph);
    return graph;
}

// Moves the lightest named units over until the side has one for each of its pieces.
static void top_up(const Units *units, const Graph *graph, idx_t *sides, idx_t side,
                   uint32_t needed) {
    for (;;) {
        uint32_t named = 0;
        uint32_t lightest = NO_ID;
        for (uint32_t i = 0; i < graph->members.count; i++) {
            if (!units->list.items[graph->members.items[i]].name)
                continue;
            if (sides[i] == side)
                named++;
            else if (lightest == NO_ID || graph->weights[i] < graph->weights[lightest])
                lightest = i;
        }
        if (named >= needed || lightest == NO_ID)
            return;
        sides[lightest] = side;
    }
}

// Spreads the units of piece `first` over so many pieces from it on.
static void divide(Partition *partition, uint32_t first, uint32_t count) {
    if (count == 1)
        return;
    const uint32_t counts[] = {count / 2, count - count / 2};
    const Graph graph = graph_of(partition, first);
    const Bisection bisection = {graph.members.count, graph.starts, graph.neighbours,
                                 graph.weights,       graph.bits,   TRIES,
                                 IMBALANCE_PER_MILLE};
    idx_t *sides = bisect(partition->arena, &bisection, counts);
    top_up(partition->units, &graph, sides, 0, counts[0]);
    top_up(partition->units, &graph, sides, 1, counts[1]);
    for (uint32_t i = 0; i < graph.members.count; i++)
        partition->pieces[graph.members.items[i]] = sides[i] == 0 ? first : first + counts[0];
    divide(partition, first, counts[0]);
    divide(partition, first + counts[0], counts[1]);
}

static void check_enough(Arena *arena, const Units *units, uint32_t piece_count) {
    uint32_t named = 0;
    for (uint32_t i = 0; i < units->list.count; i++)
        named += units->list.items[i].name != NULL;
    if (named < piece_count) {
        arena_fail(
            arena, ERROR_NO_CIRCUIT,
            "the model cannot be split over %u boards: each needs an element, a source, or a "
            "queue with its servers, and the model has %u of those",
            piece_count, named);
    }
}

uint32_t *partition_units(Arena *arena, const Circuit *circuit, const Units *units,
                          uint32_t piece_count) {
    check_enough(arena, units, piece_count);
    Partition partition = {arena, units, pool_make(arena, sizeof(Edge), offsetof(Edge, bits)),
                           NEW_ARRAY(arena, uint32_t, units->list.count)};
    for (uint32_t i = 0; i < units->reads.count; i++) {
        const Read read = units->reads.items[i];
        const uint32_t bits = node_at(circuit, read.node)->width;
        add_edge(&partition, units->of_nodes[read.node], read.reader, bits);
        add_edge(&partition, read.reader, units->of_nodes[read.node], bits);
    }
    divide(&partition, 0, piece_count);
    return partition.pieces;
}
