// Running outside programs: by argument vector, never through a shell. Each runs in a process
// group of its own, so that stopping it stops whatever it started.
#ifndef TAICO_SUPPORT_PROCESS_H
#define TAICO_SUPPORT_PROCESS_H

#include "support/files.h"
#include "support/monitor.h"

#include <sys/types.h>

typedef struct {
    const char *program; // a name on the PATH, or a path
    const char *package; // the Debian package that has it
} Tool;

// Finds the tool's absolute path, or fails with ERROR_MISSING_TOOL and the command to install it.
bool tool_find(Tool tool, Path *path, Error *error);

typedef struct {
    Tool tool;
    const char *const *arguments; // after the program's name, up to a NULL
    const char *folder;           // the working folder
    const char *log;              // takes the program's messages; a name within the folder
    const char *activity;         // shown as progress
    double silence_limit; // seconds without a word in the log after which it is stopped; 0 for none
    // May be NULL. It gets the end of the log as that grows, and stops the program by failing.
    bool (*judge)(const char *log_end, Error *error);
} Command;

// Runs the command to its end. If it fails, the error quotes the end of its log. One that
// passes its silence limit, or hangs, fails with ERROR_STALLED.
bool command_run(const Command *command, const Monitor *monitor, Error *error);

// A running program whose standard input and output are ours. Only its standard error is logged.
typedef struct {
    pid_t pid;
    int socket;
    const char *program;
    const Monitor *monitor;
    Path log;
    char *buffer; // holds what was received and not yet read, from `start` to `end`
    size_t start;
    size_t end;
    size_t capacity;
} Child;

bool child_start(Child *child, const Command *command, const Monitor *monitor, Error *error);
bool child_write(Child *child, const char *text, Error *error);

// The next line, without its end, valid until the next read. NULL on failure, which includes a
// child that stays silent for long after the monitor asked for a stop.
char *child_read_line(Child *child, Error *error);

// Closes the child's input and lets it finish; one that takes more than a moment is killed.
void child_finish(Child *child);

#endif
