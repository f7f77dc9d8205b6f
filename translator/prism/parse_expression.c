#include "translator/model/limits.h"
#include "translator/prism/parse.h"

#include <string.h>

static const char *const SYMBOLS[] = {
    "<=>", "..", "<=", ">=", "!=", "=>", "->", "(", ")", ",", ";", ":", "|", "&",  "{", "}",
    "[",   "]",  "=",  "+",  "-",  "*",  "/",  "^", "<", ">", "!", "?", "'", "\"", NULL};

static const Dialect PRISM = {.symbols = SYMBOLS};

// From the weakest binding to the strongest.
typedef enum {
    LEVEL_IMPLIES,
    LEVEL_IFF,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_EQUALITY,
    LEVEL_ORDER,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
    LEVEL_SIGN,
} Level;

typedef struct {
    const char *symbol;
    SyntaxKind kind;
    Level level;
} Operator;

static const Operator OPERATORS[] = {
    {"=>", SYNTAX_IMPLIES, LEVEL_IMPLIES},
    {"<=>", SYNTAX_IFF, LEVEL_IFF},
    {"|", SYNTAX_OR, LEVEL_OR},
    {"&", SYNTAX_AND, LEVEL_AND},
    {"=", SYNTAX_EQUAL, LEVEL_EQUALITY},
    {"!=", SYNTAX_NOT_EQUAL, LEVEL_EQUALITY},
    {"<", SYNTAX_LESS, LEVEL_ORDER},
    {"<=", SYNTAX_LESS_EQUAL, LEVEL_ORDER},
    {">", SYNTAX_GREATER, LEVEL_ORDER},
    {">=", SYNTAX_GREATER_EQUAL, LEVEL_ORDER},
    {"+", SYNTAX_ADD, LEVEL_SUM},
    {"-", SYNTAX_SUBTRACT, LEVEL_SUM},
    {"*", SYNTAX_MULTIPLY, LEVEL_PRODUCT},
    {"/", SYNTAX_DIVIDE, LEVEL_PRODUCT},
    {"^", SYNTAX_POWER, LEVEL_POWER},
};

typedef struct {
    const char *name;
    SyntaxKind kind;
    uint32_t operands; // 0 for any number
} Function;

static const Function FUNCTIONS[] = {
    {"min", SYNTAX_MIN, 0},   {"max", SYNTAX_MAX, 0},     {"floor", SYNTAX_FLOOR, 1},
    {"ceil", SYNTAX_CEIL, 1}, {"round", SYNTAX_ROUND, 1}, {"pow", SYNTAX_POWER, 2},
    {"mod", SYNTAX_MOD, 2},   {"log", SYNTAX_LOG, 2},
};

Parser prism_parser(Arena *arena, PrismTree *tree, const Source *source, bool allows_queries) {
    tree->allows_queries = allows_queries;
    return parser_start(arena, &PRISM, tree, source);
}

void syntax_add(Parser *parser, Syntax *syntax, const Syntax *operand) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the list does hold pointers
    LIST_PUSH(parser->arena, syntax->operands, operand);
}

Syntax *syntax_make(Parser *parser, SyntaxKind kind, Token token, const Syntax *first,
                    const Syntax *second) {
    PrismTree *tree = parser->tree;
    if (++tree->node_count > MAX_EXPRESSIONS)
        fail_at(parser->arena, token.place, "the model has more than the limit of %d expressions",
                MAX_EXPRESSIONS);
    Syntax *syntax = NEW(parser->arena, Syntax);
    *syntax = (Syntax){kind, token.place, .name = token.text};
    if (first)
        syntax_add(parser, syntax, first);
    if (second)
        syntax_add(parser, syntax, second);
    return syntax;
}

Name expect_quoted_name(Parser *parser, const char *what) {
    expect(parser, "\"", arena_printf(parser->arena, "and %s", what));
    const Name name = expect_name(parser, what);
    expect(parser, "\"", "to close the name");
    return name;
}

static const Function *function_ahead(Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        if (sees(parser, 0, FUNCTIONS[i].name))
            return &FUNCTIONS[i];
    }
    return NULL;
}

static _Noreturn void fail_wanting_function(Parser *parser) {
    const char *names[COUNT_OF(FUNCTIONS)];
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        names[i] = FUNCTIONS[i].name;
    fail_wanting_keyword(parser, "a function", names, COUNT_OF(names));
}

// call = NAME "(" formula {"," formula} ")" | "func" "(" NAME "," formula {"," formula} ")"
static const Syntax *call(Parser *parser) {
    const bool is_old_form = accept(parser, "func") && accept(parser, "(");
    const Function *function = function_ahead(parser);
    if (!function)
        fail_wanting_function(parser);
    Syntax *syntax = syntax_make(parser, function->kind, take(parser), NULL, NULL);
    expect(parser, is_old_form ? "," : "(", "and the function's arguments");
    do
        syntax_add(parser, syntax, parse_formula(parser));
    while (accept(parser, ","));
    expect(parser, ")", "to close the arguments");
    if (function->operands > 0 && syntax->operands.count != function->operands)
        fail_at(parser->arena, syntax->place, "'%s' takes %s", function->name,
                function->operands == 1 ? "one argument" : "two arguments");
    return syntax;
}

static const Syntax *literal(Parser *parser) {
    const Token token = take(parser);
    Syntax *syntax = syntax_make(parser, SYNTAX_LITERAL, token, NULL, NULL);
    if (token.kind == TOKEN_NUMBER)
        syntax->type = strpbrk(token.text, ".eE") ? TYPE_DOUBLE : TYPE_INT;
    syntax->number = token.kind == TOKEN_NUMBER ? token.number : token.text[0] == 't';
    return syntax;
}

static const Syntax *label(Parser *parser) {
    const Name name = expect_quoted_name(parser, "a label");
    return syntax_make(parser, SYNTAX_LABEL, (Token){.text = name.text, .place = name.place}, NULL,
                       NULL);
}

static const Syntax *primary(Parser *parser) {
    const PrismTree *tree = parser->tree;
    if (peek(parser, 0)->kind == TOKEN_NUMBER || sees(parser, 0, "true") ||
        sees(parser, 0, "false"))
        return literal(parser);
    if (sees(parser, 0, "\""))
        return label(parser);
    if (accept(parser, "(")) {
        const Syntax *inner = parse_formula(parser);
        expect(parser, ")", "to close the bracket");
        return inner;
    }
    if (peek(parser, 0)->kind != TOKEN_NAME)
        fail_expecting(parser, "an expression");
    // In a property, as in F<=T (x=1), a bracket may follow any name.
    const bool is_function = function_ahead(parser) || sees(parser, 0, "func");
    if (sees(parser, 1, "(") && (is_function || !tree->allows_queries))
        return call(parser);
    const Syntax *query = tree->allows_queries ? parse_query(parser) : NULL;
    return query ? query : syntax_make(parser, SYNTAX_NAME, take(parser), NULL, NULL);
}

static const Operator *operator_ahead(Parser *parser) {
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        if (sees(parser, 0, OPERATORS[i].symbol))
            return &OPERATORS[i];
    }
    return NULL;
}

SyntaxKind order_ahead(Parser *parser) {
    const Operator *ahead = operator_ahead(parser);
    return ahead && ahead->level == LEVEL_ORDER ? ahead->kind : SYNTAX_LITERAL;
}

static const Syntax *operators_from(Parser *parser, Level least);

static const Syntax *nested_from(Parser *parser, Level least) {
    parser_enter(parser);
    const Syntax *syntax = operators_from(parser, least);
    parser->nesting--;
    return syntax;
}

static const Syntax *prefixed(Parser *parser) {
    if (!sees(parser, 0, "!") && !sees(parser, 0, "-"))
        return primary(parser);
    const Token sign = take(parser);
    const bool is_not = sign.text[0] == '!';
    const Syntax *operand = nested_from(parser, is_not ? LEVEL_NOT : LEVEL_SIGN);
    return syntax_make(parser, is_not ? SYNTAX_NOT : SYNTAX_NEGATE, sign, operand, NULL);
}

static const Syntax *operators_from(Parser *parser, Level least) {
    const Syntax *left = prefixed(parser);
    Syntax *chain = NULL;
    for (const Operator *ahead = NULL; (ahead = operator_ahead(parser)) && ahead->level >= least;) {
        const Token token = take(parser);
        const bool groups_right = ahead->level == LEVEL_IMPLIES || ahead->level == LEVEL_POWER;
        const Syntax *right = groups_right ? nested_from(parser, ahead->level)
                                           : operators_from(parser, ahead->level + 1);
        const bool may_chain = ahead->kind == SYNTAX_AND || ahead->kind == SYNTAX_OR;
        if (may_chain && chain && chain->kind == ahead->kind)
            syntax_add(parser, chain, right);
        else
            left = chain = syntax_make(parser, ahead->kind, token, left, right);
    }
    return left;
}

// A long chain of "c ? a : c ? b : ..." is common, so it does not count as nesting.
const Syntax *parse_state_formula(Parser *parser) {
    const Syntax *whole = NULL;
    const Syntax **rest = &whole;
    for (;;) {
        *rest = nested_from(parser, LEVEL_IMPLIES);
        if (!accept(parser, "?"))
            return whole;
        const Token token = parser->previous;
        parser_enter(parser);
        Syntax *selection =
            syntax_make(parser, SYNTAX_SELECT, token, *rest, parse_state_formula(parser));
        parser->nesting--;
        expect(parser, ":", "and the value for when the condition is false");
        syntax_add(parser, selection, NULL);
        *rest = selection;
        rest = &selection->operands.items[2];
    }
}
