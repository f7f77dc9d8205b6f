#include "translator/diagram/diagram.h"

#include "support/embedded.h"

#include <string.h>

enum { LINE_BYTES = 26, LABEL_BYTES = 240 };

// Graphviz reads entities in a label, so an ampersand needs one.
static void add_escaped(Text *text, char byte) {
    if (byte == '&')
        text_add(text, "&amp;");
    else if (byte == '\n')
        text_add(text, "\\n");
    else
        text_printf(text, "%s%c", byte == '"' || byte == '\\' ? "\\" : "", byte);
}

const char *diagram_quote(Arena *arena, const char *label) {
    Text text = text_make(arena);
    size_t line = 0;
    text_add(&text, "\"");
    for (const char *at = label; *at; at++) {
        const bool starts_character = (*at & 0xC0) != 0x80;
        if (at - label >= LABEL_BYTES && starts_character) {
            text_add(&text, "...");
            break;
        }
        const bool breaks =
            *at == '\n' || (*at == ' ' && line + strcspn(at + 1, " \n") > LINE_BYTES);
        add_escaped(&text, *(breaks ? "\n" : at));
        line = breaks ? 0 : line + 1;
    }
    text_add(&text, "\"");
    return text.data;
}

void diagram_add(Diagram *diagram, const char *what, const char *attributes, const char *label) {
    Arena *arena = diagram->text.arena;
    const char *key = arena_printf(arena, "%s %s %s", what, attributes, label);
    const uint32_t known = diagram->drawn.pool.count;
    if (map_add(&diagram->drawn, key, strlen(key), known) != known)
        return;
    diagram->size++;
    text_printf(&diagram->text, "        %s [label=%s%s%s];\n", what, diagram_quote(arena, label),
                attributes[0] ? ", " : "", attributes);
}

Diagram diagram_of(Arena *arena, const Model *model) {
    Diagram diagram = {text_make(arena), .drawn = map_make(arena)};
    diagram_add_network(&diagram, model->system);
    if (model_has_commands(model))
        diagram_add_modules(&diagram, model->system);
    else
        diagram_add_elements(&diagram, model->system);
    const TemplateField field = {"body", diagram.text.data};
    diagram.text = text_make(arena);
    text_fill(&diagram.text, embedded_text("translator/diagram/diagram.dot.in"), &field, 1);
    return diagram;
}
