// The lines of a configuration or a map: words, and comments from '#' on.
#ifndef TAICO_MODELS_NSIM_LINES_H
#define TAICO_MODELS_NSIM_LINES_H

#include "support/source.h"

// A stretch of a source, with no blanks at either end.
typedef struct {
    Place place;
    uint32_t length;
} Span;

// The next line after *offset that holds more than a comment. False at the end.
bool line_next(Arena *arena, const Source *source, uint32_t *offset, Span *line);

// Takes off what comes before the first blank or separator, and then the blanks and one separator.
Span span_take(Span *span, const char *separators);

// With single spaces for its blanks.
const char *span_text(Arena *arena, Span span);

// False unless it is digits alone, and their number is below the limit.
bool span_number(Span span, uint32_t limit, uint32_t *number);

// Text that an option gave. A mistake in it is one of usage, and is said to be that option's.
Span span_of_option(Arena *arena, const char *flag, const char *text);

_Noreturn void span_fail(Arena *arena, Span span, const char *format, ...) PRINTF_LIKE(3);

#endif
