#include "support/json.h"

#include "support/bits.h"
#include "support/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *json_text(const char *text) {
    char *plain = strdup(text);
    if (!plain)
        return NULL;
    const Source source = {"", plain, (uint32_t)strlen(plain)};
    for (uint32_t offset = 0, length = 0; offset < source.length; offset += length) {
        int32_t code = 0;
        length = source_character(&source, offset, &code);
        if (code < 0)
            plain[offset] = '?';
    }
    json_t *string = json_string(plain);
    free(plain);
    return string;
}

json_t *json_texts(const StringList *texts) {
    json_t *array = json_array();
    for (uint32_t i = 0; i < texts->count; i++)
        json_array_append_new(array, json_text(texts->items[i]));
    return array;
}

static void release(void *value) {
    json_decref(value);
}

json_t *json_own(Arena *arena, json_t *value) {
    if (!value)
        error_out_of_memory(arena->error);
    return arena_own(arena, value, release);
}

json_t *json_read(Arena *arena, const char *path) {
    const Source *source = source_read(arena, path);
    json_error_t problem;
    json_t *value = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &problem);
    if (!value) {
        const uint32_t offset = problem.position > 0 ? (uint32_t)problem.position - 1 : 0;
        fail_at(arena, (Place){source, min_u32(offset, source->length)}, "this is not JSON: %s",
                problem.text);
    }
    return json_own(arena, value);
}

bool json_to_texts(Arena *arena, const json_t *array, StringList *texts) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *text = json_string_value(json_array_get(array, i));
        if (!text)
            return false;
        LIST_PUSH(arena, *texts, text);
    }
    return !array || json_is_array(array);
}

json_t *json_number(double number) {
    return isfinite(number) ? json_real(number) : json_null();
}
