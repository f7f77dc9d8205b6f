// The operators that only properties have.
#include "translator/prism/parse.h"

#include <string.h>

static bool sees_letter_of(Parser *parser, const char *letters) {
    const char *text = peek(parser, 0)->text;
    return text[0] && !text[1] && strchr(letters, text[0]);
}

// time = [("<" | "<=" | ">" | ">=" | "=") formula | "[" formula "," formula "]"]
static void parse_time(Parser *parser, Syntax *path) {
    const SyntaxKind order = order_ahead(parser);
    if (order != SYNTAX_LITERAL) {
        take(parser);
        const bool is_upper = order == SYNTAX_LESS || order == SYNTAX_LESS_EQUAL;
        *(is_upper ? &path->to : &path->from) = (TimeBound){
            parse_state_formula(parser), order == SYNTAX_LESS || order == SYNTAX_GREATER};
    } else if (accept(parser, "=")) {
        path->from.time = path->to.time = parse_state_formula(parser);
    } else if (accept(parser, "[")) {
        path->from.time = parse_state_formula(parser);
        expect(parser, ",", "and the later time");
        path->to.time = parse_state_formula(parser);
        expect(parser, "]", "to close the times");
    }
}

// unary_path = ["!"] ("X" | "F" time | "G" time) unary_path | state_formula
static const Syntax *unary_path(Parser *parser) {
    const bool is_negated = sees(parser, 0, "!") &&
                            (sees(parser, 1, "X") || sees(parser, 1, "F") || sees(parser, 1, "G"));
    if (!is_negated && !sees_letter_of(parser, "XFG"))
        return parse_state_formula(parser);
    Syntax *path =
        syntax_make(parser, is_negated ? SYNTAX_NOT : SYNTAX_PATH, take(parser), NULL, NULL);
    if (!is_negated && path->name[0] != 'X')
        parse_time(parser, path);
    parser_enter(parser);
    const Syntax *operand = unary_path(parser);
    parser->nesting--;
    syntax_add(parser, path, operand);
    return path;
}

// formula = unary_path [("U" | "W" | "R") time unary_path]
static const Syntax *path_formula(Parser *parser) {
    const Syntax *left = unary_path(parser);
    if (!sees_letter_of(parser, "UWR"))
        return left;
    Syntax *path = syntax_make(parser, SYNTAX_PATH, take(parser), left, NULL);
    parse_time(parser, path);
    syntax_add(parser, path, unary_path(parser));
    return path;
}

const Syntax *parse_formula(Parser *parser) {
    const PrismTree *tree = parser->tree;
    return tree->allows_queries ? path_formula(parser) : parse_state_formula(parser);
}

// reward_path = "C" ["<=" formula] | "I" "=" formula | "S" | "F" formula
static const Syntax *reward_path(Parser *parser) {
    if (!sees_letter_of(parser, "CIS"))
        return path_formula(parser);
    Syntax *path = syntax_make(parser, SYNTAX_PATH, take(parser), NULL, NULL);
    if (path->name[0] == 'I')
        expect(parser, "=", "and the time");
    if (path->name[0] == 'I' || (path->name[0] == 'C' && accept(parser, "<=")))
        path->to.time = parse_state_formula(parser);
    return path;
}

// The old form of a filter: "{" formula "}" ["{" "min" "}"] ["{" "max" "}"]
static Syntax *old_filter(Parser *parser) {
    if (!accept(parser, "{"))
        return NULL;
    Syntax *filter = syntax_make(parser, SYNTAX_FILTER, parser->previous, NULL, NULL);
    const Syntax *states = parse_state_formula(parser);
    syntax_add(parser, filter, NULL);
    syntax_add(parser, filter, states);
    expect(parser, "}", "to close the filter");
    filter->name = "state";
    for (int count = 0; accept(parser, "{"); count++) {
        if (!accept(parser, "min") && !accept(parser, "max"))
            fail_expecting(parser, "'min' or 'max'");
        filter->name = count == 0 ? parser->previous.text : "range";
        expect(parser, "}", "to close the filter");
    }
    return filter;
}

// Returns the query, or else the comparison of it with its threshold.
static const Syntax *parse_threshold(Parser *parser, const Syntax *query) {
    const SyntaxKind order = order_ahead(parser);
    if (order != SYNTAX_LITERAL) {
        const Token token = take(parser);
        return syntax_make(parser, order, token, query, parse_state_formula(parser));
    }
    if (!accept(parser, "=") || !accept(parser, "?"))
        fail_expecting(parser, "'=?', or a threshold such as '>=0.9'");
    return query;
}

// query = ("P" | "S" | "R" ["{" formula "}"]) threshold "[" formula [old_filter] "]"
// A chain has no choices, so the least and the greatest result are the same.
static const Syntax *query(Parser *parser) {
    Syntax *query = syntax_make(parser, SYNTAX_QUERY, take(parser), NULL, NULL);
    const bool is_reward = query->name[0] == 'R';
    if (is_reward && accept(parser, "{")) {
        query->rewards = parse_state_formula(parser);
        expect(parser, "}", "after the name of the rewards");
    }
    if (!accept(parser, "min"))
        accept(parser, "max");
    const Syntax *whole = parse_threshold(parser, query);
    expect(parser, "[", "and the formula");
    syntax_add(parser, query, is_reward ? reward_path(parser) : path_formula(parser));
    Syntax *filter = old_filter(parser);
    expect(parser, "]", "to close the formula");
    if (!filter)
        return whole;
    filter->operands.items[0] = whole;
    filter->name = whole == query ? filter->name : "forall";
    return filter;
}

// filter = "filter" "(" operator "," formula ["," formula] ")"
static const Syntax *filter(Parser *parser) {
    take(parser);
    expect(parser, "(", "and the filter's operator");
    Syntax *filter = syntax_make(parser, SYNTAX_FILTER, take(parser), NULL, NULL);
    expect(parser, ",", "and the property to filter");
    do
        syntax_add(parser, filter, parse_state_formula(parser));
    while (filter->operands.count < 2 && accept(parser, ","));
    expect(parser, ")", "to close the filter");
    return filter;
}

const Syntax *parse_query(Parser *parser) {
    static const char *const QUERIES[] = {"P", "Pmin", "Pmax", "R", "Rmin", "Rmax", "S"};
    const bool is_quantifier = sees_letter_of(parser, "EA") && sees(parser, 1, "[");
    if (is_quantifier || (sees(parser, 0, "multi") && sees(parser, 1, "(")))
        fail_at(parser->arena, peek(parser, 0)->place,
                "taico has no operator '%s'; it answers P, S, R and filter", peek(parser, 0)->text);
    if (sees(parser, 0, "filter"))
        return filter(parser);
    for (size_t i = 0; i < COUNT_OF(QUERIES); i++) {
        if (sees(parser, 0, QUERIES[i]))
            return query(parser);
    }
    return NULL;
}
