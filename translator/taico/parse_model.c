#include "translator/taico/parse_model.h"

#include "support/text.h"
#include "translator/model/limits.h"
#include "translator/taico/parser.h"

static const char *const MEASURE_KINDS[] = {[MEASURE_STAY] = "stay",
                                            [MEASURE_REACH] = "reach",
                                            [MEASURE_MEAN] = "mean",
                                            [MEASURE_WITHIN] = "within",
                                            [MEASURE_TIME_TO] = "time_to"};

static const char *const DECLARATIONS[] = {"element", "source", "queue",   "server", "branch",
                                           "merge",   "param",  "measure", "time",   "stay",
                                           "reach",   "mean",   "within",  "time_to"};

static const char *const SYMBOLS[] = {"..", "<=", ">=", "==", "!=", "&&", "||", "(", ")", ",",
                                      ";",  ":",  "|",  "@",  "{",  "}",  "[",  "]", "=", "+",
                                      "-",  "*",  "/",  "%",  "<",  ">",  "!",  "?", ".", NULL};

static const Dialect TAICO = {SYMBOLS, .ignores_case = true, .equals_assigns = true};

// assignments = "{" {NAME "=" expression ["," | ";"]} "}"
static void assignments(Parser *parser, AstChoice *choice) {
    while (!accept(parser, "}")) {
        AstAssignment assignment = {.variable = expect_name(parser, "a variable to assign")};
        expect(parser, "=", "and the variable's new value");
        assignment.value = parse_expression(parser);
        LIST_PUSH(parser->arena, choice->assignments, assignment);
        if (!accept(parser, ",") && !accept(parser, ";") && !sees(parser, 0, "}"))
            fail_expecting(parser, "',' or '}' after the assignment");
    }
}

static bool sees_else(Parser *parser) {
    return sees(parser, 0, "else") && (sees(parser, 1, ":") || sees(parser, 1, "if"));
}

// A rule starts with its state, which may be named like a keyword.
static bool sees_rule(Parser *parser) {
    return peek(parser, 0)->kind == TOKEN_NAME &&
           (sees(parser, 1, ":") || (sees(parser, 1, "if") && sees(parser, 2, "(")));
}

static bool sees_weight(Parser *parser) {
    if (peek(parser, 0)->kind == TOKEN_NAME)
        return !sees_else(parser) && !sees_rule(parser);
    return peek(parser, 0)->kind == TOKEN_NUMBER || sees(parser, 0, "(") || sees(parser, 0, "-") ||
           sees(parser, 0, "+") || sees(parser, 0, "!");
}

// choice = NAME [expression] [assignments]
static AstChoice choice(Parser *parser) {
    AstChoice result = {.target = expect_name(parser, "the state to move to")};
    const Place after_target = peek(parser, 0)->place;
    result.weight_place = result.target.place;
    if (sees_weight(parser)) {
        result.weight_place = peek(parser, 0)->place;
        result.weight = parse_expression(parser);
    }
    if (accept(parser, "{"))
        assignments(parser, &result);
    result.text = text_since(parser, after_target, " ");
    return result;
}

// branch = ["if" "(" expression ")"] ":" choice {"|" choice}
static AstBranch branch(Parser *parser, bool is_first) {
    AstBranch result = {.text = is_first ? NULL : "else"};
    if (accept(parser, "if")) {
        expect(parser, "(", "and a condition");
        const Place start = peek(parser, 0)->place;
        result.guard = parse_expression(parser);
        result.text = arena_printf(parser->arena, "%sif %s", is_first ? "" : "else ",
                                   text_since(parser, start, " "));
        expect(parser, ")", "to close the condition");
    }
    expect(parser, ":", "and the states to move to");
    do {
        if (result.choices.count == MAX_CHOICES) {
            fail_at(parser->arena, peek(parser, 0)->place,
                    "there are more than the limit of %d choices here", MAX_CHOICES);
        }
        LIST_PUSH(parser->arena, result.choices, choice(parser));
    } while (accept(parser, "|"));
    return result;
}

// rule = NAME branch {"else" branch} ";"
static AstRule rule(Parser *parser) {
    AstRule result = {.state = expect_name(parser, "a state")};
    do {
        LIST_PUSH(parser->arena, result.branches, branch(parser, result.branches.count == 0));
    } while (result.branches.items[result.branches.count - 1].guard && accept(parser, "else"));
    if (sees_else(parser)) {
        fail_at(parser->arena, peek(parser, 0)->place,
                "this 'else' can never apply: the choices before it have no 'if'");
    }
    if (!sees(parser, 0, "}"))
        expect(parser, ";", "to end the rule");
    return result;
}

// states = "states" NAME {"," NAME}
static void states(Parser *parser, AstFamily *family) {
    if (family->states.count > 0)
        fail_at(parser->arena, parser->previous.place, "this element has a 'states' list already");
    do {
        if (family->states.count == MAX_ELEMENT_STATES) {
            fail_at(parser->arena, peek(parser, 0)->place,
                    "this element has more than the limit of %d states", MAX_ELEMENT_STATES);
        }
        LIST_PUSH(parser->arena, family->states, expect_name(parser, "the name of a state"));
    } while (accept(parser, ","));
}

// variable = "var" NAME ":" expression ".." expression ["=" expression]
static AstVariable variable(Parser *parser) {
    AstVariable result = {.name = expect_name(parser, "the name of the variable")};
    expect(parser, ":", "and a range, as in 'var x : 0..3 = 0;'");
    result.low = parse_expression(parser);
    expect(parser, "..", "and the highest value");
    result.high = parse_expression(parser);
    if (accept(parser, "="))
        result.initial = parse_expression(parser);
    return result;
}

static void member(Parser *parser, AstFamily *family) {
    static const char *const KEYWORDS[] = {"states", "var"};
    if (sees_rule(parser))
        LIST_PUSH(parser->arena, family->rules, rule(parser));
    else if (accept(parser, "states"))
        states(parser, family);
    else if (accept(parser, "var"))
        LIST_PUSH(parser->arena, family->variables, variable(parser));
    else if (!accept(parser, ";"))
        fail_wanting_keyword(parser, "a rule such as 'State : Next ;', 'states', 'var' or '}'",
                             KEYWORDS, COUNT_OF(KEYWORDS));
}

// heading = NAME ["[" NAME ":" expression "]"] "{"
static AstFamily heading(Parser *parser, const char *kind) {
    AstFamily family = {
        .name = expect_name(parser, arena_printf(parser->arena, "the name of the %s", kind))};
    if (accept(parser, "[")) {
        family.index = expect_name(parser, "an index, as in P[i : N]");
        expect(parser, ":", "and the size of the array, as in P[i : N]");
        family.size = parse_expression(parser);
        expect(parser, "]", "after the size of the array");
    }
    expect(parser, "{", arena_printf(parser->arena, "to open the %s", kind));
    return family;
}

// part = ("source" | "queue" | "server" | "branch" | "merge") heading attributes "}"
static bool accept_part(Parser *parser) {
    for (PartKind kind = PART_SOURCE; kind <= PART_MERGE; kind++) {
        if (!accept(parser, PART_KIND_NAMES[kind]))
            continue;
        AstFamily family = heading(parser, PART_KIND_NAMES[kind]);
        family.part = parse_part(parser, kind, family.name);
        LIST_PUSH(parser->arena, ((AstModel *)parser->tree)->families, family);
        return true;
    }
    return false;
}

// element = "element" heading {states | variable | rule | ";"} "}"
static AstFamily element(Parser *parser) {
    AstFamily family = heading(parser, "element");
    while (!accept(parser, "}"))
        member(parser, &family);
    if (family.states.count == 0) {
        fail_at(parser->arena, family.name.place, "element '%s' has no 'states' list",
                family.name.text);
    }
    return family;
}

// parameter = NAME "=" expression
static AstParameter parameter(Parser *parser) {
    AstParameter result = {.name = expect_name(parser, "the name of a parameter")};
    expect(parser, "=", "and the parameter's value");
    result.value = parse_expression(parser);
    return result;
}

static MeasureKind measure_kind(Parser *parser) {
    for (size_t kind = 0; kind < COUNT_OF(MEASURE_KINDS); kind++) {
        if (accept(parser, MEASURE_KINDS[kind]))
            return (MeasureKind)kind;
    }
    fail_wanting_keyword(parser, "stay, reach, mean, within or time_to", MEASURE_KINDS,
                         COUNT_OF(MEASURE_KINDS));
}

// measure = [NAME "="] KIND "(" expression ["," expression] ")"
static AstMeasure measure(Parser *parser) {
    AstMeasure result = {.name.place = peek(parser, 0)->place};
    if (sees(parser, 1, "=")) {
        result.name = expect_name(parser, "the name of the measure");
        take(parser);
    }
    result.kind = measure_kind(parser);
    expect(parser, "(", "and what to measure");
    result.value = parse_expression(parser);
    if (result.kind == MEASURE_WITHIN) {
        expect(parser, ",", "and the time within which it is to hold");
        result.horizon = parse_expression(parser);
    }
    expect(parser, ")", "to close the measure");
    if (!result.name.text)
        result.name.text = text_since(parser, result.name.place, "");
    return result;
}

// time = "time" ("discrete" | "continuous") ";"
static void time_declaration(Parser *parser) {
    static const char *const KINDS[] = {"discrete", "continuous"};
    AstModel *model = parser->tree;
    const bool is_continuous = sees(parser, 0, "continuous");
    if (!is_continuous && !sees(parser, 0, "discrete"))
        fail_wanting_keyword(parser, "'discrete' or 'continuous'", KINDS, COUNT_OF(KINDS));
    const Name time = {KINDS[is_continuous], take(parser).place};
    if (model->time.text && model->is_continuous != is_continuous) {
        fail_at(parser->arena, time.place, "time is declared %s at %s:%u already", model->time.text,
                model->time.place.source->name, place_line(model->time.place));
    }
    model->time = time;
    model->is_continuous = is_continuous;
    expect(parser, ";", "to end the declaration");
}

static void declaration(Parser *parser) {
    AstModel *model = parser->tree;
    if (accept(parser, "element")) {
        LIST_PUSH(parser->arena, model->families, element(parser));
    } else if (accept(parser, "param")) {
        LIST_PUSH(parser->arena, model->parameters, parameter(parser));
        expect(parser, ";", "to end the parameter");
    } else if (accept(parser, "time")) {
        time_declaration(parser);
    } else if (accept(parser, "measure") || sees(parser, 1, "(")) {
        LIST_PUSH(parser->arena, model->measures, measure(parser));
    } else if (!accept_part(parser)) {
        fail_wanting_keyword(parser, "'element', a queueing part, 'param' or a measure",
                             DECLARATIONS, COUNT_OF(DECLARATIONS));
    }
}

// file = {declaration | ";"}
void parse_file(Arena *arena, AstModel *model, const Source *source) {
    Parser parser = parser_start(arena, &TAICO, model, source);
    while (peek(&parser, 0)->kind != TOKEN_END) {
        if (!accept(&parser, ";"))
            declaration(&parser);
    }
}

void parse_definitions(Arena *arena, AstModel *model, const Source *source) {
    Parser parser = parser_start(arena, &TAICO, model, source);
    do {
        LIST_PUSH(arena, model->definitions, parameter(&parser));
    } while (accept(&parser, ","));
    if (peek(&parser, 0)->kind != TOKEN_END)
        fail_expecting(&parser, "',' and another name=value");
}

void parse_added_measure(Arena *arena, AstModel *model, const Source *source) {
    Parser parser = parser_start(arena, &TAICO, model, source);
    LIST_PUSH(arena, model->measures, measure(&parser));
    accept(&parser, ";");
    if (peek(&parser, 0)->kind != TOKEN_END)
        fail_expecting(&parser, "the end of the measure");
}
