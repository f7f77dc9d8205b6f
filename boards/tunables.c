// What a parameter moves is found by trying other values of it. That may miss a threshold, as under
// a min(), but never gives a wrong answer: before a run, every threshold is checked.
#include "boards/tunables.h"

#include "support/near.h"
#include "translator/circuit/survey.h"

#include <string.h>
#include <xxhash.h>

// Each trial is factor * value + offset. The numbers are not round, so that no coincidence holds.
static const struct {
    double factor;
    double offset;
} TRIALS[] = {{0.9371, 0}, {1.0613, 0}, {0.3137, 0}, {2.917, 0},
              {0.0131, 0}, {0, 0.3719}, {0, 0.0113}};

typedef struct {
    uint64_t history; // a hash of its width and all its values
    bool moves;
} Watched;

typedef struct {
    Survey built;
    Watched *watched;
    ModelRequest request; // of the present trial
    bool fits;            // some trial has had the same circuit
} Search;

static bool has_same_shape(const Survey *a, const Survey *b) {
    return a->shape == b->shape && a->count == b->count;
}

// A draw of 64 bits can stand in for one of 32, which is its high word.
static bool has_enough_bits(const Survey *built, const Survey *wanted) {
    for (uint32_t i = 0; i < built->count; i++) {
        if (wanted->thresholds[i].bits > built->thresholds[i].bits)
            return false;
    }
    return true;
}

static void try_request(Arena *scratch, void *context) {
    Search *search = context;
    const Survey other = survey_model(scratch, model_load_into(scratch, &search->request));
    if (!has_same_shape(&search->built, &other) || !has_enough_bits(&search->built, &other))
        return;
    search->fits = true;
    for (uint32_t i = 0; i < other.count; i++) {
        const uint64_t value = other.thresholds[i].value;
        Watched *watched = &search->watched[i];
        watched->history = XXH3_64bits_withSeed(&value, sizeof value, watched->history);
        watched->moves |= value != search->built.thresholds[i].value;
    }
}

typedef struct {
    Arena *arena;
    Search *search;
} Trial;

static void run_trial(void *context) {
    const Trial *trial = context;
    arena_with_scratch(trial->arena, try_request, trial->search);
}

static double value_of(Arena *arena, const Model *model, const char *name) {
    Near near = near_start(name);
    for (uint32_t i = 0; i < model->parameters.count; i++) {
        if (strcmp(model->parameters.items[i].name, name) == 0)
            return model->parameters.items[i].value;
        near_offer(&near, model->parameters.items[i].name);
    }
    arena_fail(arena, ERROR_USAGE, "--tunable %s: the model has no such parameter%s", name,
               near_hint(&near));
}

static void vary(Arena *arena, Search *search, const ModelRequest *request, const char *name,
                 double value) {
    search->fits = false;
    for (size_t i = 0; i < COUNT_OF(TRIALS); i++) {
        const double tried = TRIALS[i].factor * value + TRIALS[i].offset;
        const char *definition = arena_printf(arena, "%s=%.17g", name, tried);
        search->request =
            request_with_definitions(arena, request, &(StringList){&definition, 1, 1});
        Error ignored; // the model need not be valid at every value
        if (tried != value)
            arena_try(arena, &ignored, run_trial, &(Trial){arena, search});
    }
    if (!search->fits) {
        arena_fail(arena, ERROR_USAGE,
                   "--tunable %s: another value would change the circuit itself. Only a parameter "
                   "that sets probabilities or rates can be tuned, and from a value at which none "
                   "of them is 0 or certain",
                   name);
    }
}

static void add_setting(Arena *arena, Tunables *tunables, Threshold threshold) {
    if (threshold.bits == 64)
        LIST_PUSH(arena, tunables->words, (uint32_t)threshold.value);
    LIST_PUSH(arena, tunables->words, (uint32_t)(threshold.value >> 32));
    if (tunables->words.count > MAX_SETTING_WORDS) {
        arena_fail(
            arena, ERROR_NO_CIRCUIT,
            "--tunable needs more than the limit of %d words of registers, since each row of "
            "a weight that depends on the state takes one",
            MAX_SETTING_WORDS);
    }
}

Tunables tunables_find(Arena *arena, const Model *model, const ModelRequest *request,
                       const StringList *names, Tuning *tuning) {
    if (model_has_commands(model) && model->clocking.is_continuous)
        arena_fail(arena, ERROR_USAGE,
                   "--tunable is not for a PRISM ctmc, whose rates shape the circuit; run synth "
                   "with each -D");
    Search search = {.built = survey_model(arena, model)};
    const Threshold *thresholds = search.built.thresholds;
    search.watched = NEW_ARRAY(arena, Watched, search.built.count);
    for (uint32_t i = 0; i < search.built.count; i++)
        search.watched[i].history = thresholds[i].value ^ thresholds[i].bits;
    for (uint32_t i = 0; i < names->count; i++)
        vary(arena, &search, request, names->items[i], value_of(arena, model, names->items[i]));
    Tunables tunables = {.names = *names};
    Map settings = map_make(arena);
    uint32_t *words = NEW_ARRAY(arena, uint32_t, search.built.count);
    for (uint32_t i = 0; i < search.built.count; i++) {
        words[i] = NO_ID;
        if (!search.watched[i].moves)
            continue;
        words[i] =
            map_add(&settings, &search.watched[i].history, sizeof(uint64_t), tunables.words.count);
        if (words[i] == tunables.words.count)
            add_setting(arena, &tunables, thresholds[i]);
        LIST_PUSH(arena, tunables.thresholds, ((TunedThreshold){i, words[i]}));
    }
    *tuning = (Tuning){false, words, tunables.words.count};
    return tunables;
}

static _Noreturn void refuse(Arena *arena, const Tunables *tunables, const char *reason) {
    const char *names = text_join(arena, &tunables->names, ", ");
    arena_fail(arena, ERROR_USAGE, "the bitstream cannot run with this -D: %s (%s%s)", reason,
               names[0] ? "it was built with --tunable " : "it has no tunable parameter", names);
}

static uint64_t setting_at(const IdList *words, uint32_t word, uint32_t bits) {
    return bits == 64 ? (uint64_t)words->items[word + 1] << 32 | words->items[word]
                      : (uint64_t)words->items[word] << 32;
}

// The word of each of the survey's thresholds, or NO_ID.
static const uint32_t *words_of(Arena *arena, const Tunables *tunables, const Survey *built) {
    uint32_t *words = NEW_ARRAY(arena, uint32_t, built->count);
    memset(words, 0xFF, built->count * sizeof *words);
    for (uint32_t i = 0; i < tunables->thresholds.count; i++) {
        const TunedThreshold tuned = tunables->thresholds.items[i];
        const Threshold *own =
            tuned.threshold < built->count ? &built->thresholds[tuned.threshold] : NULL;
        if (!own || (uint64_t)tuned.word + own->bits / 32 > tunables->words.count ||
            setting_at(&tunables->words, tuned.word, own->bits) != own->value)
            arena_fail(arena, ERROR_FAILED, "the manifest's settings do not match its model");
        words[tuned.threshold] = tuned.word;
    }
    return words;
}

IdList tunables_set(Arena *arena, const Tunables *tunables, const Model *built,
                    const Model *wanted) {
    const Survey old = survey_model(arena, built);
    const Survey new = survey_model(arena, wanted);
    if (!has_same_shape(&old, &new))
        refuse(arena, tunables, "it changes the circuit itself, so run synth with it");
    if (!has_enough_bits(&old, &new)) {
        refuse(arena, tunables,
               "so small a probability or rate needs wider random numbers; run synth with it, and "
               "that bitstream will take larger values too");
    }
    const uint32_t *words = words_of(arena, tunables, &old);
    const IdList settings = {NEW_ARRAY(arena, uint32_t, tunables->words.count),
                             tunables->words.count, 0};
    for (uint32_t i = 0; i < old.count; i++) {
        if (words[i] == NO_ID)
            continue;
        settings.items[words[i]] = (uint32_t) new.thresholds[i].value;
        settings.items[words[i] + old.thresholds[i].bits / 64] =
            (uint32_t)(new.thresholds[i].value >> 32);
    }
    for (uint32_t i = 0; i < old.count; i++) {
        const uint64_t loaded = words[i] == NO_ID
                                    ? old.thresholds[i].value
                                    : setting_at(&settings, words[i], old.thresholds[i].bits);
        if (loaded != new.thresholds[i].value)
            refuse(
                arena, tunables,
                "it changes a probability or rate that is fixed; run synth with it and --tunable");
    }
    return settings;
}
