// A rank's standard streams. Its output goes to the simulator line by line, or when it is flushed.
#include "rank.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <string.h>

enum { LONGEST_LINE = 1 << 16 };

typedef struct {
    NetVerb verb;
    char *text;
    size_t length;
    size_t capacity;
} Line;

FILE *rank_input WRAPPED(stdin);
FILE *rank_output WRAPPED(stdout);
FILE *rank_errors WRAPPED(stderr);
int print_formatted(const char *format, ...) WRAPPED(printf);
int print_list(const char *format, va_list arguments) WRAPPED(vprintf);
int print_line(const char *text) WRAPPED(puts);
int print_character(int character) WRAPPED(putchar);
void print_cause(const char *text) WRAPPED(perror);
int scan_formatted(const char *format, ...) WRAPPED(__isoc99_scanf);
int scan_list(const char *format, va_list arguments) WRAPPED(__isoc99_vscanf);
// Glibc's headers choose the name by the program's dialect.
__typeof__(scan_formatted) scan_in_c89 WRAPPED(scanf) SAME_AS(__isoc99_scanf);
__typeof__(scan_formatted) scan_in_c23 WRAPPED(__isoc23_scanf) SAME_AS(__isoc99_scanf);
__typeof__(scan_list) scan_list_in_c89 WRAPPED(vscanf) SAME_AS(__isoc99_vscanf);
__typeof__(scan_list) scan_list_in_c23 WRAPPED(__isoc23_vscanf) SAME_AS(__isoc99_vscanf);
int scan_character(void) WRAPPED(getchar);
extern FILE *real_input REAL(stdin);

bool mgen_keeps_lines = true;
static Line lines[2] = {{.verb = CALL_PRINT}, {.verb = CALL_PRINT_ERROR}};
static FILE *streams[2];
static FILE *no_input;
static bool is_closing;

static void say(Line *line) {
    mgen_call->bytes = line->text;
    mgen_call->size = line->length;
    line->length = 0;
    mgen_ask(line->verb);
}

static void add_character(Line *line, char character) {
    if (line->length == line->capacity) {
        const size_t capacity = line->capacity > 0 ? 2 * line->capacity : 128;
        char *text = mgen_allocate(capacity);
        if (line->length > 0)
            memcpy(text, line->text, line->length);
        mgen_free(line->text, line->capacity);
        *line = (Line){line->verb, text, line->length, capacity};
    }
    line->text[line->length++] = character;
    if (character == '\n' || line->length == LONGEST_LINE)
        say(line);
}

static ssize_t take_output(void *line, const char *bytes, size_t size) {
    for (size_t i = 0; i < size && !is_closing; i++)
        add_character(line, bytes[i]);
    return (ssize_t)size;
}

bool mgen_streams_open(void) {
    for (int i = 0; i < 2; i++) {
        streams[i] = fopencookie(&lines[i], "w", (cookie_io_functions_t){.write = take_output});
        if (!streams[i] || real_set_buffering(streams[i], NULL, _IOLBF, 0) != 0)
            return false;
    }
    no_input = fopencookie(NULL, "r", (cookie_io_functions_t){0});
    return no_input;
}

// As under mpirun, only the first rank has any input.
FILE *mgen_shared_stream(int descriptor) {
    if (descriptor == 0)
        return mgen_call->rank == 0 ? real_input : no_input;
    return streams[descriptor - 1];
}

FILE **mgen_standard_stream(int descriptor) {
    FILE **const places[] = {&rank_input, &rank_output, &rank_errors};
    return places[descriptor];
}

static void flush(bool keeps_line) {
    for (int i = 0; i < 2; i++) {
        if (__fpending(streams[i]) > 0)
            real_flush(streams[i]);
        if (lines[i].length > 0 && (lines[i].verb == CALL_PRINT_ERROR || !keeps_line))
            say(&lines[i]);
    }
}

void mgen_streams_flush(void) {
    flush(mgen_keeps_lines);
}

void mgen_streams_print_all(void) {
    flush(false);
}

void mgen_streams_forget(void) {
    __fpurge(streams[0]);
    __fpurge(streams[1]);
}

void mgen_streams_close(void) {
    FILE *const all[] = {streams[0], streams[1], no_input};
    is_closing = true;
    for (int i = 0; i < 3 && all[i]; i++)
        real_close(all[i]);
}

int print_list(const char *format, va_list arguments) {
    return vfprintf(rank_output, format, arguments);
}

int print_formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = print_list(format, arguments);
    va_end(arguments);
    return length;
}

int print_line(const char *text) {
    return fprintf(rank_output, "%s\n", text);
}

int print_character(int character) {
    return fputc(character, rank_output);
}

void print_cause(const char *text) {
    const bool has_text = text && text[0];
    fprintf(rank_errors, "%s%s%m\n", has_text ? text : "", has_text ? ": " : "");
}

int scan_list(const char *format, va_list arguments) {
    return vfscanf(rank_input, format, arguments);
}

int scan_formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int count = scan_list(format, arguments);
    va_end(arguments);
    return count;
}

int scan_character(void) {
    return fgetc(rank_input);
}
