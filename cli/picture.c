#include "cli/picture.h"

#include "support/outside.h"
#include "support/process.h"
#include "translator/diagram/diagram.h"

static const double PATIENT_SECONDS = 60;

// Graphviz would take minutes on more, and nobody could read the result.
enum { MOST_ITEMS = 2500 };

Text picture_render(Session *session, const Model *model, const char *format) {
    Arena *arena = &session->arena;
    const Diagram diagram = diagram_of(arena, model);
    if (diagram.size > MOST_ITEMS) {
        arena_fail(arena, ERROR_FAILED,
                   "the picture would have more than the limit of %d states, parts and arrows; "
                   "'taico draw' can still write it as a .dot file",
                   MOST_ITEMS);
    }
    const char *folder = folder_own_scratch(arena, NULL);
    const char *const words[] = {"-T", format, "-o", "picture", "model.dot", NULL};
    const Command command = {DOT,       words,     folder,
                             "dot.log", "drawing", .silence_limit = PATIENT_SECONDS};
    arena_require(arena, file_write_in(folder, "model.dot", diagram.text.data, arena->error) &&
                             command_run(&command, &session->monitor, arena->error));
    return file_read(arena, path_in(arena, folder, "picture"), SIZE_MAX);
}
