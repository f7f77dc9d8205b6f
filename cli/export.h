// What the commands that write source files share.
#ifndef TAICO_CLI_EXPORT_H
#define TAICO_CLI_EXPORT_H

#include "cli/session.h"
#include "support/files.h"
#include "translator/circuit/circuit.h"

// Makes its files in the session's arena, and writes them into the folder that -o names.
typedef FileSet Exporter(Session *session, const Circuit *circuit);

// Lowers the model, runs the exporter, and prints what it wrote. `what` is a phrase for the files.
bool export_files(Session *session, Exporter *exporter, const char *what, Error *error);

#endif
