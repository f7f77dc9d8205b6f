#include "models/markov/wave.h"

#include "support/bits.h"
#include "support/parallel.h"

static const uint64_t MEMORY_BUDGET = UINT64_C(1) << 30;
static const double ROUND_SECONDS = 0.1;
static const double REMOTE_ROUND_SECONDS = 1;

enum {
    FIRST_ROUND = 8,
    ROUND_GROWTH = 4,
    TURNS_A_ROUND = 64,
    TURN_MULTIPLE = 32, // steps; kernels work in batches of so many
};

typedef struct Task Task;

struct Task {
    Wave *wave;
    bool (*work)(const Task *task, WaveSlot *slot);
    uint32_t replicas; // of this process
    uint64_t steps;
    uint64_t *counters;
    uint32_t first_group;
};

static uint32_t groups_for(const Engine *engine, uint32_t replicas) {
    return (replicas + engine->group_size - 1) / engine->group_size;
}

static uint32_t groups_that_fit(const Engine *engine, const RunPlan *plan, uint32_t ranks) {
    const uint64_t reading_bytes = sizeof(uint64_t) * engine->model->counters.count * ranks;
    const uint64_t bytes = engine->group_bytes + WAVE_READINGS * reading_bytes * engine->group_size;
    uint64_t groups = min_u64(MEMORY_BUDGET / (bytes + 1), MAX_PIECES);
    if (engine->one_group_a_thread)
        groups = plan->threads;
    if (groups > plan->threads)
        groups -= groups % plan->threads;
    return max_u32((uint32_t)groups, 1);
}

Wave wave_make(Arena *arena, const Engine *engine, const RunPlan *plan, Team *team,
               uint32_t least) {
    const uint32_t ranks = team_size(team);
    const uint64_t own = (uint64_t)groups_that_fit(engine, plan, ranks) * engine->group_size;
    const uint64_t each = team_least(team, arena, own);
    const uint32_t capacity = max_u32((uint32_t)min_u64(each * ranks, plan->replicas), least);
    const uint32_t groups = groups_for(engine, (capacity + ranks - 1) / ranks);
    return (Wave){arena,
                  engine,
                  plan,
                  team,
                  capacity,
                  NEW_ARRAY(arena, WaveSlot, groups),
                  .round = FIRST_ROUND};
}

// How many of the wave's first so many are this process's.
static uint32_t own_among(const Wave *wave, uint32_t replicas) {
    return replicas > wave->own.first ? min_u32(replicas - wave->own.first, wave->own.count) : 0;
}

static bool work_on_slot(void *context, uint32_t index) {
    const Task *task = context;
    WaveSlot *slot = &task->wave->slots[task->first_group + index];
    slot->failed = !task->work(task, slot);
    return !slot->failed && slot->steps_left > 0;
}

static void perform(Task *task) {
    const Wave *wave = task->wave;
    const uint32_t groups = groups_for(wave->engine, task->replicas);
    for (uint32_t i = 0; i < groups; i++)
        wave->slots[i].steps_left = task->steps;
    for (; task->first_group < groups; task->first_group += MAX_PIECES)
        parallel_turns(wave->plan->threads, min_u32(groups - task->first_group, MAX_PIECES),
                       work_on_slot, task);
    for (uint32_t i = 0; i < groups; i++) {
        if (wave->slots[i].failed) {
            *wave->arena->error = wave->slots[i].error;
            arena_escape(wave->arena);
        }
    }
}

static bool start_slot(const Task *task, WaveSlot *slot) {
    const Engine *engine = task->wave->engine;
    return engine->kind->start(engine, &slot->group, &slot->error);
}

void wave_start(Wave *wave, uint32_t first, uint32_t replicas) {
    const uint32_t size = wave->engine->group_size;
    wave->first = first;
    wave->replicas = replicas;
    wave->own = team_share(wave->team, replicas);
    wave->group_count = groups_for(wave->engine, wave->own.count);
    wave->clock = wave->loaded_clock = 0;
    wave->loaded_counters = NULL;
    wave->fault = (Fault){0};
    for (uint32_t i = 0; i < wave->group_count; i++) {
        const uint32_t count = min_u32(size, wave->own.count - i * size);
        wave->slots[i].group =
            (Group){wave->plan->seed, first + wave->own.first + i * size, count, NULL, 0};
        wave->slots[i].fault = (Fault){0};
    }
    perform(&(Task){.wave = wave, .work = start_slot, .replicas = wave->own.count});
}

void wave_finish(Wave *wave) {
    for (uint32_t i = 0; i < wave->group_count; i++)
        wave->engine->kind->finish(&wave->slots[i].group);
    wave->group_count = 0;
}

bool fault_is_earlier(Fault a, Fault b) {
    if (!a.happened || !b.happened)
        return a.happened;
    return a.steps_before != b.steps_before ? a.steps_before < b.steps_before
                                            : a.replica < b.replica;
}

static bool advance_slot(const Task *task, WaveSlot *slot) {
    const Engine *engine = task->wave->engine;
    const uint64_t turn = (task->steps / TURNS_A_ROUND / TURN_MULTIPLE + 1) * TURN_MULTIPLE;
    const uint64_t steps = engine->is_remote ? slot->steps_left : min_u64(turn, slot->steps_left);
    const bool done =
        engine->kind->advance(engine, &slot->group, steps, &slot->fault, &slot->error);
    slot->steps_left = slot->fault.happened ? 0 : slot->steps_left - steps;
    return done;
}

static void resize_round(Wave *wave, uint64_t steps, double seconds) {
    const double aim = wave->engine->is_remote ? REMOTE_ROUND_SECONDS : ROUND_SECONDS;
    if (seconds > 2 * aim)
        wave->round = max_u64(steps / 2, 1);
    else if (steps == wave->round && seconds < aim / 2)
        wave->round *= seconds < aim / ROUND_GROWTH ? ROUND_GROWTH : 2;
}

static void find_fault(Wave *wave, uint32_t replicas) {
    Fault own = {0};
    for (uint32_t i = 0; i < wave->group_count; i++) {
        const Fault fault = wave->slots[i].fault;
        // A group may hold replicas that were not meant to make this round.
        if (fault_is_earlier(fault, own) && fault.replica < wave->first + replicas)
            own = fault;
    }
    const uint64_t steps =
        team_least(wave->team, wave->arena, own.happened ? own.steps_before : UINT64_MAX);
    if (steps == UINT64_MAX)
        return;
    const bool is_own = own.happened && own.steps_before == steps;
    wave->fault =
        (Fault){true, wave->loaded_clock + steps,
                (uint32_t)team_least(wave->team, wave->arena, is_own ? own.replica : UINT64_MAX)};
}

void wave_advance(Wave *wave, uint64_t until, uint32_t replicas) {
    Task task = {wave, advance_slot, own_among(wave, replicas),
                 .steps = min_u64(wave->round, until - wave->clock)};
    const double started = seconds_now();
    perform(&task);
    const uint64_t nanoseconds = (uint64_t)(1e9 * (seconds_now() - started));
    resize_round(wave, task.steps,
                 1e-9 * (double)team_largest(wave->team, wave->arena, nanoseconds));
    wave->clock += task.steps - wave->slots[0].group.unmade;
    find_fault(wave, replicas);
}

static bool read_slot(const Task *task, WaveSlot *slot) {
    const Wave *wave = task->wave;
    const uint32_t offset = slot->group.first - wave->first;
    const uint32_t replicas = min_u32(slot->group.count, wave->own.first + task->replicas - offset);
    uint64_t *counters = task->counters + (size_t)offset * wave->engine->model->counters.count;
    return wave->engine->kind->read(wave->engine, &slot->group, replicas, counters, &slot->error);
}

void wave_read(Wave *wave, uint32_t replicas, uint64_t *counters) {
    const size_t each = wave->engine->model->counters.count;
    const uint32_t own = own_among(wave, replicas);
    perform(&(Task){wave, read_slot, own, .counters = counters});
    team_complete(wave->team, wave->arena, counters, own, each * sizeof *counters);
    for (size_t i = 0; wave->loaded_counters && i < replicas * each; i++)
        counters[i] += wave->loaded_counters[i];
}
