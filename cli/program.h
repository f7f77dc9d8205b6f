// An HNCC program that the command line names.
#ifndef TAICO_CLI_PROGRAM_H
#define TAICO_CLI_PROGRAM_H

#include "cli/session.h"
#include "models/hncc/model.h"

// Whether it is given in place of a model. Fails if the command or its options cannot take one.
bool program_is_named(Session *session, const CliCommand *command);

const HnccProgram *program_translate(Session *session, const char *path);
HnccModel *program_load(Session *session, const char *path, TaicoModel *processes);

#endif
