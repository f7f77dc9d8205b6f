// The gates as a kernel walks them if it is not compiled for them all. A wire's plane is used again
// once its last reader is past, so that the wires of a large circuit stay in the cache.
#ifndef TAICO_TRANSLATOR_VECTOR_WALK_H
#define TAICO_TRANSLATOR_VECTOR_WALK_H

#include "translator/vector/patterns.h"

// Fills in the plan's walk, places and number of wires, for the kernel that has these patterns.
void walk_plan(Arena *arena, KernelPlan *plan, const Patterns *patterns);

#endif
