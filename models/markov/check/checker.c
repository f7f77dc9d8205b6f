#include "models/markov/check/checker.h"

#include "models/markov/chain/evaluation.h"
#include "models/markov/check/filter.h"
#include "models/markov/check/paths.h"
#include "translator/model/ranges.h"

#include <math.h>
#include <string.h>

// The values of several states that are as close as this count as one.
static const double ALIKE = 2e-6;

enum { STATES_A_REPORT = 4096 };

struct Checker {
    Chain chain;
    const Model *model;
    const Space *space;
    Walker *walker;
    uint32_t measure;  // the present one
    Bracket **answers; // of each query, while that measure needs them
};

// The results that an expression reads.
static IdList results_in(const Checker *checker, const IdList *order, ExprId root) {
    const Exprs *exprs = &checker->model->exprs;
    Arena *arena = checker->chain.shop.arena;
    IdList results = {0};
    if (expr_at(exprs, root)->op == OP_RESULT)
        LIST_PUSH(arena, results, root);
    for (uint32_t i = 0; i < order->count; i++) {
        const Expr *expr = expr_at(exprs, order->items[i]);
        for (uint32_t j = 0; j < op_arity(expr->op); j++) {
            if (expr_at(exprs, expr->operands[j])->op == OP_RESULT)
                LIST_PUSH(arena, results, expr->operands[j]);
        }
    }
    return results;
}

static const Bracket *answers_of(Checker *checker, ExprId result);

static Bracket value_in_state(const Checker *checker, Ranges *ranges, const IdList *results,
                              ExprId root, uint32_t state) {
    Replica *replica = checker->walker->replica;
    const Exprs *exprs = &checker->model->exprs;
    space_load(checker->space, state, checker->walker);
    for (uint32_t i = 0; i < results->count; i++) {
        const Bracket answer =
            checker->answers[expr_at(exprs, results->items[i])->operands[0]][state];
        replica->values[results->items[i]] = answer.value;
        ranges_set(ranges, results->items[i], answer.low, answer.high);
    }
    evaluation_run(&ranges->order, replica, replica->values);
    const double value = walker_value(checker->walker, checker->measure, root);
    if (results->count == 0)
        return (Bracket){value, value, value};
    for (uint32_t i = 0; i < ranges->order.count; i++) {
        const ExprId id = ranges->order.items[i];
        if (expr_at(exprs, id)->op == OP_VARIABLE)
            ranges_set(ranges, id, replica->values[id], replica->values[id]);
    }
    ranges_work_out(ranges);
    return (Bracket){value, expr_at(&ranges->exprs, root)->low,
                     expr_at(&ranges->exprs, root)->high};
}

// In these states, or in all with NULL.
static const Bracket *values_of(Checker *checker, ExprId root, const IdList *states) {
    const Workshop shop = checker->chain.shop;
    const uint32_t count = states ? states->count : checker->chain.graph->count;
    if (expr_at(&checker->model->exprs, root)->op == OP_RESULT)
        return answers_of(checker, root);
    Ranges ranges = ranges_make(shop.arena, &checker->model->exprs, root);
    const IdList results = results_in(checker, &ranges.order, root);
    for (uint32_t i = 0; i < results.count; i++)
        answers_of(checker, results.items[i]);
    Bracket *values = NEW_ARRAY(shop.arena, Bracket, checker->chain.graph->count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t state = states ? states->items[i] : i;
        if (i % STATES_A_REPORT == 0)
            workshop_report(shop, "looking at the states", (double)i / count);
        values[state] = value_in_state(checker, &ranges, &results, root, state);
    }
    return values;
}

static _Noreturn void refuse_negative(const Checker *checker, const Query *query, uint32_t state,
                                      double value) {
    Error text;
    space_load(checker->space, state, checker->walker);
    error_set(&text, ERROR_NONE, "%s", "");
    describe_state(checker->model, checker->walker->replica->variables, &text);
    fail_at(checker->chain.shop.arena, *query->place,
            "in the state %s the reward is %g, and 'solve' takes none that is negative; 'taico "
            "run' does",
            text.message, value);
}

// A threshold within the query may be undecided in some states. Every query is monotonic in its
// terms, so it is then answered for both extremes.
typedef struct {
    Checker *checker;
    const Query *query;
    const Bracket *keep;
    const Bracket *goal;
    const Bracket *value;
    bool is_upper;
    bool is_undecided;
    Bracket *answers;
} Extreme;

static double side_of(Extreme *extreme, Bracket bracket) {
    extreme->is_undecided |= bracket.low != bracket.high;
    return extreme->is_upper ? bracket.high : bracket.low;
}

static void answer_extreme(Arena *scratch, void *context) {
    Extreme *extreme = context;
    Chain chain = extreme->checker->chain;
    const uint32_t count = chain.graph->count;
    bool *keep = NEW_ARRAY(scratch, bool, count);
    bool *goal = NEW_ARRAY(scratch, bool, count);
    double *value = NEW_ARRAY(scratch, double, count);
    chain.shop.arena = scratch;
    for (uint32_t state = 0; state < count; state++) {
        keep[state] = extreme->keep ? side_of(extreme, extreme->keep[state]) != 0
                                    : extreme->query->keep == EXPR_TRUE;
        goal[state] = extreme->goal ? side_of(extreme, extreme->goal[state]) != 0
                                    : extreme->query->goal == EXPR_TRUE;
        value[state] = extreme->value ? side_of(extreme, extreme->value[state])
                                      : extreme->query->value == EXPR_TRUE;
        if (value[state] < 0)
            refuse_negative(extreme->checker, extreme->query, state, value[state]);
    }
    paths_answer(&chain, extreme->query, (Terms){keep, goal, value}, extreme->answers);
}

// NULL for 0 and 1.
static const Bracket *term_of(Checker *checker, ExprId id) {
    return id == EXPR_FALSE || id == EXPR_TRUE ? NULL : values_of(checker, id, NULL);
}

static void answer_paths(Checker *checker, const Query *query, Bracket *answers) {
    Arena *arena = checker->chain.shop.arena;
    Extreme extreme = {checker, query, .answers = answers};
    extreme.keep = term_of(checker, query->keep);
    extreme.goal = term_of(checker, query->goal);
    extreme.value = term_of(checker, query->value);
    arena_with_scratch(arena, answer_extreme, &extreme);
    if (!extreme.is_undecided)
        return;
    extreme.is_upper = true;
    extreme.answers = NEW_ARRAY(arena, Bracket, checker->chain.graph->count);
    arena_with_scratch(arena, answer_extreme, &extreme);
    for (uint32_t state = 0; state < checker->chain.graph->count; state++) {
        answers[state].low = fmin(answers[state].low, extreme.answers[state].low);
        answers[state].high = fmax(answers[state].high, extreme.answers[state].high);
    }
}

// PRISM orders states by the values of their variables, in the order of their declarations.
static void put_least_first(const Checker *checker, IdList *states) {
    const uint32_t count = checker->model->variables.count;
    const int64_t *values = checker->walker->replica->variables;
    int64_t *least = NEW_ARRAY(checker->chain.shop.arena, int64_t, count);
    for (uint32_t i = 0; i < states->count; i++) {
        uint32_t at = 0;
        space_load(checker->space, states->items[i], checker->walker);
        while (at < count && values[at] == least[at])
            at++;
        if (i > 0 && (at == count || values[at] > least[at]))
            continue;
        memcpy(least, values, count * sizeof *least);
        states->items[0] = states->items[i];
    }
    states->count = 1;
}

static IdList filtered_states(Checker *checker, const Query *query) {
    Arena *arena = checker->chain.shop.arena;
    const Bracket *is_taken = values_of(checker, query->keep, NULL);
    IdList states = {0};
    for (uint32_t state = 0; state < checker->chain.graph->count; state++) {
        if (is_taken[state].low != is_taken[state].high)
            fail_at(arena, *query->place,
                    "a value lies too near its threshold to tell which states this filter takes");
        if (is_taken[state].value != 0)
            LIST_PUSH(arena, states, state);
    }
    const bool may_be_empty =
        query->filter == FILTER_SUM || query->filter == FILTER_ALL || query->filter == FILTER_ANY;
    if (states.count == 0 && !may_be_empty)
        fail_at(arena, *query->place,
                "no state that the model can reach meets the filter's condition");
    if (states.count > 1 && query->filter == FILTER_ONLY)
        fail_at(arena, *query->place, "this filter is for one state, but %u meet its condition",
                states.count);
    if (query->filter == FILTER_FIRST)
        put_least_first(checker, &states);
    return states;
}

static void answer_filter(Checker *checker, const Query *query, Bracket *answers) {
    const IdList states = filtered_states(checker, query);
    const Bracket *values = values_of(checker, query->value, &states);
    const Bracket all = filter_values(query->filter, values, &states);
    const bool picks = query->filter == FILTER_ARGMIN || query->filter == FILTER_ARGMAX;
    for (uint32_t state = 0; !picks && state < checker->chain.graph->count; state++)
        answers[state] = all;
    for (uint32_t i = 0; picks && i < states.count; i++) {
        const double is_best = filter_picks(values[states.items[i]], all);
        answers[states.items[i]] = (Bracket){is_best, is_best, is_best};
    }
}

static const Bracket *answers_of(Checker *checker, ExprId result) {
    const uint32_t index = expr_at(&checker->model->exprs, result)->operands[0];
    const Query *query = &checker->model->queries.items[index];
    if (!checker->answers[index]) {
        checker->answers[index] =
            NEW_ARRAY(checker->chain.shop.arena, Bracket, checker->chain.graph->count);
        (query->kind == QUERY_FILTER ? answer_filter : answer_paths)(checker, query,
                                                                     checker->answers[index]);
    }
    return checker->answers[index];
}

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
