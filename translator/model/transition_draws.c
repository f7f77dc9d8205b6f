#include "support/bits.h"
#include "translator/model/clocking.h"
#include "translator/model/transitions.h"

// Modules that never synchronise can share a draw. So a module takes the first after those of its
// partners.
typedef struct {
    Map modules;         // from a name to its number
    uint32_t *of_bundle; // its module's number, or NO_ID if it makes no random choice
    IdList words;        // that each module needs
    IdList *transitions; // that each takes part in
} Choosers;

static uint32_t words_for_bundle(const Model *model, const Bundle *bundle) {
    uint32_t words = 0;
    for (uint32_t i = 0; i < bundle->commands.count; i++)
        words = max_u32(words, words_for_branch(model, &bundle->commands.items[i]));
    return words;
}

static Choosers find_choosers(Model *model) {
    Arena *arena = &model->arena;
    const Commands *commands = model->commands.items;
    Choosers choosers = {map_make(arena),
                         .of_bundle = NEW_ARRAY(arena, uint32_t, commands->bundles.count)};
    for (uint32_t i = 0; i < commands->bundles.count; i++) {
        const Bundle *bundle = &commands->bundles.items[i];
        const uint32_t words = words_for_bundle(model, bundle);
        choosers.of_bundle[i] = NO_ID;
        if (words == 0)
            continue;
        const uint32_t module = choosers.of_bundle[i] = map_add(
            &choosers.modules, &bundle->module, sizeof bundle->module, choosers.words.count);
        if (module == choosers.words.count)
            LIST_PUSH(arena, choosers.words, 0);
        choosers.words.items[module] = max_u32(choosers.words.items[module], words);
    }
    choosers.transitions = NEW_ARRAY(arena, IdList, choosers.words.count);
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        const IdList *bundles = &commands->transitions.items[i].bundles;
        for (uint32_t j = 0; j < bundles->count; j++) {
            const uint32_t module = choosers.of_bundle[bundles->items[j]];
            if (module != NO_ID)
                LIST_PUSH(arena, choosers.transitions[module], i);
        }
    }
    return choosers;
}

static void give_update_draws(Model *model) {
    Arena *arena = &model->arena;
    Commands *commands = model->commands.items;
    const Choosers choosers = find_choosers(model);
    uint32_t *slots = NEW_ARRAY(arena, uint32_t, choosers.words.count);
    uint32_t *slots_used = NEW_ARRAY(arena, uint32_t, commands->transitions.count);
    uint32_t *words = NEW_ARRAY(arena, uint32_t, choosers.words.count); // of each slot
    for (uint32_t module = 0; module < choosers.words.count; module++) {
        const IdList *own = &choosers.transitions[module];
        for (uint32_t i = 0; i < own->count; i++)
            slots[module] = max_u32(slots[module], slots_used[own->items[i]]);
        for (uint32_t i = 0; i < own->count; i++)
            slots_used[own->items[i]] = slots[module] + 1;
        words[slots[module]] = max_u32(words[slots[module]], choosers.words.items[module]);
    }
    const uint32_t first = model->draws.count;
    for (uint32_t i = 0; i < choosers.words.count && words[i] > 0; i++)
        model_add_draw(model, arena_printf(arena, "update %u", i + 1), NO_ID, words[i]);
    for (uint32_t i = 0; i < commands->bundles.count; i++) {
        const uint32_t module = choosers.of_bundle[i];
        commands->bundles.items[i].draw = module == NO_ID ? NO_ID : first + slots[module];
    }
}

void transitions_give_draws(Model *model) {
    Commands *commands = model->commands.items;
    if (model->clocking.is_continuous)
        shares_of_rates(model);
    else
        give_update_draws(model);
    if (commands->lanes.count > (model->clocking.is_continuous ? 0 : 1))
        commands->draw =
            model_add_draw(model, "the transition", NO_ID, commands->bits > 32 ? 2 : 1);
}
