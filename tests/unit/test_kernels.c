// Each form of kernel, at every width of vector, against the reference replica by replica.
#include "models/markov/compiler.h"
#include "models/markov/lanes.h"
#include "models/markov/reference.h"
#include "tests/unit/testing.h"
#include "translator/load.h"
#include "translator/vector/write_c.h"

// Draws of one word and of two, against constant thresholds and against a small and a large table;
// and a FIFO.
static const char SMALL_MODEL[] =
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

// Logic that repeats, between look-ups and with wires from afar, and a draw with many thresholds.
#define ARRAYS                                                                                     \
    "element E[i : 110] { states U, V; U if (E[(i + 7) % 110]@V) : V 2 else : V 1 ; V : U 3 ; }"   \
    "element D[i : 3] { states S; var k : 0..499 = 250; S : S 20 { k = (7 * k + i + 1) % 500 } ; " \
    "}"                                                                                            \
    "mean(count(j : 110, E[j]@V)) reach(E[0]@V) reach(E[109]@V) time continuous;"                  \
    "mean(floor(1000 / (D[0].k + 0.5))) mean(floor(1000 / (D[2].k + 0.5)))"

static const char ARRAY_MODEL[] = ARRAYS;
static const char WIDE_DRAW_MODEL[] = ARRAYS "element R { states U, V; U : V 1e-7; } stay(R@V)";

enum { SEED = 5, FIRST_REPLICA = 1000 };

typedef enum { FORM_WHOLE, FORM_PATTERNS, FORM_GATE_LIST, FORM_COUNT } Form;

// Lengths that end batches early, and start them at every phase of a stream.
static const uint64_t ADVANCES[] = {1, 31, 32, 33, 0, 7, 200};

typedef struct {
    Arena arena;
    Model *model;
    Circuit *circuit;
    VectorProgram programs[FORM_COUNT];
    FileSet sources[FORM_COUNT];
} Fixture;

static void translate(void *context) {
    Fixture *fixture = context;
    Arena *arena = &fixture->arena;
    VectorProgram *programs = fixture->programs;
    for (Form form = 0; form < FORM_COUNT; form++)
        programs[form] = vector_program(arena, fixture->circuit);
    fixture->sources[FORM_WHOLE] = vector_write_c(arena, &programs[FORM_WHOLE], true);
    fixture->sources[FORM_PATTERNS] =
        vector_write_patterns_c(arena, &programs[FORM_PATTERNS], true);
    fixture->sources[FORM_GATE_LIST] = vector_gate_list_c(arena, &programs[FORM_GATE_LIST]);
}

// The state is the model's text at first.
static int set_up(void **state) {
    static Fixture fixture;
    NamedText file = {"model.taico", *state};
    const ModelRequest request = {.texts = {&file, 1, 1}};
    Error error;
    fixture = (Fixture){.model = model_load(&request, &error)};
    *state = &fixture;
    fixture.circuit = fixture.model ? circuit_lower(fixture.model, &error) : NULL;
    if (fixture.circuit && arena_try(&fixture.arena, &error, translate, &fixture))
        return 0;
    print_error("%s\n", error.message);
    return -1;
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
    assert_memory_equal(counters, replica->counters, model->counters.count * sizeof *counters);
    replica_free(replica);
}

static void compare(const Fixture *fixture, Form form, const Kernel *kernel, uint32_t lane_count,
                    Rng rng) {
    const VectorProgram *program = &fixture->programs[form];
    const uint32_t each = fixture->model->counters.count;
    const Group group = {SEED, FIRST_REPLICA, lane_count - 3, NULL, 0};
    Lanes *lanes = lanes_new(program, lane_count, rng, &group);
    uint64_t *counters = test_calloc((size_t)lane_count * each, sizeof *counters);
    uint64_t steps = 0;
    assert_non_null(lanes);
    for (size_t i = 0; i < COUNT_OF(ADVANCES); i++) {
        assert_int_equal(kernel->advance(&program->plan, &lanes->kernel, ADVANCES[i]), ADVANCES[i]);
        steps += ADVANCES[i];
    }
    lanes_read(lanes, each, group.count, counters);
    lanes_free(lanes);
    for (uint32_t lane = 0; lane < group.count; lane++)
        expect_reference(fixture->model, rng, FIRST_REPLICA + lane, steps,
                         counters + (size_t)lane * each);
    test_free(counters);
}

// A width that this processor lacks is still run, split into the vectors that it has.
static void compare_every_width(const Fixture *fixture, Form form, bool has_paper_rng) {
    for (const Vectors *vectors = VECTOR_SETS; vectors->name; vectors++) {
        const Vectors emulated = {vectors->name, vectors->lanes, NULL};
        const bool is_real = vectors_available(vectors);
        print_message("%s: %s\n", vectors->name, is_real ? "real" : "emulated");
        const Kernel kernel = load(&fixture->sources[form], is_real ? vectors : &emulated);
        compare(fixture, form, &kernel, vectors->lanes, RNG_MIXED);
        if (has_paper_rng)
            compare(fixture, form, &kernel, vectors->lanes, RNG_PAPER);
        kernel_unload(&kernel);
    }
}

static void every_width_gives_the_references_counters(void **state) {
    const Fixture *fixture = *state;
    assert_int_equal(fixture->model->counters.count, 13);
    compare_every_width(fixture, FORM_WHOLE, true);
    compare_every_width(fixture, FORM_GATE_LIST, true);
}

static void patterns_give_the_references_counters(void **state) {
    const Fixture *fixture = *state;
    const VectorProgram *program = &fixture->programs[FORM_PATTERNS];
    assert_true(program->plan.walk_length < program->plan.gate_count / 2);
    assert_true(program->look_up_count > 0 && program->plan.draws[0].ranked_count > 0);
    assert_int_equal(program->plan.draws[0].stream_count, 1);
    compare_every_width(fixture, FORM_PATTERNS, false);
}

static void a_wide_draw_is_ranked_as_the_reference_compares_it(void **state) {
    const Fixture *fixture = *state;
    const KernelDraw *draw = fixture->programs[FORM_GATE_LIST].plan.draws;
    assert_true(draw->stream_count == 2 && draw->ranked_count > 0);
    compare_every_width(fixture, FORM_GATE_LIST, false);
}

#ifdef __x86_64__
static void every_instruction_set_compiles(void **state) {
    const Fixture *fixture = *state;
    for (const Vectors *vectors = VECTOR_SETS; vectors->name; vectors++) {
        const Kernel kernel = load(&fixture->sources[FORM_WHOLE], vectors);
        assert_non_null(kernel.advance);
        kernel_unload(&kernel);
    }
}
#endif

#define TEST_ON(test, text)                                                                        \
    cmocka_unit_test_prestate_setup_teardown(test, set_up, tear_down, (void *)(text))

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST_ON(every_width_gives_the_references_counters, SMALL_MODEL),
        TEST_ON(patterns_give_the_references_counters, ARRAY_MODEL),
        TEST_ON(a_wide_draw_is_ranked_as_the_reference_compares_it, WIDE_DRAW_MODEL),
#ifdef __x86_64__
        TEST_ON(every_instruction_set_compiles, SMALL_MODEL),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
