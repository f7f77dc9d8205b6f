#include "translator/vector/taps.h"

#include "support/pool.h"
#include "support/text.h"

#include <stdlib.h>

// From about so many words to compare, a search in each lane is cheaper.
enum { LEAST_RANKED_WORDS = 200 };

typedef struct {
    KernelTap tap;
    KernelGate *gate;
} Reading;

typedef LIST(Reading) Readings;

static int compare_numbers(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

// The order of use does not depend on the thresholds, so a sweep's points can share a kernel.
static int compare_by_draw(const void *left, const void *right) {
    const Reading *a = left;
    const Reading *b = right;
    if (a->tap.draw != b->tap.draw)
        return compare_numbers(a->tap.draw, b->tap.draw);
    return (a->gate > b->gate) - (a->gate < b->gate);
}

static int compare_by_threshold(const void *left, const void *right) {
    const Reading *a = left;
    const Reading *b = right;
    if (a->tap.is_bit != b->tap.is_bit)
        return compare_numbers(a->tap.is_bit, b->tap.is_bit);
    if (a->tap.value != b->tap.value)
        return compare_numbers(a->tap.value, b->tap.value);
    return compare_by_draw(a, b);
}

static KernelDraw gather_draw(const Model *model, const Readings *readings, uint32_t first) {
    Reading *own = readings->items + first;
    const Draw *source = &model->draws.items[own->tap.draw];
    KernelDraw draw = {source->first_stream, source->stream_count, .first_tap = first};
    uint32_t thresholds = 0;
    while (first + draw.tap_count < readings->count &&
           own[draw.tap_count].tap.draw == own->tap.draw)
        thresholds += !own[draw.tap_count++].tap.is_bit;
    if (thresholds * draw.stream_count >= LEAST_RANKED_WORDS) {
        qsort(own, draw.tap_count, sizeof *own, compare_by_threshold);
        draw.ranked_count = thresholds;
    }
    return draw;
}

// Forms are numbered in the order of their first use.
static uint32_t form_of(Map *forms, Text *key, const KernelDraw *draw, const KernelTap *taps) {
    text_clear(key);
    text_append(key, (const char *)&draw->stream_count, sizeof draw->stream_count);
    for (uint32_t i = draw->first_tap; i < draw->first_tap + draw->tap_count; i++)
        text_append(key, (const char *)&taps[i], offsetof(KernelTap, draw));
    return map_add(forms, key->data, key->length, forms->pool.count);
}

void taps_arrange(Arena *arena, const Model *model, const KernelTap *asked, KernelGate *gates,
                  KernelPlan *plan) {
    Readings readings = {0};
    for (KernelGate *gate = gates; gate < gates + plan->gate_count; gate++) {
        if (gate->op == GATE_TAP)
            LIST_PUSH(arena, readings, ((Reading){asked[gate->a], gate}));
    }
    if (readings.count > 0)
        qsort(readings.items, readings.count, sizeof(Reading), compare_by_draw);
    KernelTap *taps = NEW_ARRAY(arena, KernelTap, readings.count);
    KernelDraw *draws = NEW_ARRAY(arena, KernelDraw, model->draws.count);
    Map forms = map_make(arena);
    Text key = text_make(arena);
    while (plan->tap_count < readings.count) {
        KernelDraw draw = gather_draw(model, &readings, plan->tap_count);
        for (uint32_t i = draw.first_tap; i < draw.first_tap + draw.tap_count; i++) {
            taps[i] = readings.items[i].tap;
            readings.items[i].gate->a = i;
        }
        draw.form = form_of(&forms, &key, &draw, taps);
        draws[plan->draw_count++] = draw;
        plan->tap_count += draw.tap_count;
    }
    plan->taps = taps;
    plan->draws = draws;
}
