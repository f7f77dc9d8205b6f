// Follows many roots, over the threads and the ranks. The result does not depend on either.
#ifndef TAICO_MODELS_MARKOV_RARE_BATCH_H
#define TAICO_MODELS_MARKOV_RARE_BATCH_H

#include "models/markov/journal.h"
#include "models/markov/rare/splitter.h"

// Sums over roots. A root's score leaves out the warm-up, and is per step if it is a long-run one.
typedef struct {
    double roots;
    double scoring; // those with a score above 0
    double sum;
    double squares;
    double largest;
    double drift; // of the last half against the quarter before it
    double drift_squares;
    double quarters[QUARTERS];
    double events;
    double cut;   // roots that were given up
    bool is_void; // as an outing is; then the hunt ends
} Tally;

typedef struct {
    Arena *arena;
    const Quest *quest;
    Setting setting;
    uint32_t threads;
} Crew;

typedef struct {
    const Scheme *scheme;
    uint64_t seed;
    uint64_t first_root;
    uint32_t chunks;
    uint64_t roots_each;
    double events_each; // after which a chunk starts no new root
    double most_events; // at which it gives up
    double unit;        // that scores are counted in, so that their squares stay in range
    Traffic *traffic;   // to fill in, or NULL
} Batch;

// False if a stop was asked for.
bool batch_run(const Crew *crew, const Batch *batch, Tally *tally);

// How many equal scores would make the same sums.
double tally_hits(const Tally *tally);

void tally_add(Tally *sum, const Tally *part);
void tally_archive(Archive *archive, Tally *tally);

#endif
