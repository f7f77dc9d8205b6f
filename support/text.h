// A growing string in an arena, and the filling of templates.
#ifndef TAICO_SUPPORT_TEXT_H
#define TAICO_SUPPORT_TEXT_H

#include "support/arena.h"

typedef struct {
    Arena *arena;
    char *data; // always ends with a NUL
    size_t length;
    size_t capacity;
} Text;

Text text_make(Arena *arena);
void text_clear(Text *text);
void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);

// The fewest digits that read back as the same number.
const char *text_of_number(Arena *arena, double number);

const char *text_join(Arena *arena, const StringList *items, const char *separator);

// Unless the list has an equal one. The text is not copied.
void texts_add_once(Arena *arena, StringList *texts, const char *text);

bool has_prefix(const char *name, const char *prefix);
bool has_suffix(const char *name, const char *suffix);

// NULL if the variable is not set, or is empty.
const char *environment_text(const char *name);

typedef struct {
    const char *name;
    const char *value;
} TemplateField;

// Appends the template, with each ${name} replaced. Values are not scanned for fields again.
void text_fill(Text *text, const char *template, const TemplateField *fields, size_t count);

#endif
