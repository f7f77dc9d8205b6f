// How probabilities and rates become comparisons with a random draw of 32 or 64 bits.
#ifndef TAICO_TRANSLATOR_MODEL_WEIGHTS_H
#define TAICO_TRANSLATOR_MODEL_WEIGHTS_H

#include <stdbool.h>
#include <stdint.h>

#define WEIGHT_SUM_TOLERANCE 1e-5

// What rounding can leave of a difference that should be zero, such as 1 - 0.9 - 0.1.
#define WEIGHT_ROUNDING 5e-16

// One word is enough where it holds a weight to within this share of itself.
#define WEIGHT_ONE_WORD_ERROR 1e-6
#define WEIGHT_SAFE_IN_ONE_WORD (0x1p-33 / WEIGHT_ONE_WORD_ERROR)

// Two words hold every weight down to this one to within 1e-4 of itself.
#define WEIGHT_SMALLEST 1e-15

typedef enum {
    WEIGHTS_VALID,
    WEIGHTS_UNDEFINED,
    WEIGHTS_NEGATIVE,
    WEIGHTS_WRONG_SUM,
} WeightsVerdict;

typedef struct {
    WeightsVerdict verdict;
    uint32_t culprit; // the weight that is undefined or negative
    double sum;
} WeightsCheck;

WeightsCheck weights_check(const double *weights, uint32_t count);

bool weight_fits_one_word(double weight);

// The first, if several are.
uint32_t weights_heaviest(const double *weights, uint32_t count);

// Fills in count - 1 thresholds for valid weights. A draw takes the first choice whose threshold
// is above it, or else the last. Nothing is rescaled: each choice gets the share of draws nearest
// to its weight, and the heaviest takes what is left, so that small weights stay exact.
void weights_to_thresholds(const double *weights, uint32_t count, uint32_t bits,
                           uint64_t *thresholds);

// The same checks for rates, whose sum may be anything.
WeightsCheck rates_check(const double *rates, uint32_t count);

// The size of a rate's range of the draw. It is rounded down, so that all ranges fit.
uint64_t rate_to_draws(double rate, double scale);

// Fills in where the range of each of the valid rates ends, when they follow one another from
// `first`.
void rates_to_thresholds(const double *rates, uint32_t count, uint64_t first, double scale,
                         uint64_t *thresholds);

#endif
