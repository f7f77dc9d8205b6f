// A quantifier over N elements inside each of N elements would cost N * N if it were written out
// term by term. Most such bodies depend on the element only through bounds such as `j < i` or
// `j != i`. So those are turned into a range of j, and the rest of the body is folded over spans
// of the range, which the elements share. The fold is a tree, which keeps the circuit shallow.
#include "translator/taico/quantifier.h"

#include <math.h>

// The fold of a body's terms from `low` up to `high`, exclusive.
typedef struct {
    const Ast *body;
    uint32_t low;
    uint32_t high;
    ExprId value;
} Span;

typedef struct {
    Evaluator *evaluator;
    const Ast *quantifier;
    Ast *body;
    AstKind joiner; // the operator that joins a bound to the rest of the body
    Op op;          // the one that joins the terms
    ExprId empty;   // the fold of no terms
    double low;
    double high;
    LIST(double) holes;
    bool is_shared; // nothing but the bounds depends on outer indexes
} Fold;

Pool quantifier_spans(Arena *arena) {
    return pool_make(arena, sizeof(Span), offsetof(Span, value));
}

static uint32_t own_bit(const Fold *fold) {
    return 1U << fold->quantifier->binding;
}

static bool is_own_index(const Fold *fold, const Ast *ast) {
    return ast->kind == AST_INDEX && ast->binding == fold->quantifier->binding;
}

// A comparison of the index with a constant that does not involve it.
static bool is_bound(const Fold *fold, const Ast *ast) {
    const bool compares = ast->kind >= AST_LESS && ast->kind <= AST_NOT_EQUAL;
    if (!compares || !ast->is_plain || fold->quantifier->kind == AST_SUM)
        return false;
    return (is_own_index(fold, ast->a) && !(ast->b->uses & own_bit(fold))) ||
           (is_own_index(fold, ast->b) && !(ast->a->uses & own_bit(fold)));
}

// Keeps the indexes for which the bound lets the rest of the body decide.
static void apply_bound(Fold *fold, Ast *bound) {
    const bool is_on_left = is_own_index(fold, bound->a);
    const ExprId id = evaluate(fold->evaluator, is_on_left ? bound->b : bound->a);
    const double limit = expr_at(&fold->evaluator->model->exprs, id)->constant;
    const AstKind kind = bound->kind;
    const bool if_less = kind == AST_LESS || kind == AST_LESS_EQUAL || kind == AST_NOT_EQUAL;
    const bool if_more = kind == AST_GREATER || kind == AST_GREATER_EQUAL || kind == AST_NOT_EQUAL;
    const bool if_equal = kind == AST_LESS_EQUAL || kind == AST_GREATER_EQUAL || kind == AST_EQUAL;
    const bool wanted = fold->joiner == AST_AND;
    if ((is_on_left ? if_less : if_more) != wanted)
        fold->low = fmax(fold->low, ceil(limit));
    if ((is_on_left ? if_more : if_less) != wanted)
        fold->high = fmin(fold->high, floor(limit) + 1);
    if (if_equal != wanted && limit == floor(limit))
        LIST_PUSH(fold->evaluator->arena, fold->holes, limit);
}

// A constant that does not involve the index, so it holds for all of the range or none.
static bool is_gate(const Fold *fold, const Ast *ast) {
    return ast->is_plain && !(ast->uses & own_bit(fold)) && fold->quantifier->kind != AST_SUM;
}

static bool is_joined(const Fold *fold, const Ast *ast) {
    return ast->kind == fold->joiner && fold->quantifier->kind != AST_SUM;
}

// Goes from left to right, and stops once nothing is left, as `&&` and `||` would.
static void gather_bounds(Fold *fold, Ast *ast) {
    evaluator_spend(fold->evaluator, &ast->place);
    if (fold->low >= fold->high)
        return;
    if (is_joined(fold, ast)) {
        gather_bounds(fold, ast->a);
        gather_bounds(fold, ast->b);
    } else if (is_bound(fold, ast)) {
        apply_bound(fold, ast);
    } else if (is_gate(fold, ast)) {
        if (evaluate_condition(fold->evaluator, ast) == fold->empty)
            fold->high = fold->low;
    } else if (ast->uses & ~own_bit(fold)) {
        fold->is_shared = false;
    }
}

// The body without its bounds, at the present index.
static ExprId term(const Fold *fold, Ast *ast) {
    Evaluator *evaluator = fold->evaluator;
    const bool is_and = fold->joiner == AST_AND;
    if (fold->quantifier->kind == AST_SUM)
        return evaluate(evaluator, ast);
    if (is_bound(fold, ast) || is_gate(fold, ast))
        return is_and ? EXPR_TRUE : EXPR_FALSE;
    if (!is_joined(fold, ast))
        return evaluate_condition(evaluator, ast);
    const ExprId left = term(fold, ast->a);
    if (left == (is_and ? EXPR_FALSE : EXPR_TRUE))
        return left;
    const ExprId right = term(fold, ast->b);
    return expr_binary(&evaluator->model->exprs, is_and ? OP_AND : OP_OR, left, right, &ast->place);
}

static ExprId join(const Fold *fold, ExprId left, ExprId right) {
    return evaluate_operator(fold->evaluator, fold->op, left, right, &fold->quantifier->place);
}

static uint32_t lowest_bit(uint32_t value) {
    return value & (0U - value);
}

// Splits off an aligned power of two, at the end that leaves a span which other ranges have too.
static uint32_t split_point(uint32_t low, uint32_t high) {
    const uint32_t length = high - low;
    if (low > 0 && length > lowest_bit(low))
        return low + lowest_bit(low);
    return length == lowest_bit(length) ? low + length / 2 : high - lowest_bit(length);
}

static ExprId fold_span(const Fold *fold, uint32_t low, uint32_t high) {
    Evaluator *evaluator = fold->evaluator;
    evaluator_spend(evaluator, &fold->quantifier->place);
    if (high - low == 1) {
        evaluator->indexes[fold->quantifier->binding] = low;
        return term(fold, fold->body);
    }
    Span span = {fold->body, low, high, NO_ID};
    const uint32_t known = fold->is_shared ? pool_find(&evaluator->spans, &span) : NO_ID;
    if (known != NO_ID)
        return ((const Span *)evaluator->spans.items)[known].value;
    const uint32_t middle = split_point(low, high);
    const ExprId left = fold_span(fold, low, middle);
    span.value = join(fold, left, fold_span(fold, middle, high));
    if (fold->is_shared)
        pool_intern(&evaluator->spans, &span);
    return span.value;
}

static ExprId fold_around_holes(const Fold *fold, double low, double high, uint32_t next_hole) {
    if (low >= high)
        return fold->empty;
    for (uint32_t i = next_hole; i < fold->holes.count; i++) {
        const double hole = fold->holes.items[i];
        if (hole >= low && hole < high) {
            const ExprId before = fold_around_holes(fold, low, hole, i + 1);
            return join(fold, before, fold_around_holes(fold, hole + 1, high, i + 1));
        }
    }
    return fold_span(fold, (uint32_t)low, (uint32_t)high);
}

// any(a || b) is any(a) || any(b), and each half may have bounds of its own; likewise for all.
static ExprId fold_body(Fold fold, Ast *body) {
    const AstKind kind = fold.quantifier->kind;
    const bool splits =
        (kind == AST_ANY && body->kind == AST_OR) || (kind == AST_ALL && body->kind == AST_AND);
    if (splits && (body->uses & ~own_bit(&fold))) {
        const ExprId left = fold_body(fold, body->a);
        const bool is_decided = left == (kind == AST_ANY ? EXPR_TRUE : EXPR_FALSE);
        return is_decided ? left : join(&fold, left, fold_body(fold, body->b));
    }
    fold.body = body;
    gather_bounds(&fold, body);
    return fold_around_holes(&fold, fold.low, fold.high, 0);
}

ExprId evaluate_quantifier(Evaluator *evaluator, Ast *quantifier) {
    const int64_t size =
        evaluate_whole(evaluator, quantifier->a, "the size of the range", 0, MAX_RANGE);
    Fold fold = {
        .evaluator = evaluator,
        .quantifier = quantifier,
        .joiner = AST_AND,
        .op = quantifier->kind == AST_ANY ? OP_OR : OP_ADD,
        .empty = EXPR_FALSE,
        .high = (double)size,
        .is_shared = true,
    };
    if (quantifier->kind == AST_ALL) {
        fold.joiner = AST_OR;
        fold.op = OP_AND;
        fold.empty = EXPR_TRUE;
    }
    return fold_body(fold, quantifier->b);
}
