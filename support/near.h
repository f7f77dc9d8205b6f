// Finds the name that a user probably meant.
#ifndef TAICO_SUPPORT_NEAR_H
#define TAICO_SUPPORT_NEAR_H

typedef struct {
    const char *wanted;
    const char *best; // NULL while no candidate is near enough
    unsigned distance;
    char hint[160];
} Near;

Near near_start(const char *wanted);
void near_offer(Near *near, const char *candidate);

// "; did you mean 'x'?", or an empty string.
const char *near_hint(Near *near);

#endif
