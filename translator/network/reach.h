// Finds the parts that can be reached from some others.
#ifndef TAICO_TRANSLATOR_NETWORK_REACH_H
#define TAICO_TRANSLATOR_NETWORK_REACH_H

#include "translator/model/model.h"

typedef enum {
    BY_CALLS,
    BY_INFLUENCE, // a server also acts on its queue, and a queue on the servers that it can block
} Reach;

// Says for each part whether it is a start, or is reached from one.
const bool *parts_reached(Arena *arena, const Model *model,
                          bool (*is_start)(const Model *, const Part *), Reach reach);

#endif
