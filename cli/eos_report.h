// What is said of a run of the EOS machine.
#ifndef TAICO_CLI_EOS_REPORT_H
#define TAICO_CLI_EOS_REPORT_H

#include "models/eos/eos.h"
#include "support/json.h"

// NULL for a lack of memory.
json_t *eos_facts(Arena *arena, const EosJob *job, const EosResult *result, bool has_profile);

void eos_print(Arena *arena, const EosResult *result);
void eos_print_profile(Arena *arena, const EosResult *result);

#endif
