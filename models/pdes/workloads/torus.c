// The model of Abe and others: on a torus, each event sends one more to one of the four
// neighbours, with a uniform delay.
#include "models/pdes/workloads/workloads.h"

enum { WAYS = 4 };

typedef struct {
    const Knobs *knobs;
    uint32_t rows;
    uint32_t columns;
} Torus;

static TaicoId neighbour(const Torus *torus, TaicoId id, uint32_t way) {
    const uint32_t row = id / torus->columns;
    const uint32_t column = id % torus->columns;
    if (way < 2)
        return row * torus->columns +
               (column + (way == 0 ? 1 : torus->columns - 1)) % torus->columns;
    return (row + (way == 2 ? 1 : torus->rows - 1)) % torus->rows * torus->columns + column;
}

static double delay(TaicoProcess *self, const Knobs *knobs) {
    const double least = knobs->values[KNOB_LEAST_DELAY];
    return least + 2 * (knobs->values[KNOB_MEAN_DELAY] - least) * taico_uniform(self);
}

static void start(TaicoProcess *self, void *state) {
    const Torus *torus = taico_constants(self);
    *(uint64_t *)state = taico_id(self);
    for (uint32_t i = 0; i < (uint32_t)torus->knobs->values[KNOB_EVENTS]; i++)
        taico_send(self, taico_id(self), delay(self, torus->knobs), NULL, 0);
}

static void handle(TaicoProcess *self, void *state, const TaicoEvent *event) {
    const Torus *torus = taico_constants(self);
    const TaicoId target = neighbour(torus, taico_id(self), taico_below(self, WAYS));
    uint64_t *sum = state;
    *sum = workload_toil(self, *sum + event->source, (uint32_t)torus->knobs->values[KNOB_WORK]);
    taico_send(self, target, delay(self, torus->knobs), NULL, 0);
}

// As near to a square as the count allows.
static void build(Arena *arena, const Knobs *knobs, TaicoModel *model) {
    const uint32_t count = (uint32_t)knobs->values[KNOB_LPS];
    Torus *torus = NEW(arena, Torus);
    *torus = (Torus){knobs, 1, count};
    for (uint32_t rows = 2; rows * rows <= count; rows++) {
        if (count % rows == 0)
            *torus = (Torus){knobs, rows, count / rows};
    }
    taico_add(model, &(TaicoKind){"torus", sizeof(uint64_t), start, handle, .constants = torus},
              count);
    for (TaicoId id = 0; id < count; id++) {
        for (uint32_t way = 0; way < WAYS; way++)
            taico_link(model, id, neighbour(torus, id, way), knobs->values[KNOB_LEAST_DELAY]);
    }
}

const Workload TORUS_WORKLOAD = {"torus",
                                 {false},
                                 {[KNOB_LPS] = 256,
                                  [KNOB_END] = 1000,
                                  [KNOB_EVENTS] = 3,
                                  [KNOB_LEAST_DELAY] = 6,
                                  [KNOB_MEAN_DELAY] = 10},
                                 build};
