// Checks the types of expressions, and writes them in the checked model's operators.
#include "support/bits.h"
#include "translator/model/limits.h"
#include "translator/prism/elaborator.h"

#include <math.h>
#include <string.h>

static const char *const TYPE_NAMES[] = {"a bool", "an int", "a double"};

// An operator at work on its operands.
typedef struct {
    Elaborator *elaborator;
    const Syntax *syntax;
    Typed *operands;
    uint32_t count;
    Type widest;
} Operation;

void spend_work(Elaborator *elaborator, uint64_t work, Place place) {
    elaborator->work += work;
    if (elaborator->work > MAX_WORK || elaborator->exprs->pool.count > MAX_EXPRESSIONS)
        fail_at(
            elaborator->arena, place,
            "with its renamings and synchronisations written out, the model passes the limit of "
            "%d expressions, or of %d operations to make them",
            MAX_EXPRESSIONS, MAX_WORK);
}

void require_type(const Elaborator *elaborator, Typed value, Type type, Place place,
                  const char *what) {
    if (value.type == type || (value.type == TYPE_INT && type == TYPE_DOUBLE))
        return;
    const bool may_round = value.type == TYPE_DOUBLE && type == TYPE_INT;
    fail_at(elaborator->arena, place, "%s must be %s, but this is %s%s", what,
            type == TYPE_DOUBLE ? "a number" : TYPE_NAMES[type], TYPE_NAMES[value.type],
            may_round ? "; floor() makes an int" : "");
}

static void require_operands(const Operation *operation, uint32_t first, uint32_t end, Type type) {
    for (uint32_t i = first; i < end; i++) {
        const Typed operand = operation->operands[i];
        if (operand.type == type || (operand.type == TYPE_INT && type == TYPE_DOUBLE))
            continue;
        require_type(operation->elaborator, operand, type,
                     operation->syntax->operands.items[i]->place,
                     arena_printf(operation->elaborator->arena, "an operand of '%s'",
                                  operation->syntax->name));
    }
}

static ExprId unary(const Operation *operation, Op op, ExprId a) {
    return expr_unary(operation->elaborator->exprs, op, a, &operation->syntax->place);
}

static ExprId binary(const Operation *operation, Op op, ExprId a, ExprId b) {
    return expr_binary(operation->elaborator->exprs, op, a, b, &operation->syntax->place);
}

static ExprId joined(const Operation *operation, Op op) {
    IdList ids = {0};
    for (uint32_t i = 0; i < operation->count; i++)
        LIST_PUSH(operation->elaborator->arena, ids, operation->operands[i].id);
    return expr_join(operation->elaborator->exprs, op, &ids, &operation->syntax->place);
}

static ExprId apply_logical(const Operation *operation, ExprId a, ExprId b) {
    require_operands(operation, 0, operation->count, TYPE_BOOL);
    switch (operation->syntax->kind) {
    case SYNTAX_NOT:
        return unary(operation, OP_NOT, a);
    case SYNTAX_IFF:
        return binary(operation, OP_EQUAL, a, b);
    case SYNTAX_IMPLIES:
        return binary(operation, OP_OR, unary(operation, OP_NOT, a), b);
    default:
        return joined(operation, operation->syntax->kind == SYNTAX_AND ? OP_AND : OP_OR);
    }
}

static ExprId apply_order(const Operation *operation, ExprId a, ExprId b) {
    const SyntaxKind kind = operation->syntax->kind;
    const bool is_swapped = kind == SYNTAX_GREATER || kind == SYNTAX_LESS_EQUAL;
    note_threshold(operation->elaborator, a, b, operation->syntax->place);
    const ExprId less = binary(operation, OP_LESS, is_swapped ? b : a, is_swapped ? a : b);
    return kind == SYNTAX_LESS || kind == SYNTAX_GREATER ? less : unary(operation, OP_NOT, less);
}

static ExprId apply_rounding(const Operation *operation, ExprId a) {
    Exprs *exprs = operation->elaborator->exprs;
    if (expr_at(exprs, a)->is_whole)
        return a;
    if (operation->syntax->kind == SYNTAX_CEIL)
        return expr_ceil(exprs, a, &operation->syntax->place);
    if (operation->syntax->kind == SYNTAX_ROUND)
        a = binary(operation, OP_ADD, a, expr_constant(exprs, 0.5));
    return unary(operation, OP_FLOOR, a);
}

static Typed apply_arithmetic(const Operation *operation, ExprId a, ExprId b) {
    static const Op OPS[] = {[SYNTAX_ADD] = OP_ADD,           [SYNTAX_SUBTRACT] = OP_SUBTRACT,
                             [SYNTAX_MULTIPLY] = OP_MULTIPLY, [SYNTAX_DIVIDE] = OP_DIVIDE,
                             [SYNTAX_POWER] = OP_POWER,       [SYNTAX_MIN] = OP_MIN,
                             [SYNTAX_MAX] = OP_MAX,           [SYNTAX_MOD] = OP_MODULO};
    const SyntaxKind kind = operation->syntax->kind;
    require_operands(operation, 0, operation->count, kind == SYNTAX_MOD ? TYPE_INT : TYPE_DOUBLE);
    if (kind <= SYNTAX_GREATER_EQUAL)
        return (Typed){apply_order(operation, a, b), .type = TYPE_BOOL};
    if (kind == SYNTAX_NEGATE)
        return (Typed){expr_negate(operation->elaborator->exprs, a, &operation->syntax->place),
                       .type = operation->widest};
    if (kind <= SYNTAX_MOD)
        return (Typed){joined(operation, OPS[kind]),
                       .type = kind == SYNTAX_DIVIDE ? TYPE_DOUBLE : operation->widest};
    if (kind != SYNTAX_LOG)
        return (Typed){apply_rounding(operation, a), .type = TYPE_INT};
    const ExprId above = unary(operation, OP_LOG, a);
    return (Typed){binary(operation, OP_DIVIDE, above, unary(operation, OP_LOG, b)),
                   .type = TYPE_DOUBLE};
}

// The two must both be numbers, or both be bools.
static void require_alike(const Operation *operation, uint32_t first) {
    const bool are_bools = operation->operands[first].type == TYPE_BOOL;
    require_operands(operation, first, first + 2, are_bools ? TYPE_BOOL : TYPE_DOUBLE);
}

static Typed apply(const Operation *operation) {
    const SyntaxKind kind = operation->syntax->kind;
    const Typed *operands = operation->operands;
    const ExprId a = operands[0].id;
    const ExprId b = operation->count > 1 ? operands[1].id : EXPR_FALSE;
    if (kind <= SYNTAX_IMPLIES)
        return (Typed){apply_logical(operation, a, b), .type = TYPE_BOOL};
    if (kind > SYNTAX_SELECT)
        return apply_arithmetic(operation, a, b);
    require_alike(operation, kind == SYNTAX_SELECT);
    if (kind == SYNTAX_SELECT) {
        require_operands(operation, 0, 1, TYPE_BOOL);
        return (Typed){expr_select(operation->elaborator->exprs, a, b, operands[2].id,
                                   &operation->syntax->place),
                       .type = operation->widest};
    }
    const ExprId equal = binary(operation, OP_EQUAL, a, b);
    return (Typed){kind == SYNTAX_EQUAL ? equal : unary(operation, OP_NOT, equal),
                   .type = TYPE_BOOL};
}

static Typed value_of_operator(Elaborator *elaborator, const Syntax *syntax) {
    Operation operation = {elaborator, syntax,
                           NEW_ARRAY(elaborator->arena, Typed, syntax->operands.count),
                           syntax->operands.count, TYPE_BOOL};
    uint32_t height = 0;
    for (uint32_t i = 0; i < syntax->operands.count; i++) {
        const Typed operand = typed_value(elaborator, syntax->operands.items[i]);
        operation.operands[i] = operand;
        operation.widest = operand.type > operation.widest ? operand.type : operation.widest;
        height = max_u32(height, operand.height);
    }
    Typed result = apply(&operation);
    result.height = expr_is_constant(elaborator->exprs, result.id) ? 0 : height + 1;
    return result;
}

// What a renaming brings in is not renamed again.
static Typed value_of_name(Elaborator *elaborator, const Syntax *syntax) {
    Meaning *meaning = meaning_of_name(elaborator, (Name){syntax->name, syntax->place});
    const uint32_t scope = elaborator->scope;
    if (strcmp(meaning->declared.name.text, syntax->name) != 0)
        elaborator->scope = NO_ID;
    const Typed value = value_of_meaning(elaborator, meaning, &syntax->place);
    elaborator->scope = scope;
    return value;
}

static Typed value_by_kind(Elaborator *elaborator, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_LITERAL:
        return (Typed){expr_constant(elaborator->exprs, syntax->number), syntax->type, 0};
    case SYNTAX_NAME:
        return value_of_name(elaborator, syntax);
    case SYNTAX_LABEL:
        return value_of_label(elaborator, syntax);
    case SYNTAX_QUERY:
        return value_of_query(elaborator, syntax);
    case SYNTAX_FILTER:
        return value_of_filter(elaborator, syntax);
    case SYNTAX_PATH:
        fail_at(elaborator->arena, syntax->place,
                "'%s' must stand directly within P [ ]; taico takes no LTL formula, in which the "
                "operators of paths are nested or joined",
                syntax->name);
    default:
        return value_of_operator(elaborator, syntax);
    }
}

static void check_depth(const Elaborator *elaborator, uint32_t depth, const Syntax *syntax) {
    if (depth > MAX_DEPTH)
        fail_at(elaborator->arena, syntax->place,
                "this expression is deeper than the limit of %d operators", MAX_DEPTH);
}

Typed typed_value(Elaborator *elaborator, const Syntax *syntax) {
    spend_work(elaborator, 1, syntax->place);
    check_depth(elaborator, ++elaborator->depth, syntax);
    const Typed value = value_by_kind(elaborator, syntax);
    elaborator->depth--;
    check_depth(elaborator, value.height, syntax);
    return value;
}

ExprId value_as(Elaborator *elaborator, const Syntax *syntax, Type type, const char *what) {
    const Typed value = typed_value(elaborator, syntax);
    require_type(elaborator, value, type, syntax->place, what);
    return value.id;
}

double constant_as(Elaborator *elaborator, const Syntax *syntax, Type type, const char *what) {
    const ExprId id = value_as(elaborator, syntax, type, what);
    const Expr *expr = expr_at(elaborator->exprs, id);
    if (expr->op != OP_CONSTANT)
        fail_at(elaborator->arena, syntax->place, "%s must be constant", what);
    if (isnan(expr->constant))
        fail_at(elaborator->arena, syntax->place, "%s divides by zero, or is no real number", what);
    if (type == TYPE_INT && !expr->is_whole)
        fail_at(elaborator->arena, syntax->place,
                "%s is %g, but must be a whole number within 2^52 of zero", what, expr->constant);
    return expr->constant;
}
