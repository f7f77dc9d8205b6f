// The attributes of sources, queues, servers, branches and merges.
#include "support/text.h"
#include "translator/model/limits.h"
#include "translator/taico/parser.h"

#include <stdlib.h>
#include <string.h>

enum {
    OF_SOURCE = 1 << PART_SOURCE,
    OF_QUEUE = 1 << PART_QUEUE,
    OF_SERVER = 1 << PART_SERVER,
    OF_BRANCH = 1 << PART_BRANCH,
    OF_MERGE = 1 << PART_MERGE,
};

static const struct {
    const char *name;
    unsigned allowed;
    unsigned required;
} ATTRIBUTES[ATTRIBUTE_TOTAL] = {
    [ATTRIBUTE_CALL_SOURCE] = {"Call_source", OF_QUEUE | OF_SERVER | OF_BRANCH | OF_MERGE,
                               OF_SERVER | OF_BRANCH | OF_MERGE},
    [ATTRIBUTE_CALL_TYPE] = {"Call_type", OF_SOURCE | OF_QUEUE, 0},
    [ATTRIBUTE_DISTR] = {"Distr", OF_SOURCE, 0},
    [ATTRIBUTE_SERVE_TYPE] = {"Serve_type", OF_SERVER, 0},
    [ATTRIBUTE_OUTPUT] = {"Output", OF_BRANCH, OF_BRANCH},
    [ATTRIBUTE_ON_FULL] = {"On_full", OF_QUEUE, 0},
    [ATTRIBUTE_MAX_LENGTH] = {"Max_length", OF_QUEUE, 0},
    [ATTRIBUTE_INITIAL] = {"Initial", OF_QUEUE, 0},
    [ATTRIBUTE_PARAM] = {"Param", OF_SOURCE | OF_SERVER, OF_SOURCE | OF_SERVER},
    [ATTRIBUTE_COUNT] = {"Count", OF_SERVER, 0},
    [ATTRIBUTE_ENABLE] = {"Enable", OF_SOURCE | OF_SERVER, 0},
};

// subscript = ["[" [NAME ":"] expression "]"]
static AstSubscript subscript(Parser *parser) {
    AstSubscript result = {0};
    if (!accept(parser, "["))
        return result;
    if (peek(parser, 0)->kind == TOKEN_NAME && sees(parser, 1, ":")) {
        result.index = expect_name(parser, "an index");
        take(parser);
    }
    result.value = parse_expression(parser);
    expect(parser, "]", "to close the index");
    return result;
}

// feed = NAME subscript ["." NAME subscript] ["if" "(" expression ")"]
static AstFeed feed(Parser *parser) {
    AstFeed result = {.part = expect_name(parser, "the part that the calls come from")};
    result.member = subscript(parser);
    if (accept(parser, ".")) {
        result.output = expect_name(parser, "an output of the branch");
        result.output_member = subscript(parser);
    }
    if (accept(parser, "if")) {
        expect(parser, "(", "and a condition");
        result.condition = parse_expression(parser);
        expect(parser, ")", "to close the condition");
    }
    return result;
}

// output = NAME ["[" NAME ":" expression "]"] expression | NAME "if" NAME {"," NAME}
static AstOutput output(Parser *parser) {
    AstOutput result = {.name = expect_name(parser, "the name of the output")};
    result.range = subscript(parser);
    if (result.range.value && !result.range.index.text)
        fail_at(parser->arena, result.name.place, "an array of outputs is written %s[j : N]",
                result.name.text);
    result.weight_place = peek(parser, 0)->place;
    if (!result.range.value && accept(parser, "if")) {
        do {
            LIST_PUSH(parser->arena, result.types, expect_name(parser, "a call type"));
        } while (accept(parser, ","));
    } else if (sees(parser, 0, ";") || sees(parser, 0, "}")) {
        fail_expecting(parser, "the output's weight, or 'if' and its call types");
    } else {
        result.weight = parse_expression(parser);
    }
    return result;
}

static void add_output(Parser *parser, AstPart *part) {
    const AstOutput added = output(parser);
    if (part->outputs.count > 0 && !added.weight != !part->outputs.items[0].weight) {
        fail_at(
            parser->arena, added.name.place,
            "a branch goes by weights or by call types, not by both; use one branch after another");
    }
    LIST_PUSH(parser->arena, part->outputs, added);
}

// distribution = "M" | "D" | "E" DIGITS
static void distribution(Parser *parser, AstPart *part) {
    const Token *token = peek(parser, 0);
    const char *digits = token->text + 1;
    const bool is_erlang =
        (token->text[0] | ' ') == 'e' && digits[0] && !digits[strspn(digits, "0123456789")];
    if (is_erlang) {
        const double phases = strtod(digits, NULL);
        if (phases < 1 || phases > MAX_PHASES)
            fail_at(parser->arena, token->place, "an Erlang time has 1 to %d phases", MAX_PHASES);
        part->phases = (uint32_t)phases;
    } else if (sees(parser, 0, "D")) {
        part->is_fixed = true;
    } else if (!sees(parser, 0, "M")) {
        fail_expecting(parser, "M (exponential), D (fixed), or E2, E3, ... (Erlang)");
    }
    take(parser);
}

static void on_full(Parser *parser, AstPart *part) {
    static const char *const POLICIES[] = {"Drop", "Block"};
    part->blocks = accept(parser, "Block");
    if (!part->blocks && !accept(parser, "Drop"))
        fail_wanting_keyword(parser, "'Drop' or 'Block'", POLICIES, COUNT_OF(POLICIES));
}

static void attribute_value(Parser *parser, AstPart *part, Attribute attribute) {
    part->value_places[attribute] = peek(parser, 0)->place;
    if (attribute == ATTRIBUTE_CALL_SOURCE) {
        do {
            LIST_PUSH(parser->arena, part->feeds, feed(parser));
        } while (accept(parser, ","));
    } else if (attribute == ATTRIBUTE_CALL_TYPE) {
        part->call_type = expect_name(parser, "the name of a call type");
    } else if (attribute == ATTRIBUTE_DISTR || attribute == ATTRIBUTE_SERVE_TYPE) {
        distribution(parser, part);
    } else if (attribute == ATTRIBUTE_OUTPUT) {
        add_output(parser, part);
    } else if (attribute == ATTRIBUTE_ON_FULL) {
        on_full(parser, part);
    } else if (attribute != ATTRIBUTE_MAX_LENGTH || !accept(parser, "Inf")) {
        part->values[attribute] = parse_expression(parser);
    }
}

static Attribute attribute_ahead(Parser *parser, PartKind kind) {
    const char *allowed[ATTRIBUTE_TOTAL];
    size_t count = 0;
    for (Attribute attribute = 0; attribute < ATTRIBUTE_TOTAL; attribute++) {
        if (!(ATTRIBUTES[attribute].allowed >> kind & 1))
            continue;
        if (sees(parser, 0, ATTRIBUTES[attribute].name))
            return attribute;
        allowed[count++] = ATTRIBUTES[attribute].name;
    }
    Text wanted = text_make(parser->arena);
    text_printf(&wanted, "'}' or an attribute of a %s", PART_KIND_NAMES[kind]);
    for (size_t i = 0; i < count; i++)
        text_printf(&wanted, "%s%s%s", i == 0 ? " (" : ", ", allowed[i], i + 1 == count ? ")" : "");
    fail_wanting_keyword(parser, wanted.data, allowed, count);
}

static void check_complete(Parser *parser, const AstPart *part, Name name) {
    for (Attribute attribute = 0; attribute < ATTRIBUTE_TOTAL; attribute++) {
        bool is_required = ATTRIBUTES[attribute].required >> part->kind & 1;
        if (part->kind == PART_QUEUE && attribute == ATTRIBUTE_CALL_SOURCE)
            is_required = !part->given[ATTRIBUTE_INITIAL].text;
        if (is_required && !part->given[attribute].text) {
            fail_at(parser->arena, name.place, "%s '%s' has no %s", PART_KIND_NAMES[part->kind],
                    name.text, ATTRIBUTES[attribute].name);
        }
    }
    if (part->kind == PART_QUEUE && part->call_type.text && !part->given[ATTRIBUTE_INITIAL].text) {
        fail_at(parser->arena, part->given[ATTRIBUTE_CALL_TYPE].place,
                "a queue's Call_type is that of its Initial calls, and this queue has none");
    }
}

// attributes = {ATTRIBUTE value | ";"}
AstPart *parse_part(Parser *parser, PartKind kind, Name name) {
    AstPart *part = NEW(parser->arena, AstPart);
    part->kind = kind;
    part->phases = 1;
    while (!accept(parser, "}")) {
        if (accept(parser, ";"))
            continue;
        const Attribute attribute = attribute_ahead(parser, kind);
        const Name keyword = {ATTRIBUTES[attribute].name, take(parser).place};
        if (part->given[attribute].text && attribute != ATTRIBUTE_OUTPUT)
            fail_at(parser->arena, keyword.place, "%s '%s' has a %s already", PART_KIND_NAMES[kind],
                    name.text, keyword.text);
        part->given[attribute] = keyword;
        attribute_value(parser, part, attribute);
    }
    check_complete(parser, part, name);
    return part;
}
