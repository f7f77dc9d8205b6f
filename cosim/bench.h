// The host's end of harness/taico_bench.v.
#ifndef TAICO_COSIM_BENCH_H
#define TAICO_COSIM_BENCH_H

#include "cosim/simulation.h"

typedef enum { REPORT_NOTHING, REPORT_END, REPORT_EVERY_CLOCK } Reporting;

// Its texts are valid until the next report.
typedef struct {
    uint64_t clocks; // of the command, so far
    const char *fault;
    const char *overflow;
    const char *counter;
    char *probes; // what follows, to be read with report_field
} Report;

// Starts the simulator, resets the design, and seeds its replicas as numbers `first` and on.
// Call child_finish even if it fails.
bool bench_start(const Simulation *simulation, Child *child, uint64_t seed, uint32_t first,
                 Error *error);

bool bench_step(Child *child, uint64_t clocks, Reporting reporting, Error *error);

// One clock without a step, which reports the probes.
bool bench_look(Child *child, Error *error);

// Reads a counter through the design's own port.
bool bench_read_counter(Child *child, uint32_t replica, uint32_t counter, Report *report,
                        Error *error);

bool bench_report(Child *child, Report *report, Error *error);

// The next field of hexadecimal digits; empty after the last.
const char *report_field(Report *report);

// False if the field has unknown bits, or more than 64.
bool field_number(const char *field, uint64_t *number);

#endif
