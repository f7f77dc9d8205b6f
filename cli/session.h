// One use of the program: its arguments and model, and its dealings with the terminal.
#ifndef TAICO_CLI_SESSION_H
#define TAICO_CLI_SESSION_H

#include "cli/options.h"

#include <jansson.h>

struct Session {
    Arena arena; // commands run under it, so a failure in it ends the command
    Arguments arguments;
    Model *model;
    Monitor monitor;
    json_t *warnings;
    double progress_time; // when progress may next be drawn
    bool shows_progress;  // there is a progress line on the terminal
};

void session_start(Session *session);
void session_end(Session *session);

// From now on SIGINT, SIGTERM and SIGHUP ask the monitor to stop, and do not end the program.
void session_catch_signals(void);

// The signal that was caught, or 0.
int session_signal(void);

// Call it before printing anything.
void session_clear_progress(Session *session);

// Warns of the raw words if they were asked for.
Rng session_rng(Session *session);

// Adds the warnings, prints the object, and frees it. NULL stands for a lack of memory.
bool session_print_json(Session *session, json_t *object, Error *error);

// JSON must be UTF-8, and a path need not be; stray bytes become '?'.
json_t *json_text(const char *text);

#endif
