#include "support/bits.h"
#include "support/near.h"
#include "translator/model/limits.h"
#include "translator/taico/parser.h"

#include <strings.h>

typedef struct {
    const char *symbol;
    AstKind kind;
    int precedence;
} BinaryOperator;

static const BinaryOperator BINARY_OPERATORS[] = {
    {"||", AST_OR, 1},        {"&&", AST_AND, 2},           {"==", AST_EQUAL, 3},
    {"!=", AST_NOT_EQUAL, 3}, {"<", AST_LESS, 4},           {"<=", AST_LESS_EQUAL, 4},
    {">", AST_GREATER, 4},    {">=", AST_GREATER_EQUAL, 4}, {"+", AST_ADD, 5},
    {"-", AST_SUBTRACT, 5},   {"*", AST_MULTIPLY, 6},       {"/", AST_DIVIDE, 6},
    {"%", AST_MODULO, 6},
};

typedef enum { TAKES_ONE, TAKES_TWO, TAKES_TWO_OR_MORE, TAKES_RANGE } Signature;

typedef struct {
    const char *name;
    AstKind kind;
    Signature signature;
} Function;

static const Function FUNCTIONS[] = {
    {"any", AST_ANY, TAKES_RANGE},       {"all", AST_ALL, TAKES_RANGE},
    {"count", AST_COUNT, TAKES_RANGE},   {"sum", AST_SUM, TAKES_RANGE},
    {"min", AST_MIN, TAKES_TWO_OR_MORE}, {"max", AST_MAX, TAKES_TWO_OR_MORE},
    {"floor", AST_FLOOR, TAKES_ONE},     {"ceil", AST_CEIL, TAKES_ONE},
    {"abs", AST_ABS, TAKES_ONE},         {"pow", AST_POWER, TAKES_TWO},
};

static uint32_t height_of(const Ast *ast) {
    return ast ? ast->height : 0;
}

static Ast *make(Parser *parser, Ast node) {
    node.known = NO_ID;
    node.height = 1 + max_u32(height_of(node.a), max_u32(height_of(node.b), height_of(node.c)));
    if (node.height > MAX_DEPTH) {
        fail_at(parser->arena, node.place,
                "this expression is deeper than the limit of %d operators", MAX_DEPTH);
    }
    AstModel *model = parser->tree;
    if (++model->node_count > MAX_EXPRESSIONS) {
        fail_at(parser->arena, node.place, "the model has more than the limit of %d expressions",
                MAX_EXPRESSIONS);
    }
    Ast *ast = NEW(parser->arena, Ast);
    *ast = node;
    return ast;
}

static Ast *nested_expression(Parser *parser) {
    parser_enter(parser);
    Ast *ast = parse_expression(parser);
    parser->nesting--;
    return ast;
}

static const Function *function_named(Parser *parser, Name name) {
    Near near = near_start(name.text);
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        if (strcasecmp(FUNCTIONS[i].name, name.text) == 0)
            return &FUNCTIONS[i];
    }
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        near_offer(&near, FUNCTIONS[i].name);
    fail_at(parser->arena, name.place, "unknown function '%s'%s", name.text, near_hint(&near));
}

// call = NAME "(" [NAME ":"] expression {"," expression} ")"
static Ast *call(Parser *parser, Name name) {
    const Function *function = function_named(parser, name);
    Ast node = {.kind = function->kind, .place = name.place};
    if (function->signature == TAKES_RANGE) {
        node.name = expect_name(parser, "an index, as in (j : N, ...)").text;
        expect(parser, ":", "and the size of the range, as in (j : N, ...)");
    }
    node.a = nested_expression(parser);
    if (function->signature != TAKES_ONE) {
        expect(parser, ",", "and a second argument");
        node.b = nested_expression(parser);
    }
    while (function->signature == TAKES_TWO_OR_MORE && accept(parser, ",")) {
        node.a = make(parser, node);
        node.b = nested_expression(parser);
    }
    expect(parser, ")", "to close the call");
    return make(parser, node);
}

// reference = NAME | NAME ["[" expression "]"] ("@" | ".") NAME
static Ast *reference(Parser *parser, Name name) {
    Ast node = {.kind = AST_NAME, .place = name.place, .name = name.text};
    if (accept(parser, "[")) {
        node.a = nested_expression(parser);
        expect(parser, "]", "to close the index");
    }
    if (accept(parser, "@"))
        node.kind = AST_IN_STATE;
    else if (accept(parser, "."))
        node.kind = AST_MEMBER;
    else if (node.a)
        fail_expecting(parser, "'@' and a state, or '.' and a variable");
    else
        return make(parser, node);
    const Name member = expect_name(parser, node.kind == AST_MEMBER ? "a variable" : "a state");
    node.b = make(parser, (Ast){.kind = AST_NAME, .place = member.place, .name = member.text});
    return make(parser, node);
}

// primary = NUMBER | "(" expression ")" | call | reference
static Ast *primary(Parser *parser) {
    if (peek(parser, 0)->kind == TOKEN_NUMBER) {
        const Token token = take(parser);
        return make(parser,
                    (Ast){.kind = AST_NUMBER, .place = token.place, .number = token.number});
    }
    if (accept(parser, "(")) {
        Ast *inner = nested_expression(parser);
        expect(parser, ")", "to close the bracket");
        return inner;
    }
    const Name name = expect_name(parser, "an expression");
    return accept(parser, "(") ? call(parser, name) : reference(parser, name);
}

// unary = ("!" | "-" | "+") unary | primary
static Ast *unary(Parser *parser) {
    if (!accept(parser, "!") && !accept(parser, "-") && !accept(parser, "+"))
        return primary(parser);
    const Token sign = parser->previous;
    parser_enter(parser);
    Ast *operand = unary(parser);
    parser->nesting--;
    if (sign.text[0] == '+')
        return operand;
    const AstKind kind = sign.text[0] == '!' ? AST_NOT : AST_NEGATE;
    return make(parser, (Ast){.kind = kind, .place = sign.place, .a = operand});
}

static const BinaryOperator *operator_ahead(Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(BINARY_OPERATORS); i++) {
        if (sees(parser, 0, BINARY_OPERATORS[i].symbol))
            return &BINARY_OPERATORS[i];
    }
    return NULL;
}

// binary = unary {OPERATOR unary}, with C's precedence
static Ast *binary(Parser *parser, int least_precedence) {
    Ast *left = unary(parser);
    for (;;) {
        const BinaryOperator *op = operator_ahead(parser);
        if (!op || op->precedence < least_precedence)
            return left;
        const Place place = take(parser).place;
        Ast *right = binary(parser, op->precedence + 1);
        left = make(parser, (Ast){.kind = op->kind, .place = place, .a = left, .b = right});
    }
}

// expression = binary ["?" expression ":" expression]
Ast *parse_expression(Parser *parser) {
    Ast *condition = binary(parser, 1);
    if (!accept(parser, "?"))
        return condition;
    Ast node = {.kind = AST_SELECT, .place = parser->previous.place, .a = condition};
    node.b = nested_expression(parser);
    expect(parser, ":", "and the value for a false condition");
    node.c = nested_expression(parser);
    return make(parser, node);
}
