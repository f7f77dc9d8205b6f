#include "cli/page.h"

#include "support/embedded.h"
#include "support/markup.h"

#include <string.h>

static const char SAFE_IN_SHELL[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";

static void add_shell_word(Text *text, const char *word) {
    if (word[0] && word[strspn(word, SAFE_IN_SHELL)] == '\0') {
        text_printf(text, " %s", word);
        return;
    }
    text_add(text, " '");
    for (; *word; word++)
        text_append(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    text_add(text, "'");
}

static const char *command_of(Session *session, const char *name) {
    const StringList *words = &session->arguments.words;
    Text text = text_make(&session->arena);
    text_printf(&text, "taico %s", name);
    for (uint32_t i = 0; i < words->count; i++)
        add_shell_word(&text, words->items[i]);
    return text.data;
}

static const char *warnings_of(Session *session) {
    Text items = text_make(&session->arena);
    for (size_t i = 0; i < json_array_size(session->warnings); i++)
        markup_add_text(&items, "li", json_string_value(json_array_get(session->warnings, i)));
    return items.data;
}

const char *page_text(Session *session, const Page *page) {
    Arena *arena = &session->arena;
    const TemplateField fields[] = {
        {"title", markup_escape(arena, page->title)},
        {"summary", markup_escape(arena, page->summary)},
        {"warnings", warnings_of(session)},
        {"sections", page->sections},
        {"command", markup_escape(arena, command_of(session, page->command))},
        {"version", TAICO_VERSION},
    };
    return embedded_fill(arena, "cli/report/page.html.in", fields, COUNT_OF(fields));
}
