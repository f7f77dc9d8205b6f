// Lines, declarations and names.
#include "models/eos/assembler.h"

#include "support/near.h"

#include <math.h>
#include <string.h>

enum { MOST_FILES = 100, MOST_SYMBOLS = 100000 };

static const char *const SYMBOLS[] = {"==", "!=", "<=", ">=", "<<", ">>", "<",  ">",
                                      "=",  "+",  "-",  "*",  "&",  "|",  "^",  "[",
                                      "]",  ",",  ";",  ":",  ".",  "@",  "\"", NULL};
static const Dialect DIALECT = {.symbols = SYMBOLS, .has_hexadecimals = true};

static const int64_t LARGEST = (1 << (MICRO_CONSTANT_BITS - 1)) - 1;

bool at_line_end(Assembler *assembler) {
    Parser *parser = assembler->parser;
    const Token *next = peek(parser, 0);
    return next->kind == TOKEN_END || memchr(next->place.source->text + parser->previous.end, '\n',
                                             next->place.offset - parser->previous.end);
}

static void need_more(Assembler *assembler, const char *what) {
    const Token *last = &assembler->parser->previous;
    if (at_line_end(assembler))
        fail_at(assembler->arena, (Place){last->place.source, last->end},
                "expected %s, but the line ends", what);
}

bool accept_here(Assembler *assembler, const char *text) {
    return !at_line_end(assembler) && accept(assembler->parser, text);
}

void refuse_here(Assembler *assembler, const char *what) {
    need_more(assembler, what);
    fail_expecting(assembler->parser, what);
}

void expect_here(Assembler *assembler, const char *text) {
    if (!accept_here(assembler, text))
        refuse_here(assembler, arena_printf(assembler->arena, "'%s'", text));
}

Name expect_name_here(Assembler *assembler, const char *what) {
    need_more(assembler, what);
    return expect_name(assembler->parser, what);
}

static const char *key_of(Assembler *assembler, const char *name, uint32_t routine) {
    return routine == NO_ID ? name : arena_printf(assembler->arena, "%u %s", routine, name);
}

const MicroSymbol *symbol_named(Assembler *assembler, Name name, uint32_t routine) {
    const char *key = key_of(assembler, name.text, routine);
    uint32_t index = map_get(&assembler->symbol_places, key, strlen(key));
    if (index == NO_ID)
        index = map_get(&assembler->symbol_places, name.text, strlen(name.text));
    if (index != NO_ID)
        return &assembler->symbols.items[index];
    Near near = near_start(name.text);
    for (uint32_t i = 0; i < assembler->symbols.count; i++) {
        const MicroSymbol *symbol = &assembler->symbols.items[i];
        if (symbol->routine == NO_ID || symbol->routine == routine)
            near_offer(&near, symbol->name);
    }
    fail_at(assembler->arena, name.place, "'%s' is not defined%s", name.text, near_hint(&near));
}

static void define(Assembler *assembler, Name name, SymbolKind kind, int64_t value,
                   uint32_t routine) {
    const char *key = key_of(assembler, name.text, routine);
    const uint32_t count = assembler->symbols.count;
    if (is_micro_keyword(name.text))
        fail_at(assembler->arena, name.place, "'%s' is a keyword", name.text);
    if (map_add(&assembler->symbol_places, key, strlen(key), count) < count)
        fail_at(assembler->arena, name.place, "'%s' is defined twice", name.text);
    if (count == MOST_SYMBOLS)
        fail_at(assembler->arena, name.place, "a microprogram has at most %d names", MOST_SYMBOLS);
    LIST_PUSH(assembler->arena, assembler->symbols, (MicroSymbol){name.text, kind, value, routine});
}

static int64_t checked(Assembler *assembler, double value) {
    if (value != floor(value) || fabs(value) > (double)LARGEST)
        fail_at(assembler->arena, assembler->parser->previous.place,
                "a constant is a whole number from -%d to %d", (int)LARGEST, (int)LARGEST);
    return (int64_t)value;
}

int64_t parse_constant(Assembler *assembler) {
    const int64_t sign = accept_here(assembler, "-") ? -1 : 1;
    need_more(assembler, "a number");
    if (peek(assembler->parser, 0)->kind == TOKEN_NUMBER)
        return sign * checked(assembler, take(assembler->parser).number);
    const Name name = expect_name(assembler->parser, "a number");
    const MicroSymbol *symbol = symbol_named(assembler, name, NO_ID);
    if (symbol->kind != SYMBOL_CONSTANT)
        fail_at(assembler->arena, name.place, "'%s' is not a constant", name.text);
    return sign * symbol->value;
}

static int64_t parse_sum(Assembler *assembler) {
    int64_t sum = 0;
    do {
        int64_t product = parse_constant(assembler);
        while (accept_here(assembler, "*"))
            product = checked(assembler, (double)(product * parse_constant(assembler)));
        sum = checked(assembler, (double)(sum + product));
    } while (accept_here(assembler, "+") ||
             (!at_line_end(assembler) && sees(assembler->parser, 0, "-")));
    return sum;
}

static void parse_registers(Assembler *assembler) {
    do {
        const Name name = expect_name_here(assembler, "a register's name");
        if (++assembler->registers == MICRO_REGISTERS)
            fail_at(assembler->arena, name.place, "there are only %d registers",
                    MICRO_REGISTERS - 1);
        define(assembler, name, SYMBOL_REGISTER, assembler->registers, NO_ID);
    } while (accept_here(assembler, ","));
}

static void parse_definition(Assembler *assembler, SymbolKind kind) {
    const Name name = expect_name_here(assembler, "a name");
    expect_here(assembler, "=");
    int64_t value = parse_sum(assembler);
    if (kind == SYMBOL_FIELD) {
        expect_here(assembler, ",");
        const int64_t width = parse_sum(assembler);
        if (value < 0 || width < 1 || value + width > 64)
            fail_at(assembler->arena, name.place, "this field does not lie within 64 bits");
        value += 64 * (width - 1);
    }
    define(assembler, name, kind, value, NO_ID);
}

// So that no engine can run from one routine into the next, or off the end of the store.
static void end_routine(Assembler *assembler) {
    const Microprogram *program = &assembler->program;
    const Place place = assembler->open_routine;
    if (!place.source)
        return;
    const Routine *routine = &program->routines.items[program->routines.count - 1];
    const Micro last = program->store.count > routine->address
                           ? micro_decode(program->store.items[program->store.count - 1])
                           : (Micro){0};
    const bool leaves =
        last.condition == WHEN_ALWAYS && (last.flow == FLOW_GOTO || last.flow == FLOW_RETURN);
    if ((!leaves && last.operation < MICRO_HALT) || assembler->ends_with_label)
        fail_at(assembler->arena, place,
                "routine '%s' must end with a return, a goto, a halt or a fail", routine->name);
    assembler->open_routine.source = NULL;
}

static void parse_routine(Assembler *assembler) {
    Microprogram *program = &assembler->program;
    end_routine(assembler);
    const Name name = expect_name_here(assembler, "the routine's name");
    define(assembler, name, SYMBOL_ADDRESS, program->store.count, NO_ID);
    LIST_PUSH(assembler->arena, program->routines,
              (Routine){name.text, program->store.count, accept_here(assembler, "recovery")});
    assembler->open_routine = name.place;
}

static void parse_code(Assembler *assembler) {
    Microprogram *program = &assembler->program;
    Parser *parser = assembler->parser;
    const Place place = peek(parser, 0)->place;
    const uint32_t routine = program->routines.count - 1;
    if (!assembler->open_routine.source)
        fail_expecting(parser, "'routine', 'register', 'constant', 'field' or 'include'");
    assembler->ends_with_label = peek(parser, 0)->kind == TOKEN_NAME && sees(parser, 1, ":");
    if (assembler->ends_with_label) {
        define(assembler, expect_name(parser, "a label"), SYMBOL_ADDRESS, program->store.count,
               routine);
        take(parser);
        return;
    }
    if (program->store.count == MICRO_MOST_INSTRUCTIONS)
        fail_at(assembler->arena, place, "the control store holds %d instructions",
                MICRO_MOST_INSTRUCTIONS);
    // The first word is on this line, whatever came before it.
    parser->previous = (Token){.text = "", .place = place, .end = place.offset};
    const uint64_t word = micro_encode(parse_instruction(assembler));
    const char *text = arena_copy(assembler->arena, place.source->text + place.offset,
                                  parser->previous.end - place.offset);
    LIST_PUSH(assembler->arena, program->store, word);
    LIST_PUSH(assembler->arena, program->lines,
              (MicroLine){place, place_line(place), text, routine});
}

static void parse_file(Assembler *assembler, Name name);

static void parse_line(Assembler *assembler) {
    Parser *parser = assembler->parser;
    if (accept(parser, "include"))
        parse_file(assembler, expect_name_here(assembler, "a file's name, without its suffix"));
    else if (accept(parser, "register"))
        parse_registers(assembler);
    else if (accept(parser, "constant"))
        parse_definition(assembler, SYMBOL_CONSTANT);
    else if (accept(parser, "field"))
        parse_definition(assembler, SYMBOL_FIELD);
    else if (accept(parser, "routine"))
        parse_routine(assembler);
    else
        parse_code(assembler);
    if (!at_line_end(assembler) && strcmp(parser->previous.text, ":") != 0)
        fail_expecting(parser, "the end of the line");
}

static void parse_file(Assembler *assembler, Name name) {
    Parser *outer = assembler->parser;
    for (uint32_t i = 0; i < assembler->included.count; i++) {
        if (strcmp(assembler->included.items[i], name.text) == 0)
            fail_at(assembler->arena, name.place, "'%s' is included twice", name.text);
    }
    const Source *source = assembler->find(assembler->context, name.text);
    if (!source)
        fail_at(assembler->arena, name.place, "there is no file %s.mic", name.text);
    if (assembler->included.count == MOST_FILES)
        fail_at(assembler->arena, name.place, "a microprogram has at most %d files", MOST_FILES);
    LIST_PUSH(assembler->arena, assembler->included, name.text);
    end_routine(assembler);
    Parser parser = parser_start(assembler->arena, &DIALECT, NULL, source);
    assembler->parser = &parser;
    while (peek(&parser, 0)->kind != TOKEN_END)
        parse_line(assembler);
    end_routine(assembler);
    assembler->parser = outer;
    assembler->last_file = source;
}

static void resolve(Assembler *assembler, Jump jump) {
    Microprogram *program = &assembler->program;
    Micro micro = micro_decode(program->store.items[jump.address]);
    const MicroSymbol *symbol =
        symbol_named(assembler, jump.target, program->lines.items[jump.address].routine);
    if (symbol->kind != SYMBOL_ADDRESS)
        fail_at(assembler->arena, jump.target.place, "'%s' is neither a label nor a routine",
                jump.target.text);
    micro.target = (uint16_t)symbol->value;
    program->store.items[jump.address] = micro_encode(micro);
}

Microprogram assemble(Arena *arena, const char *name, FindSource *find, void *context) {
    Assembler assembler = {arena, .symbol_places = map_make(arena), .find = find,
                           .context = context};
    parse_file(&assembler, (Name){.text = name});
    for (uint32_t i = 0; i < assembler.jumps.count; i++)
        resolve(&assembler, assembler.jumps.items[i]);
    for (uint32_t i = 0; i < assembler.program.routines.count; i++) {
        assembler.program.start = assembler.program.routines.items[i].address;
        if (strcmp(assembler.program.routines.items[i].name, "main") == 0)
            return assembler.program;
    }
    fail_at(arena, (Place){assembler.last_file, 0}, "there is no routine 'main' to start with");
}
