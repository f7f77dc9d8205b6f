#include "cli/session.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double PROGRESS_DELAY = 0.3; // quick work shows none
static const double PROGRESS_INTERVAL = 0.1;

// Global, since a signal handler can reach nothing else.
static atomic_int caught_signal;

static void catch_signal(int number) {
    atomic_store(&caught_signal, number);
}

void session_catch_signals(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction action = {.sa_handler = catch_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction inherited;
        sigaction(SIGNALS[i], &action, &inherited);
        if (SIGNALS[i] == SIGHUP && inherited.sa_handler == SIG_IGN) // under nohup
            sigaction(SIGHUP, &inherited, NULL);
    }
}

int session_signal(void) {
    return atomic_load(&caught_signal);
}

uint32_t session_threads(const Session *session) {
    const uint64_t given = session->arguments.threads;
    return given > 0 ? (uint32_t)given : team_threads(session->team);
}

void session_check_output(Session *session, const char *path) {
    const Arguments *arguments = &session->arguments;
    const NetArguments *net = &arguments->net;
    const char *const others[] = {
        arguments->csv,      arguments->report, arguments->trace, arguments->checkpoint,
        arguments->workload, net->timeline,     net->history,     net->map,
        net->config.file};
    Arena *arena = &session->arena;
    if (!path || !team_leads(session->team))
        return;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (others[i] && others[i] != path && is_same_file(others[i], path))
            arena_fail(arena, ERROR_USAGE, "'%s' is named for two different things", path);
    }
    for (uint32_t i = 0; i < arguments->model.paths.count; i++) {
        if (is_same_file(arguments->model.paths.items[i], path))
            arena_fail(arena, ERROR_USAGE, "'%s' is the model itself, and would be overwritten",
                       path);
    }
    arena_require(arena, file_check_writable(path, arena->error));
}

void session_clear_progress(Session *session) {
    if (session->shows_progress)
        fputs("\r\033[K", stderr);
    session->shows_progress = false;
}

static void show_progress(void *context, const char *activity, double fraction) {
    enum { BAR = 30 };
    Session *session = context;
    const double now = seconds_now();
    if (now < session->progress_time)
        return;
    session->progress_time = now + PROGRESS_INTERVAL;
    session->shows_progress = true;
    if (fraction < 0) {
        fprintf(stderr, "\r%s %c\033[K", activity, "|/-\\"[(uint64_t)(now * 4) % 4]);
        return;
    }
    char bar[BAR + 1] = "";
    for (int i = 0; i < BAR; i++)
        bar[i] = i < fraction * BAR ? '#' : '.';
    fprintf(stderr, "\r%s [%s] %3.0f%%\033[K", activity, bar, 100 * fraction);
}

static void show_warning(void *context, const char *message) {
    Session *session = context;
    session_clear_progress(session);
    Error whole;
    error_set(&whole, ERROR_NONE, "%s%s%s", session->subject ? session->subject : "",
              session->subject ? ": " : "", message);
    if (team_leads(session->team))
        fprintf(stderr, "taico: warning: %s\n", whole.message);
    json_array_append_new(session->warnings, json_text(whole.message));
}

void session_start(Session *session, Team *team) {
    *session = (Session){
        .team = team, .warnings = json_array(), .progress_time = seconds_now() + PROGRESS_DELAY};
    session->monitor =
        (Monitor){.stop = &caught_signal,
                  .progress = isatty(STDERR_FILENO) && team_leads(team) ? show_progress : NULL,
                  .warning = show_warning,
                  .context = session};
}

void session_end(Session *session) {
    session_clear_progress(session);
    json_decref(session->warnings);

    arena_free(&session->arena);
}

void session_adopt_model(Session *session, const Model *model, bool needs_long_run) {
    session->model = model;
    for (uint32_t i = 0; i < model->warnings.count; i++)
        monitor_warn(&session->monitor, "%s", model->warnings.items[i]);
    if (model->overload && needs_long_run) {
        *session->arena.error = *model->overload;
        arena_escape(&session->arena);
    }
    if (model->overload)
        monitor_warn(&session->monitor, "%s: %s", model->overload->place, model->overload->message);
}

void session_warn_of_rng(Session *session, Rng rng) {
    if (rng != RNG_PAPER)
        return;
    monitor_warn(&session->monitor,
                 "--rng paper uses the M-sequence's raw words, in which two unlikely events 89 and "
                 "38 steps back force a third; do not trust it for rare events");
}

Rng session_rng(Session *session) {
    const char *name = session->arguments.rng;
    const Rng rng = name && strcmp(name, rng_name(RNG_PAPER)) == 0 ? RNG_PAPER : RNG_MIXED;
    session_warn_of_rng(session, rng);
    return rng;
}

bool session_print_json(Session *session, json_t *object, Error *error) {
    session_clear_progress(session);
    const bool is_whole = object && json_object_set(object, "warnings", session->warnings) == 0;
    if (is_whole) {
        json_dumpf(object, stdout, JSON_INDENT(2));
        putchar('\n');
    }
    json_decref(object);
    return is_whole || error_out_of_memory(error);
}
