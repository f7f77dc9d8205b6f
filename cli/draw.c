#include "cli/commands.h"
#include "cli/picture.h"
#include "translator/diagram/diagram.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const Option OPTIONS[] = {
    OTHER_OPTION("-o", "FILE", OPTION_TEXT, output,
                 "a .svg, .png, .pdf or .dot file (default: DOT, on standard output)", false),
};

// NULL for DOT itself.
static const char *format_of(Arena *arena, const char *path) {
    static const char *const FORMATS[] = {"svg", "png", "pdf"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(FORMATS); i++) {
        if (strcasecmp(dot + 1, FORMATS[i]) == 0)
            return FORMATS[i];
    }
    if (!dot || (strcasecmp(dot, ".dot") != 0 && strcasecmp(dot, ".gv") != 0))
        arena_fail(arena, ERROR_USAGE,
                   "-o takes a name that ends in .svg, .png, .pdf or .dot, not '%s'", path);
    return NULL;
}

static bool draw(Session *session, Error *error) {
    Arena *arena = &session->arena;
    const char *path = session->arguments.output;
    const char *format = path ? format_of(arena, path) : NULL;
    session_check_output(session, path);
    const Text text = format ? picture_render(session, session->model, format)
                             : diagram_of(arena, session->model).text;
    if (path && !file_write(path, text.data, text.length, error))
        return false;
    if (session->arguments.json)
        return session_print_json(
            session, json_pack("{s:o}", path ? "file" : "dot", json_text(path ? path : text.data)),
            error);
    session_clear_progress(session);
    if (path)
        printf("Wrote %s.\n", path);
    else
        fputs(text.data, stdout);
    return true;
}

const CliCommand DRAW_COMMAND = {
    .name = "draw",
    .summary = "Draw a model's state machines and queueing network",
    .example = "taico draw examples/jackson.taico -o jackson.svg",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = draw,
    .skips_simulation = true,
    .watches_for_stop = true,
};
