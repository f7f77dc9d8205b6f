// The model of Nemoto and others: nodes on a plane, each linked both ways to some near ones at
// random. Each event sends one more along a random link.
//
// The hot spot is a disc that circles the middle of the plane. Events within it take more work.
#include "models/pdes/workloads/workloads.h"

#include "support/random.h"

enum { REACH = 2 }; // of a link, in rows and columns

static const double SPOT_RADIUS = 0.2; // where the plane's side is 1
static const double SPOT_ORBIT = 0.3;

typedef struct {
    const Knobs *knobs;
    uint32_t count;
    uint32_t side; // the nodes stand in rows of so many
    IdList *neighbours;
} Graph;

static bool is_hot(const Graph *graph, TaicoId id, double time) {
    const double angle = 2 * M_PI * time / graph->knobs->values[KNOB_HOT_LAP];
    const uint32_t row = id / graph->side;
    const double x = (id % graph->side + 0.5) / graph->side - 0.5 - SPOT_ORBIT * cos(angle);
    const double y = (row + 0.5) / graph->side - 0.5 - SPOT_ORBIT * sin(angle);
    return x * x + y * y < SPOT_RADIUS * SPOT_RADIUS;
}

static void start(TaicoProcess *self, void *state) {
    const Graph *graph = taico_constants(self);
    *(uint64_t *)state = taico_id(self);
    for (uint32_t i = 0; i < (uint32_t)graph->knobs->values[KNOB_EVENTS]; i++)
        taico_send(self, taico_id(self), workload_delay(self, graph->knobs), state,
                   sizeof(uint64_t));
}

// The result of the work is sent on, so the digest shows a state that a migration has spoilt.
static void handle(TaicoProcess *self, void *state, const TaicoEvent *event) {
    const Graph *graph = taico_constants(self);
    const double *knobs = graph->knobs->values;
    const TaicoId id = taico_id(self);
    const IdList *links = &graph->neighbours[id];
    const bool is_in_spot = knobs[KNOB_HOT_SPOT] > 0 && is_hot(graph, id, event->time);
    const double work = knobs[KNOB_WORK] * (is_in_spot ? knobs[KNOB_HOT_FACTOR] : 1);
    uint64_t *sum = state;
    *sum = workload_toil(self, *sum + *(const uint64_t *)event->data, (uint64_t)work);
    const TaicoId target = links->count > 0 ? links->items[taico_below(self, links->count)] : id;
    taico_send(self, target, workload_delay(self, graph->knobs), sum, sizeof *sum);
}

static uint32_t near(Random *random, uint32_t place) {
    return place + random_below(random, 2 * REACH + 1) - REACH;
}

static TaicoId near_node(const Graph *graph, Random *random, TaicoId id) {
    for (;;) {
        const uint32_t row = near(random, id / graph->side);
        const uint32_t column = near(random, id % graph->side);
        const TaicoId other = row * graph->side + column;
        if (row < graph->side && column < graph->side && other < graph->count && other != id)
            return other;
    }
}

static void link_one_way(Arena *arena, Graph *graph, TaicoModel *model, TaicoId from, TaicoId to) {
    LIST_PUSH(arena, graph->neighbours[from], to);
    taico_link(model, from, to, graph->knobs->values[KNOB_LEAST_DELAY]);
}

static void build(Arena *arena, const Knobs *knobs, TaicoModel *model) {
    const uint32_t count = (uint32_t)knobs->values[KNOB_LPS];
    const uint64_t pairs = count > 1 ? (uint64_t)(count * knobs->values[KNOB_DEGREE] / 2) : 0;
    Random random = {seed_derive(knobs->seed, UINT64_MAX)};
    Graph *graph = NEW(arena, Graph);
    *graph = (Graph){knobs, count, (uint32_t)ceil(sqrt(count)), NEW_ARRAY(arena, IdList, count)};
    taico_add(model, &(TaicoKind){"graph", sizeof(uint64_t), start, handle, .constants = graph},
              count);
    for (uint64_t pair = 0; pair < pairs; pair++) {
        const TaicoId id = (TaicoId)(pair % count);
        const TaicoId other = near_node(graph, &random, id);
        link_one_way(arena, graph, model, id, other);
        link_one_way(arena, graph, model, other, id);
    }
}

const Workload GRAPH_WORKLOAD = {
    "graph",
    {[KNOB_DEGREE] = true, [KNOB_HOT_SPOT] = true, [KNOB_HOT_FACTOR] = true, [KNOB_HOT_LAP] = true},
    {[KNOB_LPS] = 1024,
     [KNOB_END] = 1000,
     [KNOB_EVENTS] = 2,
     [KNOB_LEAST_DELAY] = 0.5,
     [KNOB_MEAN_DELAY] = 2,
     [KNOB_WORK] = 100,
     [KNOB_DEGREE] = 4,
     [KNOB_HOT_FACTOR] = 20,
     [KNOB_HOT_LAP] = 1000},
    build};
