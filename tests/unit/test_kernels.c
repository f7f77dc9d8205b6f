// Both forms of kernel, at every width of vector, against the reference replica by replica.
#include "models/markov/compiler.h"
#include "models/markov/lanes.h"
#include "models/markov/reference.h"
#include "tests/unit/testing.h"
#include "translator/load.h"
#include "translator/vector/write_c.h"

// Draws of one word and of two, against constant thresholds and against a small and a large table;
// and a FIFO.
static const char MODEL[] =
    "element A { states X, Y; var n : -3..4 = 1;"
    "  X : Y (n + 3) / 8 | X 1 - (n + 3) / 8 { n = (n + 6) % 8 - 3 } ; Y : X 0.3 | Y 0.7 ; }"
    "element B { states U, V; U : V 0.4 | U 0.6 - 1e-9 | V 1e-9 ; V if (A@Y) : U ; }"
    "element C { states U, V; U : V 0.02 | U 0.98 ; V : U 0.25 | V 0.75 ; }"
    "element D { states S; var k : 0..499 = 250;"
    "  S : S 1 - k / 499 { k = k + 1 } | S k / 499 { k = k - 1 } ; }"
    "mean(D.k) mean(1000 * A.n) reach(B@V) stay(C@V) time discrete;"
    "source R { Call_type Read Param 0.3 } source W { Call_type Write Param 0.3 }"
    "queue Q { Call_source R, W Max_length 9 Initial 5 Call_type Write }"
    "server S { Call_source Q Param 3 Count 2 }"
    "branch K { Call_source S Output r if Read Output w if Write } queue Reads { Call_source K.r }";

enum { SEED = 5, FIRST_REPLICA = 1000, COUNTERS = 13, MOST_LANES = 512 };

// Lengths that end batches early, and start them at every phase of a stream.
static const uint64_t ADVANCES[] = {1, 31, 32, 33, 0, 7, 200};

typedef struct {
    Arena arena;
    Model *model;
    Circuit *circuit;
    VectorProgram program;
    FileSet sources[2];
} Fixture;

static void translate(void *context) {
    Fixture *fixture = context;
    fixture->program = vector_program(&fixture->arena, fixture->circuit);
    fixture->sources[0] = vector_write_c(&fixture->arena, &fixture->program, true);
    fixture->sources[1] = vector_gate_list_c(&fixture->arena);
}

static int set_up(void **state) {
    static Fixture fixture;
    NamedText file = {"model.taico", MODEL};
    const ModelRequest request = {.texts = {&file, 1, 1}};
    Error error;
    *state = &fixture;
    fixture.model = model_load(&request, &error);
    fixture.circuit = fixture.model ? circuit_lower(fixture.model, &error) : NULL;
    return fixture.circuit && arena_try(&fixture.arena, &error, translate, &fixture) ? 0 : -1;
}

static int tear_down(void **state) {
    Fixture *fixture = *state;
    arena_free(&fixture->arena);
    circuit_free(fixture->circuit);
    model_free(fixture->model);
    return 0;
}

static Kernel load(const FileSet *source, const Vectors *vectors) {
    const Monitor silent = {0};
    Kernel kernel = {0};
    Compiler compiler;
    Error error;
    if (!compiler_find(&compiler, &error) ||
        !kernel_load(&kernel, &compiler, source, vectors, &silent, &error))
        fail_msg("%s", error.message);
    return kernel;
}

static void expect_reference(const Model *model, Rng rng, uint32_t number, uint64_t steps,
                             const uint64_t *counters) {
    Error error;
    Replica *replica = replica_new(model, rng, SEED, number, &error);
    assert_non_null(replica);
    for (uint64_t step = 0; step < steps; step++)
        assert_true(replica_step(replica, &error));
    assert_memory_equal(counters, replica->counters, COUNTERS * sizeof *counters);
    replica_free(replica);
}

static void compare(const Fixture *fixture, const Kernel *kernel, uint32_t lane_count, Rng rng) {
    const Group group = {SEED, FIRST_REPLICA, lane_count - 3, NULL, 0};
    Lanes *lanes = lanes_new(&fixture->program, lane_count, rng, &group);
    uint64_t counters[MOST_LANES][COUNTERS];
    uint64_t steps = 0;
    assert_non_null(lanes);
    assert_int_equal(fixture->model->counters.count, COUNTERS);
    for (size_t i = 0; i < COUNT_OF(ADVANCES); i++) {
        assert_int_equal(kernel->advance(&fixture->program.plan, &lanes->kernel, ADVANCES[i]),
                         ADVANCES[i]);
        steps += ADVANCES[i];
    }
    lanes_read(lanes, COUNTERS, group.count, &counters[0][0]);
    lanes_free(lanes);
    for (uint32_t lane = 0; lane < group.count; lane++)
        expect_reference(fixture->model, rng, FIRST_REPLICA + lane, steps, counters[lane]);
}

static void compare_both_forms(const Fixture *fixture, const Vectors *vectors) {
    for (size_t form = 0; form < COUNT_OF(fixture->sources); form++) {
        const Kernel kernel = load(&fixture->sources[form], vectors);
        compare(fixture, &kernel, vectors->lanes, RNG_MIXED);
        compare(fixture, &kernel, vectors->lanes, RNG_PAPER);
        kernel_unload(&kernel);
    }
}

// A width that this processor lacks is still run, split into the vectors that it has.
static void every_width_gives_the_references_counters(void **state) {
    for (const Vectors *vectors = VECTOR_SETS; vectors->name; vectors++) {
        const Vectors emulated = {vectors->name, vectors->lanes, NULL};
        const bool is_real = vectors_available(vectors);
        print_message("%s: %s\n", vectors->name, is_real ? "real" : "emulated");
        compare_both_forms(*state, is_real ? vectors : &emulated);
    }
}

#ifdef __x86_64__
static void every_instruction_set_compiles(void **state) {
    const Fixture *fixture = *state;
    for (const Vectors *vectors = VECTOR_SETS; vectors->name; vectors++) {
        const Kernel kernel = load(&fixture->sources[0], vectors);
        assert_non_null(kernel.advance);
        kernel_unload(&kernel);
    }
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_gives_the_references_counters),
#ifdef __x86_64__
        cmocka_unit_test(every_instruction_set_compiles),
#endif
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
