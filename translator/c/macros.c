#include "translator/c/macros.h"

#include <string.h>

static void define_one(Arena *arena, const char *definition, StringList *names, Text *header) {
    definition += strspn(definition, " ");
    const size_t length = strspn(definition, C_NAME_CHARACTERS);
    const char *sign = definition + length + strspn(definition + length, " ");
    if (length == 0 || (*sign && *sign != '=') || strpbrk(definition, "\n\r\\"))
        arena_fail(arena, ERROR_USAGE, "-D takes NAME=VALUE, not '%s'", definition);
    const char *name = arena_copy(arena, definition, length);
    LIST_PUSH(arena, *names, name);
    text_printf(header, "#undef %s\n#define %s %s\n", name, name, *sign ? sign + 1 : "1");
}

// A comma within brackets or quotes belongs to the value.
static void define_all(Arena *arena, const char *text, StringList *names, Text *header) {
    int depth = 0;
    for (const char *end = text;; end++) {
        const char *closing_quote = *end == '"' || *end == '\'' ? strchr(end + 1, *end) : NULL;
        end = closing_quote ? closing_quote : end;
        depth += (*end == '(' || *end == '{') - (*end == ')' || *end == '}');
        if (*end && (*end != ',' || depth > 0))
            continue;
        define_one(arena, arena_copy(arena, text, (size_t)(end - text)), names, header);
        if (!*end)
            return;
        text = end + 1;
    }
}

const char *macros_header(Arena *arena, const StringList *definitions, StringList *names) {
    Text header = text_make(arena);
    for (uint32_t i = 0; i < definitions->count; i++)
        define_all(arena, definitions->items[i], names, &header);
    return header.data;
}

const char *directive_in(const char *line, const char *word) {
    line += strspn(line, " \t");
    if (*line != '#')
        return NULL;
    line += 1 + strspn(line + 1, " \t");
    return has_prefix(line, word) && !is_c_name_byte(line[strlen(word)]) ? line : NULL;
}

const char *macro_defined_in(const char *line) {
    const char *word = directive_in(line, "define");
    const char *rest = word ? word + strlen("define") : NULL;
    return rest ? rest + strspn(rest, " \t") : NULL;
}
