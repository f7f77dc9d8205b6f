// Sorts what the logic asks of the draws into the order in which a kernel works it out.
#ifndef TAICO_TRANSLATOR_VECTOR_TAPS_H
#define TAICO_TRANSLATOR_VECTOR_TAPS_H

#include "translator/model/model.h"
#include "translator/vector/runtime/kernel.h"

// Fills in the plan's taps and draws. Its gates name taps of `asked` before, and its own after.
void taps_arrange(Arena *arena, const Model *model, const KernelTap *asked, KernelGate *gates,
                  KernelPlan *plan);

#endif
