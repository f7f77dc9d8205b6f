// Shows a place in a source: its line and column, the line itself, and a caret.
#include "support/source.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

// Of a long line, only so many characters are shown on each side of the place.
enum { CONTEXT = 80, MAX_CHARACTER_BYTES = 4 };

typedef struct {
    char line[2 * CONTEXT * MAX_CHARACTER_BYTES + 8];
    char caret[2 * CONTEXT + 8];
    size_t line_length;
    size_t caret_length;
} Excerpt;

uint32_t place_line(Place place) {
    uint32_t line = 1;
    for (uint32_t at = 0; at < place.offset; at++)
        line += place.source->text[at] == '\n';
    return line;
}

static uint32_t line_start(Place place) {
    uint32_t start = place.offset;
    while (start > 0 && place.source->text[start - 1] != '\n')
        start--;
    return start;
}

static uint32_t column_of(Place place) {
    uint32_t column = 1;
    int32_t code = 0;
    for (uint32_t at = line_start(place); at < place.offset; column++)
        at += source_character(place.source, at, &code);
    return column;
}

// Control characters and stray bytes must not reach the terminal.
static bool is_printable(int32_t code) {
    const utf8proc_category_t category = code < 0 ? UTF8PROC_CATEGORY_CC : utf8proc_category(code);
    return code == '\t' || (category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CF);
}

static void show(Excerpt *excerpt, int32_t code, bool before_caret) {
    if (!is_printable(code))
        code = '?';
    uint8_t *end = (uint8_t *)excerpt->line + excerpt->line_length;
    excerpt->line_length += (size_t)utf8proc_encode_char(code, end);
    if (!before_caret)
        return;
    if (code == '\t')
        excerpt->caret[excerpt->caret_length++] = '\t';
    for (int cell = 0; cell < utf8proc_charwidth(code); cell++)
        excerpt->caret[excerpt->caret_length++] = ' ';
}

static void show_ellipsis(Excerpt *excerpt, bool before_caret) {
    for (int dot = 0; dot < 3; dot++)
        show(excerpt, '.', before_caret);
}

static Excerpt excerpt_of(Place place, uint32_t column) {
    const Source *source = place.source;
    Excerpt excerpt = {0};
    if (column > CONTEXT + 1)
        show_ellipsis(&excerpt, true);
    uint32_t at = line_start(place);
    for (uint32_t index = 1; at < source->length && source->text[at] != '\n'; index++) {
        if (index == column + CONTEXT) {
            show_ellipsis(&excerpt, false);
            break;
        }
        int32_t code = 0;
        at += source_character(source, at, &code);
        if (index + CONTEXT >= column)
            show(&excerpt, code, index < column);
    }
    return excerpt;
}

void error_locate(Error *error, Place place) {
    const uint32_t column = column_of(place);
    const Excerpt excerpt = excerpt_of(place, column);
    snprintf(error->place, sizeof error->place, "%s:%u:%u", place.source->name, place_line(place),
             column);
    snprintf(error->excerpt, sizeof error->excerpt, "%s\n%s^", excerpt.line, excerpt.caret);
}

void fail_at(Arena *arena, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_set_list(arena->error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    error_locate(arena->error, place);
    arena_escape(arena);
}
