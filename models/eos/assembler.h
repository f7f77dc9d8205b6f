// The micro-assembler. docs/microcode.md gives its language.
#ifndef TAICO_MODELS_EOS_ASSEMBLER_H
#define TAICO_MODELS_EOS_ASSEMBLER_H

#include "models/eos/microcode.h"
#include "support/pool.h"
#include "translator/parser.h"

// The file of that name, without its suffix, or NULL.
typedef const Source *FindSource(void *context, const char *name);

Microprogram assemble(Arena *arena, const char *name, FindSource *find, void *context);

// ---- The rest is for its own files.

typedef enum { SYMBOL_REGISTER, SYMBOL_CONSTANT, SYMBOL_FIELD, SYMBOL_ADDRESS } SymbolKind;

typedef struct {
    const char *name;
    SymbolKind kind;
    int64_t value;
    uint32_t routine; // of a label; otherwise NO_ID
} MicroSymbol;

// An instruction whose target is not yet known.
typedef struct {
    uint32_t address;
    Name target;
} Jump;

typedef struct {
    Arena *arena;
    Microprogram program;
    Parser *parser;
    const Source *last_file; // that was read to its end
    Place open_routine;      // has no source between routines
    bool ends_with_label;
    LIST(MicroSymbol) symbols;
    Map symbol_places;
    LIST(Jump) jumps;
    uint32_t registers;
    StringList included;
    FindSource *find;
    void *context;
} Assembler;

bool at_line_end(Assembler *assembler);

// Takes the symbol or the keyword, if it is next on this line.
bool accept_here(Assembler *assembler, const char *text);
void expect_here(Assembler *assembler, const char *text);
_Noreturn void refuse_here(Assembler *assembler, const char *what);
Name expect_name_here(Assembler *assembler, const char *what);

// Fails unless it is defined. The routine is NO_ID for any but a label.
const MicroSymbol *symbol_named(Assembler *assembler, Name name, uint32_t routine);

// A number or the name of one, perhaps with a minus sign.
int64_t parse_constant(Assembler *assembler);

// The target of a jump is left to be filled in.
Micro parse_instruction(Assembler *assembler);

bool is_micro_keyword(const char *word);

#endif
