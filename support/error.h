// How library code reports a failure: it fills in an Error and returns false or NULL.
#ifndef TAICO_SUPPORT_ERROR_H
#define TAICO_SUPPORT_ERROR_H

#include <stdarg.h>
#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum {
    ERROR_NONE,
    ERROR_FAILED,       // a bad model, or a run or a tool that failed
    ERROR_USAGE,        // the request itself is wrong
    ERROR_MISSING_TOOL, // an outside program is not installed
    ERROR_NO_CIRCUIT,   // the model is valid, but cannot become a circuit, or none that fits
    ERROR_STALLED,      // an outside program stopped making progress
    ERROR_INTERRUPTED,
} ErrorKind;

// Holds copies, so that it outlives whatever it speaks of.
typedef struct {
    ErrorKind kind;
    char place[4200]; // "file:line:column", or empty
    char message[4096];
    char excerpt[1024]; // the line of the place and a caret, or empty
} Error;

// These return false, so that a caller can fail in one statement.
bool error_set(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);
bool error_out_of_memory(Error *error);
bool error_of_system(Error *error, const char *action, const char *path); // by errno

void error_set_list(Error *error, ErrorKind kind, const char *format, va_list arguments);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

#endif
