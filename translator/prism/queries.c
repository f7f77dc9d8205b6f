// Writes the operators P, S, R and filter as the checked model's queries.
#include "support/near.h"
#include "translator/prism/elaborator.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    Filter filter;
    Type takes;
    Type gives;
    bool takes_any; // and gives the same
} FilterOperator;

static const FilterOperator FILTERS[] = {
    {"min", FILTER_MIN, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"max", FILTER_MAX, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"sum", FILTER_SUM, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"+", FILTER_SUM, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"avg", FILTER_AVERAGE, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"range", FILTER_RANGE, TYPE_DOUBLE, TYPE_DOUBLE, false},
    {"argmin", FILTER_ARGMIN, TYPE_DOUBLE, TYPE_BOOL, false},
    {"argmax", FILTER_ARGMAX, TYPE_DOUBLE, TYPE_BOOL, false},
    {"count", FILTER_SUM, TYPE_BOOL, TYPE_INT, false},
    {"forall", FILTER_ALL, TYPE_BOOL, TYPE_BOOL, false},
    {"&", FILTER_ALL, TYPE_BOOL, TYPE_BOOL, false},
    {"exists", FILTER_ANY, TYPE_BOOL, TYPE_BOOL, false},
    {"|", FILTER_ANY, TYPE_BOOL, TYPE_BOOL, false},
    {"first", FILTER_FIRST, .takes_any = true},
    {"state", FILTER_ONLY, .takes_any = true},
};

ExprId query_add(Elaborator *elaborator, Query query) {
    LIST_PUSH(elaborator->arena, elaborator->model->queries, query);
    return expr_result(elaborator->exprs, elaborator->model->queries.count - 1);
}

static ExprId condition_of(Elaborator *elaborator, const Syntax *syntax) {
    return value_as(elaborator, syntax, TYPE_BOOL, "the condition on the states");
}

static ExprId opposite(const Elaborator *elaborator, ExprId condition, const Query *query) {
    return expr_unary(elaborator->exprs, OP_NOT, condition, query->place);
}

// `inwards` is 1 for the earlier end, and -1 for the later. A moment of continuous time weighs
// nothing.
static double time_of(Elaborator *elaborator, TimeBound bound, double inwards) {
    const bool is_continuous = elaborator->tree->is_continuous;
    const double time = constant_as(elaborator, bound.time, is_continuous ? TYPE_DOUBLE : TYPE_INT,
                                    is_continuous ? "a time" : "a number of steps");
    if (time < 0 || (time == 0 && bound.is_strict && inwards < 0))
        fail_at(elaborator->arena, bound.time->place, "this asks about a time before 0");
    return bound.is_strict && !is_continuous ? time + inwards : time;
}

static void find_times(Elaborator *elaborator, const Syntax *path, Query *query) {
    query->from = path->from.time ? time_of(elaborator, path->from, 1) : 0;
    query->to = path->to.time ? time_of(elaborator, path->to, -1) : INFINITY;
    if (query->from > query->to)
        fail_at(elaborator->arena, path->place, "the time from %g to %g is empty", query->from,
                query->to);
}

// G b fails where true U !b holds, a R b where !a U !b does, and a W b where !b U (!a & !b) does.
static void describe_path(Elaborator *elaborator, const Syntax *path, Query *query) {
    for (; path->kind == SYNTAX_NOT; path = path->operands.items[0])
        query->is_negated = !query->is_negated;
    if (path->kind != SYNTAX_PATH) {
        query->goal = condition_of(elaborator, path);
        return;
    }
    const char letter = path->name[0];
    if (path->operands.count == 2)
        query->keep = condition_of(elaborator, path->operands.items[0]);
    query->goal = condition_of(elaborator, path->operands.items[path->operands.count - 1]);
    find_times(elaborator, path, query);
    if (letter == 'X') {
        query->kind = elaborator->tree->is_continuous ? QUERY_NEXT : QUERY_UNTIL;
        query->from = query->to = 1;
    }
    if (!strchr("GRW", letter))
        return;
    query->is_negated = !query->is_negated;
    query->goal = opposite(elaborator, query->goal, query);
    if (letter != 'G')
        query->keep = opposite(elaborator, query->keep, query);
    if (letter == 'W') {
        const ExprId not_yet = query->goal;
        query->goal = expr_binary(elaborator->exprs, OP_AND, query->keep, not_yet, query->place);
        query->keep = not_yet;
    }
}

static void describe_reward(Elaborator *elaborator, const Syntax *syntax, Query *query) {
    const Syntax *path = syntax->operands.items[0];
    const char letter = path->name[0];
    const bool is_timed = path->from.time || path->to.time;
    if (path->kind != SYNTAX_PATH || !strchr("FCIS", letter) || (letter == 'F' && is_timed))
        fail_at(elaborator->arena, path->place, "a reward goes with F c, C<=t, C, I=t or S");
    query->value = rewards_value(elaborator, rewards_picked(elaborator, syntax), letter != 'I');
    find_times(elaborator, path, query);
    if (letter == 'F') {
        query->kind = QUERY_EARNED_UNTIL;
        query->goal = condition_of(elaborator, path->operands.items[0]);
    } else if (letter == 'C') {
        query->kind = is_timed ? QUERY_EARNED_UP_TO : QUERY_EARNED_IN_ALL;
    } else {
        query->kind = letter == 'I' ? QUERY_VALUE_AT : QUERY_AVERAGE;
    }
}

static void require_transitions(const Elaborator *elaborator, const Syntax *syntax) {
    if (!elaborator->has_transitions)
        fail_at(elaborator->arena, syntax->place, "the model cannot depend on its own properties");
}

Typed value_of_query(Elaborator *elaborator, const Syntax *syntax) {
    const char letter = syntax->name[0];
    Query query = {QUERY_UNTIL, EXPR_TRUE, .is_chance = letter != 'R', .place = &syntax->place};
    require_transitions(elaborator, syntax);
    if (letter == 'P') {
        describe_path(elaborator, syntax->operands.items[0], &query);
    } else if (letter == 'R') {
        describe_reward(elaborator, syntax, &query);
    } else {
        query.kind = QUERY_AVERAGE;
        query.value = condition_of(elaborator, syntax->operands.items[0]);
    }
    return (Typed){query_add(elaborator, query), TYPE_DOUBLE, 0};
}

void note_threshold(Elaborator *elaborator, ExprId a, ExprId b, Place place) {
    const bool is_first = expr_at(elaborator->exprs, a)->op == OP_RESULT;
    const Expr *result = expr_at(elaborator->exprs, is_first ? a : b);
    const Expr *limit = expr_at(elaborator->exprs, is_first ? b : a);
    if (result->op != OP_RESULT || limit->op != OP_CONSTANT)
        return;
    Query *query = &elaborator->model->queries.items[result->operands[0]];
    if (query->is_chance && (limit->constant < 0 || limit->constant > 1))
        fail_at(elaborator->arena, place,
                "a probability lies from 0 to 1, but this threshold is %g", limit->constant);
    query->is_compared_with_1 |= query->is_chance && limit->constant == 1;
}

static const FilterOperator *filter_named(const Elaborator *elaborator, const Syntax *syntax) {
    Near near = near_start(syntax->name);
    for (size_t i = 0; i < COUNT_OF(FILTERS); i++) {
        if (strcmp(FILTERS[i].name, syntax->name) == 0)
            return &FILTERS[i];
        near_offer(&near, FILTERS[i].name);
    }
    fail_at(elaborator->arena, syntax->place,
            "taico has no filter '%s'; it has min, max, sum, avg, range, count, forall, exists, "
            "first, state, argmin and argmax%s",
            syntax->name, near_hint(&near));
}

Typed value_of_filter(Elaborator *elaborator, const Syntax *syntax) {
    require_transitions(elaborator, syntax);
    const FilterOperator *own = filter_named(elaborator, syntax);
    const Typed value = typed_value(elaborator, syntax->operands.items[0]);
    if (!own->takes_any)
        require_type(elaborator, value, own->takes, syntax->operands.items[0]->place,
                     arena_printf(elaborator->arena, "what '%s' filters", own->name));
    const ExprId states = syntax->operands.count > 1
                              ? condition_of(elaborator, syntax->operands.items[1])
                              : EXPR_TRUE;
    const Query query = {QUERY_FILTER, states, .value = value.id, .filter = own->filter,
                         .place = &syntax->place};
    const Type type = own->takes_any ? value.type : own->gives;
    const ExprId result = query_add(elaborator, query);
    if (type != TYPE_BOOL)
        return (Typed){result, type, 0};
    const ExprId is_zero =
        expr_binary(elaborator->exprs, OP_EQUAL, result, EXPR_FALSE, query.place);
    return (Typed){opposite(elaborator, is_zero, &query), type, 0};
}

const Query *query_behind(const Elaborator *elaborator, ExprId id) {
    const Expr *expr = expr_at(elaborator->exprs, id);
    return expr->op == OP_RESULT ? &elaborator->model->queries.items[expr->operands[0]] : NULL;
}
