// The samples of a whole run, boiled down to what a picture can show.
#ifndef TAICO_MODELS_NSIM_HEAT_H
#define TAICO_MODELS_NSIM_HEAT_H

#include "models/nsim/record.h"

enum { HEAT_COLUMNS = SAMPLED_SPAN, HEAT_MOST_ROWS = 64 };

typedef struct {
    uint32_t members;          // routers or links
    double sums[HEAT_COLUMNS]; // of their shares times picoseconds
} HeatRow;

typedef struct {
    uint32_t count;
    HeatRow *rows;
} HeatMap;

// A row of routers is a range of their numbers, and each counts with its busiest port.
struct Heat {
    const Topology *topology;
    Picoseconds column_time;
    uint32_t columns; // in use
    uint32_t routers_in_row;
    HeatMap links;
    HeatMap buffers;
    HeatMap directions;
};

// Shares of what the link can carry, and of the port's buffers.
typedef struct {
    uint32_t port;
    double link;
    double buffer;
} PortUse;

Heat *heat_make(Arena *arena, const NetJob *job);
void heat_add(Heat *heat, TimeSpan span, uint32_t router, const PortUse *uses, size_t count);

// The mean share.
double heat_at(const Heat *heat, const HeatRow *row, uint32_t column);

#endif
