#include "boards/publish.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char MANIFEST[] = "manifest.json";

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
    json_t *high = isinf(measure->high) ? json_null() : json_real(measure->high);
    return json_pack("{s:s, s:f, s:o, s:o*, s:f, s:f, s:o, s:f}", "name", measure->name, //
                     "offset", measure->offset,                                          //
                     "terms", terms,                                                     //
                     "divisor", divisor,                                                 //
                     "factor", measure->factor,                                          //
                     "low", measure->low,                                                //
                     "high", high,                                                       //
                     "span", measure->span);
}

static json_t *clock_json(const Clocking *clocking) {
    json_t *counter = clocking->counter == NO_ID ? NULL : json_integer(clocking->counter);
    return json_pack("{s:b, s:b, s:f, s:o*}", "continuous", clocking->is_continuous, //
                     "has_tick", clocking->has_tick,                                 //
                     "rate", clocking->rate,                                         //
                     "counter", counter);
}

// With the streams and the measures, a host can seed the bitstream and read it without the model.
static json_t *manifest_json(const Flow *flow, const SynthResult *result) {
    const Model *model = flow->circuit->model;
    json_t *measures = json_array();
    for (uint32_t i = 0; i < model->measures.count; i++)
        json_array_append_new(measures, measure_json(&model->measures.items[i]));
    return json_pack("{s:s, s:i, s:s, s:o, s:s, s:o, s:o, s:i, s:o}", "format",
                     "taico-synthesis",                                     //
                     "version", MANIFEST_VERSION,                           //
                     "bitstream", BITSTREAM_NAME,                           //
                     "build", synth_result_json(flow->board->name, result), //
                     "rng", rng_name(flow->rng),                            //
                     "clock", clock_json(&model->clocking),                 //
                     "streams", streams_json(model),                        //
                     "counters", model->counters.count,                     //
                     "measures", measures);
}

static void write_manifest(const Flow *flow, const SynthResult *result) {
    const char *path = arena_printf(flow->arena, "%s/%s", flow->folder, MANIFEST);
    json_t *manifest = manifest_json(flow, result);
    const bool written = manifest && json_dump_file(manifest, path, JSON_INDENT(2)) == 0;
    json_decref(manifest);
    if (!written)
        arena_fail(flow->arena, ERROR_FAILED, "cannot write '%s': %s", path, strerror(errno));
}

static void move_file(const Flow *flow, const char *name, const char *folder) {
    const char *from = arena_printf(flow->arena, "%s/%s", flow->folder, name);
    const char *to = arena_printf(flow->arena, "%s/%s", folder, name);
    if (rename(from, to) != 0)
        arena_fail(flow->arena, ERROR_FAILED, "cannot write '%s': %s", to, strerror(errno));
}

// The old manifest goes first and the new one comes last, so a folder with a manifest is whole.
void publish_build(const Flow *flow, const char *folder, SynthResult *result) {
    if (!path_join(&result->bitstream, folder, BITSTREAM_NAME, flow->arena->error))
        arena_escape(flow->arena);
    write_manifest(flow, result);
    unlink(arena_printf(flow->arena, "%s/%s", folder, MANIFEST));
    for (uint32_t i = 0; i < flow->sources.count; i++)
        move_file(flow, flow->sources.items[i].name, folder);
    for (const char *const *name = ICE40_PRODUCTS; *name; name++)
        move_file(flow, *name, folder);
    move_file(flow, MANIFEST, folder);
    verilog_remove_stale(flow->arena, &flow->sources, folder);
}
