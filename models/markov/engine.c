#include "models/markov/engine.h"

double pace_nanoseconds(Pace pace, const Model *model) {
    double operations = (double)model->exprs.pool.count + 8.0 * model->counters.count;
    for (uint32_t i = 0; i < model->elements.count; i++) {
        const Element *element = &model->elements.items[i];
        operations += 2.0 * element->state_count + 8.0 * element->variable_count;
    }
    operations += 20.0 * model->network.parts.count + 4.0 * model->network.senders.count;
    return pace.per_stream * model->stream_keys.count + pace.per_operation * operations;
}

void engine_close(Engine *engine) {
    if (engine)
        engine->kind->close(engine);
}
