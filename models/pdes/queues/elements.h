// State machines at a site.
#ifndef TAICO_MODELS_PDES_QUEUES_ELEMENTS_H
#define TAICO_MODELS_PDES_QUEUES_ELEMENTS_H

#include "models/pdes/queues/visit.h"

// Its variables follow, as doubles.
typedef struct {
    double rate; // of its next move
    uint32_t state;
    uint32_t serial; // of the one reminder that counts
} ElementState;

void element_begin(const Visit *visit, uint32_t element);
void element_start(const Visit *visit, uint32_t element);

// Draws the time of its next move anew if its rate has changed.
void element_follow_rate(const Visit *visit, uint32_t element);

// False if the reminder no longer counts.
bool element_move(const Visit *visit, const Message *message);

size_t variable_offset(const Layout *layout, uint32_t variable);

#endif
