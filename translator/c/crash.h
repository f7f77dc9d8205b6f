// Says why a program in C crashed on its fiber.
#ifndef TAICO_TRANSLATOR_C_CRASH_H
#define TAICO_TRANSLATOR_C_CRASH_H

#include "support/fiber.h"

// Whether it was by touching one of these bytes, such as those of the guard below a stack.
bool crash_is_within(const Fiber *fiber, const char *start, size_t size);

// Sets the error to what the signal alone tells.
void crash_explain(const Fiber *fiber, Error *error);

#endif
