// `run --engine events`.
#ifndef TAICO_CLI_RUN_EVENTS_H
#define TAICO_CLI_RUN_EVENTS_H

#include "cli/study.h"

// Refuses the options that the chosen engine cannot honour, and warns of those it has no use for.
void run_events_check(Session *session);

void run_events_answer(Study *study, Arena *scratch, const Model *model, Point *point);

#endif
