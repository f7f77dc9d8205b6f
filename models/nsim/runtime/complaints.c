// The C library's functions that complain and exit, which must end one rank and not the simulator.
#include "rank.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

_Noreturn void exit_with_cause(int status, const char *format, ...) WRAPPED(err);
_Noreturn void exit_with_words(int status, const char *format, ...) WRAPPED(errx);
void complain(int status, int cause, const char *format, ...) WRAPPED(error);

static void say(int cause, const char *format, va_list arguments) {
    FILE *errors = *mgen_standard_stream(2);
    fprintf(errors, "%s: ", mgen_call->setup->arguments[0]);
    if (format)
        vfprintf(errors, format, arguments);
    fprintf(errors, "%s%s\n", cause && format ? ": " : "", cause ? strerror(cause) : "");
}

void exit_with_cause(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(errno, format, arguments);
    va_end(arguments);
    end_rank(status);
}

void exit_with_words(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(0, format, arguments);
    va_end(arguments);
    end_rank(status);
}

void complain(int status, int cause, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(cause, format, arguments);
    va_end(arguments);
    if (status != 0)
        end_rank(status);
}
