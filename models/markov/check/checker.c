#include "models/markov/check/checking.h"

#include <math.h>

// The values of several states that are as close as this count as one.
static const double ALIKE = 2e-6;

Checker *checker_new(Workshop shop, const Model *model, const Space *space, uint32_t threads) {
    Checker *checker = NEW(shop.arena, Checker);
    Graph *reversed = NEW(shop.arena, Graph);
    *reversed = graph_reverse(shop.arena, &space->graph);
    *checker = (Checker){
        {shop, &space->graph, reversed, space->loops.items, model->clocking.is_continuous, threads},
        model,
        space,
        .walker = walker_new(shop.arena, model, &(IdList){0}, NULL)};
    return checker;
}

static bool is_range_filter(const Checker *checker, ExprId id) {
    const Expr *expr = expr_at(&checker->model->exprs, id);
    const Query *query =
        expr->op == OP_RESULT ? &checker->model->queries.items[expr->operands[0]] : NULL;
    return query && query->kind == QUERY_FILTER && query->filter == FILTER_RANGE;
}

typedef struct {
    Checker checker;
    PropertyAnswer answer;
} Job;

static void answer_property(Arena *scratch, void *context) {
    Job *job = context;
    Checker *checker = &job->checker;
    PropertyAnswer *answer = &job->answer;
    const Property *property = checker->model->measures.items[checker->measure].property;
    checker->chain.shop.arena = scratch;
    checker->answers = NEW_ARRAY(scratch, Bracket *, checker->model->queries.count);
    IdList initial = {0};
    for (uint32_t state = 0; state < checker->space->initial_count; state++)
        LIST_PUSH(scratch, initial, state);
    if (property->is_condition) {
        answer->number =
            filter_values(FILTER_ALL, values_of(checker, property->formula, &initial), &initial);
        answer->truth = truth_within(answer->number.low, answer->number.high);
        if ((answer->is_truth_alone = property->shown == property->formula))
            return;
    }
    const Bracket *values = values_of(checker, property->shown, &initial);
    const Bracket all = answer->number = filter_values(FILTER_RANGE, values, &initial);
    const bool differ = !filter_picks(filter_values(FILTER_MIN, values, &initial),
                                      filter_values(FILTER_MAX, values, &initial));
    answer->is_range = (differ || is_range_filter(checker, property->shown)) &&
                       all.low < all.high &&
                       (isinf(all.high) || all.high - all.low > ALIKE * fabs(all.value));
}

PropertyAnswer checker_answer(Checker *checker, uint32_t measure) {
    Job job = {.checker = *checker};
    job.checker.measure = measure;
    arena_with_scratch(checker->chain.shop.arena, answer_property, &job);
    return job.answer;
}
