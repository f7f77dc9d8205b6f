#include "models/pdes/mapping.h"

#include "support/bisect.h"

#include <string.h>

enum { IMBALANCE_PER_MILLE = 5, TRIES_IF_SMALL = 4, SMALL = 10000, MOST_LINKS = 1 << 29 };

// The processes that are to be spread over a range of workers.
typedef struct {
    const TaicoModel *model;
    uint32_t *owners; // `first` for the members
    uint32_t *places; // of each member in the list
    uint32_t *members;
    uint32_t count;
    uint32_t first;
    uint32_t stride;    // between the numbers of two workers
    uint32_t shares[2]; // the workers of either half
    uint32_t lower;     // the members that go to the first half
} Division;

// METIS wants each pair once from either end, whichever ways it is linked. Without `neighbours`
// it only counts.
static void list_edges(const Division *division, idx_t *ends, idx_t *neighbours) {
    const TaicoModel *model = division->model;
    for (uint32_t place = 0; place < division->count; place++) {
        const TaicoId from = division->members[place];
        for (uint32_t i = model->first_link[from]; i < model->first_link[from + 1]; i++) {
            const TaicoId to = model->links.items[i].to;
            if (to == from || division->owners[to] != division->first ||
                (to < from && link_between(model, to, from)))
                continue;
            const idx_t here = ends[place]++;
            const idx_t there = ends[division->places[to]]++;
            if (neighbours) {
                neighbours[here] = (idx_t)division->places[to];
                neighbours[there] = (idx_t)place;
            }
        }
    }
}

static Bisection graph_of(Arena *arena, const Division *division) {
    const uint32_t count = division->count;
    Bisection graph = {count, NEW_ARRAY(arena, idx_t, count + 1),
                       .tries = count < SMALL ? TRIES_IF_SMALL : 1,
                       .imbalance_per_mille = IMBALANCE_PER_MILLE};
    idx_t *ends = NEW_ARRAY(arena, idx_t, count);
    for (uint32_t place = 0; place < count; place++)
        division->places[division->members[place]] = place;
    list_edges(division, ends, NULL);
    for (uint32_t place = 0; place < count; place++)
        graph.starts[place + 1] = graph.starts[place] + ends[place];
    graph.neighbours = NEW_ARRAY(arena, idx_t, (size_t)graph.starts[count]);
    list_edges(division, memcpy(ends, graph.starts, count * sizeof *ends), graph.neighbours);
    return graph;
}

// Puts the members of the first half first. With no links to go by, the order stays.
static void halve(Arena *scratch, void *context) {
    Division *division = context;
    const uint32_t workers = division->shares[0] + division->shares[1];
    division->lower = (uint32_t)((uint64_t)division->count * division->shares[0] / workers);
    if (division->count <= workers || division->model->links.count > MOST_LINKS)
        return;
    const Bisection graph = graph_of(scratch, division);
    if (graph.starts[graph.count] == 0)
        return;
    const idx_t *sides = bisect(scratch, &graph, division->shares);
    uint32_t *upper = NEW_ARRAY(scratch, uint32_t, division->count);
    uint32_t upper_count = 0;
    division->lower = 0;
    for (uint32_t place = 0; place < division->count; place++) {
        if (sides[place] == 0)
            division->members[division->lower++] = division->members[place];
        else
            upper[upper_count++] = division->members[place];
    }
    memcpy(division->members + division->lower, upper, upper_count * sizeof *upper);
}

static void divide(Arena *arena, Division division, uint32_t workers) {
    if (workers == 1)
        return;
    division.shares[0] = workers / 2;
    division.shares[1] = workers - workers / 2;
    arena_with_scratch(arena, halve, &division);
    Division upper = division;
    upper.members += division.lower;
    upper.count -= division.lower;
    upper.first += division.shares[0] * division.stride;
    for (uint32_t place = 0; place < upper.count; place++)
        upper.owners[upper.members[place]] = upper.first;
    division.count = division.lower;
    divide(arena, division, division.shares[0]);
    divide(arena, upper, division.shares[1]);
}

static void divide_all(Arena *scratch, void *context) {
    Division *all = context;
    all->places = NEW_ARRAY(scratch, uint32_t, process_count(all->model));
    if (!all->members) {
        all->members = NEW_ARRAY(scratch, uint32_t, all->count);
        for (TaicoId id = 0; id < all->count; id++)
            all->members[id] = id;
    }
    divide(scratch, *all, all->shares[0]);
}

void map_members(Arena *arena, const TaicoModel *model, Portion portion, uint32_t *owners) {
    Division all = {model,
                    .members = portion.members,
                    .count = portion.count,
                    .first = portion.first,
                    .stride = portion.stride,
                    .shares = {portion.parts}};
    all.owners = owners;
    if (portion.parts > 1)
        arena_with_scratch(arena, divide_all, &all);
}

void map_processes(Arena *arena, const TaicoModel *model, uint32_t workers, uint32_t *owners) {
    memset(owners, 0, process_count(model) * sizeof *owners);
    map_members(arena, model, (Portion){NULL, process_count(model), 0, workers, 1}, owners);
}
