// A rank's standard streams. Its output goes to the simulator in whole lines.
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

FILE *rank_output WRAPPED(stdout);
FILE *rank_errors WRAPPED(stderr);
int print_formatted(const char *format, ...) WRAPPED(printf);
int print_list(const char *format, va_list arguments) WRAPPED(vprintf);
int print_line(const char *text) WRAPPED(puts);
int print_character(int character) WRAPPED(putchar);
void print_cause(const char *text) WRAPPED(perror);
int flush_stream(FILE *stream) WRAPPED(fflush);
int close_stream(FILE *stream) WRAPPED(fclose);
int set_buffering(FILE *stream, char *buffer, int mode, size_t size) WRAPPED(setvbuf);
void set_buffer(FILE *stream, char *buffer) WRAPPED(setbuf);
_Noreturn void fail_assertion(const char *condition, const char *file, unsigned line,
                              const char *function) WRAPPED(__assert_fail);
int real_flush(FILE *stream) REAL(fflush);
int real_close(FILE *stream) REAL(fclose);
int real_set_buffering(FILE *stream, char *buffer, int mode, size_t size) REAL(setvbuf);

static Line lines[2] = {{.verb = CALL_PRINT}, {.verb = CALL_PRINT_ERROR}};
static FILE *streams[2];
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
    rank_output = streams[0];
    rank_errors = streams[1];
    return true;
}

void mgen_streams_flush(void) {
    for (int i = 0; i < 2; i++) {
        if (__fpending(streams[i]) > 0)
            real_flush(streams[i]);
    }
}

void mgen_streams_end(void) {
    mgen_streams_flush();
    for (int i = 0; i < 2; i++) {
        if (lines[i].length > 0)
            say(&lines[i]);
    }
}

void mgen_streams_close(void) {
    is_closing = true;
    for (int i = 0; i < 2; i++) {
        if (streams[i])
            real_close(streams[i]);
    }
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

// NULL stands for all streams, but those of other threads are not this rank's.
int flush_stream(FILE *stream) {
    return stream ? real_flush(stream) : 0;
}

int close_stream(FILE *stream) {
    return stream == streams[0] || stream == streams[1] ? 0 : real_close(stream);
}

// A buffer of the program's would not stay in place while other ranks run.
int set_buffering(FILE *stream, char *buffer __attribute__((unused)), int mode, size_t size) {
    const bool is_shared = stream == streams[0] || stream == streams[1];
    return is_shared ? 0 : real_set_buffering(stream, NULL, mode, size);
}

void set_buffer(FILE *stream, char *buffer) {
    set_buffering(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}

void fail_assertion(const char *condition, const char *file, unsigned line,
                    const char *function __attribute__((unused))) {
    mgen_call->function = "assert";
    mgen_called_at(file, (int)line);
    mgen_fail("'%s' does not hold", condition);
}
