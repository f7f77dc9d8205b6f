#include "translator/identifier.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { MAX_LENGTH = 72 }; // of the part that comes from the name

Identifiers identifiers_make(Arena *arena) {
    return (Identifiers){.arena = arena, .taken = map_make(arena), .scratch = text_make(arena)};
}

static void spell_in_ascii(Text *text, const char *name) {
    const size_t start = text->length;
    bool needs_separator = false;
    for (const uint8_t *at = (const uint8_t *)name; *at && text->length - start < MAX_LENGTH;) {
        int32_t code = 0;
        const utf8proc_ssize_t length = utf8proc_iterate(at, -1, &code);
        at += length > 0 ? length : 1;
        if (code < 0 || (code < 0x80 && !isalnum(code))) {
            needs_separator = text->length > start;
            continue;
        }
        text_add(text, needs_separator ? "_" : "");
        if (code < 0x80)
            text_append(text, (const char *)at - 1, 1);
        else
            text_printf(text, "u%04x", (unsigned)code);
        needs_separator = false;
    }
}

// Takes the scratch text if it is free. Otherwise gives the index under which it was taken.
static uint32_t try_to_take(Identifiers *scope) {
    char folded[2 * MAX_LENGTH];
    size_t length = 0;
    for (; length < scope->scratch.length && length < sizeof folded; length++)
        folded[length] = (char)tolower(scope->scratch.data[length]);
    const uint32_t index = map_add(&scope->taken, folded, length, scope->next_numbers.count);
    if (index < scope->next_numbers.count)
        return index;
    LIST_PUSH(scope->arena, scope->next_numbers, 2);
    return NO_ID;
}

const char *identifier_for(Identifiers *scope, const char *prefix, const char *name) {
    Text *text = &scope->scratch;
    text_clear(text);
    text_add(text, prefix);
    spell_in_ascii(text, name);
    const size_t stem = text->length;
    const uint32_t rival = try_to_take(scope);
    while (rival != NO_ID) {
        text->length = stem;
        text_printf(text, "_v%u", scope->next_numbers.items[rival]++);
        if (try_to_take(scope) == NO_ID)
            break;
    }
    return arena_copy(scope->arena, text->data, text->length);
}
