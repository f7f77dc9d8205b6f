#include "translator/model/facts.h"

#include <math.h>

enum { MAX_FACTS = 64, MAX_FACT_WORK = 100000000 };

// The range of an expression, or of the sign of the difference of two.
typedef struct {
    uint64_t subject;
    double low;
    double high;
} Fact;

// In the order of their subjects.
typedef LIST(Fact) FactList;

typedef struct {
    ExprId condition;
    uint32_t truth;
    FactList facts;
} Known;

static FactList facts_of(Facts *facts, ExprId id, bool truth);

Facts facts_make(Arena *arena, const Exprs *exprs) {
    return (Facts){arena, exprs, pool_make(arena, sizeof(Known), offsetof(Known, facts)), 0};
}

static FactList one_fact(Facts *facts, ExprId a, ExprId b, double low, double high) {
    FactList list = {NEW(facts->arena, Fact), 1, 1};
    list.items[0] = (Fact){(uint64_t)a << 32 | b, low, high};
    return list;
}

// What follows if both lists hold, or else if either does.
static FactList merge(Facts *facts, FactList a, FactList b, bool are_both) {
    FactList merged = {0};
    for (uint32_t i = 0, j = 0; (i < a.count || j < b.count) && merged.count < MAX_FACTS;) {
        const uint64_t left = i < a.count ? a.items[i].subject : UINT64_MAX;
        const uint64_t right = j < b.count ? b.items[j].subject : UINT64_MAX;
        Fact fact = i < a.count && left <= right ? a.items[i++] : b.items[j++];
        if (left == right && j < b.count) {
            const Fact other = b.items[j++];
            fact.low = (are_both ? fmax : fmin)(fact.low, other.low);
            fact.high = (are_both ? fmin : fmax)(fact.high, other.high);
        }
        if (are_both || left == right)
            LIST_PUSH(facts->arena, merged, fact);
    }
    return merged;
}

static double just_past(const Expr *expr, double limit, double towards) {
    return expr->is_whole && limit == floor(limit) ? limit + copysign(1, towards)
                                                   : nextafter(limit, towards);
}

// The sign of a - b lies from `low` to `high`.
static FactList facts_of_sign(Facts *facts, ExprId a, ExprId b, double low, double high) {
    const Expr *left = expr_at(facts->exprs, a);
    const Expr *right = expr_at(facts->exprs, b);
    if (left->op == OP_CONSTANT && right->op == OP_CONSTANT)
        return (FactList){0};
    if (left->op == OP_CONSTANT || (right->op != OP_CONSTANT && a > b))
        return facts_of_sign(facts, b, a, -high, -low);
    if (right->op != OP_CONSTANT)
        return one_fact(facts, a, b, low, high);
    const double limit = right->constant;
    const double least = low > 0 ? just_past(left, limit, INFINITY) : limit;
    const double most = high < 0 ? just_past(left, limit, -INFINITY) : limit;
    return one_fact(facts, a, NO_ID, low < 0 ? -INFINITY : least, high > 0 ? INFINITY : most);
}

static FactList facts_within(Facts *facts, const Expr *expr, bool truth) {
    const ExprId a = expr->operands[0];
    const ExprId b = expr->operands[1];
    if (expr->op == OP_NOT)
        return facts_of(facts, a, !truth);
    if (expr->op == OP_LESS)
        return facts_of_sign(facts, a, b, truth ? -1 : 0, truth ? -1 : 1);
    if (expr->op == OP_EQUAL && truth)
        return facts_of_sign(facts, a, b, 0, 0);
    if (expr->op != OP_AND && expr->op != OP_OR)
        return (FactList){0};
    const FactList first = facts_of(facts, a, truth);
    return merge(facts, first, facts_of(facts, b, truth), (expr->op == OP_AND) == truth);
}

static FactList facts_of(Facts *facts, ExprId id, bool truth) {
    Known known = {.condition = id, .truth = truth};
    const uint32_t index = pool_find(&facts->known, &known);
    if (index != NO_ID)
        return ((const Known *)facts->known.items)[index].facts;
    const FactList within = facts_within(facts, expr_at(facts->exprs, id), truth);
    known.facts = merge(facts, within, one_fact(facts, id, NO_ID, truth, truth), true);
    pool_intern(&facts->known, &known);
    return known.facts;
}

bool facts_are_spent(const Facts *facts) {
    return facts->work > MAX_FACT_WORK;
}

bool facts_exclude(Facts *facts, ExprId a, ExprId b) {
    enum { WORK_TO_FIND = 16 };
    if (a == EXPR_FALSE || b == EXPR_FALSE || facts_are_spent(facts))
        return a == EXPR_FALSE || b == EXPR_FALSE;
    const FactList left = facts_of(facts, a, true);
    const FactList right = facts_of(facts, b, true);
    facts->work += WORK_TO_FIND + left.count + right.count;
    for (uint32_t i = 0, j = 0; i < left.count && j < right.count;) {
        const Fact *one = &left.items[i];
        const Fact *other = &right.items[j];
        if (one->subject == other->subject && (one->high < other->low || other->high < one->low))
            return true;
        i += one->subject <= other->subject;
        j += other->subject <= one->subject;
    }
    return false;
}
