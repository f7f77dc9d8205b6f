// The agenda gives events out in the order of a plain search for the least.
#include "models/pdes/agenda.h"
#include "support/random.h"
#include "tests/unit/testing.h"

enum { PENDING = 700, STEPS = 6000, SPREADS = 6 };

typedef struct {
    Arena arena;
    Random random;
    int spread;
} Trial;

// Even, tied, all the same, far apart, in clusters within clusters, and next to nothing.
static double draw_delay(Trial *trial) {
    const double share = random_share(&trial->random);
    const double delays[SPREADS] = {share,
                                    floor(4 * share),
                                    0,
                                    share < 0.9 ? share : 1e300 * share,
                                    pow(100, -floor(12 * share)) * random_share(&trial->random),
                                    share * 1e-320};
    return delays[trial->spread];
}

static Event *draw_event(Trial *trial, double now, uint64_t serial) {
    Event *event = NEW(&trial->arena, Event);
    *event = (Event){.time = now + draw_delay(trial), .stamp = event_stamp(serial, ROLE_EVENT)};
    event->depth = random_below(&trial->random, 2);
    event->target = random_below(&trial->random, 20);
    event->source = random_below(&trial->random, 3);
    return event;
}

static void hold(void *context) {
    Trial *trial = context;
    Agenda agenda = agenda_make(&trial->arena);
    Event *pending[PENDING];
    for (uint64_t i = 0; i < PENDING; i++)
        agenda_add(&agenda, pending[i] = draw_event(trial, 0, i));
    for (uint64_t step = 0; step < STEPS; step++) {
        size_t least = 0;
        for (size_t i = 1; i < PENDING; i++)
            least = event_before(pending[i], pending[least]) ? i : least;
        assert_null(agenda_take(&agenda, event_instant(pending[least])));
        assert_ptr_equal(agenda_take(&agenda, NEVER), pending[least]);
        // Some go back in time, as after a rollback.
        const double now = step % 7 == 0 ? pending[least]->time / 2 : pending[least]->time;
        agenda_add(&agenda, pending[least] = draw_event(trial, now, PENDING + step));
        if (step % 1000 == 0)
            agenda_purge(&agenda, NULL);
    }
}

TEST(for_any_spread_of_times) {
    for (int spread = 0; spread < SPREADS; spread++) {
        Trial trial = {.random = {1}, .spread = spread};
        Error error;
        assert_true(arena_try(&trial.arena, &error, hold, &trial));
        arena_free(&trial.arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(for_any_spread_of_times)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
