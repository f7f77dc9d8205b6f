// What taico adds to Jansson.
#ifndef TAICO_SUPPORT_JSON_H
#define TAICO_SUPPORT_JSON_H

#include "support/arena.h"

#include <jansson.h>

// JSON must be UTF-8, and a path or a comment need not be; stray bytes become '?'.
json_t *json_text(const char *text);

json_t *json_texts(const StringList *texts);

// Hands the value to the arena. NULL stands for a lack of memory.
json_t *json_own(Arena *arena, json_t *value);

// The value, which the arena owns, in text of any usual encoding. Fails with the place of a
// mistake.
json_t *json_read(Arena *arena, const char *path);

// False unless the array holds strings alone. They last as long as it does. NULL is an empty array.
bool json_to_texts(Arena *arena, const json_t *array, StringList *texts);

// JSON has no infinity, so that becomes null.
json_t *json_number(double number);

#endif
