#include "translator/model/weights.h"

#include "support/bits.h"

#include <math.h>

WeightsCheck weights_check(const double *weights, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (isnan(weights[i]))
            return (WeightsCheck){.verdict = WEIGHTS_UNDEFINED, .culprit = i};
        if (weights[i] < -WEIGHT_ROUNDING)
            return (WeightsCheck){.verdict = WEIGHTS_NEGATIVE, .culprit = i};
        sum += weights[i];
    }
    // The allowance lets 0.33333 three times pass, whichever way its sum is rounded.
    const bool is_one = fabs(sum - 1) <= WEIGHT_SUM_TOLERANCE * (1 + 1e-9);
    return (WeightsCheck){.verdict = is_one ? WEIGHTS_VALID : WEIGHTS_WRONG_SUM, .sum = sum};
}

bool weight_fits_one_word(double weight) {
    const double draws = weight * 0x1p32;
    return fabs(round(draws) - draws) <= WEIGHT_ONE_WORD_ERROR * draws;
}

// For any weight but the heaviest, which is therefore little more than one half at most.
static uint64_t draws_for(double weight, uint32_t bits) {
    return weight > 0 ? (uint64_t)round(weight * (bits == 64 ? 0x1p64 : 0x1p32)) : 0;
}

uint32_t weights_heaviest(const double *weights, uint32_t count) {
    uint32_t heaviest = 0;
    for (uint32_t i = 1; i < count; i++)
        heaviest = weights[i] > weights[heaviest] ? i : heaviest;
    return heaviest;
}

void weights_to_thresholds(const double *weights, uint32_t count, uint32_t bits,
                           uint64_t *thresholds) {
    const uint32_t heaviest = weights_heaviest(weights, count);
    uint64_t below = 0;
    for (uint32_t i = 0; i < heaviest; i++) {
        below += draws_for(weights[i], bits);
        thresholds[i] = below;
    }
    uint64_t above = 0;
    for (uint32_t i = count - 1; i > heaviest; i--) {
        above += draws_for(weights[i], bits);
        // A threshold cannot be 2^bits, so a last weight of zero is rounded up to one draw.
        thresholds[i - 1] = bits_mask(bits) - (above > 0 ? above - 1 : 0);
    }
}

WeightsCheck rates_check(const double *rates, uint32_t count) {
    WeightsCheck check = weights_check(rates, count);
    check.verdict = check.verdict == WEIGHTS_WRONG_SUM ? WEIGHTS_VALID : check.verdict;
    return check;
}

uint64_t rate_to_draws(double rate, double scale) {
    const double draws = rate * scale;
    if (draws >= 0x1p64) // only in a row of a table that cannot occur
        return UINT64_MAX;
    return draws > 0 ? (uint64_t)draws : 0;
}

void rates_to_thresholds(const double *rates, uint32_t count, uint64_t first, double scale,
                         uint64_t *thresholds) {
    for (uint32_t i = 0; i < count; i++) {
        first += rate_to_draws(rates[i], scale);
        thresholds[i] = first;
    }
}
