// Makes a property into a measure that a simulation can count.
#include "translator/prism/elaborator.h"

#include <math.h>

static void require_simulation(const Elaborator *elaborator, const Measure *measure) {
    const Query *query = query_behind(elaborator, measure->property->shown);
    const char *trouble = NULL;
    if (!query)
        trouble = "a property is one P, S or R, with '=?' or a threshold";
    else if (query->kind == QUERY_FILTER)
        trouble = "there is no filter, which needs every state";
    else if (expr_at(elaborator->exprs, query->keep)->reads_result ||
             expr_at(elaborator->exprs, query->goal)->reads_result ||
             expr_at(elaborator->exprs, query->value)->reads_result)
        trouble = "no P, S or R stands within another";
    if (trouble)
        fail_at(elaborator->arena, *measure->place,
                "in a simulation %s; 'taico solve' answers this one, and --only picks others",
                trouble);
}

static void describe_payoff(const Model *model, const Query *query, Measure *measure) {
    const Expr *value = expr_at(&model->exprs, query->value);
    const bool adds_up = query->kind != QUERY_VALUE_AT;
    const bool is_timed = adds_up == (query->kind == QUERY_EARNED_UP_TO);
    const double steps = !adds_up ? 1 : is_timed ? query->to * model->clocking.rate : INFINITY;
    measure->kind = is_timed ? MEASURE_PAYOFF : MEASURE_TIME_TO;
    measure->factor = adds_up ? 1 / model->clocking.rate : 1;
    measure->low = value->low < 0 && steps > 0 ? value->low * steps : 0;
    measure->high = value->high > 0 && steps > 0 ? value->high * steps : 0;
    measure->span = fmax(value->high, 0) - fmin(value->low, 0);
}

// Where the same is earned in every state, the trials need only count their steps.
static void count_time_alone(const Model *model, Query *query, Measure *measure) {
    const Expr *value = expr_at(&model->exprs, query->value);
    if (query->kind != QUERY_EARNED_UNTIL || value->op != OP_CONSTANT || !(value->constant > 0))
        return;
    measure->factor *= value->constant;
    measure->span = 1;
    query->value = EXPR_TRUE;
}

static void add_average(MeasureBuilder *builder, const Measure *measure, const Query *query) {
    Model *model = builder->model;
    const ExprId is_stuck = model->commands.items->is_stuck;
    const uint32_t stuck =
        is_stuck == EXPR_FALSE ? NO_ID : measure_counter(builder, COUNTER_SUM, is_stuck);
    measure_add(builder, measure->name, query->is_chance ? MEASURE_STAY : MEASURE_MEAN,
                query->value, measure->place);
    Measure *added = &model->measures.items[model->measures.count - 1];
    added->property = measure->property;
    added->stuck = stuck;
}

void add_simulated(const Elaborator *elaborator, MeasureBuilder *builder, Measure measure,
                   Property *property) {
    Model *model = elaborator->model;
    require_simulation(elaborator, &measure);
    // Another property may refer to the same query, so this one gets a copy to change.
    const Query shared = *query_behind(elaborator, property->shown);
    property->query = model->queries.count;
    LIST_PUSH(elaborator->arena, model->queries, shared);
    Query *query = &model->queries.items[property->query];
    if (query->kind == QUERY_AVERAGE) {
        add_average(builder, &measure, query);
        return;
    }
    measure.kind = MEASURE_WITHIN;
    measure.value = query->goal;
    measure.horizon = query->to;
    measure.high = measure.span = 1;
    if (!query->is_chance)
        describe_payoff(model, query, &measure);
    count_time_alone(model, query, &measure);
    LIST_PUSH(elaborator->arena, model->measures, measure);
}
