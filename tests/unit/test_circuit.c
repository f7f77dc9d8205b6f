#include "tests/unit/testing.h"
#include "translator/circuit/circuit.h"
#include "translator/load.h"

#include <time.h>

// Each queue blocks one of its own servers, but the other can always empty it.
static const char LOOPS[] =
    "queue Q[i : 12000] { Call_source Again[i]; Initial 1; Max_length 1; On_full Block }"
    "server Out[i : 12000] { Call_source Q[i]; Param 1 }"
    "server Again[i : 12000] { Call_source Q[i]; Param 1 }";

// Lowering takes about 5 times as long as loading. With a round over all queues for each, it is 30.
TEST(test_loops_that_cannot_deadlock_are_not_watched) {
    NamedText file = {"model.taico", LOOPS};
    Error error;
    const clock_t start = clock();
    Model *model = model_load(&(ModelRequest){.texts = {&file, 1, 1}}, &error);
    const clock_t loaded = clock();
    Circuit *circuit = model ? circuit_lower(model, &error) : NULL;
    const clock_t lowered = clock();
    assert_true(circuit && circuit->shared.fault == NODE_FALSE);
    assert_true(lowered - loaded < 16 * (loaded - start));
    circuit_free(circuit);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_loops_that_cannot_deadlock_are_not_watched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
