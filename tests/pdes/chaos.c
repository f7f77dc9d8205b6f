// Seeded random models, with tied times, events of no delay, memory, and output, in which every
// choice depends on all that its process has seen.
//
//   chaos SEED       prints the history, which tests/system/test_pdes.py works out for itself
//   chaos FROM TO    checks that every way of running those seeds gives the sequential history
#include <taico/pdes.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END = 40, MOST_PROCESSES = 24, LINKS = 3, CELLS = 300, MOST_WORDS = 200, HOPS = 30 };

typedef struct {
    uint64_t seed;
    uint32_t count;
    double shortest; // 0 in some models
    bool links_all;
    bool uses_stream; // which the script does not know
    TaicoId targets[MOST_PROCESSES][LINKS];
    double delays[MOST_PROCESSES][MOST_PROCESSES];
} Plan;

static uint64_t stir(uint64_t a, uint64_t b) {
    const uint64_t mixed = (a ^ b) * UINT64_C(0xD6E8FEB86659FD93) + 1;
    return mixed ^ mixed >> 32;
}

static uint32_t pick(uint64_t *state, uint32_t count) {
    *state = stir(*state, count);
    return (uint32_t)(*state % count);
}

static void send_one(TaicoProcess *self, uint64_t *state, uint64_t hops) {
    const Plan *plan = taico_constants(self);
    const TaicoId id = taico_id(self);
    const uint32_t way = pick(state, LINKS + 2);
    TaicoId target = way < LINKS ? plan->targets[id][way] : id;
    if (way == LINKS && plan->links_all)
        target = pick(state, plan->count);
    const double delay = plan->delays[id][target] + 0.5 * pick(state, 4);
    const uint64_t words[MOST_WORDS] = {hops, *state};
    taico_send(self, target, delay, words, pick(state, 16) == 0 ? sizeof words : 16 + hops % 8);
}

static void start(TaicoProcess *self, void *state) {
    const Plan *plan = taico_constants(self);
    *(uint64_t *)state = stir(plan->seed, taico_id(self));
    for (uint32_t count = pick(state, 4); count > 0; count--)
        send_one(self, state, HOPS);
}

// An event that forks shares its hops out, so that their number stays in bounds.
static void handle(TaicoProcess *self, void *memory, const TaicoEvent *event) {
    const Plan *plan = taico_constants(self);
    const uint64_t *words = event->data;
    uint64_t *state = memory;
    *state = stir(stir(*state, words[1]), event->source + event->size);
    if (plan->uses_stream)
        *state ^= taico_random(self);
    *state ^=
        *(const uint64_t *)taico_read(self, sizeof *state * pick(state, CELLS), sizeof *state);
    uint64_t *cell = taico_edit(self, sizeof *state * pick(state, CELLS), sizeof *state);
    *cell = *state;
    if (pick(state, 2) == 0)
        taico_printf(self, "%g %u %" PRIu64 "\n", event->time, taico_id(self), *state);
    const uint32_t forks = pick(state, 8) == 0 ? 2 : 1;
    for (uint32_t i = 0; words[0] > 0 && i < forks; i++)
        send_one(self, state, forks == 2 ? words[0] * 3 / 4 : words[0] - 1);
}

static void finish(TaicoProcess *self, const void *state) {
    taico_printf(self, "end %u %" PRIu64 "\n", taico_id(self), *(const uint64_t *)state);
}

static TaicoModel *build(Plan *plan) {
    uint64_t state = stir(plan->seed, 0);
    TaicoModel *model = taico_model_new();
    const uint32_t count = plan->count = 1 + pick(&state, MOST_PROCESSES);
    plan->shortest = plan->seed % 2 == 0 ? 0 : 0.5;
    plan->links_all = plan->seed % 3 == 0;
    for (TaicoId id = 0; id < count; id++) {
        const TaicoKind kind = {"chaos", 8 + 8 * (id % 3), start,
                                handle,  finish,           .constants = plan};
        taico_add(model, &kind, 1);
        for (TaicoId other = 0; other < count; other++)
            plan->delays[id][other] = other == id ? 0 : 1;
        for (uint32_t way = 0; way < LINKS; way++) {
            const TaicoId target = plan->targets[id][way] = pick(&state, count);
            plan->delays[id][target] = plan->shortest + 0.5 * ((id + target) % 4);
            taico_link(model, id, target, plan->delays[id][target]);
        }
    }
    if (plan->links_all)
        taico_link_all(model, 1);
    return model;
}

static void hash_output(void *context, TaicoId process, const void *data, size_t size) {
    uint64_t *hash = context;
    for (size_t i = 0; i < size; i++)
        *hash = stir(*hash, ((const unsigned char *)data)[i] + process);
}

typedef struct {
    uint64_t runs;
    uint64_t rollbacks;
    uint64_t anti_messages;
    uint64_t migrations;
} Totals;

static TaicoOptions vary(TaicoOptions options, TaicoSync sync, uint64_t *state) {
    options.sync = sync;
    options.threads = 1 + pick(state, 4);
    options.jitter = pick(state, 4) > 0;
    options.balance = (options.seed / 2 + sync) % 2 == 0;
    options.memory = pick(state, 3) == 0 ? 1 + pick(state, 8000) : 0;
    options.batch = pick(state, 2) == 0 ? 1 + pick(state, 50) : 0;
    options.no_throttle = pick(state, 2) == 0;
    options.tick = 0.1 * pick(state, 5);
    return options;
}

static bool check(uint64_t seed, Totals *totals) {
    Plan plan = {seed, .uses_stream = true};
    TaicoModel *model = build(&plan);
    uint64_t output = 0;
    uint64_t state = seed;
    const TaicoOptions plain = {TAICO_SEQUENTIAL, END, seed, .output = hash_output,
                                .context = &output};
    TaicoResult first;
    TaicoResult result;
    bool agrees = taico_run(model, &plain, &first);
    const uint64_t first_output = output;
    for (TaicoSync sync = TAICO_AUTO; agrees && taico_sync_name(sync); sync++) {
        const bool is_conservative = sync >= TAICO_TIME_DRIVEN && sync <= TAICO_MOVING_WINDOW;
        const TaicoOptions options = vary(plain, sync, &state);
        if (is_conservative && plan.shortest == 0)
            continue;
        output = 0;
        agrees = taico_run(model, &options, &result) && result.digest == first.digest &&
                 result.events == first.events && result.last_time == first.last_time &&
                 output == first_output;
        if (!agrees)
            fprintf(stderr, "seed %" PRIu64 ", %s: %s\n", seed, taico_sync_name(sync),
                    result.error);
        totals[sync].runs++;
        totals[sync].rollbacks += result.rollbacks;
        totals[sync].anti_messages += result.anti_messages;
        totals[sync].migrations += result.migrations;
    }
    taico_model_free(model);
    return agrees;
}

static bool check_all(uint64_t from, uint64_t to, bool speaks) {
    Totals totals[TAICO_TIME_WARP + 1] = {{0}};
    for (uint64_t seed = from; seed <= to; seed++) {
        if (!check(seed, totals))
            return false;
    }
    for (TaicoSync sync = TAICO_AUTO; speaks && taico_sync_name(sync); sync++) {
        printf("%s %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", taico_sync_name(sync),
               totals[sync].runs, totals[sync].rollbacks, totals[sync].anti_messages,
               totals[sync].migrations);
    }
    return true;
}

static bool print_history(uint64_t seed) {
    Plan plan = {.seed = seed};
    TaicoModel *model = build(&plan);
    TaicoResult result;
    const bool is_done = taico_run(model, &(TaicoOptions){.end = END}, &result);
    taico_model_free(model);
    return is_done;
}

int main(int argc, char **argv) {
    if (argc < 2)
        return 2;
    const uint64_t seed = strtoull(argv[1], NULL, 10);
    const bool speaks = taico_join_ranks() == 0;
    if (!(argc == 2 ? print_history(seed) : check_all(seed, strtoull(argv[2], NULL, 10), speaks)))
        return 1;
    taico_leave_ranks();
    return 0;
}
