// Properties, the declarations that they share with models, and the texts of options.
#include "translator/prism/parse.h"

#include <string.h>

static const char *const RESERVED[] = {
    "F",      "G",       "P",       "R",       "S",         "U",          "W",         "X",
    "bool",   "const",   "double",  "endinit", "endmodule", "endrewards", "endsystem", "false",
    "filter", "formula", "func",    "global",  "init",      "int",        "label",     "max",
    "min",    "module",  "rewards", "system",  "true"};

Name expect_new_name(Parser *parser, const char *what) {
    const Name name = expect_name(parser, what);
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++) {
        if (strcmp(name.text, RESERVED[i]) == 0)
            fail_at(parser->arena, name.place, "expected %s, but '%s' is a keyword of PRISM", what,
                    name.text);
    }
    return name;
}

// constant = ("const" ["int" | "double" | "bool"] | ["const"] ("rate" | "prob")) NAME ["=" formula]
static Declaration constant(Parser *parser) {
    Declaration declared = {DECLARED_CONSTANT, .type = TYPE_INT};
    accept(parser, "const");
    const bool is_old_type =
        peek(parser, 1)->kind == TOKEN_NAME && (accept(parser, "rate") || accept(parser, "prob"));
    if (is_old_type || accept(parser, "double"))
        declared.type = TYPE_DOUBLE;
    else if (accept(parser, "bool"))
        declared.type = TYPE_BOOL;
    else
        accept(parser, "int");
    declared.name = expect_new_name(parser, "the constant's name");
    declared.value = accept(parser, "=") ? parse_state_formula(parser) : NULL;
    return declared;
}

bool accept_declaration(Parser *parser) {
    PrismTree *tree = parser->tree;
    Declaration declared = {DECLARED_FORMULA, .type = TYPE_BOOL};
    const bool is_old_constant =
        (sees(parser, 0, "rate") || sees(parser, 0, "prob")) && peek(parser, 1)->kind == TOKEN_NAME;
    if (sees(parser, 0, "const") || is_old_constant) {
        declared = constant(parser);
    } else if (accept(parser, "formula")) {
        declared.name = expect_new_name(parser, "the formula's name");
    } else if (accept(parser, "label")) {
        declared.kind = DECLARED_LABEL;
        declared.name = expect_quoted_name(parser, "the label's name");
    } else {
        return false;
    }
    if (declared.kind != DECLARED_CONSTANT) {
        expect(parser, "=", "and what it stands for");
        declared.value = parse_state_formula(parser);
    }
    expect(parser, ";", "after the declaration");
    LIST_PUSH(parser->arena, tree->declarations, declared);
    return true;
}

// The lookahead ends before the colon of "name":, so a copy of the parser goes on to it.
static bool sees_property_name(const Parser *parser) {
    Parser scout = *parser;
    return accept(&scout, "\"") && sees(&scout, 1, "\"") && sees(&scout, 2, ":");
}

// property = ["\"" NAME "\"" ":"] formula {";"}
static void property(Parser *parser, const char *unnamed) {
    PrismTree *tree = parser->tree;
    Declaration declared = {DECLARED_PROPERTY, .name = {unnamed, peek(parser, 0)->place}};
    if (sees_property_name(parser)) {
        declared.name = expect_quoted_name(parser, "the property's name");
        take(parser);
    }
    declared.value = parse_state_formula(parser);
    if (!declared.name.text)
        declared.name.text = text_since(parser, declared.name.place, " ");
    LIST_PUSH(parser->arena, tree->declarations, declared);
    while (accept(parser, ";")) {
    }
}

static void expect_end(Parser *parser) {
    if (peek(parser, 0)->kind != TOKEN_END)
        fail_expecting(parser, "the end");
}

void prism_parse_properties(Arena *arena, PrismTree *tree, const Source *source) {
    Parser parser = prism_parser(arena, tree, source, true);
    while (peek(&parser, 0)->kind != TOKEN_END) {
        if (!accept_declaration(&parser))
            property(&parser, NULL);
    }
}

void prism_parse_property(Arena *arena, PrismTree *tree, const Source *source, const char *name) {
    Parser parser = prism_parser(arena, tree, source, true);
    while (accept_declaration(&parser)) {
    }
    property(&parser, name);
    expect_end(&parser);
}

const Syntax *prism_parse_condition(Arena *arena, PrismTree *tree, const Source *source) {
    Parser parser = prism_parser(arena, tree, source, false);
    const Syntax *condition = parse_state_formula(&parser);
    expect_end(&parser);
    return condition;
}

void prism_parse_definitions(Arena *arena, PrismTree *tree, const Source *source) {
    Parser parser = prism_parser(arena, tree, source, false);
    do {
        Declaration defined = {DECLARED_CONSTANT, .name = expect_name(&parser, "a constant")};
        expect(&parser, "=", "and its value");
        defined.value = parse_state_formula(&parser);
        LIST_PUSH(arena, tree->definitions, defined);
    } while (accept(&parser, ","));
    if (sees(&parser, 0, ":"))
        fail_at(arena, peek(&parser, 0)->place,
                "for a range of values, use --sweep NAME=FROM:TO:STEP");
    expect_end(&parser);
}
