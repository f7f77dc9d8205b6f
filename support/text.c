#include "support/text.h"

#include <assert.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Text text_make(Arena *arena) {
    enum { FIRST_CAPACITY = 64 };
    return (Text){arena, NEW_ARRAY(arena, char, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

void text_clear(Text *text) {
    text->length = 0;
    text->data[0] = '\0';
}

static void make_room(Text *text, size_t more) {
    const size_t needed = text->length + more + 1;
    if (needed <= text->capacity)
        return;
    text->data = arena_grow(text->arena, text->data, text->capacity, 2 * needed);
    text->capacity = 2 * needed;
}

void text_append(Text *text, const char *bytes, size_t length) {
    make_room(text, length);
    memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...) {
    for (;;) {
        const size_t room = text->capacity - text->length;
        va_list arguments;
        va_start(arguments, format);
        const size_t length = (size_t)vsnprintf(text->data + text->length, room, format, arguments);
        va_end(arguments);
        if (length < room) {
            text->length += length;
            return;
        }
        make_room(text, length);
    }
}

const char *text_of_number(Arena *arena, double number) {
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, number);
        if (strtod(digits, NULL) == number)
            break;
    }
    return arena_printf(arena, "%s", digits);
}

const char *text_join(Arena *arena, const StringList *items, const char *separator) {
    Text text = text_make(arena);
    for (uint32_t i = 0; i < items->count; i++)
        text_printf(&text, "%s%s", i > 0 ? separator : "", items->items[i]);
    return text.data;
}

static const char *field_value(const TemplateField *fields, size_t count, const char *name,
                               size_t length) {
    for (size_t i = 0; i < count; i++) {
        if (strlen(fields[i].name) == length && memcmp(fields[i].name, name, length) == 0)
            return fields[i].value;
    }
    assert(false && "the template has a field with no value");
    return "";
}

void text_fill(Text *text, const char *template, const TemplateField *fields, size_t count) {
    for (const char *field = strstr(template, "${"); field; field = strstr(template, "${")) {
        const char *name = field + 2;
        const size_t length = strcspn(name, "}");
        text_append(text, template, (size_t)(field - template));
        text_add(text, field_value(fields, count, name, length));
        template = name + length + 1;
    }
    text_add(text, template);
}

void texts_add_once(Arena *arena, StringList *texts, const char *text) {
    for (uint32_t i = 0; i < texts->count; i++) {
        if (strcmp(texts->items[i], text) == 0)
            return;
    }
    LIST_PUSH(arena, *texts, text);
}

bool has_suffix(const char *name, const char *suffix) {
    const size_t length = strlen(name);
    const size_t suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(name + length - suffix_length, suffix) == 0;
}

bool has_prefix(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

const char *environment_text(const char *name) {
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}
