// Discrete time: a step is a unit of time, and everything that chooses has a draw of its own.
#include "support/bits.h"
#include "translator/model/clocking.h"
#include "translator/model/weights.h"

static const double PROBABILITY_ROUNDING = 1e-12;

static void give_element_a_draw(Model *model, uint32_t index) {
    Element *element = &model->elements.items[index];
    uint32_t words = 0;
    for (uint32_t state = 0; state < element->state_count; state++) {
        const Rule *rule = &element->rules[state];
        for (uint32_t i = 0; i < rule->count; i++)
            words = max_u32(words, words_for_branch(model, &rule->items[i]));
    }
    if (words > 0)
        element->draw = model_add_draw(model, element->name, index, words);
}

static double phase_probability(Model *model, const Part *part) {
    const Timing *timing = &part->worker.timing;
    const double probability = timing->phases / timing->mean;
    if (probability > 1 + PROBABILITY_ROUNDING) {
        fail_at(&model->arena, *timing->place,
                "under the discrete clock, %s '%s' would %s with probability %.10g in a clock, "
                "which is above 1; take a shorter unit of time, or continuous time",
                PART_KIND_NAMES[part->kind], part->name,
                timing->phases > 1          ? "end a phase"
                : part->kind == PART_SOURCE ? "fire"
                                            : "finish",
                probability);
    }
    if (probability < WEIGHT_SMALLEST) {
        fail_at(&model->arena, *timing->place,
                "the probability %g of '%s' is below the limit of %g", probability, part->name,
                WEIGHT_SMALLEST);
    }
    return probability;
}

static void give_senders_draws(Model *model, const Part *part) {
    const double probability = phase_probability(model, part);
    const double weights[] = {probability, 1 - probability};
    if (weights[1] <= PROBABILITY_ROUNDING)
        return;
    const uint32_t words =
        weight_fits_one_word(weights[0]) && weight_fits_one_word(weights[1]) ? 1 : 2;
    for (uint32_t unit = 0; unit < part->worker.sender_count; unit++) {
        Chance *chance = &model->network.senders.items[part->worker.first_sender + unit].chance;
        const char *name =
            unit == 0 ? part->name : arena_printf(&model->arena, "%s unit %u", part->name, unit);
        chance->draw = model_add_draw(model, name, NO_ID, words);
        weights_to_thresholds(weights, COUNT_OF(weights), 32 * words, &chance->size);
    }
}

void clocking_discrete(Model *model) {
    model->clocking = clocking_start(false);
    for (uint32_t i = 0; i < model->elements.count; i++)
        give_element_a_draw(model, i);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        Part *part = &model->network.parts.items[i];
        if (part->worker.timing.is_fixed)
            count_fixed_time(model, part);
        else if (part->worker.sender_count > 0)
            give_senders_draws(model, part);
    }
}
