#include "translator/taico/evaluate.h"

#include "support/text.h"
#include "translator/taico/quantifier.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// How each binary operator of the language is written with those of the checked model.
static const struct {
    Op op;
    bool is_swapped;
    bool is_negated;
} BINARY[] = {
    [AST_ADD] = {OP_ADD, false, false},           [AST_SUBTRACT] = {OP_SUBTRACT, false, false},
    [AST_MULTIPLY] = {OP_MULTIPLY, false, false}, [AST_DIVIDE] = {OP_DIVIDE, false, false},
    [AST_MODULO] = {OP_MODULO, false, false},     [AST_POWER] = {OP_POWER, false, false},
    [AST_MIN] = {OP_MIN, false, false},           [AST_MAX] = {OP_MAX, false, false},
    [AST_LESS] = {OP_LESS, false, false},         [AST_LESS_EQUAL] = {OP_LESS, true, true},
    [AST_GREATER] = {OP_LESS, true, false},       [AST_GREATER_EQUAL] = {OP_LESS, false, true},
    [AST_EQUAL] = {OP_EQUAL, false, false},       [AST_NOT_EQUAL] = {OP_EQUAL, false, true},
};

void evaluator_fail(const Evaluator *evaluator, const Place *place, const char *format, ...) {
    Error *error = evaluator->arena->error;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    if (evaluator->member)
        error_append(error, " (in %s)", evaluator->member);
    error_locate(error, *place);
    arena_escape(evaluator->arena);
}

void evaluator_refuse_work(const Evaluator *evaluator, const Place *place) {
    fail_at(evaluator->arena, *place,
            "writing out the model's arrays and quantifiers takes more than the limit of %d "
            "operations",
            MAX_WORK);
}

void evaluator_spend(Evaluator *evaluator, const Place *place) {
    if (++evaluator->work > MAX_WORK)
        evaluator_refuse_work(evaluator, place);
    if (evaluator->model->exprs.pool.count > MAX_EXPRESSIONS) {
        fail_at(evaluator->arena, *place, "the model has more than the limit of %d expressions",
                MAX_EXPRESSIONS);
    }
}

void evaluator_spend_much(Evaluator *evaluator, const Place *place) {
    evaluator->work += MAX_WORK / MAX_EXPRESSIONS;
    evaluator_spend(evaluator, place);
}

static _Noreturn void refuse_circle(const Evaluator *evaluator, uint32_t index, const Place *use) {
    const AstParameter *parameters = evaluator->tree->parameters.items;
    Text circle = text_make(evaluator->arena);
    for (uint32_t i = 0; i < evaluator->parameter_path.count; i++) {
        const uint32_t step = evaluator->parameter_path.items[i];
        if (step == index || circle.length > 0)
            text_printf(&circle, "%s -> ", parameters[step].name.text);
    }
    fail_at(evaluator->arena, *use, "circular parameters: %s%s", circle.data,
            parameters[index].name.text);
}

// Parameters are all evaluated before any element, so a quantifier in one can only disturb the
// slots of another parameter's.
ExprId evaluate_parameter(Evaluator *evaluator, uint32_t index, const Place *use) {
    AstParameter *parameter = &evaluator->tree->parameters.items[index];
    Ast *value = parameter->override ? parameter->override : parameter->value;
    if (value->known != NO_ID)
        return value->known;
    if (parameter->is_being_evaluated)
        refuse_circle(evaluator, index, use);
    uint32_t indexes[COUNT_OF(evaluator->indexes)];
    memcpy(indexes, evaluator->indexes, sizeof indexes);
    parameter->is_being_evaluated = true;
    LIST_PUSH(evaluator->arena, evaluator->parameter_path, index);
    const ExprId result = evaluate(evaluator, value);
    evaluator->parameter_path.count--;
    memcpy(evaluator->indexes, indexes, sizeof indexes);
    return result;
}

static ExprId variable_of(Evaluator *evaluator, const Element *element, uint32_t offset) {
    return model_variable_value(evaluator->model, element->first_variable + offset);
}

// The state test, variable or quantity that `reference` names, in one member of its family.
static ExprId member_of(Evaluator *evaluator, const Ast *reference, uint32_t position) {
    const AstFamily *family = &evaluator->tree->families.items[reference->binding];
    const uint32_t element = family->first_member + position;
    if (family->part)
        return expr_of_part(&evaluator->model->exprs, &evaluator->model->network, element,
                            reference->b->binding);
    if (reference->kind == AST_IN_STATE)
        return expr_in_state(&evaluator->model->exprs, element, reference->b->binding);
    return variable_of(evaluator, &evaluator->model->elements.items[element],
                       reference->b->binding);
}

// A search tree over an index that depends on the state, and lies from `low` to `high`. The
// positions -1 and `size` stand for everything outside the array.
static ExprId member_by_index(Evaluator *evaluator, const Ast *reference, ExprId index, int64_t low,
                              int64_t high) {
    Exprs *exprs = &evaluator->model->exprs;
    const Place *place = &reference->place;
    const int64_t size = evaluator->tree->families.items[reference->binding].member_count;
    evaluator_spend(evaluator, place);
    if (low == high && (low < 0 || low == size))
        return expr_undefined(exprs, place);
    if (low == high)
        return member_of(evaluator, reference, (uint32_t)low);
    const int64_t middle = low + (high - low + 1) / 2;
    const ExprId is_below =
        expr_binary(exprs, OP_LESS, index, expr_constant(exprs, (double)middle), place);
    const ExprId below = member_by_index(evaluator, reference, index, low, middle - 1);
    const ExprId above = member_by_index(evaluator, reference, index, middle, high);
    return expr_select(exprs, is_below, below, above, place);
}

static ExprId evaluate_reference(Evaluator *evaluator, Ast *ast) {
    if (!ast->a)
        return member_of(evaluator, ast, 0);
    const uint32_t size = evaluator->tree->families.items[ast->binding].member_count;
    const ExprId id = evaluate(evaluator, ast->a);
    const Expr index = *expr_at(&evaluator->model->exprs, id);
    if (index.op == OP_CONSTANT && (index.constant < 0 || index.constant >= size)) {
        evaluator_fail(evaluator, &ast->place,
                       "index %.15g is outside '%s', whose indexes are 0..%u", index.constant,
                       ast->name, size - 1);
    }
    if (!index.is_whole) {
        evaluator_fail(evaluator, &ast->place,
                       "an index must be a whole number; '/' keeps the fraction, floor() drops it");
    }
    // An index that may be undefined is tested at least once, so that the result is undefined too.
    const double low = index.may_be_undefined ? -1 : fmin(fmax(index.low, -1), size);
    const double high = fmin(fmax(index.high, low + index.may_be_undefined), size);
    return member_by_index(evaluator, ast, id, (int64_t)low, (int64_t)high);
}

static ExprId evaluate_unary(Evaluator *evaluator, Ast *ast) {
    Exprs *exprs = &evaluator->model->exprs;
    const Place *place = &ast->place;
    const ExprId a = evaluate(evaluator, ast->a);
    switch (ast->kind) {
    case AST_NOT:
        return expr_unary(exprs, OP_NOT, expr_truth(exprs, a, place), place);
    case AST_NEGATE:
        return expr_negate(exprs, a, place);
    case AST_FLOOR:
        return expr_unary(exprs, OP_FLOOR, a, place);
    case AST_CEIL:
        return expr_ceil(exprs, a, place);
    default: {
        const ExprId size = expr_binary(exprs, OP_MAX, a, expr_negate(exprs, a, place), place);
        return expr_binary(exprs, OP_MAX, size, EXPR_FALSE, place); // shows that it is not negative
    }
    }
}

// Whole numbers past the limit would be rounded, and a remainder would show it at once.
static void check_exact(const Evaluator *evaluator, const Expr *result, const Place *place) {
    const Exprs *exprs = &evaluator->model->exprs;
    const bool is_ring = result->op >= OP_ADD && result->op <= OP_MULTIPLY;
    if (!is_ring && result->op != OP_MODULO)
        return;
    const Expr *a = expr_at(exprs, result->operands[0]);
    const Expr *b = expr_at(exprs, result->operands[1]);
    const Expr *checked = is_ring ? result : a;
    const double size = fmax(fabs(checked->low), fabs(checked->high));
    if (size > MAX_WHOLE && (is_ring ? a->is_whole && b->is_whole : isfinite(size))) {
        evaluator_fail(
            evaluator, place,
            "a whole number here can reach %.3g, past the limit of 2^52, and would be "
            "rounded; narrow the ranges of the variables, or give the queues a Max_length",
            size);
    }
}

ExprId evaluate_operator(Evaluator *evaluator, Op op, ExprId a, ExprId b, const Place *place) {
    Exprs *exprs = &evaluator->model->exprs;
    if ((op == OP_DIVIDE || op == OP_MODULO) && b == EXPR_FALSE)
        evaluator_fail(evaluator, place, "division by zero");
    // A square needs no table, which matters for the second moment of a long queue.
    const Expr *base = expr_at(exprs, a);
    if (op == OP_POWER && expr_at(exprs, b)->constant == 2 && base->is_whole &&
        fmax(-base->low, base->high) <= sqrt(MAX_WHOLE))
        return expr_binary(exprs, OP_MULTIPLY, a, a, place);
    const ExprId result = expr_binary(exprs, op, a, b, place);
    if (isnan(expr_at(exprs, result)->constant))
        evaluator_fail(evaluator, place, "the result is too large, or is not a real number");
    check_exact(evaluator, expr_at(exprs, result), place);
    return result;
}

static ExprId evaluate_binary(Evaluator *evaluator, Ast *ast) {
    Exprs *exprs = &evaluator->model->exprs;
    const ExprId a = evaluate(evaluator, ast->a);
    const ExprId b = evaluate(evaluator, ast->b);
    const bool is_swapped = BINARY[ast->kind].is_swapped;
    const ExprId result = evaluate_operator(evaluator, BINARY[ast->kind].op, is_swapped ? b : a,
                                            is_swapped ? a : b, &ast->place);
    return BINARY[ast->kind].is_negated ? expr_unary(exprs, OP_NOT, result, &ast->place) : result;
}

// What a constant condition rules out is not evaluated, so it may hold an index outside its array.
static ExprId evaluate_logical(Evaluator *evaluator, Ast *ast) {
    const ExprId a = evaluate_condition(evaluator, ast->a);
    if (a == (ast->kind == AST_AND ? EXPR_FALSE : EXPR_TRUE))
        return a;
    const ExprId b = evaluate_condition(evaluator, ast->b);
    const Op op = ast->kind == AST_AND ? OP_AND : OP_OR;
    return expr_binary(&evaluator->model->exprs, op, a, b, &ast->place);
}

static ExprId evaluate_selection(Evaluator *evaluator, Ast *ast) {
    const ExprId condition = evaluate_condition(evaluator, ast->a);
    const ExprId yes = condition == EXPR_FALSE ? EXPR_FALSE : evaluate(evaluator, ast->b);
    const ExprId no = condition == EXPR_TRUE ? EXPR_FALSE : evaluate(evaluator, ast->c);
    return expr_select(&evaluator->model->exprs, condition, yes, no, &ast->place);
}

static ExprId evaluate_node(Evaluator *evaluator, Ast *ast) {
    switch (ast->kind) {
    case AST_NUMBER:
        return expr_constant(&evaluator->model->exprs, ast->number);
    case AST_PARAMETER:
        return evaluate_parameter(evaluator, ast->binding, &ast->place);
    case AST_INDEX:
        return expr_constant(&evaluator->model->exprs, evaluator->indexes[ast->binding]);
    case AST_VARIABLE:
        return variable_of(evaluator, evaluator->element, ast->binding);
    case AST_IN_STATE:
    case AST_MEMBER:
        return evaluate_reference(evaluator, ast);
    case AST_AND:
    case AST_OR:
        return evaluate_logical(evaluator, ast);
    case AST_SELECT:
        return evaluate_selection(evaluator, ast);
    default:
        if (ast->kind >= AST_ANY)
            return evaluate_quantifier(evaluator, ast);
        return ast->b ? evaluate_binary(evaluator, ast) : evaluate_unary(evaluator, ast);
    }
}

ExprId evaluate(Evaluator *evaluator, Ast *ast) {
    evaluator_spend(evaluator, &ast->place);
    if (ast->known != NO_ID)
        return ast->known;
    if (++evaluator->depth > MAX_DEPTH) {
        fail_at(evaluator->arena, ast->place,
                "parameters depend on one another deeper than the limit of %d operators",
                MAX_DEPTH);
    }
    const ExprId result = evaluate_node(evaluator, ast);
    evaluator->depth--;
    if (ast->uses == 0)
        ast->known = result;
    return result;
}

ExprId evaluate_condition(Evaluator *evaluator, Ast *ast) {
    return expr_truth(&evaluator->model->exprs, evaluate(evaluator, ast), &ast->place);
}

int64_t evaluate_whole(Evaluator *evaluator, Ast *ast, const char *what, int64_t low,
                       int64_t high) {
    const ExprId id = evaluate(evaluator, ast);
    const Expr *expr = expr_at(&evaluator->model->exprs, id);
    const double value = expr->constant;
    if (expr->op != OP_CONSTANT)
        evaluator_fail(evaluator, &ast->place, "%s must be a constant", what);
    if (value != floor(value))
        evaluator_fail(evaluator, &ast->place, "%s must be a whole number, not %.17g", what, value);
    if (value < (double)low || value > (double)high) {
        evaluator_fail(evaluator, &ast->place,
                       "%s is %.16g, outside the limits %" PRId64 "..%" PRId64, what, value, low,
                       high);
    }
    return (int64_t)value;
}
