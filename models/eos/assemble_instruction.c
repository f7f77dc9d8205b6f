// One line of microcode: an operation, and where to go on.
#include "models/eos/assembler.h"

#include "support/near.h"

#include <string.h>

// In the order of MicroOperation.
static const char *const OPERATORS[] = {"+", "-",  "*", "&",  "|",  "^",  "<<", ">>",
                                        "<", "<=", ">", ">=", "==", "!=", "min"};

static const char *const SPECIALS[SPECIAL_COUNT] = {
    "GVT",      "READY",      "CYCLE",     "NEVER",     "PROCESSORS",    "FIRST", "SPAN",
    "CHILDREN", "HAS_PARENT", "NODES",     "MEMORY",    "BUFFER",        "AHEAD", "HOLD_TOKENS",
    "CAUTION",  "SAVE_EVERY", "COMMITTED", "ROLLBACKS", "CANCELLATIONS", "TOKENS"};

static const char *const KEYWORDS[] = {"include", "register", "constant", "field", "routine",
                                       "if",      "unless",   "goto",     "call",  "return",
                                       "in",      "peek",     "room",     "bits",  "min",
                                       "out",     "sleep",    "halt",     "fail"};

bool is_micro_keyword(const char *word) {
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        if (strcmp(word, KEYWORDS[i]) == 0)
            return true;
    }
    return false;
}

static const MicroSymbol *peek_symbol(Assembler *assembler) {
    const Token *token = peek(assembler->parser, 0);
    if (at_line_end(assembler) || token->kind != TOKEN_NAME || is_micro_keyword(token->text))
        return NULL;
    return symbol_named(assembler, (Name){token->text, token->place}, NO_ID);
}

static bool sees_register(Assembler *assembler) {
    const MicroSymbol *symbol = peek_symbol(assembler);
    return symbol && symbol->kind == SYMBOL_REGISTER;
}

static uint8_t parse_register(Assembler *assembler) {
    if (accept_here(assembler, "0"))
        return 0;
    const Name name = expect_name_here(assembler, "a register or 0");
    const MicroSymbol *symbol = symbol_named(assembler, name, NO_ID);
    if (symbol->kind != SYMBOL_REGISTER)
        fail_at(assembler->arena, name.place, "expected a register or 0, but '%s' is none",
                name.text);
    return (uint8_t)symbol->value;
}

static void parse_b(Assembler *assembler, Micro *micro) {
    if (sees_register(assembler))
        micro->b = parse_register(assembler);
    else
        micro->constant = (int32_t)parse_constant(assembler);
}

// After its opening bracket: "a]", "a + b]", or a constant alone.
static void parse_address(Assembler *assembler, Micro *micro) {
    const bool has_base = sees_register(assembler);
    micro->a = has_base ? parse_register(assembler) : 0;
    if (!has_base || accept_here(assembler, "+") || sees(assembler->parser, 0, "-"))
        parse_b(assembler, micro);
    expect_here(assembler, "]");
}

static int32_t parse_special(Assembler *assembler, bool is_written) {
    const Name name = expect_name_here(assembler, "a special register");
    Near near = near_start(name.text);
    for (int32_t special = 0; special < SPECIAL_COUNT; special++) {
        near_offer(&near, SPECIALS[special]);
        if (strcmp(name.text, SPECIALS[special]) != 0)
            continue;
        if (special != SPECIAL_GVT && is_written != (special >= SPECIAL_COMMITTED))
            fail_at(assembler->arena, name.place, "@%s cannot be %s", name.text,
                    is_written ? "written" : "read");
        return special;
    }
    fail_at(assembler->arena, name.place, "there is no special register @%s%s", name.text,
            near_hint(&near));
}

static int32_t parse_field(Assembler *assembler) {
    const Name name = expect_name_here(assembler, "a field");
    const MicroSymbol *symbol = symbol_named(assembler, name, NO_ID);
    if (symbol->kind != SYMBOL_FIELD)
        fail_at(assembler->arena, name.place, "'%s' is not a field", name.text);
    return (int32_t)symbol->value;
}

static void parse_arithmetic(Assembler *assembler, Micro *micro) {
    const bool is_zero = !at_line_end(assembler) && sees(assembler->parser, 0, "0");
    if (!is_zero && !sees_register(assembler)) {
        parse_b(assembler, micro);
        return;
    }
    micro->a = parse_register(assembler);
    if (accept_here(assembler, ".")) {
        micro->operation = MICRO_FIELD;
        micro->constant = parse_field(assembler);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        if (accept_here(assembler, OPERATORS[i])) {
            micro->operation = (uint8_t)i;
            parse_b(assembler, micro);
            return;
        }
    }
}

static void parse_value(Assembler *assembler, Micro *micro) {
    static const struct {
        const char *word;
        MicroOperation operation;
    } PREFIXES[] = {
        {"bits", MICRO_BITS}, {"in", MICRO_IN}, {"peek", MICRO_PEEK}, {"room", MICRO_ROOM}};
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++) {
        if (accept_here(assembler, PREFIXES[i].word)) {
            micro->operation = (uint8_t)PREFIXES[i].operation;
            parse_b(assembler, micro);
            return;
        }
    }
    if (accept_here(assembler, "[")) {
        micro->operation = MICRO_LOAD;
        parse_address(assembler, micro);
    } else if (accept_here(assembler, "@")) {
        micro->operation = MICRO_GET;
        micro->constant = parse_special(assembler, false);
    } else {
        parse_arithmetic(assembler, micro);
    }
}

// The lexer has read up to the opening quote, and no further.
static int32_t parse_message(Assembler *assembler) {
    Parser *parser = assembler->parser;
    expect_here(assembler, "\"");
    const char *text = parser->lexer.source->text + parser->lexer.at;
    const size_t length = strcspn(text, "\"\n");
    if (text[length] != '"')
        fail_at(assembler->arena, parser->previous.place, "this quote is not closed on its line");
    parser->previous.end = parser->lexer.at += (uint32_t)length + 1;
    LIST_PUSH(assembler->arena, assembler->program.messages,
              arena_copy(assembler->arena, text, length));
    return (int32_t)assembler->program.messages.count - 1;
}

static void parse_operation(Assembler *assembler, Micro *micro) {
    if (accept_here(assembler, "[")) {
        micro->operation = MICRO_STORE;
        parse_address(assembler, micro);
        expect_here(assembler, "=");
        micro->d = parse_register(assembler);
    } else if (accept_here(assembler, "@")) {
        *micro = (Micro){MICRO_PUT, .constant = parse_special(assembler, true)};
        expect_here(assembler, "=");
        micro->a = parse_register(assembler);
    } else if (accept_here(assembler, "out")) {
        micro->operation = MICRO_OUT;
        parse_b(assembler, micro);
        expect_here(assembler, ",");
        micro->a = parse_register(assembler);
    } else if (accept_here(assembler, "sleep")) {
        micro->operation = MICRO_SLEEP;
        parse_b(assembler, micro);
    } else if (accept_here(assembler, "halt")) {
        micro->operation = MICRO_HALT;
    } else if (accept_here(assembler, "fail")) {
        *micro = (Micro){MICRO_FAIL, .constant = parse_message(assembler)};
    } else {
        micro->d = parse_register(assembler);
        expect_here(assembler, "=");
        parse_value(assembler, micro);
    }
}

static bool parse_flow(Assembler *assembler, Micro *micro) {
    if (accept_here(assembler, "return")) {
        micro->flow = FLOW_RETURN;
        return true;
    }
    const bool calls = accept_here(assembler, "call");
    if (!calls && !accept_here(assembler, "goto"))
        return false;
    micro->flow = calls ? FLOW_CALL : FLOW_GOTO;
    const Jump jump = {assembler->program.store.count,
                       expect_name_here(assembler, "a label or a routine")};
    LIST_PUSH(assembler->arena, assembler->jumps, jump);
    return true;
}

static uint8_t parse_condition(Assembler *assembler) {
    static const char *const NAMES[] = {
        [WHEN_ZERO] = "zero", [WHEN_NONZERO] = "nonzero", [WHEN_NEGATIVE] = "negative"};
    for (size_t condition = WHEN_ZERO; condition < COUNT_OF(NAMES); condition++) {
        if (accept_here(assembler, NAMES[condition]))
            return (uint8_t)condition;
    }
    refuse_here(assembler, "'zero', 'nonzero' or 'negative'");
}

Micro parse_instruction(Assembler *assembler) {
    Micro micro = {0};
    if (parse_flow(assembler, &micro))
        return micro;
    if (accept_here(assembler, "if") || accept_here(assembler, "unless")) {
        micro.condition =
            strcmp(assembler->parser->previous.text, "if") == 0 ? WHEN_NONZERO : WHEN_ZERO;
        parse_value(assembler, &micro);
    } else {
        parse_operation(assembler, &micro);
        if (!accept_here(assembler, ";"))
            return micro;
        if (accept_here(assembler, "if"))
            micro.condition = parse_condition(assembler);
    }
    if (!parse_flow(assembler, &micro))
        refuse_here(assembler, "'goto', 'call' or 'return'");
    return micro;
}
