// Moves a finished build into the user's folder, with a manifest. docs/hardware.md has the format.
#ifndef TAICO_BOARDS_PUBLISH_H
#define TAICO_BOARDS_PUBLISH_H

#include "boards/ice40.h"
#include "boards/synth.h"

enum { MANIFEST_VERSION = 1 };

// Fills in the result's bitstream.
void publish_build(const Flow *flow, const char *folder, SynthResult *result);

#endif
