// What the event kernel says of a model's mistakes, and that it says nothing of undone ones.
#include "taico/pdes.h"
#include "tests/unit/testing.h"

#include <math.h>
#include <string.h>

typedef struct {
    TaicoId target;
    double delay;
    const char *complaint;
} Mistake;

static void start_once(TaicoProcess *self, void *state __attribute__((unused))) {
    if (taico_id(self) == 0)
        taico_send(self, 0, 5, NULL, 0);
}

static void make_mistake(TaicoProcess *self, void *state __attribute__((unused)),
                         const TaicoEvent *event __attribute__((unused))) {
    const Mistake *mistake = taico_constants(self);
    taico_send(self, mistake->target, mistake->delay, NULL, 0);
}

static TaicoResult run_once(TaicoModel *model, TaicoOptions options) {
    TaicoResult result;
    const bool is_done = taico_run(model, &options, &result);
    assert_int_equal(is_done, result.error[0] == '\0');
    taico_model_free(model);
    return result;
}

static void assert_has(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}

TEST(a_bad_send_names_its_process_and_link) {
    static const Mistake MISTAKES[] = {
        {1, -1, "it sent process 1 (bank) an event in the past, for time 4"},
        {1, 1.5,
         "it sent process 1 (bank) an event with a delay of 1.5, below the least of their link, 2"},
        {2, 9, "it sent an event to process 2 (node), but has no link to it"},
        {3, 9, "it sent an event to process 3, but the last is 2"},
        {1, NAN, "not a number"},
    };
    for (size_t i = 0; i < sizeof MISTAKES / sizeof *MISTAKES; i++) {
        for (TaicoSync sync = TAICO_AUTO; taico_sync_name(sync); sync++) {
            TaicoModel *model = taico_model_new();
            taico_add(model,
                      &(TaicoKind){"node", 0, start_once, make_mistake, .constants = &MISTAKES[i]},
                      3);
            taico_name(model, 1, "bank");
            taico_link(model, 0, 1, 2);
            const TaicoResult result = run_once(model, (TaicoOptions){sync, .threads = 3});
            assert_has(result.error, "process 0 (node), at time 5: ");
            assert_has(result.error, MISTAKES[i].complaint);
        }
    }
}

TEST(time_that_stands_still_is_an_error) {
    TaicoModel *model = taico_model_new();
    taico_add(model, &(TaicoKind){"spin", 0, start_once, make_mistake, .constants = &(Mistake){0}},
              1);
    assert_has(run_once(model, (TaicoOptions){0}).error, "time stands still");
}

// Process 0 arms process 1 just in time, after many events of its own.
static void start_race(TaicoProcess *self, void *state __attribute__((unused))) {
    taico_send(self, taico_id(self), taico_id(self) == 0 ? 0.01 : 2, NULL, 0);
}

static void race(TaicoProcess *self, void *state, const TaicoEvent *event) {
    bool *is_armed = state;
    if (taico_id(self) == 0) {
        taico_send(self, event->time < 1 ? 0 : 1, 0.01, NULL, 0);
    } else if (event->source == 0) {
        *is_armed = true;
    } else if (!*is_armed) {
        taico_printf(self, "never to be seen");
        *(char *)taico_edit(self, TAICO_MAX_BYTES, 1) = 1;
        taico_fail(self, "it was not armed");
    }
}

static void count_output(void *context, TaicoId process __attribute__((unused)),
                         const void *data __attribute__((unused)), size_t size) {
    *(size_t *)context += size;
}

TEST(a_failure_that_is_undone_is_none) {
    for (TaicoSync sync = TAICO_BTB; sync <= TAICO_TIME_WARP; sync++) {
        size_t output = 0;
        TaicoModel *model = taico_model_new();
        taico_add(model, &(TaicoKind){"racer", sizeof(bool), start_race, .handle = race}, 2);
        taico_link(model, 0, 1, 0);
        const TaicoResult result =
            run_once(model, (TaicoOptions){sync, .threads = 2, .batch = 1, .no_throttle = true,
                                           .output = count_output, .context = &output});
        assert_string_equal(result.error, "");
        assert_true(result.rollbacks > 0 && output == 0 && result.last_time == 2);
    }
}

static void overreach(TaicoProcess *self, void *state __attribute__((unused)),
                      const TaicoEvent *event) {
    ++**(int *const *)taico_constants(self);
    taico_read(self, event->time == 7 && taico_id(self) == 0 ? TAICO_MAX_BYTES : 0, 1);
    taico_send(self, 1, 1, NULL, 0);
    if (taico_id(self) == 0)
        taico_send(self, 0, 2, NULL, 0);
}

TEST(a_failure_ends_a_sequential_run_at_once) {
    int handled = 0;
    int *counter = &handled;
    char name[] = "cache";
    TaicoModel *model = taico_model_new();
    taico_add(model,
              &(TaicoKind){name, 0, start_once, overreach, NULL, &counter, .is_irreversible = true},
              2);
    name[0] = '?';
    taico_link(model, 0, 1, 1);
    assert_has(run_once(model, (TaicoOptions){.end = 100}).error,
               "process 0 (cache), at time 7: it needs more than 268435456 bytes");
    assert_int_equal(handled, 4); // at times 5, 6, 7 and 7
}

TEST(mistakes_in_building_come_out_at_the_run) {
    const TaicoKind idle = {.name = "idle"};
    TaicoModel *models[] = {taico_model_new(), taico_model_new(), taico_model_new(), NULL};
    taico_add(models[1], &idle, 2);
    taico_link(models[1], 0, 2, 1);
    taico_link(models[2], 0, 1, -1);
    taico_add(models[2], &idle, 2);
    assert_has(run_once(models[0], (TaicoOptions){0}).error, "no processes");
    assert_has(run_once(models[1], (TaicoOptions){0}).error, "to process 2, but only 2 processes");
    assert_has(run_once(models[2], (TaicoOptions){0}).error, "0 or more, not -1");
    assert_has(run_once(models[3], (TaicoOptions){0}).error, "memory");
}

static TaicoResult run_irreversible(TaicoOptions options) {
    TaicoModel *model = taico_model_new();
    taico_add(model, &(TaicoKind){"file", .is_irreversible = true}, 2);
    taico_link_all(model, 0);
    options.threads = 2;
    return run_once(model, options);
}

TEST(an_irreversible_process_is_never_undone_or_moved) {
    assert_has(run_irreversible((TaicoOptions){.sync = TAICO_BTB}).error,
               "process 0 (file) is irreversible, which rules out btb");
    assert_has(run_irreversible((TaicoOptions){.balance = true}).error, "rules out balancing");
    assert_int_equal(run_irreversible((TaicoOptions){0}).sync, TAICO_SEQUENTIAL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_send_names_its_process_and_link),
        cmocka_unit_test(time_that_stands_still_is_an_error),
        cmocka_unit_test(a_failure_that_is_undone_is_none),
        cmocka_unit_test(a_failure_ends_a_sequential_run_at_once),
        cmocka_unit_test(mistakes_in_building_come_out_at_the_run),
        cmocka_unit_test(an_irreversible_process_is_never_undone_or_moved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
