// Pieces of work on threads of unequal speed.
#include "support/parallel.h"
#include "tests/unit/testing.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

enum { TURNS = 40, PIECES = 5 };

typedef struct {
    pthread_t slow_thread;
    atomic_int is_running[PIECES];
    atomic_int overlaps;
    int turns[PIECES];
    int slow_turns[PIECES];
} Record;

static bool take_turn(void *context, uint32_t piece) {
    Record *record = context;
    const bool is_slow = pthread_equal(pthread_self(), record->slow_thread);
    const struct timespec pause = {0, is_slow ? 2000000 : 20000};
    record->overlaps += atomic_exchange(&record->is_running[piece], 1);
    nanosleep(&pause, NULL);
    record->slow_turns[piece] += is_slow;
    const bool wants_more = ++record->turns[piece] < TURNS;
    record->is_running[piece] = 0;
    return wants_more;
}

static void each_piece_gets_all_its_turns_one_at_a_time(void **state) {
    (void)state;
    for (uint32_t threads = 1; threads <= PIECES + 1; threads++) {
        Record record = {.slow_thread = pthread_self()};
        parallel_turns(threads, PIECES, take_turn, &record);
        assert_int_equal(record.overlaps, 0);
        for (int piece = 0; piece < PIECES; piece++)
            assert_int_equal(record.turns[piece], TURNS);
    }
}

// Whichever thread is ahead must swap, so no piece stays with one thread throughout.
static void a_slow_thread_does_not_keep_its_piece(void **state) {
    (void)state;
    Record record = {.slow_thread = pthread_self()};
    parallel_turns(2, 2, take_turn, &record);
    assert_true(record.slow_turns[0] < TURNS && record.slow_turns[1] < TURNS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_piece_gets_all_its_turns_one_at_a_time),
        cmocka_unit_test(a_slow_thread_does_not_keep_its_piece),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
