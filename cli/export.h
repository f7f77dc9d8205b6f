// What the commands that write source files share.
#ifndef TAICO_CLI_EXPORT_H
#define TAICO_CLI_EXPORT_H

#include "cli/session.h"
#include "support/files.h"
#include "translator/circuit/circuit.h"

typedef struct {
    FileSet (*make)(Session *session, const Circuit *circuit);
    void (*tidy)(Arena *arena, const FileSet *files, const char *folder); // after writing; or NULL
    const char *summary;
} Exporter;

// Lowers the model, writes the exporter's files into the folder that -o names, and says so.
bool export_files(Session *session, const Exporter *exporter, Error *error);

// The same for files that are ready.
bool export_set(Session *session, const FileSet *files, const char *summary, Error *error);

#endif
