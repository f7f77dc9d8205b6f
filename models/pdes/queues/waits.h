// The waiting times of a queue's calls, in a histogram whose bins widen with the time.
//
// The warm-up gives a rough mark for each percentile, or the first batches do if it is short.
// How the share of the calls within a mark varies from batch to batch then tells how sure the
// percentile is.
#ifndef TAICO_MODELS_PDES_QUEUES_WAITS_H
#define TAICO_MODELS_PDES_QUEUES_WAITS_H

#include "models/pdes/queues/visit.h"

extern const double PERCENTILE_SHARES[PERCENTILES];

// The bins follow: one for no wait, one for next to none, and then those of the octaves.
typedef struct {
    double readings[1 + PERCENTILES]; // of this batch: the calls, and those within each mark
    double marks[PERCENTILES];
} Waits;

uint32_t waits_bin_count(const Layout *layout);

// What the queue's histogram counts in.
double waits_unit(const Layout *layout, uint32_t queue);

void waits_add(const Visit *visit, uint32_t offset, double wait, double unit);
void waits_mark(const Visit *visit, uint32_t queue, bool ends_warmup);

// In the kernel's time.
typedef struct {
    double value;
    double low; // the edges of its bin
    double high;
} Quantile;

Quantile waits_quantile(const Layout *layout, uint32_t queue, const double *bins, double share);

#endif
