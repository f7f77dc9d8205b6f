// The reference simulator as an engine: each group is one replica.
#include "models/markov/chain/packing.h"
#include "models/markov/engine.h"

#include <stdlib.h>
#include <string.h>

const Pace REFERENCE_PACE = {.per_stream = 10, .per_operation = 3};

static Engine *open_engine(const Model *model, const EngineOptions *options, Error *error) {
    Engine *engine = malloc(sizeof *engine);
    if (!engine) {
        error_out_of_memory(error);
        return NULL;
    }
    const uint64_t items = (uint64_t)model->exprs.pool.count + model->elements.count +
                           model->variables.count + model->counters.count +
                           (uint64_t)16 * model->network.parts.count +
                           (uint64_t)3 * model->network.senders.count;
    *engine =
        (Engine){.kind = &REFERENCE_ENGINE,
                 .model = model,
                 .rng = options->rng,
                 .nanoseconds = pace_nanoseconds(REFERENCE_PACE, model),
                 .group_size = 1,
                 .group_bytes = items * sizeof(double) + model->stream_keys.count * sizeof(Mseq)};
    return engine;
}

static bool start(const Engine *engine, Group *group, Error *error) {
    group->state = replica_new(engine->model, engine->rng, group->seed, group->first, error);
    return group->state != NULL;
}

static bool advance(const Engine *engine, Group *group, uint64_t steps, Fault *fault,
                    Error *error) {
    (void)engine;
    Replica *replica = group->state;
    for (uint64_t i = 0; i < steps && !fault->happened; i++) {
        if (!replica_step(replica, error))
            *fault = (Fault){true, replica->steps, group->first};
    }
    return true;
}

static bool read_counters(const Engine *engine, Group *group, uint32_t replicas, uint64_t *counters,
                          Error *error) {
    (void)error;
    const Replica *replica = group->state;
    memcpy(counters, replica->counters,
           sizeof *counters * replicas * engine->model->counters.count);
    return true;
}

static bool copy_replica(const Replica *from, Replica *to) {
    const Model *model = from->model;
    uint64_t *words = malloc(packing_limit(model) * sizeof *words);
    const bool has_memory = words && state_pack(from, words) && state_unpack(to, words);
    free(words);
    memcpy(to->streams, from->streams, model->stream_keys.count * sizeof *to->streams);
    memcpy(to->held, from->held, model->counters.count * sizeof *to->held);
    return has_memory;
}

static bool save(const Engine *engine, const Group *group, uint32_t index, Replica *replica) {
    (void)engine;
    (void)index;
    return copy_replica(group->state, replica);
}

static bool load(const Engine *engine, Group *group, uint32_t index, const Replica *replica) {
    (void)engine;
    (void)index;
    return copy_replica(replica, group->state);
}

static void finish(Group *group) {
    replica_free(group->state);
}

static void close_engine(Engine *engine) {
    free(engine);
}

const EngineKind REFERENCE_ENGINE = {
    .name = "reference",
    .open = open_engine,
    .start = start,
    .advance = advance,
    .read = read_counters,
    .save = save,
    .load = load,
    .finish = finish,
    .close = close_engine,
};
