#include "support/process.h"
#include "tests/unit/testing.h"

#include <string.h>

static const Monitor SILENT = {0};

static int set_up(void **state) {
    static Path folder;
    Error error;
    *state = &folder;
    return folder_make_scratch(&folder, NULL, &error) ? 0 : -1;
}

static int tear_down(void **state) {
    folder_remove(*state);
    return 0;
}

static Command command_in(void **state, const char *program, const char *const *arguments) {
    const Path *folder = *state;
    return (Command){{program, "coreutils"}, arguments, folder->text, "log", .activity = "testing"};
}

static void arguments_reach_the_program_as_they_are(void **state) {
    const char *const arguments[] = {"%s\\n", "a b; $(c) 'd' *", NULL};
    const Command command = command_in(state, "printf", arguments);
    Child child;
    Error error;
    assert_true(child_start(&child, &command, &SILENT, &error));
    assert_string_equal(child_read_line(&child, &error), arguments[1]);
    assert_null(child_read_line(&child, &error));
    assert_string_equal(error.message, "printf ended early");
    child_finish(&child);
}

static void a_failure_quotes_the_log(void **state) {
    const char *const arguments[] = {"no-such-file", NULL};
    const Command command = command_in(state, "cat", arguments);
    Error error;
    assert_false(command_run(&command, &SILENT, &error));
    assert_non_null(strstr(error.message, "cat failed with status 1"));
    assert_non_null(strstr(error.message, "no-such-file"));
}

static void a_silent_program_is_stopped(void **state) {
    const char *const arguments[] = {"1000", NULL};
    Command command = command_in(state, "sleep", arguments);
    Error error;
    command.silence_limit = 0.1;
    assert_false(command_run(&command, &SILENT, &error));
    assert_int_equal(error.kind, ERROR_STALLED);
}

static void the_monitor_stops_a_program(void **state) {
    const char *const arguments[] = {"1000", NULL};
    const Command command = command_in(state, "sleep", arguments);
    const atomic_int stop = 1;
    const Monitor stopping = {.stop = &stop};
    Error error;
    assert_false(command_run(&command, &stopping, &error));
    assert_int_equal(error.kind, ERROR_INTERRUPTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_reach_the_program_as_they_are),
        cmocka_unit_test(a_failure_quotes_the_log),
        cmocka_unit_test(a_silent_program_is_stopped),
        cmocka_unit_test(the_monitor_stops_a_program),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
