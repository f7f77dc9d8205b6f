// A bin is the top bits of a wait, counted in mean services: its exponent, and some more.
#include "models/pdes/queues/waits.h"

#include "support/bits.h"

#include <string.h>

enum { FIRST_BINS = 2, FRACTION_BITS = 52, BIAS = 1023 };

const double PERCENTILE_SHARES[PERCENTILES] = {0.5, 0.9, 0.95, 0.99};

uint32_t waits_bin_count(const Layout *layout) {
    return FIRST_BINS + (layout->octaves << layout->bin_bits);
}

static uint32_t octaves_below(const Layout *layout) {
    return layout->octaves / 3;
}

// The time in which all of its servers' units, busy together, finish one call.
double waits_unit(const Layout *layout, uint32_t queue) {
    const IdList *servers = &model_part(layout->model, queue)->queue.servers;
    double rate = 0;
    for (uint32_t i = 0; i < servers->count; i++) {
        const Worker *server = &model_part(layout->model, servers->items[i])->worker;
        rate += server->units / server->timing.mean;
    }
    return layout->scale / rate;
}

static uint32_t bin_of(const Layout *layout, double services) {
    const uint64_t lowest = (uint64_t)(BIAS - octaves_below(layout)) << layout->bin_bits;
    uint64_t bits = 0;
    memcpy(&bits, &services, sizeof bits);
    bits >>= FRACTION_BITS - layout->bin_bits;
    if (bits < lowest)
        return services > 0;
    return (uint32_t)min_u64(FIRST_BINS + bits - lowest, waits_bin_count(layout) - 1);
}

static double start_of(const Layout *layout, uint32_t bin) {
    if (bin < FIRST_BINS)
        return 0;
    const uint32_t octave = (bin - FIRST_BINS) >> layout->bin_bits;
    const double fraction = ldexp(bin - FIRST_BINS, -(int)layout->bin_bits) - octave;
    return ldexp(1 + fraction, (int)octave - (int)octaves_below(layout));
}

void waits_add(const Visit *visit, uint32_t offset, double wait, double unit) {
    const uint32_t bin = wait > 0 ? bin_of(visit->layout, wait / unit) : 0;
    Waits *waits = EDIT_AT(visit, Waits, offset);
    waits->readings[0]++;
    for (int i = 0; i < PERCENTILES; i++)
        waits->readings[1 + i] += wait <= waits->marks[i];
    ++*EDIT_AT(visit, double, offset + sizeof *waits + bin * sizeof(double));
}

void waits_mark(const Visit *visit, uint32_t queue, bool ends_warmup) {
    const size_t size = waits_bin_count(visit->layout) * sizeof(double);
    Waits *waits = taico_edit(visit->self, visit->layout->parts[queue].waits, sizeof *waits + size);
    double *bins = (double *)(waits + 1);
    for (int i = 0; i < PERCENTILES; i++)
        waits->marks[i] = waits_quantile(visit->layout, queue, bins, PERCENTILE_SHARES[i]).value;
    if (ends_warmup)
        memset(bins, 0, size);
}

Quantile waits_quantile(const Layout *layout, uint32_t queue, const double *bins, double share) {
    const uint32_t count = waits_bin_count(layout);
    double total = 0;
    uint32_t last = 0;
    for (uint32_t bin = 0; bin < count; bin++) {
        total += bins[bin];
        last = bins[bin] > 0 ? bin : last;
    }
    double left = share * total;
    uint32_t bin = 0;
    for (; bin < last && (bins[bin] < left || bins[bin] == 0); bin++)
        left -= bins[bin];
    if (bin == 0)
        return (Quantile){0, 0, 0};
    const double low = waits_unit(layout, queue) * start_of(layout, bin);
    const double high = waits_unit(layout, queue) * start_of(layout, bin + 1);
    const double value = low + (high - low) * fmin(left / bins[bin], 1);
    return (Quantile){value, low, bin + 1 < count ? high : INFINITY};
}
