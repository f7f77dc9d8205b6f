// What can be chosen of a machine, beside its tree and its microcode.
#ifndef TAICO_MODELS_EOS_DESIGN_H
#define TAICO_MODELS_EOS_DESIGN_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t event_cycles; // of the node engine, beside a workload's own steps
    uint64_t latency;      // of a link, and of the global bus
    uint64_t buffer;       // words, of a link
    uint64_t memory_words; // of each engine
    bool has_one_engine;
    // The rest are only told to the microcode.
    uint64_t ahead;
    uint64_t save_every;
    bool holds_tokens;
    bool is_cautious;
} EosDesign;

#define EOS_DEFAULT_DESIGN ((EosDesign){300, 8, 64, 1 << 22, .ahead = 256, .save_every = 1})

#endif
