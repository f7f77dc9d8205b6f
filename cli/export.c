#include "cli/export.h"

#include <stdio.h>

typedef struct {
    Session *session;
    Exporter *exporter;
    Circuit *circuit;
    FileSet files;
} Export;

static void make_files(void *context) {
    Export *export = context;
    export->files = export->exporter(export->session, export->circuit);
}

static json_t *files_json(const char *folder, const FileSet *files) {
    json_t *names = json_array();
    for (uint32_t i = 0; i < files->count; i++)
        json_array_append_new(names, json_string(files->items[i].name));
    return json_pack("{s:o, s:o}", "folder", json_text(folder), "files", names);
}

bool export_files(Session *session, Exporter *exporter, const char *what, Error *error) {
    const char *folder = session->arguments.output;
    Export export = {session, exporter, circuit_lower(session->model, error), {0}};
    const bool done = export.circuit && folder_make(folder, 0777, error) &&
                      arena_try(&session->arena, error, make_files, &export);
    circuit_free(export.circuit);
    if (!done)
        return false;
    if (session->arguments.json)
        return session_print_json(session, files_json(folder, &export.files), error);
    printf("Wrote %u files to %s: %s.\n", export.files.count, folder, what);
    return true;
}
