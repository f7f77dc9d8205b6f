#include "models/nsim/lines.h"

#include "support/text.h"

#include <string.h>
#include <utf8proc.h>

enum { BYTE_ORDER_MARK = 0xFEFF, ZERO_WIDTH_SPACE = 0x200B, END_OF_DOS_FILE = 0x1A };

static const char OPTION_MARK[] = "\n"; // starts the name of a source that is an option

static const char *text_at(Span span) {
    return span.place.source->text + span.place.offset;
}

static Span after(Span span, uint32_t bytes) {
    return (Span){{span.place.source, span.place.offset + bytes}, span.length - bytes};
}

// The length of the blank that starts the span, or 0. No word has a use for quotes.
static uint32_t blank_at(Span span) {
    int32_t code = 0;
    if (span.length == 0)
        return 0;
    const uint32_t length = source_character(span.place.source, span.place.offset, &code);
    const bool is_blank = code == '"' || code == '\t' || code == '\f' || code == END_OF_DOS_FILE ||
                          code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE ||
                          (code > 0 && utf8proc_category(code) == UTF8PROC_CATEGORY_ZS);
    return is_blank ? length : 0;
}

static Span without_first_blanks(Span span) {
    for (uint32_t blank = 0; (blank = blank_at(span)) > 0;)
        span = after(span, blank);
    return span;
}

static Span trimmed(Span span) {
    Span kept = without_first_blanks(span);
    Span rest = kept;
    for (kept.length = 0; rest.length > 0; rest = without_first_blanks(after(rest, 1)))
        kept.length = rest.place.offset + 1 - kept.place.offset;
    return kept;
}

bool line_next(Arena *arena, const Source *source, uint32_t *offset, Span *line) {
    while (*offset < source->length) {
        const char *text = source->text + *offset;
        const uint32_t length = (uint32_t)strcspn(text, "\n");
        *line = trimmed((Span){{source, *offset}, (uint32_t)strcspn(text, "#\n")});
        *offset += length;
        if (*offset < source->length && text[length] == '\0')
            fail_at(arena, (Place){source, *offset}, "this is not text; save the file as UTF-8");
        ++*offset;
        if (line->length > strspn(text_at(*line), ",;")) // a spreadsheet's empty row has those
            return true;
    }
    return false;
}

Span span_take(Span *span, const char *separators) {
    Span word = {span->place, 0};
    while (span->length > 0 && blank_at(*span) == 0 && !strchr(separators, *text_at(*span))) {
        word.length++;
        *span = after(*span, 1);
    }
    *span = without_first_blanks(*span);
    if (span->length > 0 && strchr(separators, *text_at(*span)))
        *span = without_first_blanks(after(*span, 1));
    return word;
}

const char *span_text(Arena *arena, Span span) {
    Text text = text_make(arena);
    while (span.length > 0) {
        const Span word = span_take(&span, "");
        text_add(&text, text.length > 0 ? " " : "");
        text_append(&text, text_at(word), word.length);
    }
    return text.data;
}

bool span_number(Span span, uint32_t limit, uint32_t *number) {
    uint64_t value = 0;
    for (uint32_t i = 0; i < span.length; i++) {
        const char digit = text_at(span)[i];
        value = 10 * value + (uint64_t)(digit - '0');
        if (digit < '0' || digit > '9' || value >= limit)
            return false;
    }
    *number = (uint32_t)value;
    return span.length > 0;
}

Span span_of_option(Arena *arena, const char *flag, const char *text) {
    const Source *source = source_of(arena, arena_printf(arena, "%s%s", OPTION_MARK, flag), text);
    return trimmed((Span){{source, 0}, source->length});
}

void span_fail(Arena *arena, Span span, const char *format, ...) {
    const char *name = span.place.source->name;
    Error cause;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&cause, ERROR_FAILED, format, arguments);
    va_end(arguments);
    if (has_prefix(name, OPTION_MARK))
        arena_fail(arena, ERROR_USAGE, "%s: %s", name + strlen(OPTION_MARK), cause.message);
    fail_at(arena, span.place, "%s", cause.message);
}
