#include "models/markov/rare/distance.h"

#include <math.h>

static const double JUST_ABOVE = 1e-6;

// Guards are followed so far, and no further once the function is this large.
enum { MAX_GUARD_DEPTH = 3, MAX_GUARDED_SIZE = 4000 };

// Formulas that each use the last one twice make a sum with exponentially many terms. So a sum gets
// the visits that a tree of all the model's expressions would need, and so many more. What is left
// then stays whole.
enum { SPARE_VISITS = 256 };

typedef struct {
    Arena *arena;
    const Costs *costs;
    const Model *model;
    Distance distance;
    uint32_t *known; // for each expression and truth, its gap plus one
    uint32_t depth;  // of guards
    size_t size;
} Deriver;

typedef struct {
    LIST(Supply) terms; // only their scales and values so far
    double constant;
    size_t visits; // so far
} Sum;

static uint32_t gap_of(Deriver *deriver, ExprId id, bool truth);

static uint32_t add_gap(Deriver *deriver, Gap gap) {
    deriver->size += 1 + gap.links.count + gap.supplies.count;
    LIST_PUSH(deriver->arena, deriver->distance.gaps, gap);
    return deriver->distance.gaps.count - 1;
}

static uint32_t join(Deriver *deriver, GapKind kind, uint32_t a, uint32_t b) {
    return add_gap(deriver, (Gap){kind, .operands = {a, b}});
}

static uint32_t test(Deriver *deriver, ExprId id, bool truth, double cost) {
    LIST_PUSH(deriver->arena, deriver->distance.roots, id);
    return add_gap(deriver, (Gap){GAP_TEST, {id, truth}, .cost = cost});
}

static void add_terms(Deriver *deriver, ExprId id, double scale, Sum *sum);

// False if it is no sum, difference or multiple.
static bool add_operands(Deriver *deriver, const Expr *expr, double scale, Sum *sum) {
    const Exprs *exprs = &deriver->model->exprs;
    const ExprId a = expr->operands[0];
    const ExprId b = expr->operands[1];
    if (expr->op == OP_ADD || expr->op == OP_SUBTRACT) {
        add_terms(deriver, a, scale, sum);
        add_terms(deriver, b, expr->op == OP_ADD ? scale : -scale, sum);
    } else if (expr->op == OP_MULTIPLY && expr_is_constant(exprs, a)) {
        add_terms(deriver, b, scale * expr_at(exprs, a)->constant, sum);
    } else if (expr->op == OP_MULTIPLY && expr_is_constant(exprs, b)) {
        add_terms(deriver, a, scale * expr_at(exprs, b)->constant, sum);
    } else if (expr->op == OP_DIVIDE && expr_is_constant(exprs, b)) {
        add_terms(deriver, a, scale / expr_at(exprs, b)->constant, sum);
    } else {
        return false;
    }
    return true;
}

static void add_terms(Deriver *deriver, ExprId id, double scale, Sum *sum) {
    const Exprs *exprs = &deriver->model->exprs;
    const Expr *expr = expr_at(exprs, id);
    if (expr->op == OP_CONSTANT) {
        sum->constant += scale * expr->constant;
        return;
    }
    const bool may_expand = sum->visits++ < (size_t)2 * exprs->pool.count + SPARE_VISITS;
    if (!(may_expand && add_operands(deriver, expr, scale, sum)) && scale != 0)
        LIST_PUSH(deriver->arena, sum->terms, ((Supply){scale, NO_ID, id, NO_ID, 0}));
}

static double unit_cost(Deriver *deriver, const Expr *expr, bool is_up) {
    const uint32_t index = expr->operands[0];
    if (expr->op == OP_VARIABLE) {
        deriver->distance.has_variable[index] = true;
        return cost_of_variable(deriver->costs, index, is_up);
    }
    if (expr->op != OP_QUANTITY)
        return USUAL_COST;
    deriver->distance.has_part[index] = true;
    return cost_of_call(model_part(deriver->model, index), is_up);
}

// Returns what that takes from the constant of the sum.
static double price_term(Deriver *deriver, Supply *term) {
    const Expr *expr = expr_at(&deriver->model->exprs, term->value);
    const bool is_up = term->scale > 0;
    if (expr->is_whole && expr->low == 0 && expr->high == 1 && expr->op != OP_QUANTITY) {
        term->gap = gap_of(deriver, term->value, is_up);
        term->scale = fabs(term->scale);
        return is_up ? 0 : term->scale;
    }
    term->price = unit_cost(deriver, expr, is_up) / fabs(term->scale);
    LIST_PUSH(deriver->arena, deriver->distance.roots, term->value);
    return 0;
}

// A queue grows only once its servers are all taken, so their calls count as progress too.
static void count_servers_too(const Deriver *deriver, Gap *gap) {
    Supply *term = &gap->supplies.items[0];
    const Expr *expr = expr_at(&deriver->model->exprs, term->value);
    if (expr->op != OP_QUANTITY || expr->operands[1] != QUANTITY_LENGTH || term->scale < 0 ||
        gap->cost <= 0)
        return;
    term->queue = expr->operands[0];
    gap->cost += term->scale * model_part(deriver->model, term->queue)->queue.units;
}

// To where a is at least b, or above it.
static uint32_t gap_of_order(Deriver *deriver, ExprId a, ExprId b, bool is_strict) {
    const Exprs *exprs = &deriver->model->exprs;
    const bool is_whole = expr_at(exprs, a)->is_whole && expr_at(exprs, b)->is_whole;
    Sum sum = {0};
    add_terms(deriver, a, 1, &sum);
    add_terms(deriver, b, -1, &sum);
    Gap gap = {GAP_AMOUNT, .cost = is_strict * (is_whole ? 1 : JUST_ABOVE) - sum.constant};
    for (uint32_t i = 0; i < sum.terms.count; i++) {
        gap.cost += price_term(deriver, &sum.terms.items[i]);
        LIST_PUSH(deriver->arena, gap.supplies, sum.terms.items[i]);
    }
    if (gap.supplies.count == 1)
        count_servers_too(deriver, &gap);
    return add_gap(deriver, gap);
}

// That a branch applies: its guard holds, and those before it do not. NO_ID if it always does.
static uint32_t gap_of_branch(Deriver *deriver, const Rule *rule, uint32_t index) {
    uint32_t all = NO_ID;
    for (uint32_t i = 0; i <= index; i++) {
        if (rule->items[i].guard == EXPR_TRUE)
            continue;
        const uint32_t gap = gap_of(deriver, rule->items[i].guard, i == index);
        all = all == NO_ID ? gap : join(deriver, GAP_BOTH, all, gap);
    }
    return all;
}

// Returns whether any has a guard.
static bool add_links(Deriver *deriver, const Element *element, uint32_t from, Gap *gap) {
    const Rule *rule = &element->rules[from];
    bool is_guarded = false;
    for (uint32_t i = 0; i < rule->count; i++) {
        for (uint32_t j = 0; j < rule->items[i].choices.count; j++) {
            const Choice *choice = &rule->items[i].choices.items[j];
            if (choice->target == from)
                continue;
            const GapLink link = {from, choice->target,
                                  cost_of_choice(deriver->costs, element, choice),
                                  gap_of_branch(deriver, rule, i)};
            LIST_PUSH(deriver->arena, gap->links, link);
            is_guarded |= link.guard != NO_ID;
        }
    }
    return is_guarded;
}

static uint32_t gap_of_state(Deriver *deriver, uint32_t index, uint32_t state) {
    const Element *element = &deriver->model->elements.items[index];
    const bool follows_guards = deriver->depth < MAX_GUARD_DEPTH &&
                                deriver->size < MAX_GUARDED_SIZE &&
                                element->state_count <= MAX_GUARDED_STATES &&
                                (deriver->depth == 0 || !deriver->distance.has_element[index]);
    Gap gap = {GAP_STATE, .operands = {index, state}};
    bool is_guarded = false;
    deriver->distance.has_element[index] = true;
    deriver->depth++;
    for (uint32_t from = 0; follows_guards && from < element->state_count; from++)
        is_guarded |= from != state && add_links(deriver, element, from, &gap);
    deriver->depth--;
    if (!is_guarded)
        gap.paths = costs_of_paths(deriver->arena, deriver->costs, element, state, true);
    return add_gap(deriver, gap);
}

static uint32_t gap_of_leaving(Deriver *deriver, ExprId id, uint32_t index, uint32_t state) {
    const Element *element = &deriver->model->elements.items[index];
    if (element->state_count == 1 || element->state_count > MAX_GUARDED_STATES)
        return test(deriver, id, false, USUAL_COST);
    uint32_t any = NO_ID;
    for (uint32_t other = 0; other < element->state_count; other++) {
        if (other == state)
            continue;
        const uint32_t gap = gap_of_state(deriver, index, other);
        any = any == NO_ID ? gap : join(deriver, GAP_EITHER, any, gap);
    }
    return any;
}

static uint32_t derive(Deriver *deriver, ExprId id, bool truth) {
    const Expr *expr = expr_at(&deriver->model->exprs, id);
    const uint32_t a = expr->operands[0];
    const uint32_t b = expr->operands[1];
    uint32_t first = 0;
    switch (expr->op) {
    case OP_NOT:
        return gap_of(deriver, a, !truth);
    case OP_AND:
    case OP_OR:
        first = gap_of(deriver, a, truth);
        return join(deriver, (expr->op == OP_AND) == truth ? GAP_BOTH : GAP_EITHER, first,
                    gap_of(deriver, b, truth));
    case OP_LESS:
        return truth ? gap_of_order(deriver, b, a, true) : gap_of_order(deriver, a, b, false);
    case OP_EQUAL:
        first = gap_of_order(deriver, a, b, !truth);
        return join(deriver, truth ? GAP_BOTH : GAP_EITHER, first,
                    gap_of_order(deriver, b, a, !truth));
    case OP_IN_STATE:
        return truth ? gap_of_state(deriver, a, b) : gap_of_leaving(deriver, id, a, b);
    default:
        return test(deriver, id, truth, unit_cost(deriver, expr, truth));
    }
}

static uint32_t gap_of(Deriver *deriver, ExprId id, bool truth) {
    uint32_t *known = &deriver->known[2 * id + truth];
    if (*known == 0)
        *known = derive(deriver, id, truth) + 1;
    return *known - 1;
}

static Deriver deriver_make(Arena *arena, const Costs *costs) {
    const Model *model = costs->model;
    const Distance distance = {.has_element = NEW_ARRAY(arena, bool, model->elements.count),
                               .has_variable = NEW_ARRAY(arena, bool, model->variables.count),
                               .has_part = NEW_ARRAY(arena, bool, model->network.parts.count)};
    return (Deriver){arena, costs, model, distance,
                     .known = NEW_ARRAY(arena, uint32_t, (size_t)2 * model->exprs.pool.count)};
}

Distance distance_to(Arena *arena, const Costs *costs, ExprId value, bool is_above_zero) {
    Deriver deriver = deriver_make(arena, costs);
    if (is_above_zero)
        gap_of_order(&deriver, value, EXPR_FALSE, true);
    else
        gap_of_order(&deriver, EXPR_FALSE, value, false);
    return deriver.distance;
}

Distance distance_to_full(Arena *arena, const Costs *costs, uint32_t queue) {
    const Part *part = model_part(costs->model, queue);
    Deriver deriver = deriver_make(arena, costs);
    Gap gap = {GAP_AMOUNT, .cost = (double)part->queue.capacity + part->queue.units};
    LIST_PUSH(arena, gap.supplies,
              ((Supply){1, NO_ID, EXPR_FALSE, queue, cost_of_call(part, true)}));
    deriver.distance.has_part[queue] = true;
    add_gap(&deriver, gap);
    return deriver.distance;
}
