// The input patches a real checkpoint, whose checksum is then put right, and the run is resumed.
// Its first byte picks the checkpoint. Each patch has two bytes of place, one of length, and the
// bytes.
#include "models/markov/run.h"
#include "support/bits.h"
#include "tests/fuzz/fuzz.h"
#include "translator/load.h"

#include <string.h>
#include <xxhash.h>

enum { KINDS = 8, PATCH_HEAD = 3, CHECKSUM_BYTES = 8 };

static const char *const MODELS[] = {"tests/stored/checkpoint-1/model.taico",
                                     "tests/stored/checkpoint-1/rare.taico"};

typedef struct {
    Arena *arena;
    const Model *model;
    const char *path;
    bool is_rare;
    int rounds; // until it is stopped
    atomic_int stop;
} Resuming;

static void count_round(void *context, const char *activity __attribute__((unused)),
                        double fraction __attribute__((unused))) {
    Resuming *resuming = context;
    resuming->stop = --resuming->rounds <= 0;
}

static void close_engine(void *engine) {
    engine_close(engine);
}

static void resume(void *context) {
    Resuming *resuming = context;
    Arena *arena = resuming->arena;
    const Monitor monitor = {&resuming->stop, count_round, NULL, resuming};
    const RunRequest request = {
        {.seed = 1, .steps = 300, .warmup = 20, .replicas = 3, .threads = 1},
        .rare = resuming->is_rare ? RARE_ALWAYS : RARE_NEVER};
    const EngineOptions options = {.rng = RNG_MIXED, .monitor = &monitor};
    Engine *engine = arena_own(
        arena, REFERENCE_ENGINE.open(resuming->model, &options, arena->error), close_engine);
    Journal *journal =
        journal_open(arena, &(JournalOptions){resuming->path, "model", "options", 0}, NULL);
    run_answer(arena, engine, &request, (Setting){&monitor, NULL, journal});
    journal_save(journal, arena);
}

typedef struct {
    const Model *model;
    Text bytes;
} Original;

// Each kind is stopped at another stage. They are made once, and last as long as the process.
static const Original *original_of(uint32_t kind, Arena *scratch) {
    static Arena lasting;
    static Original originals[KINDS];
    Original *original = &originals[kind];
    if (original->model)
        return original;
    ModelRequest request = {0};
    lasting.escape = scratch->escape;
    lasting.error = scratch->error;
    LIST_PUSH(scratch, request.paths, MODELS[kind % 2]);
    original->model = model_load_into(&lasting, &request);
    const char *path = path_in(scratch, folder_own_scratch(scratch, NULL), "run.ckpt");
    arena_try(scratch, scratch->error, resume,
              &(Resuming){scratch, original->model, path, kind % 2, 1 << kind / 2, 0});
    original->bytes = file_read(&lasting, path, SIZE_MAX);
    return original;
}

void attempt(const Input *input) {
    Arena *arena = input->arena;
    const uint8_t *patches = (const uint8_t *)input->bytes;
    const uint32_t kind = input->size > 0 ? patches[0] % KINDS : 0;
    const Original *original = original_of(kind, arena);
    char *bytes = arena_copy(arena, original->bytes.data, original->bytes.length);
    size_t size = original->bytes.length - CHECKSUM_BYTES;
    for (size_t at = 1; at + PATCH_HEAD <= input->size && size > 0;) {
        const size_t place = (size_t)(patches[at] | patches[at + 1] << 8) % size;
        const size_t length = min_u64(patches[at + 2] % 9, input->size - at - PATCH_HEAD);
        memcpy(bytes + place, patches + at + PATCH_HEAD, length);
        size = patches[at + 2] == UINT8_MAX ? place : size;
        at += PATCH_HEAD + length;
    }
    memcpy(bytes + size, &(uint64_t){XXH3_64bits(bytes, size)}, CHECKSUM_BYTES);
    const char *path = file_of(arena, "run.ckpt", bytes, size + CHECKSUM_BYTES);
    resume(&(Resuming){arena, original->model, path, kind % 2, 2, 0});
}
