// Tells from nextpnr's log that its router will not finish. The router itself never gives up.
#ifndef TAICO_BOARDS_CONGESTION_H
#define TAICO_BOARDS_CONGESTION_H

#include "support/error.h"

// Given the end of the log, fails with ERROR_STALLED if there is no hope.
bool routing_may_finish(const char *log_end, Error *error);

#endif
