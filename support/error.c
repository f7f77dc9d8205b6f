#include "support/error.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

void error_set_list(Error *error, ErrorKind kind, const char *format, va_list arguments) {
    error->kind = kind;
    error->place[0] = '\0';
    error->excerpt[0] = '\0';
    vsnprintf(error->message, sizeof error->message, format, arguments);
}

bool error_set(Error *error, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_set_list(error, kind, format, arguments);
    va_end(arguments);
    return false;
}

bool error_out_of_memory(Error *error) {
    return error_set(error, ERROR_FAILED, "out of memory");
}

void error_append(Error *error, const char *format, ...) {
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

bool error_of_system(Error *error, const char *action, const char *path) {
    return error_set(error, ERROR_FAILED, "cannot %s '%s': %s", action, path, strerror(errno));
}
