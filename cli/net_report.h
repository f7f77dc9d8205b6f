// What is said of a network's run: as a table, as JSON, and as a page.
#ifndef TAICO_CLI_NET_REPORT_H
#define TAICO_CLI_NET_REPORT_H

#include "cli/session.h"
#include "models/nsim/net.h"

typedef struct {
    Session *session;
    const NetJob *job;
    NetResult result;
    double seconds; // without compiling
} NetOutcome;

void net_print(const NetOutcome *outcome);

// NULL for a lack of memory.
json_t *net_facts(const NetOutcome *outcome);

const char *net_page(const NetOutcome *outcome);

#endif
