// A replica that passes from engine to engine, as through a checkpoint, goes on as if it had not.
#include "models/markov/chain/packing.h"
#include "models/markov/engine.h"
#include "tests/unit/testing.h"
#include "translator/load.h"

#include <stdlib.h>

// Several calls are held at once, in a loop of queues that keep their types in order.
static const char MODEL[] =
    "time discrete; element G { states On, Off; var n : -2..2 = 1;"
    "  On : Off 0.1 { n = n == 2 ? -2 : n + 1 } | On 0.9 ; Off : On ; }"
    "source R { Call_type Read Distr E2 Param 0.2 } source W { Call_type Write Param 0.2 }"
    "queue A { Call_source R, W Max_length 6 Initial 7 Call_type Write }"
    "server S { Call_source A Param 3 Count 3 Enable G@On }"
    "queue B { Call_source S Max_length 1 On_full Block }"
    "server T { Call_source B Serve_type D Param 3 }"
    "branch K { Call_source T Output r if Read Output w if Write } queue Reads { Call_source K.r }"
    "mean(G.n) reach(G@Off) mean(S.blocked) within(A.length < 3, 12)";

enum { SEED = 3, FIRST = 40, REPLICAS = 5, HANDOVERS = 24, MOST_COUNTERS = 32 };

typedef struct {
    const Engine *engine;
    Group groups[REPLICAS];
} Holder;

static uint32_t group_count(const Engine *engine) {
    return engine->group_size == 1 ? REPLICAS : 1;
}

static Holder start(const Engine *engine) {
    Holder holder = {engine, {{0}}};
    Error error;
    for (uint32_t i = 0; i < group_count(engine); i++) {
        holder.groups[i] = (Group){SEED, FIRST + i, REPLICAS / group_count(engine), NULL, 0};
        assert_true(engine->kind->start(engine, &holder.groups[i], &error));
    }
    return holder;
}

static void advance_and_add(Holder *holder, uint64_t steps, uint64_t *totals) {
    const Engine *engine = holder->engine;
    const uint32_t each = engine->model->counters.count;
    uint64_t counters[REPLICAS * MOST_COUNTERS] = {0};
    Fault fault = {0};
    Error error;
    for (uint32_t i = 0; i < group_count(engine); i++) {
        Group *group = &holder->groups[i];
        assert_true(engine->kind->advance(engine, group, steps, &fault, &error));
        assert_true(
            engine->kind->read(engine, group, group->count, counters + (size_t)i * each, &error));
    }
    assert_false(fault.happened);
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        totals[i] += counters[i];
}

static void finish(Holder *holder) {
    for (uint32_t i = 0; i < group_count(holder->engine); i++)
        holder->engine->kind->finish(&holder->groups[i]);
}

static void hand_over(const Holder *from, Holder *to, Replica *replica) {
    uint64_t *words = calloc(packing_limit(replica->model), sizeof *words);
    for (uint32_t i = 0; i < REPLICAS; i++) {
        const uint32_t out = from->engine->group_size;
        const uint32_t in = to->engine->group_size;
        assert_true(
            from->engine->kind->save(from->engine, &from->groups[i / out], i % out, replica));
        assert_true(state_pack(replica, words) > 0 && state_unpack(replica, words));
        assert_true(to->engine->kind->load(to->engine, &to->groups[i / in], i % in, replica));
    }
    free(words);
}

TEST(test_the_counters_are_those_of_an_unbroken_run) {
    NamedText file = {"model.taico", MODEL};
    const EngineOptions options = {.rng = RNG_MIXED, .monitor = &(Monitor){0}};
    Error error;
    Model *model = model_load(&(ModelRequest){.texts = {&file, 1, 1}}, &error);
    assert_true(model && model->counters.count <= MOST_COUNTERS);
    Engine *native = NATIVE_ENGINE.open(model, &options, &error);
    Engine *reference = REFERENCE_ENGINE.open(model, &options, &error);
    Replica *replica = replica_new(model, RNG_MIXED, 0, 0, &error);
    assert_true(native && reference && native->kind->prepare(native, REPLICAS, 1, &error));
    uint64_t totals[REPLICAS * MOST_COUNTERS] = {0};
    uint64_t expected[REPLICAS * MOST_COUNTERS] = {0};
    uint64_t all_steps = 0;
    Holder holder = start(native);
    for (uint64_t turn = 1; turn <= HANDOVERS; turn++) {
        advance_and_add(&holder, turn + 10, totals);
        all_steps += turn + 10;
        Holder next = start(turn % 5 < 2 ? reference : native);
        hand_over(&holder, &next, replica);
        finish(&holder);
        holder = next;
    }
    finish(&holder);
    holder = start(reference);
    advance_and_add(&holder, all_steps, expected);
    finish(&holder);
    assert_memory_equal(totals, expected, sizeof totals);
    replica_free(replica);
    engine_close(native);
    engine_close(reference);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_counters_are_those_of_an_unbroken_run)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
