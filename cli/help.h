// The help and the man page, both made from the commands' tables.
#ifndef TAICO_CLI_HELP_H
#define TAICO_CLI_HELP_H

#include "cli/options.h"

void help_print_overview(void);
void help_print(Arena *arena, const CliCommand *command);

// In roff.
const char *help_manual(Arena *arena);

#endif
