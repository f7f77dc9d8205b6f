// The runtime's way to the simulator.
#ifndef HNCC_ASK_H
#define HNCC_ASK_H

#include "calls.h"

// Returns when the request is met, which may be much later, and on another thread.
void hncc_ask(HnccRequest *request);

_Noreturn void hncc_fail(unsigned site, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
