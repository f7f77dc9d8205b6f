// One loaded copy of the program. Ranks may take turns in its global variables.
#ifndef TAICO_MODELS_NSIM_IMAGE_H
#define TAICO_MODELS_NSIM_IMAGE_H

#include "models/nsim/node.h"
#include "support/library.h"

typedef struct {
    NetLibrary library;
    Segment globals;
    Node *holder;
    char *fresh; // the globals as they are at the start; if they are large, only these pages
    IdList filled;
    int file; // with each rank's large globals, if several ranks use it; otherwise -1
} Image;

// The file is written into the folder, and may be removed afterwards.
void net_image_load(Region *region, Image *image, const char *folder, uint32_t number);

// Whether its globals are too large to be copied at every turn.
bool net_image_is_large(const Image *image);

// Call it before the first turn, if there will be more than one rank.
void net_image_share(Region *region, Image *image, uint32_t ranks);

// The rank has this place among those that share it.
void net_image_enter(Region *region, Image *image, Node *node, uint32_t place);

#endif
