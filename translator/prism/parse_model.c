#include "translator/model/limits.h"
#include "translator/prism/parse.h"

static const struct {
    const char *keyword;
    const char *trouble; // NULL for a Markov chain
    bool is_continuous;
} MODEL_TYPES[] = {
    {"dtmc", NULL, false},
    {"probabilistic", NULL, false},
    {"ctmc", NULL, true},
    {"stochastic", NULL, true},
    {"mdp", "choices that no probability decides", false},
    {"nondeterministic", "choices that no probability decides", false},
    {"ctmdp", "choices that no probability decides", false},
    {"pomdp", "choices that no probability decides", false},
    {"lts", "choices that no probability decides", false},
    {"pta", "clocks, and choices that no probability decides", false},
    {"popta", "clocks, and choices that no probability decides", false},
    {"smg", "players who choose", false},
    {"csg", "players who choose", false},
    {"tsg", "players who choose", false},
    {"tptg", "players who choose", false},
};

static bool accept_model_type(Parser *parser) {
    PrismTree *tree = parser->tree;
    for (size_t i = 0; i < COUNT_OF(MODEL_TYPES); i++) {
        if (!accept(parser, MODEL_TYPES[i].keyword))
            continue;
        const Name type = {parser->previous.text, parser->previous.place};
        if (MODEL_TYPES[i].trouble)
            fail_at(parser->arena, type.place,
                    "a model of type '%s' has %s, so it is no Markov chain; taico takes 'dtmc' and "
                    "'ctmc'",
                    type.text, MODEL_TYPES[i].trouble);
        if (tree->type.text)
            fail_at(parser->arena, type.place, "the model has the type '%s' already",
                    tree->type.text);
        tree->type = type;
        tree->is_continuous = MODEL_TYPES[i].is_continuous;
        return true;
    }
    return false;
}

// variable = NAME ":" ("[" formula ".." formula "]" | "bool" | "int") ["init" formula] ";"
static Declaration variable(Parser *parser) {
    Declaration declared = {DECLARED_VARIABLE, expect_new_name(parser, "a variable or a command"),
                            .type = TYPE_INT};
    expect(parser, ":", "and the variable's range");
    if (accept(parser, "bool")) {
        declared.type = TYPE_BOOL;
    } else if (!accept(parser, "int")) {
        expect(parser, "[", "and a range, or 'bool'");
        declared.low = parse_formula(parser);
        expect(parser, "..", "and the highest value");
        declared.high = parse_formula(parser);
        expect(parser, "]", "to close the range");
    }
    declared.value = accept(parser, "init") ? parse_formula(parser) : NULL;
    expect(parser, ";", "after the variable");
    return declared;
}

// assignments = "true" | assignment {"&" assignment}
static void assignments(Parser *parser, UpdateSyntax *update) {
    if (accept(parser, "true"))
        return;
    do {
        expect(parser, "(", "and an assignment, as in (x'=1)");
        Declaration assigned = {DECLARED_VARIABLE, .name = expect_name(parser, "a variable")};
        expect(parser, "'", "after the variable, as in (x'=1)");
        expect(parser, "=", "and the variable's new value");
        assigned.value = parse_formula(parser);
        expect(parser, ")", "to close the assignment");
        LIST_PUSH(parser->arena, update->assignments, assigned);
    } while (accept(parser, "&"));
}

// update = [formula ":"] assignments
static UpdateSyntax update(Parser *parser) {
    UpdateSyntax result = {.place = peek(parser, 0)->place};
    const bool is_certain = (sees(parser, 0, "(") && sees(parser, 2, "'")) ||
                            (sees(parser, 0, "true") && !sees(parser, 1, "?"));
    if (sees(parser, 0, "["))
        fail_at(
            parser->arena, result.place,
            "an interval leaves the probability open, so this is no Markov chain; give it a value");
    if (!is_certain) {
        result.weight = parse_formula(parser);
        expect(parser, ":", "and the update, as in 0.5 : (x'=1)");
    }
    assignments(parser, &result);
    return result;
}

// It follows the opening bracket.
static Name action(Parser *parser) {
    Name name = {"", parser->previous.place};
    if (!sees(parser, 0, "]"))
        name.text = expect_name(parser, "an action or ']'").text;
    expect(parser, "]", "to close the action");
    return name;
}

// command = "[" [NAME] "]" formula "->" update {"+" update} ";"
static CommandSyntax command(Parser *parser) {
    CommandSyntax result = {.action = action(parser)};
    result.guard = parse_formula(parser);
    expect(parser, "->", "and the updates");
    do {
        if (result.updates.count == MAX_CHOICES)
            fail_at(parser->arena, peek(parser, 0)->place,
                    "there are more than the limit of %d updates here", MAX_CHOICES);
        LIST_PUSH(parser->arena, result.updates, update(parser));
    } while (accept(parser, "+"));
    expect(parser, ";", "after the command");
    return result;
}

// renamed = NAME "[" NAME "=" NAME {"," NAME "=" NAME} "]"
static void renamed(Parser *parser, ModuleSyntax *module) {
    module->base = expect_name(parser, "the module to copy");
    expect(parser, "[", "and the names to change");
    do {
        Renaming renaming = {.from = expect_name(parser, "a name to change")};
        expect(parser, "=", "and the new name");
        renaming.to = expect_new_name(parser, "the new name");
        LIST_PUSH(parser->arena, module->renamings, renaming);
    } while (accept(parser, ","));
    expect(parser, "]", "after the names to change");
    expect(parser, "endmodule", "after the names to change");
}

// module = "module" NAME ("=" renamed | {variable | command}) "endmodule"
static ModuleSyntax module(Parser *parser) {
    ModuleSyntax result = {.name = expect_new_name(parser, "the module's name")};
    if (accept(parser, "=")) {
        renamed(parser, &result);
        return result;
    }
    while (!accept(parser, "endmodule")) {
        if (accept(parser, "["))
            LIST_PUSH(parser->arena, result.commands, command(parser));
        else if (sees(parser, 1, ":"))
            LIST_PUSH(parser->arena, result.variables, variable(parser));
        else
            fail_expecting(parser, "a variable, a command or 'endmodule'");
    }
    return result;
}

static Name optional_name(Parser *parser, const char *what) {
    const Name none = {NULL, parser->previous.place};
    return sees(parser, 0, "\"") ? expect_quoted_name(parser, what) : none;
}

// rewards = "rewards" [QUOTED] {["[" [NAME] "]"] formula ":" formula ";"} "endrewards"
static RewardsSyntax rewards(Parser *parser) {
    RewardsSyntax result = {.name = optional_name(parser, "the name of the rewards")};
    while (!accept(parser, "endrewards")) {
        RewardSyntax item = {.action = accept(parser, "[") ? action(parser) : (Name){0}};
        item.guard = parse_formula(parser);
        expect(parser, ":", "and the reward");
        item.value = parse_formula(parser);
        expect(parser, ";", "after the reward");
        LIST_PUSH(parser->arena, result.items, item);
    }
    return result;
}

// system = "system" [QUOTED] process "endsystem"
static SystemSyntax system_block(Parser *parser) {
    SystemSyntax result = {.name = {NULL, parser->previous.place}};
    Parser scout = *parser;
    const bool has_name =
        accept(&scout, "\"") && !sees(&scout, 2, "endsystem") &&
        (peek(&scout, 2)->kind == TOKEN_NAME || sees(&scout, 2, "(") || sees(&scout, 2, "\""));
    if (has_name)
        result.name = expect_quoted_name(parser, "the system's name");
    result.process = parse_process(parser);
    expect(parser, "endsystem", "after the system");
    return result;
}

static void initial_block(Parser *parser) {
    PrismTree *tree = parser->tree;
    if (tree->initial)
        fail_at(parser->arena, parser->previous.place, "the model has an init block already");
    tree->initial = parse_formula(parser);
    expect(parser, "endinit", "after the initial states");
}

static void part_of_model(Parser *parser) {
    static const char *const KEYWORDS[] = {"dtmc",   "ctmc",   "const",   "formula", "label",
                                           "global", "module", "rewards", "init",    "system"};
    PrismTree *tree = parser->tree;
    if (accept(parser, "global"))
        LIST_PUSH(parser->arena, tree->globals, variable(parser));
    else if (accept(parser, "module"))
        LIST_PUSH(parser->arena, tree->modules, module(parser));
    else if (accept(parser, "rewards"))
        LIST_PUSH(parser->arena, tree->rewards, rewards(parser));
    else if (accept(parser, "system"))
        LIST_PUSH(parser->arena, tree->systems, system_block(parser));
    else if (accept(parser, "init"))
        initial_block(parser);
    else if (!accept_model_type(parser) && !accept_declaration(parser))
        fail_wanting_keyword(parser, "a declaration of PRISM, such as 'module'", KEYWORDS,
                             COUNT_OF(KEYWORDS));
}

void prism_parse_model(Arena *arena, PrismTree *tree, const Source *source) {
    Parser parser = prism_parser(arena, tree, source, false);
    while (peek(&parser, 0)->kind != TOKEN_END)
        part_of_model(&parser);
    if (tree->modules.count == 0)
        fail_at(arena, (Place){source, 0}, "the model has no module");
    if (!tree->type.text)
        fail_at(arena, (Place){source, 0},
                "a model with no type is an 'mdp' to PRISM, and no Markov chain; begin it with "
                "'dtmc' or 'ctmc'");
}
