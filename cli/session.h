// One use of the program: its arguments and model, and its dealings with the terminal.
#ifndef TAICO_CLI_SESSION_H
#define TAICO_CLI_SESSION_H

#include "cli/options.h"
#include "support/json.h"
#include "support/team.h"

struct Session {
    Arena arena; // commands run under it, so a failure in it ends the command
    Arguments arguments;
    const Model *model;
    Team *team;          // NULL unless under mpirun; only its leader prints
    const char *subject; // that warnings are about, or NULL
    Monitor monitor;
    json_t *warnings;
    double progress_time; // when progress may next be drawn
    bool shows_progress;  // there is a progress line on the terminal
};

void session_start(Session *session, Team *team);
void session_end(Session *session);

// Makes it the session's model, and gives its warnings. An overloaded queue is one of them, or an
// error if a long run is to follow.
void session_adopt_model(Session *session, const Model *model, bool needs_long_run);

// From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE ask the monitor to stop, and do not end the
// program.
void session_catch_signals(void);

// The signal that was caught, or 0.
int session_signal(void);

uint32_t session_threads(const Session *session);

// Fails if the file cannot be written, or is one that the command also uses for something else. The
// path is one of the arguments, or NULL.
void session_check_output(Session *session, const char *path);

// Call it before printing anything.
void session_clear_progress(Session *session);

// Both warn of the raw words: those that were asked for, or these.
Rng session_rng(Session *session);
void session_warn_of_rng(Session *session, Rng rng);

// Adds the warnings, prints the object, and frees it. NULL stands for a lack of memory.
bool session_print_json(Session *session, json_t *object, Error *error);

#endif
