// Builds a model's bitstream for a board.
#ifndef TAICO_BOARDS_SYNTH_H
#define TAICO_BOARDS_SYNTH_H

#include "boards/board.h"
#include "support/monitor.h"
#include "translator/verilog/design.h"

#include <jansson.h>

enum { SYNTH_MAX_REPLICAS = 256 };

typedef struct {
    const Board *board;
    const char *folder; // NULL to keep nothing but the figures
    uint32_t replicas;  // 0 for as many as fit
    Rng rng;
} SynthOptions;

typedef struct {
    Path bitstream;
    uint32_t replicas;
    uint32_t cells_used;
    uint32_t cells_total;
    uint32_t rams_used;
    uint32_t rams_total;
    double fmax_mhz;  // the clock that the routed design meets
    double clock_mhz; // the one that the bitstream sets; never higher
} SynthResult;

// A design that does not fit fails with ERROR_NO_CIRCUIT. A failure leaves an earlier build in the
// folder as it was.
bool synth_build(const Model *model, const SynthOptions *options, const Monitor *monitor,
                 SynthResult *result, Error *error);

double synth_projected_rate(const SynthResult *result);

// The figures, without the bitstream's path. NULL if there is no memory.
json_t *synth_result_json(const char *board, const SynthResult *result);

#endif
