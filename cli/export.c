#include "cli/export.h"

#include <stdio.h>

typedef struct {
    Session *session;
    const Exporter *exporter;
    Circuit *circuit;
    FileSet files;
} Export;

static void write_files(void *context) {
    Export *export = context;
    Arena *arena = &export->session->arena;
    const char *folder = export->session->arguments.output;
    folder_make_for_output(arena, folder);
    export->files = export->exporter->make(export->session, export->circuit);
    session_catch_signals(); // so that the folder is not left half written
    if (!file_set_write(&export->files, folder, arena->error))
        arena_escape(arena);
    if (export->exporter->tidy)
        export->exporter->tidy(arena, &export->files, folder);
}

static json_t *files_json(const char *folder, const FileSet *files) {
    json_t *names = json_array();
    for (uint32_t i = 0; i < files->count; i++)
        json_array_append_new(names, json_string(files->items[i].name));
    return json_pack("{s:o, s:o}", "folder", json_text(folder), "files", names);
}

static bool announce(Session *session, const FileSet *files, const char *summary, Error *error) {
    const char *folder = session->arguments.output;
    if (session->arguments.json)
        return session_print_json(session, files_json(folder, files), error);
    printf("Wrote %u files to %s: %s.\n", files->count, folder, summary);
    return true;
}

bool export_set(Session *session, const FileSet *files, const char *summary, Error *error) {
    const char *folder = session->arguments.output;
    session_catch_signals();
    folder_make_for_output(&session->arena, folder);
    return file_set_write(files, folder, error) && announce(session, files, summary, error);
}

bool export_files(Session *session, const Exporter *exporter, Error *error) {
    Export export = {session, exporter, circuit_lower(session->model, error), {0}};
    const bool done = export.circuit && arena_try(&session->arena, error, write_files, &export);
    circuit_free(export.circuit);
    return done && announce(session, &export.files, exporter->summary, error);
}
