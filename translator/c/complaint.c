#include "translator/c/complaint.h"

#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *complaint_reword(Arena *arena, const char *message, const Rewording *rewordings,
                             size_t count) {
    Text text = text_make(arena);
    while (*message && !has_prefix(message, " [-W")) {
        size_t i = 0;
        while (i < count && !has_prefix(message, rewordings[i].from))
            i++;
        if (i < count) {
            text_add(&text, rewordings[i].to);
            message += strlen(rewordings[i].from);
        } else {
            text_append(&text, message++, 1);
        }
    }
    return text.data;
}

static const char *reworded(Arena *arena, const char *message) {
    static const Rewording QUOTES[] = {{"\xE2\x80\x98", "'"}, {"\xE2\x80\x99", "'"}};
    return complaint_reword(arena, message, QUOTES, COUNT_OF(QUOTES));
}

// "file:line:column: rest", or "file:line: rest". The message is the rest, or NULL.
static Complaint parse_line(Arena *arena, const char *line) {
    for (const char *colon = strchr(line, ':'); colon; colon = strchr(colon + 1, ':')) {
        char *end = NULL;
        const unsigned long number = strtoul(colon + 1, &end, 10);
        const unsigned long column =
            end[0] == ':' && end[1] != ' ' ? strtoul(end + 1, &end, 10) : 1;
        if (number > 0 && has_prefix(end, ": "))
            return (Complaint){end + 2, arena_copy(arena, line, (size_t)(colon - line)),
                               (uint32_t)number, (uint32_t)column};
    }
    return (Complaint){0};
}

Complaint complaint_find(Arena *arena, const char *log, const char *preferred) {
    Complaint first = {0};
    for (size_t length = 0; *log; log += length + (log[length] == '\n')) {
        length = strcspn(log, "\n");
        Complaint next = parse_line(arena, arena_copy(arena, log, length));
        if (!next.message || log[0] == ' ')
            continue;
        const bool is_error =
            has_prefix(next.message, "error: ") || has_prefix(next.message, "fatal error: ");
        if (first.message && is_error)
            break;
        if (!first.message && !is_error)
            continue;
        next.message =
            first.message ? first.message : reworded(arena, strchr(next.message, ':') + 2);
        if (strcmp(next.file, preferred) == 0)
            return next;
        first = first.message ? first : next;
    }
    return first;
}

const Source *complaint_included_source(Arena *arena, const Complaint *complaint) {
    const char *path = complaint->file;
    return path[0] == '/' && access(path, R_OK) == 0 ? source_read(arena, path) : NULL;
}

void complaint_fail(Arena *arena, const Complaint *complaint, const Source *source,
                    const char *message) {
    if (source) {
        const size_t offset = offset_of_line(source->text, complaint->line, complaint->column);
        fail_at(arena, (Place){source, (uint32_t)offset}, "%s", message);
    }
    error_set(arena->error, ERROR_FAILED, "%s", message);
    snprintf(arena->error->place, sizeof arena->error->place, "%s:%u:%u", complaint->file,
             complaint->line, complaint->column);
    arena_escape(arena);
}

const char *complaint_of_linker(Arena *arena, const char *log) {
    static const char WORDS[] = "undefined reference to `";
    const char *found = strstr(log, WORDS);
    const char *name = found ? found + strlen(WORDS) : NULL;
    return name ? arena_copy(arena, name, strcspn(name, "'")) : NULL;
}

size_t offset_of_line(const char *text, uint32_t line, uint32_t column) {
    const char *start = text;
    for (; line > 1 && strchr(start, '\n'); line--)
        start = strchr(start, '\n') + 1;
    const size_t length = strcspn(start, "\n");
    return (size_t)(start - text) + (column > 0 && column <= length ? column - 1 : length);
}
