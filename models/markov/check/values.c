// Evaluates an expression in the states, with bounds where it reads the results of queries.
#include "models/markov/chain/evaluation.h"
#include "models/markov/check/checking.h"
#include "translator/model/ranges.h"

enum { STATES_A_REPORT = 4096 };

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

const Bracket *values_of(Checker *checker, ExprId root, const IdList *states) {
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
