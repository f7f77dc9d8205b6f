#include "support/near.h"

#include "support/bits.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum { MAX_LENGTH = 32, MAX_DISTANCE = 3 };

typedef struct {
    int32_t codes[MAX_LENGTH];
    unsigned length;
} Word;

// The characters in lower case. False if there are too many.
static bool fold(const char *name, Word *word) {
    const uint8_t *at = (const uint8_t *)name;
    for (word->length = 0; *at; word->length++) {
        int32_t code = 0;
        const utf8proc_ssize_t bytes = utf8proc_iterate(at, -1, &code);
        if (bytes <= 0 || word->length == MAX_LENGTH)
            return false;
        word->codes[word->length] = utf8proc_tolower(code);
        at += bytes;
    }
    return true;
}

// Insertions, deletions, replacements and swaps of neighbours.
static unsigned edit_distance(const Word *a, const Word *b) {
    unsigned cost[MAX_LENGTH + 1][MAX_LENGTH + 1];
    for (unsigned i = 0; i <= a->length; i++)
        cost[i][0] = i;
    for (unsigned j = 0; j <= b->length; j++)
        cost[0][j] = j;
    for (unsigned i = 1; i <= a->length; i++) {
        for (unsigned j = 1; j <= b->length; j++) {
            const unsigned replace = cost[i - 1][j - 1] + (a->codes[i - 1] != b->codes[j - 1]);
            cost[i][j] = min_u32(replace, 1 + min_u32(cost[i - 1][j], cost[i][j - 1]));
            const bool swapped = i > 1 && j > 1 && a->codes[i - 1] == b->codes[j - 2] &&
                                 a->codes[i - 2] == b->codes[j - 1];
            if (swapped)
                cost[i][j] = min_u32(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a->length][b->length];
}

Near near_start(const char *wanted) {
    return (Near){.wanted = wanted, .distance = MAX_DISTANCE + 1};
}

void near_offer(Near *near, const char *candidate) {
    Word wanted;
    Word offered;
    if (!fold(near->wanted, &wanted) || !fold(candidate, &offered))
        return;
    const unsigned longer = wanted.length > offered.length ? wanted.length : offered.length;
    const unsigned distance = edit_distance(&wanted, &offered);
    if (distance <= (longer + 1) / 3 && distance < near->distance) {
        near->best = candidate;
        near->distance = distance;
    }
}

const char *near_hint(Near *near) {
    if (near->best)
        snprintf(near->hint, sizeof near->hint, "; did you mean '%s'?", near->best);
    return near->hint;
}
