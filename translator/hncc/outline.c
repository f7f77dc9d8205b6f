#include "translator/hncc/outline.h"

#include "support/near.h"

typedef struct {
    Outline outline;
    const Words *words;
    Arena *arena;
    uint32_t at;
} Outliner;

static bool sees(const Outliner *outliner, const char *text) {
    return word_is(outliner->words, outliner->at, text);
}

// Moves past the word, or past its brackets, and returns its position.
static uint32_t pass(Outliner *outliner) {
    const uint32_t at = outliner->at;
    outliner->at = word_after(outliner->words, at);
    return at;
}

static bool accept(Outliner *outliner, const char *text) {
    const bool is_there = sees(outliner, text);
    if (is_there)
        pass(outliner);
    return is_there;
}

static uint32_t expect(Outliner *outliner, const char *text, const char *what) {
    if (!sees(outliner, text))
        word_refuse(outliner->words, outliner->at, what);
    return pass(outliner);
}

static bool sees_name(const Outliner *outliner) {
    return word_at(outliner->words, outliner->at)->is_name;
}

static uint32_t expect_name(Outliner *outliner, const char *what) {
    if (!sees_name(outliner))
        word_refuse(outliner->words, outliner->at, what);
    return pass(outliner);
}

static Place place_of(const Outliner *outliner, uint32_t word) {
    return word_at(outliner->words, word)->place;
}

Span parameters_within(const Words *words, uint32_t bracket) {
    const Span span = span_within(words, bracket);
    const bool is_void = span.end == span.first + 1 && word_is(words, span.first, "void");
    return is_void ? (Span){span.end, span.end} : span;
}

static Dimension parse_dimension(Outliner *outliner, bool is_of_nodes) {
    const Words *words = outliner->words;
    Dimension dimension = {NO_ID, span_within(words, pass(outliner))};
    const uint32_t first = dimension.size.first;
    if (is_of_nodes && word_at(words, first)->is_name && word_is(words, first + 1, ":")) {
        dimension.variable = first;
        dimension.size.first += 2;
    }
    if (dimension.size.first == dimension.size.end)
        word_refuse(words, dimension.size.end, "the size of the array");
    return dimension;
}

static void add_declaration(Outliner *outliner, NodeType *type, Declaration declaration) {
    const char *name = name_at(&outliner->outline, declaration.name);
    for (uint32_t i = 0; i < type->declarations.count; i++) {
        if (name_at(&outliner->outline, type->declarations.items[i].name) == name)
            fail_at(outliner->arena, place_of(outliner, declaration.name), "'%s' is declared twice",
                    name);
    }
    if (type->declarations.count == HNCC_MOST_DECLARATIONS)
        fail_at(outliner->arena, place_of(outliner, declaration.name),
                "a type declares at most %d names; use arrays", HNCC_MOST_DECLARATIONS);
    LIST_PUSH(outliner->arena, type->declarations, declaration);
}

// "a, b[SIZE];", after what they have in common.
static void parse_declarations(Outliner *outliner, NodeType *type, Declaration common) {
    const bool is_of_nodes = !declares_ports(&common);
    do {
        Declaration declaration = common;
        declaration.name = expect_name(outliner, is_of_nodes ? "a node's name" : "a port's name");
        while (sees(outliner, "[")) {
            if (declaration.dimension_count == HNCC_MOST_INDICES)
                fail_at(outliner->arena, place_of(outliner, outliner->at),
                        "an array has at most %d dimensions", HNCC_MOST_INDICES);
            declaration.dimensions[declaration.dimension_count++] =
                parse_dimension(outliner, is_of_nodes);
        }
        if (is_of_nodes && sees(outliner, "("))
            declaration.arguments = span_within(outliner->words, pass(outliner));
        add_declaration(outliner, type, declaration);
    } while (accept(outliner, ","));
    expect(outliner, ";", "',' or ';'");
}

static void parse_nodes(Outliner *outliner, NodeType *set) {
    outliner->at = expect(outliner, "{", "'{' after 'node'") + 1;
    while (!accept(outliner, "}")) {
        const uint32_t type = expect_name(outliner, "the name of a nodeatom or a nodeset");
        parse_declarations(outliner, set, (Declaration){SITE_ATOMS, .type = type});
    }
}

static void parse_program_line(Outliner *outliner, NodeType *atom) {
    if (atom->program != NO_ID)
        fail_at(outliner->arena, place_of(outliner, outliner->at - 1), "an atom has one program");
    atom->program = expect_name(outliner, "the name of the atom's function");
    const Span within =
        sees(outliner, "(") ? span_within(outliner->words, pass(outliner)) : (Span){0};
    if (within.first < within.end && !word_at(outliner->words, within.first)->is_name)
        fail_at(outliner->arena, place_of(outliner, within.first),
                "a program gets its arguments where the node is declared, as in 'PU pu(3);'");
    expect(outliner, ";", "';' after the program");
}

// "NAME" or "NAME(parameters)", which may stand before the set's braces, in them, or after them.
static void parse_set_name(Outliner *outliner, NodeType *set) {
    set->name = pass(outliner);
    if (sees(outliner, "("))
        set->parameters = parameters_within(outliner->words, pass(outliner));
}

static _Noreturn void refuse_member(const Outliner *outliner, const NodeType *type) {
    const Word *word = word_at(outliner->words, outliner->at);
    Near near = near_start(word->text);
    near_offer(&near, "inport");
    near_offer(&near, "outport");
    near_offer(&near, type->is_set ? "node" : "program");
    near_offer(&near, type->is_set ? "connect" : "program");
    fail_at(outliner->arena, word->place, "expected 'inport', 'outport'%s, but found '%.200s'%s",
            type->is_set ? ", 'node' or 'connect'" : " or 'program'", word->text, near_hint(&near));
}

static void parse_member(Outliner *outliner, NodeType *type) {
    if (accept(outliner, "inport") || accept(outliner, "import"))
        parse_declarations(outliner, type, (Declaration){.kind = SITE_INPORT});
    else if (accept(outliner, "outport"))
        parse_declarations(outliner, type, (Declaration){.kind = SITE_OUTPORT});
    else if (!type->is_set && accept(outliner, "program"))
        parse_program_line(outliner, type);
    else if (type->is_set && accept(outliner, "node"))
        parse_nodes(outliner, type);
    else if (type->is_set && accept(outliner, "connect"))
        LIST_PUSH(outliner->arena, type->connects, expect(outliner, "{", "'{' after 'connect'"));
    else if (type->name == NO_ID && sees_name(outliner) &&
             word_is(outliner->words, outliner->at + 1, "("))
        parse_set_name(outliner, type);
    else if (!accept(outliner, ";"))
        refuse_member(outliner, type);
}

static void parse_type(Outliner *outliner, bool is_set) {
    Outline *outline = &outliner->outline;
    NodeType type = {is_set, NO_ID, .program = NO_ID};
    if (!is_set)
        type.name = expect_name(outliner, "the atom's name");
    else if (sees_name(outliner))
        parse_set_name(outliner, &type);
    outliner->at = expect(outliner, "{", "'{'") + 1;
    while (!accept(outliner, "}"))
        parse_member(outliner, &type);
    if (type.name == NO_ID && !sees_name(outliner))
        word_refuse(outliner->words, outliner->at, "the set's name, as in 'main();'");
    if (type.name == NO_ID) {
        parse_set_name(outliner, &type);
        expect(outliner, ";", "';' after the set's name");
    }
    const char *name = name_at(outline, type.name);
    if (!is_set && type.program == NO_ID)
        fail_at(outliner->arena, place_of(outliner, type.name), "atom '%s' has no program", name);
    if (map_add(&outline->type_places, name, strlen(name), outline->types.count) <
        outline->types.count)
        fail_at(outliner->arena, place_of(outliner, type.name), "'%s' is defined twice", name);
    LIST_PUSH(outliner->arena, outline->types, type);
}

// The name of the function whose body would start here, or NO_ID.
static uint32_t function_before(const Outliner *outliner, uint32_t first) {
    const Words *words = outliner->words;
    if (!sees(outliner, "{") || outliner->at == first || !word_is(words, outliner->at - 1, ")"))
        return NO_ID;
    const uint32_t bracket = word_at(words, outliner->at - 1)->partner;
    return bracket == first || word_is(words, bracket - 1, "__attribute__") ? NO_ID : bracket - 1;
}

// "f(a, b) int a;", as C declared its parameters before 1989.
static bool sees_old_head(const Outliner *outliner) {
    const Words *words = outliner->words;
    if (!sees_name(outliner) || !word_is(words, outliner->at + 1, "("))
        return false;
    const Span names = span_within(words, outliner->at + 1);
    const Word *next = word_at(words, names.end + 1);
    for (uint32_t at = names.first; at < names.end; at += 2) {
        if (!word_at(words, at)->is_name || (at + 1 < names.end && !word_is(words, at + 1, ",")))
            return false;
    }
    if (names.first == names.end || !next->is_name)
        return false;
    // Unlike what follows an attribute, the declaration has one of the names in it.
    const uint32_t end = span_find(words, (Span){names.end + 1, words->list.count - 2}, ";");
    for (uint32_t at = names.end + 2; at < end; at++) {
        if (word_at(words, at)->is_name &&
            span_find(words, names, word_at(words, at)->text) < names.end)
            return next->text[0] != '_' && !has_prefix(word_at(words, outliner->at)->text, "_");
    }
    return false;
}

// Returns its body.
static uint32_t pass_old_function(Outliner *outliner, uint32_t end) {
    while (!sees(outliner, "{")) {
        if (outliner->at == end)
            word_refuse(outliner->words, outliner->at, "the function's body");
        pass(outliner);
    }
    return pass(outliner);
}

static void parse_c(Outliner *outliner, uint32_t end) {
    Outline *outline = &outliner->outline;
    CPiece piece = {{outliner->at, 0}, NO_ID, NO_ID};
    bool is_assigned = false;
    while (piece.name == NO_ID && !accept(outliner, ";")) {
        if (outliner->at == end || sees(outliner, "nodeatom") || sees(outliner, "nodeset"))
            word_refuse(outliner->words, outliner->at, "';'");
        is_assigned |= sees(outliner, "=");
        if (!is_assigned && sees_old_head(outliner)) {
            piece.name = outliner->at;
            piece.body = pass_old_function(outliner, end);
            break;
        }
        piece.name = is_assigned ? NO_ID : function_before(outliner, piece.span.first);
        piece.body = pass(outliner);
    }
    piece.span.end = outliner->at;
    if (piece.name != NO_ID) {
        const char *name = name_at(outline, piece.name);
        map_add(&outline->function_places, name, strlen(name), outline->pieces.count);
    }
    LIST_PUSH(outliner->arena, outline->pieces, piece);
}

// C would take "nodeatum PU {" for a variable of an unknown type.
static void refuse_misspelt_keyword(const Outliner *outliner) {
    const Word *word = word_at(outliner->words, outliner->at);
    Near near = near_start(word->text);
    near_offer(&near, "nodeatom");
    near_offer(&near, "nodeset");
    near_offer(&near, "program");
    if (near.best && word[1].text[0] && (word[1].text[0] == '{' || word[2].text[0] == '{'))
        fail_at(outliner->arena, word->place, "'%s' is no keyword%s", word->text, near_hint(&near));
}

static void parse_items(Outliner *outliner, uint32_t end) {
    while (outliner->at < end) {
        if (accept(outliner, "nodeatom")) {
            parse_type(outliner, false);
        } else if (accept(outliner, "nodeset")) {
            parse_type(outliner, true);
        } else if (sees(outliner, "program") && word_is(outliner->words, outliner->at + 1, "{")) {
            const Span span = span_within(outliner->words, outliner->at + 1);
            outliner->at = span.first;
            parse_items(outliner, span.end);
            outliner->at++;
        } else if (!accept(outliner, ";")) {
            refuse_misspelt_keyword(outliner);
            parse_c(outliner, end);
        }
    }
}

const NodeType *outline_type(const Outline *outline, const char *name) {
    const uint32_t index = map_get(&outline->type_places, name, strlen(name));
    return index == NO_ID ? NULL : &outline->types.items[index];
}

const CPiece *outline_function(const Outline *outline, const char *name) {
    const uint32_t index = map_get(&outline->function_places, name, strlen(name));
    return index == NO_ID ? NULL : &outline->pieces.items[index];
}

static void resolve_program(const Outline *outline, uint32_t program) {
    const Word *word = word_at(&outline->words, program);
    Near near = near_start(word->text);
    if (map_get(&outline->function_places, word->text, strlen(word->text)) != NO_ID)
        return;
    for (uint32_t i = 0; i < outline->pieces.count; i++) {
        if (outline->pieces.items[i].name != NO_ID)
            near_offer(&near, name_at(outline, outline->pieces.items[i].name));
    }
    fail_at(outline->words.arena, word->place, "no function '%s' is defined%s", word->text,
            near_hint(&near));
}

static void resolve_type(const Outline *outline, Declaration *nodes) {
    const Word *word = word_at(&outline->words, nodes->type);
    const uint32_t type = map_get(&outline->type_places, word->text, strlen(word->text));
    Near near = near_start(word->text);
    if (type != NO_ID) {
        nodes->kind = outline->types.items[type].is_set ? SITE_SETS : SITE_ATOMS;
        return;
    }
    for (uint32_t i = 0; i < outline->types.count; i++)
        near_offer(&near, name_at(outline, outline->types.items[i].name));
    fail_at(outline->words.arena, word->place, "there is no nodeatom or nodeset '%s'%s", word->text,
            near_hint(&near));
}

Outline outline_parse(Words words) {
    Arena *arena = words.arena;
    Outliner outliner = {
        {words, .type_places = map_make(arena), map_make(arena)}, &words, arena, 0};
    const Outline *outline = &outliner.outline;
    parse_items(&outliner, words.list.count - 2);
    for (uint32_t i = 0; i < outline->types.count; i++) {
        const NodeType *type = &outline->types.items[i];
        if (!type->is_set)
            resolve_program(outline, type->program);
        for (uint32_t j = 0; j < type->declarations.count; j++) {
            if (!declares_ports(&type->declarations.items[j]))
                resolve_type(outline, &type->declarations.items[j]);
        }
    }
    return outliner.outline;
}
