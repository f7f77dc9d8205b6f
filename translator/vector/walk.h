// The gates as the kernel that is not compiled for them walks them. A wire's plane is used again
// once its last reader is past, so that the wires of a large circuit stay in the cache.
#ifndef TAICO_TRANSLATOR_VECTOR_WALK_H
#define TAICO_TRANSLATOR_VECTOR_WALK_H

#include "support/arena.h"
#include "translator/vector/runtime/kernel.h"

// Fills in the plan's walk from its gates.
void walk_plan(Arena *arena, KernelPlan *plan);

#endif
