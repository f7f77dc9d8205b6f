// Taico text as a tree. The parser builds it, and the resolver fills in what its names mean.
#ifndef TAICO_TRANSLATOR_TAICO_AST_H
#define TAICO_TRANSLATOR_TAICO_AST_H

#include "translator/model/model.h"

typedef struct {
    const char *text; // NULL where an optional name is absent
    Place place;
} Name;

typedef enum {
    AST_NUMBER,
    AST_NAME, // the resolver turns it into a number or one of the next three
    AST_PARAMETER,
    AST_INDEX,    // an element's own index, or a quantifier's
    AST_VARIABLE, // of the element itself
    AST_IN_STATE, // name[a]@b
    AST_MEMBER,   // name[a].b
    AST_NOT,
    AST_NEGATE,
    AST_FLOOR,
    AST_CEIL,
    AST_ABS,
    AST_ADD,
    AST_SUBTRACT,
    AST_MULTIPLY,
    AST_DIVIDE,
    AST_MODULO,
    AST_POWER,
    AST_MIN,
    AST_MAX,
    AST_LESS,
    AST_LESS_EQUAL,
    AST_GREATER,
    AST_GREATER_EQUAL,
    AST_EQUAL,
    AST_NOT_EQUAL,
    AST_AND,
    AST_OR,
    AST_SELECT,
    AST_ANY, // any(name : a, b)
    AST_ALL,
    AST_COUNT,
    AST_SUM,
} AstKind;

// Each index in scope has a slot. Slot 0 stands for the element itself: its index and variables.
enum { ELEMENT_SLOT };

typedef struct Ast {
    AstKind kind;
    uint32_t height;
    Place place;
    const char *name;
    double number;
    struct Ast *a;
    struct Ast *b;
    struct Ast *c;
    uint32_t binding; // the parameter, slot, variable, family or state that the name means
    uint32_t uses;    // a bit for each slot that the value depends on
    bool is_plain;    // arithmetic on constants, which no index can make fail
    ExprId known;     // the value, once found, of a tree that uses no slot; NO_ID before
} Ast;

typedef struct {
    Name variable;
    uint32_t variable_index;
    Ast *value;
} AstAssignment;

typedef struct {
    Name target;
    uint32_t target_index;
    Ast *weight; // NULL means 1
    Place weight_place;
    LIST(AstAssignment) assignments;
} AstChoice;

typedef struct {
    Ast *guard; // NULL means always
    LIST(AstChoice) choices;
} AstBranch;

typedef struct {
    Name state;
    uint32_t state_index;
    LIST(AstBranch) branches;
} AstRule;

typedef struct {
    Name name;
    Ast *low;
    Ast *high;
    Ast *initial; // NULL means the lowest value
} AstVariable;

// An `element` declaration: one element, or an array of them.
typedef struct {
    Name name;
    Name index;
    Ast *size; // NULL unless it is an array
    LIST(Name) states;
    LIST(AstVariable) variables;
    LIST(AstRule) rules;
    uint32_t first_element; // where it is in the model, once written out
    uint32_t element_count;
} AstFamily;

typedef struct {
    Name name;
    Ast *value;
    Ast *override; // from -D
    bool is_used;
    bool is_being_evaluated;
} AstParameter;

typedef struct {
    Name name;
    MeasureKind kind;
    Ast *value;
} AstMeasure;

// All the files of a model, with what the command line adds.
typedef struct {
    LIST(AstParameter) parameters;
    LIST(AstFamily) families;
    LIST(AstMeasure) measures;
    LIST(AstParameter) definitions; // from -D
    bool measures_every_state;      // the files have no measure
    uint32_t node_count;
} AstModel;

#endif
