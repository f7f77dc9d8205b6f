#include "models/pdes/queues/layout.h"

#include "models/pdes/queues/elements.h"
#include "models/pdes/queues/formulas.h"
#include "models/pdes/queues/grouping.h"
#include "models/pdes/queues/parts.h"
#include "models/pdes/queues/routes.h"
#include "models/pdes/queues/waits.h"

#include <string.h>

// The histograms are as fine as this many bins in all allow.
enum {
    BINS_IN_ALL = 1 << 23,
    LEAST_BIN_BITS = 2,
    MOST_BIN_BITS = 8,
    OCTAVES = 32,
    FEW_QUEUES = 10000
};

static const double MOST_SCALE = 1e6;

uint32_t queue_of_wait(const Model *model, const Measure *measure) {
    const Expr *value = expr_at(&model->exprs, measure->value);
    const bool is_wait = value->op == OP_QUANTITY && value->operands[1] == QUANTITY_LENGTH &&
                         measure->divisor != NO_ID &&
                         model->counters.items[measure->divisor].kind == COUNTER_CALLS;
    return is_wait ? value->operands[0] : NO_ID;
}

// The least whole number that makes this one whole, by continued fractions; 1 if it is too large.
static double denominator_of(double number) {
    double before = 0;
    double denominator = 1;
    for (double rest = number - floor(number); denominator <= MOST_SCALE;) {
        const double product = number * denominator;
        if (fabs(product - round(product)) <= 1e-13 * product)
            return denominator;
        const double next = floor(1 / rest) * denominator + before;
        rest = 1 / rest - floor(1 / rest);
        before = denominator;
        denominator = next;
    }
    return 1;
}

static const Timing *fixed_timing(const Model *model, uint32_t part) {
    const Timing *timing = &model_part(model, part)->worker.timing;
    return model->clocking.is_continuous && timing->is_fixed ? timing : NULL;
}

static bool is_whole(double number) {
    return fabs(number - round(number)) <= WHOLE_WITHIN * number;
}

// Makes as many fixed times whole as it can, beginning with a unit of that time.
static double scale_from(const Model *model, double unit, uint32_t *whole) {
    double parts = 1;
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Timing *timing = fixed_timing(model, i);
        const double finer = timing ? parts * denominator_of(timing->mean / unit * parts) : parts;
        parts = finer <= MOST_SCALE * MOST_SCALE ? finer : parts;
        *whole += timing && is_whole(timing->mean / unit * parts);
    }
    return parts / unit;
}

// The unit is the shortest fixed time, unless the others go better with the model's own.
static double common_scale(const Model *model) {
    double shortest = INFINITY;
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        if (fixed_timing(model, i))
            shortest = fmin(shortest, fixed_timing(model, i)->mean);
    }
    if (isinf(shortest))
        return 1;
    uint32_t whole[2] = {0};
    const double scales[] = {scale_from(model, shortest, &whole[0]),
                             scale_from(model, 1, &whole[1])};
    return scales[whole[1] > whole[0]];
}

bool layout_may_miss_ties(const Layout *layout) {
    double first = 0;
    for (uint32_t i = 0; i < layout->model->network.parts.count; i++) {
        const Timing *timing = fixed_timing(layout->model, i);
        if (!timing || is_whole(timing->mean * layout->scale))
            continue;
        first = first > 0 ? first : timing->mean;
        const double ratio = fmax(timing->mean / first, first / timing->mean);
        if (ratio > 1 && is_whole(ratio * denominator_of(ratio)))
            return true;
    }
    return false;
}

static void add_readings(Layout *layout) {
    const Model *model = layout->model;
    size_t timed = 0;
    for (uint32_t i = 0; i < model->counters.count; i++) {
        const Expr *quantity = counted_quantity(model, i);
        if (quantity)
            LIST_PUSH(layout->arena,
                      layout->sites.items[layout->parts[quantity->operands[0]].site].counters, i);
    }
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const uint32_t queue = queue_of_wait(model, &model->measures.items[i]);
        timed += queue != NO_ID;
        if (queue != NO_ID)
            LIST_PUSH(layout->arena, layout->sites.items[layout->parts[queue].site].timed_queues,
                      queue);
    }
    layout->bin_bits = MOST_BIN_BITS;
    layout->octaves = timed > FEW_QUEUES ? OCTAVES : 2 * OCTAVES;
    while (layout->bin_bits > LEAST_BIN_BITS && timed * waits_bin_count(layout) > BINS_IN_ALL)
        layout->bin_bits--;
}

// Returns the offset of so many more bytes of the site's memory.
static uint32_t allot(const Layout *layout, Site *site, size_t size) {
    const uint32_t offset = site->size;
    if (size > TAICO_MAX_BYTES / 4 * 3 - offset)
        arena_fail(layout->arena, ERROR_FAILED,
                   "%u parts block or read one another, which is too many for the events engine; "
                   "--only can leave out measures",
                   site->parts.count);
    site->size += (uint32_t)size;
    return offset;
}

static void lay_out_parts(const Layout *layout, Site *site) {
    for (uint32_t i = 0; i < site->parts.count; i++) {
        const Part *part = model_part(layout->model, site->parts.items[i]);
        const Queue *queue = &part->queue;
        Way ways[MOST_WAYS];
        const size_t size =
            part->kind == PART_QUEUE
                ? sizeof(QueueRecord)
                : sizeof(WorkerRecord) +
                      routes_list_ways(layout, site->parts.items[i], ways) * sizeof *ways;
        layout->parts[site->parts.items[i]].offset = allot(layout, site, size);
        site->minds_ties |= queue->is_bounded || queue->keeps_order || queue->servers.count > 1;
    }
    for (uint32_t i = 0; i < site->elements.count; i++) {
        const size_t variables =
            layout->model->elements.items[site->elements.items[i]].variable_count;
        layout->elements[site->elements.items[i]].offset =
            allot(layout, site, sizeof(ElementState) + variables * sizeof(double));
    }
}

static void lay_out_site(Layout *layout, Site *site) {
    const size_t formulas = site->formulas.count;
    site->minds_ties = formulas > 0;
    allot(layout, site, sizeof(double)); // so that no offset is 0
    lay_out_parts(layout, site);
    site->values = allot(layout, site, formulas * sizeof(double));
    site->stale = allot(layout, site, (formulas + 63) / 64 * sizeof(uint64_t));
    for (uint32_t i = 0; i < site->counters.count; i++) {
        if (!counted_quantity(layout->model, site->counters.items[i]))
            layout->counter_offsets[site->counters.items[i]] =
                allot(layout, site, sizeof(CounterState));
    }
    for (uint32_t i = 0; i < site->timed_queues.count; i++)
        layout->parts[site->timed_queues.items[i]].waits =
            allot(layout, site, sizeof(Waits) + waits_bin_count(layout) * sizeof(double));
    site->report = allot(layout, site, sizeof(Report) + readings_of(site) * sizeof(double));
    site->first_reading = layout->readings;
    layout->readings += readings_of(site);
}

Layout *layout_make(Arena *arena, const Model *model) {
    const size_t exprs = model->exprs.pool.count;
    Layout *layout = NEW(arena, Layout);
    *layout = (Layout){arena,
                       model,
                       .parts = NEW_ARRAY(arena, Spot, model->network.parts.count),
                       .elements = NEW_ARRAY(arena, Spot, model->elements.count),
                       .formula_of = NEW_ARRAY(arena, uint32_t, exprs),
                       .counter_offsets = NEW_ARRAY(arena, uint32_t, model->counters.count),
                       .scale = common_scale(model)};
    memset(layout->formula_of, 0xFF, exprs * sizeof(uint32_t));
    routes_study(layout);
    group_into_sites(layout);
    add_readings(layout);
    for (uint32_t i = 0; i < layout->sites.count; i++)
        lay_out_site(layout, &layout->sites.items[i]);
    return layout;
}
