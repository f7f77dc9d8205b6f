// The parts of a program: its types of node, and its C.
#ifndef TAICO_TRANSLATOR_HNCC_OUTLINE_H
#define TAICO_TRANSLATOR_HNCC_OUTLINE_H

#include "translator/hncc/program.h"
#include "translator/hncc/runtime/requests.h"
#include "translator/hncc/words.h"

enum { HNCC_MOST_DECLARATIONS = 10000 }; // of one type

// Numbers that stand for a word are its position. NO_ID is none.

// "[SIZE]", or for nodes "[i:SIZE]".
typedef struct {
    uint32_t variable;
    Span size;
} Dimension;

// Of ports or of nodes.
typedef struct {
    SiteKind kind;
    uint32_t name;
    uint32_t type; // of nodes
    Span arguments;
    Dimension dimensions[HNCC_MOST_INDICES];
    uint32_t dimension_count;
} Declaration;

typedef struct {
    bool is_set;
    uint32_t name;
    Span parameters;
    LIST(Declaration) declarations;
    uint32_t program; // an atom's
    IdList connects;  // a set's opening braces
} NodeType;

// A declaration, or the definition of a function.
typedef struct {
    Span span;
    uint32_t name; // a function's
    uint32_t body; // its opening brace
} CPiece;

typedef struct {
    Words words;
    LIST(NodeType) types;
    LIST(CPiece) pieces;
    Map type_places;
    Map function_places;
} Outline;

// Every name of a type or a program in it is defined.
Outline outline_parse(Words words);

// These return NULL if there is none of that name.
const NodeType *outline_type(const Outline *outline, const char *name);
const CPiece *outline_function(const Outline *outline, const char *name);

static inline const char *name_at(const Outline *outline, uint32_t word) {
    return word_at(&outline->words, word)->text;
}

static inline bool declares_ports(const Declaration *declaration) {
    return declaration->kind == SITE_INPORT || declaration->kind == SITE_OUTPORT;
}

// Empty for "()" and for "(void)".
Span parameters_within(const Words *words, uint32_t bracket);

#endif
