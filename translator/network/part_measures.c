// The measures that each queueing part reports unasked.
#include "translator/network/analysis.h"

#include <math.h>

typedef struct {
    MeasureBuilder *builder;
    Model *model;
    uint32_t part;
} Reporter;

static uint32_t counter_of(const Reporter *reporter, Quantity quantity) {
    Model *model = reporter->model;
    const ExprId value = expr_of_part(&model->exprs, &model->network, reporter->part, quantity);
    return measure_counter(reporter->builder,
                           quantity_is_flow(quantity) ? COUNTER_CALLS : COUNTER_SUM, value);
}

static uint32_t limit_of(const Reporter *reporter, Quantity quantity) {
    return quantity_limit(&reporter->model->network, reporter->part, quantity);
}

// The average of a quantity over the steps. It needs no counter if it is always zero.
static Measure average(const Reporter *reporter, const char *name, Quantity quantity) {
    Arena *arena = &reporter->model->arena;
    const Part *part = model_part(reporter->model, reporter->part);
    Measure measure = {.name = arena_printf(arena, "%s.%s", part->name, name),
                       .kind = quantity_is_flow(quantity) ? MEASURE_REACH : MEASURE_MEAN,
                       .value = expr_of_part(&reporter->model->exprs, &reporter->model->network,
                                             reporter->part, quantity),
                       .divisor = NO_ID,
                       .factor = 1,
                       .high = limit_of(reporter, quantity),
                       .span = 1,
                       .place = part->place};
    if (measure.high > 0)
        LIST_PUSH(arena, measure.terms, ((Term){counter_of(reporter, quantity), 1}));
    return measure;
}

static void add_rate(const Reporter *reporter, const char *name, Quantity quantity) {
    Measure measure = average(reporter, name, quantity);
    measure.factor = reporter->model->clocking.rate;
    measure_finish(reporter->builder, measure);
}

// By Little's law: the calls waiting, summed over time, for each call that was accepted.
static void add_wait(const Reporter *reporter) {
    // Where none is dropped, all that are offered are accepted, sooner or later.
    const Quantity accepted =
        limit_of(reporter, QUANTITY_DROPPED) > 0 ? QUANTITY_ACCEPTED : QUANTITY_OFFERED;
    Measure wait = average(reporter, "wait", QUANTITY_LENGTH);
    wait.factor = 1 / reporter->model->clocking.rate;
    if (wait.high > 0) {
        wait.high = INFINITY;
        wait.divisor = counter_of(reporter, accepted);
    }
    measure_finish(reporter->builder, wait);
}

static void add_loss(const Reporter *reporter) {
    Measure loss = average(reporter, "loss", QUANTITY_DROPPED);
    if (loss.high > 0) {
        loss.high = 1;
        loss.divisor = counter_of(reporter, QUANTITY_OFFERED);
    }
    measure_finish(reporter->builder, loss);
}

static void report_queue(const Reporter *reporter) {
    Model *model = reporter->model;
    add_rate(reporter, "arrivals", QUANTITY_OFFERED);
    const Watch watch = {reporter->part, model->measures.count, NAN,
                         counter_of(reporter, QUANTITY_OFFERED)};
    if (model_part(model, reporter->part)->queue.can_grow)
        LIST_PUSH(&model->arena, model->watches, watch);
    measure_finish(reporter->builder, average(reporter, "length", QUANTITY_LENGTH));
    add_wait(reporter);
    add_loss(reporter);
}

static void report_server(const Reporter *reporter) {
    add_rate(reporter, "completions", QUANTITY_SENT);
    Measure utilization = average(reporter, "utilization", QUANTITY_BUSY);
    utilization.factor = 1 / utilization.high;
    measure_finish(reporter->builder, utilization);
}

void network_add_measures(MeasureBuilder *builder) {
    Reporter reporter = {builder, builder->model, 0};
    for (; reporter.part < reporter.model->network.parts.count; reporter.part++) {
        const PartKind kind = model_part(reporter.model, reporter.part)->kind;
        if (kind == PART_SOURCE)
            add_rate(&reporter, "arrivals", QUANTITY_SENT);
        else if (kind == PART_QUEUE)
            report_queue(&reporter);
        else if (kind == PART_SERVER)
            report_server(&reporter);
    }
}
