#include "boards/readout.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static json_t *streams_json(const Model *model) {
    json_t *keys = json_array();
    for (uint32_t i = 0; i < model->stream_keys.count; i++)
        json_array_append_new(keys, json_sprintf("%016" PRIx64, model->stream_keys.items[i]));
    return keys;
}

static json_t *measure_json(const Measure *measure) {
    json_t *terms = json_array();
    for (uint32_t i = 0; i < measure->terms.count; i++) {
        const Term *term = &measure->terms.items[i];
        json_array_append_new(
            terms, json_pack("{s:i, s:f}", "counter", term->counter, "scale", term->scale));
    }
    json_t *divisor = measure->divisor == NO_ID ? NULL : json_integer(measure->divisor);
    return json_pack("{s:s, s:f, s:o, s:o*, s:f, s:o, s:o, s:f}", "name", measure->name, //
                     "offset", measure->offset,                                          //
                     "terms", terms,                                                     //
                     "divisor", divisor,                                                 //
                     "factor", measure->factor,                                          //
                     "low", json_number(measure->low),                                   //
                     "high", json_number(measure->high),                                 //
                     "span", fmin(measure->span, DBL_MAX));
}

static json_t *clock_json(const Clocking *clocking) {
    json_t *counter = clocking->counter == NO_ID ? NULL : json_integer(clocking->counter);
    return json_pack("{s:b, s:b, s:f, s:o*}", "continuous", clocking->is_continuous, //
                     "has_tick", clocking->has_tick,                                 //
                     "rate", clocking->rate,                                         //
                     "counter", counter);
}

json_t *readout_json(const Model *model) {
    json_t *measures = json_array();
    for (uint32_t i = 0; i < model->measures.count; i++)
        json_array_append_new(measures, measure_json(&model->measures.items[i]));
    return json_pack("{s:o, s:o, s:i, s:o}", "clock", clock_json(&model->clocking), //
                     "streams", streams_json(model),                                //
                     "counters", model->counters.count,                             //
                     "measures", measures);
}

static bool agree_on(const json_t *a, const json_t *b, const char *key) {
    return json_equal(json_object_get(a, key), json_object_get(b, key));
}

bool readout_matches(const json_t *stored, const Model *model) {
    json_t *own = readout_json(model);
    const json_t *measures = json_object_get(stored, "measures");
    bool matches = agree_on(stored, own, "streams") && agree_on(stored, own, "counters") &&
                   json_array_size(measures) == model->measures.count;
    for (uint32_t i = 0; matches && i < model->measures.count; i++) {
        const json_t *theirs = json_array_get(measures, i);
        const json_t *ours = json_array_get(json_object_get(own, "measures"), i);
        matches = agree_on(theirs, ours, "name") && agree_on(theirs, ours, "terms");
    }
    json_decref(own);
    return matches;
}
