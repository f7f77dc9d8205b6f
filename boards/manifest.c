#include "boards/manifest.h"

#include "boards/frame.h"
#include "boards/readout.h"
#include "translator/split/split.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

static const char FORMAT[] = "taico-synthesis";

static json_t *numbers_json(const IdList *numbers) {
    json_t *array = json_array();
    for (uint32_t i = 0; i < numbers->count; i++)
        json_array_append_new(array, json_integer(numbers->items[i]));
    return array;
}

static json_t *model_json(const ModelRequest *request) {
    json_t *files = json_array();
    for (uint32_t i = 0; i < request->texts.count; i++) {
        const NamedText *file = &request->texts.items[i];
        json_array_append_new(files, json_pack("{s:o, s:o}", "name", json_text(file->name), "text",
                                               json_text(file->contents)));
    }
    json_t *properties = request->properties.count > 0 ? json_texts(&request->properties) : NULL;
    return json_pack("{s:o, s:o*, s:o*, s:o, s:o, s:o, s:s*, s:f}", "files", files,    //
                     "properties", properties,                                         //
                     "initial", request->initial ? json_text(request->initial) : NULL, //
                     "definitions", json_texts(&request->definitions),                 //
                     "measures", json_texts(&request->measures),                       //
                     "only", json_texts(&request->only),                               //
                     "clock", request->clock,                                          //
                     "tick", request->tick);
}

static json_t *settings_json(const Tunables *tunables) {
    json_t *thresholds = json_array();
    for (uint32_t i = 0; i < tunables->thresholds.count; i++) {
        const TunedThreshold tuned = tunables->thresholds.items[i];
        json_array_append_new(thresholds, json_pack("[i, i]", tuned.threshold, tuned.word));
    }
    return json_pack("{s:o, s:o}", "words", numbers_json(&tunables->words), "thresholds",
                     thresholds);
}

static json_t *places_json(const Build *build) {
    json_t *chips = json_array();
    for (uint32_t i = 0; i < build->chips.count; i++)
        json_array_append_new(chips, numbers_json(&build->chips.items[i].counters));
    return chips;
}

// Of all that decides the answers. It would be easy to edit the model here, and expect the board to
// follow.
static const char *seal_of(Arena *arena, const json_t *manifest) {
    static const char *const KEYS[] = {"design",       "build",         "board",
                                       "rng",          "model",         "settings",
                                       "counter_bits", "counter_words", "counter_places"};
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        char *text = json_dumps(json_object_get(manifest, KEYS[i]),
                                JSON_COMPACT | JSON_SORT_KEYS | JSON_ENCODE_ANY);
        hash = XXH3_64bits_withSeed(text, text ? strlen(text) : 0, hash);
        free(text);
    }
    return arena_printf(arena, "%08x", (uint32_t)hash);
}

const char *manifest_text(Arena *arena, const Build *build, const StringList *files) {
    json_t *manifest = json_own(
        arena, json_pack("{s:s, s:i, s:i, s:I, s:o, s:O, s:o, s:s, s:o, s:o, s:o, s:o, s:i}", //
                         "format", FORMAT,                                                    //
                         "version", MANIFEST_VERSION,                                         //
                         "protocol", LINK_VERSION,                                            //
                         "design", (json_int_t)build->design,                                 //
                         "build", build_json(build),                                          //
                         "board", build->board->json,                                         //
                         "files", json_texts(files),                                          //
                         "rng", rng_name(build->rng),                                         //
                         "model", model_json(&build->request),                                //
                         "settings", settings_json(&build->tunables),                         //
                         "counter_bits", numbers_json(&build->counter_bits),                  //
                         "counter_places", places_json(build),                                //
                         "counter_words", build->counter_words));
    char *text = NULL;
    if (json_object_update_new(manifest, readout_json(build->model)) == 0 &&
        json_object_set_new(manifest, "seal", json_string(seal_of(arena, manifest))) == 0)
        text = json_dumps(manifest, JSON_INDENT(2));
    if (!text)
        error_out_of_memory(arena->error);
    return arena_printf(arena, "%s\n", (const char *)arena_own(arena, text, free));
}

typedef struct {
    Arena *arena;
    const char *path;
    json_t *json;
    Build *build;
} Reader;

static void require(const Reader *reader, bool holds, const char *key) {
    if (!holds)
        arena_fail(reader->arena, ERROR_FAILED, "'%s' is damaged, at '%s'; run synth again",
                   reader->path, key);
}

static uint32_t number_of(const Reader *reader, const json_t *value, uint32_t low, uint32_t high,
                          const char *key) {
    const json_int_t number = json_integer_value(value);
    require(reader, json_is_integer(value) && number >= low && number <= high, key);
    return (uint32_t)number;
}

static uint32_t read_number(const Reader *reader, const json_t *object, const char *key,
                            uint32_t low, uint32_t high) {
    return number_of(reader, json_object_get(object, key), low, high, key);
}

static IdList numbers_of(const Reader *reader, const json_t *array, uint32_t low, uint32_t high,
                         const char *key) {
    IdList numbers = {0};
    require(reader, json_is_array(array), key);
    for (size_t i = 0; i < json_array_size(array); i++)
        LIST_PUSH(reader->arena, numbers,
                  number_of(reader, json_array_get(array, i), low, high, key));
    return numbers;
}

static StringList read_texts(const Reader *reader, const json_t *object, const char *key) {
    StringList texts = {0};
    require(reader, json_to_texts(reader->arena, json_object_get(object, key), &texts), key);
    return texts;
}

static bool is_manifest(const json_t *json) {
    const char *format = json_string_value(json_object_get(json, "format"));
    return format && strcmp(format, FORMAT) == 0;
}

static void read_version(const Reader *reader) {
    if (!is_manifest(reader->json))
        arena_fail(reader->arena, ERROR_FAILED, "'%s' is not a manifest of taico's", reader->path);
    const uint32_t version = read_number(reader, reader->json, "version", 1, UINT32_MAX);
    if (version != MANIFEST_VERSION) {
        arena_fail(
            reader->arena, ERROR_FAILED, "'%s' has format version %u, %s", reader->path, version,
            version > MANIFEST_VERSION ? "which needs a newer taico"
                                       : "whose bitstream has no host link; run synth again");
    }
}

static void read_chip(const Reader *reader, json_t *json) {
    Chip chip = {.cells_used = read_number(reader, json, "cells_used", 0, INT32_MAX),
                 .rams_used = read_number(reader, json, "rams_used", 0, INT32_MAX),
                 .holds = read_texts(reader, json, "holds")};
    const int status =
        json_unpack(json, "{s:F, s:F}", "fmax_mhz", &chip.fmax_mhz, "clock_mhz", &chip.clock_mhz);
    require(reader, status == 0 && chip.clock_mhz >= 1e-3 && chip.clock_mhz <= 1e4, "clock_mhz");
    LIST_PUSH(reader->arena, reader->build->chips, chip);
}

static void read_figures(const Reader *reader) {
    Build *build = reader->build;
    json_t *figures = json_object_get(reader->json, "build");
    const json_t *split = json_object_get(figures, "split");
    const json_t *boards = json_object_get(split, "boards");
    const char *name = json_string_value(json_object_get(figures, "board"));
    require(reader, name != NULL, "board");
    build->board = board_from_json(reader->arena, name, json_object_get(reader->json, "board"));
    build->replicas = read_number(reader, figures, "replicas", 1, 1U << LINK_REPLICA_BITS);
    build->tunables.names = read_texts(reader, figures, "tunable");
    if (!split) {
        read_chip(reader, figures);
        return;
    }
    require(reader, json_array_size(boards) > 1 && json_array_size(boards) <= MAX_PIECES_OF_SPLIT,
            "boards");
    for (size_t i = 0; i < json_array_size(boards); i++)
        read_chip(reader, json_array_get(boards, i));
    build->laps = read_number(reader, split, "laps", 1, MAX_LAPS);
    build->crossing_bits = read_number(reader, split, "crossing_bits", 0, INT32_MAX);
}

static void read_model(const Reader *reader) {
    ModelRequest *request = &reader->build->request;
    json_t *model = json_object_get(reader->json, "model");
    const json_t *files = json_object_get(model, "files");
    require(reader,
            json_unpack(model, "{s?s, s?s, s:F}", "clock", &request->clock, "initial",
                        &request->initial, "tick", &request->tick) == 0,
            "model");
    request->definitions = read_texts(reader, model, "definitions");
    request->measures = read_texts(reader, model, "measures");
    request->only = read_texts(reader, model, "only");
    request->properties = read_texts(reader, model, "properties");
    for (size_t i = 0; i < json_array_size(files); i++) {
        NamedText file;
        require(reader,
                json_unpack(json_array_get(files, i), "{s:s, s:s}", "name", &file.name, "text",
                            &file.contents) == 0,
                "files");
        LIST_PUSH(reader->arena, request->texts, file);
    }
    reader->build->model = model_load_into(reader->arena, request);
    require(reader, readout_matches(reader->json, reader->build->model), "measures");
}

static void read_settings(const Reader *reader) {
    Tunables *tunables = &reader->build->tunables;
    const json_t *settings = json_object_get(reader->json, "settings");
    const json_t *pairs = json_object_get(settings, "thresholds");
    tunables->words =
        numbers_of(reader, json_object_get(settings, "words"), 0, UINT32_MAX, "words");
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        const TunedThreshold tuned = {
            number_of(reader, json_array_get(pair, 0), 0, INT32_MAX, "thresholds"),
            number_of(reader, json_array_get(pair, 1), 0, MAX_SETTING_WORDS, "thresholds")};
        LIST_PUSH(reader->arena, tunables->thresholds, tuned);
    }
}

static void read_counters(const Reader *reader) {
    Build *build = reader->build;
    const uint32_t count = build->model->counters.count;
    const json_t *bits = json_object_get(reader->json, "counter_bits");
    const json_t *places = json_object_get(reader->json, "counter_places");
    build->counter_words = read_number(reader, reader->json, "counter_words", 1, 2);
    build->counter_bits = numbers_of(reader, bits, 1, 32 * build->counter_words, "counter_bits");
    require(reader, build->counter_bits.count == count, "counter_bits");
    for (uint32_t i = 0; i < build->chips.count; i++) {
        Chip *chip = &build->chips.items[i];
        chip->counters =
            numbers_of(reader, json_array_get(places, i), 0, count - 1, "counter_places");
        require(reader, chip->counters.count <= count, "counter_places");
    }
}

const Build *manifest_read(Arena *arena, const char *folder) {
    Reader reader = {arena, path_in(arena, folder, MANIFEST_NAME), NULL, NEW(arena, Build)};
    Build *build = reader.build;
    if (access(reader.path, F_OK) != 0)
        arena_fail(arena, ERROR_FAILED, "there is no '%s'; give a folder that synth has written",
                   reader.path);
    reader.json = json_read(arena, reader.path);
    read_version(&reader);
    const char *seal = json_string_value(json_object_get(reader.json, "seal"));
    if (!seal || strcmp(seal, seal_of(arena, reader.json)) != 0)
        arena_fail(arena, ERROR_FAILED, "'%s' has changed since synth wrote it; run synth again",
                   reader.path);
    const char *rng = json_string_value(json_object_get(reader.json, "rng"));
    build->folder = folder;
    build->design = read_number(&reader, reader.json, "design", 0, UINT32_MAX);
    build->rng = rng && strcmp(rng, rng_name(RNG_PAPER)) == 0 ? RNG_PAPER : RNG_MIXED;
    read_figures(&reader);
    read_settings(&reader);
    read_model(&reader);
    read_counters(&reader);
    return build;
}

StringList manifest_files(Arena *arena, const char *folder) {
    json_t *manifest = json_load_file(path_in(arena, folder, MANIFEST_NAME), 0, NULL);
    StringList files = {0};
    if (manifest && is_manifest(json_own(arena, manifest))) {
        json_to_texts(arena, json_object_get(manifest, "files"), &files);
        LIST_PUSH(arena, files, MANIFEST_NAME);
    }
    return files;
}
