#include "translator/model/model.h"

#include "support/bits.h"
#include "support/mseq.h"
#include "translator/model/weights.h"

#include <stdlib.h>

Model *model_new(Error *error) {
    Model *model = calloc(1, sizeof *model);
    if (!model)
        error_out_of_memory(error);
    return model;
}

void model_free(Model *model) {
    if (model)
        arena_free(&model->arena);
    free(model);
}

static uint32_t words_needed(const Model *model, const Branch *branch) {
    if (branch->choices.count < 2)
        return 0;
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Expr *weight = expr_at(&model->exprs, branch->choices.items[i].weight);
        const bool fits = weight->op == OP_CONSTANT ? weight_fits_one_word(weight->constant)
                                                    : weight->low >= WEIGHT_SAFE_IN_ONE_WORD;
        if (!fits)
            return 2;
    }
    return 1;
}

void model_assign_streams(Model *model, Element *element) {
    element->first_stream = model->stream_keys.count;
    for (uint32_t state = 0; state < element->state_count; state++) {
        const Rule *rule = &element->rules[state];
        for (uint32_t i = 0; i < rule->count; i++) {
            const uint32_t words = words_needed(model, &rule->items[i]);
            element->stream_count = max_u32(element->stream_count, words);
        }
    }
    for (uint32_t word = 0; word < element->stream_count; word++)
        LIST_PUSH(&model->arena, model->stream_keys, mseq_stream_key(element->name, word));
}
