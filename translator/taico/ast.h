// Taico text as a tree. The parser builds it, and the resolver fills in what its names mean.
#ifndef TAICO_TRANSLATOR_TAICO_AST_H
#define TAICO_TRANSLATOR_TAICO_AST_H

#include "translator/model/model.h"
#include "translator/parser.h"

typedef enum {
    AST_NUMBER,
    AST_NAME, // the resolver turns it into a number or one of the next three
    AST_PARAMETER,
    AST_INDEX,    // an element's own index, or a quantifier's
    AST_VARIABLE, // of the element itself
    AST_IN_STATE, // name[a]@b
    AST_MEMBER,   // name[a].b: an element's variable, or a part's quantity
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
    const char *text; // all after the target
} AstChoice;

typedef struct {
    Ast *guard;       // NULL means always
    const char *text; // as Branch.text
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

// What may follow a name: nothing, "[value]", or "[index : value]" for all of a range.
typedef struct {
    Ast *value;
    Name index;
} AstSubscript;

// One item of a Call_source.
typedef struct {
    Name part;
    AstSubscript member;
    Name output; // of a branch
    AstSubscript output_member;
    Ast *condition; // NULL means always
    uint32_t family;
    uint32_t output_index;
} AstFeed;

typedef struct {
    Name name;
    AstSubscript range; // of an array of outputs
    Ast *weight;
    Place weight_place;
    LIST(Name) types; // none if it goes by chance
} AstOutput;

typedef enum {
    ATTRIBUTE_CALL_SOURCE,
    ATTRIBUTE_CALL_TYPE,
    ATTRIBUTE_DISTR,
    ATTRIBUTE_SERVE_TYPE,
    ATTRIBUTE_OUTPUT,
    ATTRIBUTE_ON_FULL,
    ATTRIBUTE_MAX_LENGTH, // from here on, the value is an expression
    ATTRIBUTE_INITIAL,
    ATTRIBUTE_PARAM,
    ATTRIBUTE_COUNT,
    ATTRIBUTE_ENABLE,
    ATTRIBUTE_TOTAL,
} Attribute;

typedef struct {
    PartKind kind;
    Name given[ATTRIBUTE_TOTAL]; // each attribute's keyword, if it is there
    Ast *values[ATTRIBUTE_TOTAL];
    Place value_places[ATTRIBUTE_TOTAL];
    LIST(AstFeed) feeds;
    LIST(AstOutput) outputs;
    Name call_type;
    bool is_fixed;
    uint32_t phases;
    bool blocks;
} AstPart;

// The declaration of one element or queueing part, or of an array of them.
typedef struct {
    Name name;
    Name index;
    Ast *size;     // NULL unless it is an array
    AstPart *part; // NULL for an element
    LIST(Name) states;
    LIST(AstVariable) variables;
    LIST(AstRule) rules;
    uint32_t first_member; // among the model's elements or parts, once written out
    uint32_t member_count;
} AstFamily;

static inline const char *family_kind(const AstFamily *family) {
    return family->part ? PART_KIND_NAMES[family->part->kind] : "element";
}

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
    Ast *horizon; // of a within
} AstMeasure;

// All the files of a model, with what the command line adds.
typedef struct {
    LIST(AstParameter) parameters;
    LIST(AstFamily) families;
    LIST(AstMeasure) measures;
    LIST(AstParameter) definitions; // from -D
    Name time;                      // "discrete" or "continuous", if it is declared
    bool is_continuous;
    bool measures_every_state; // the files have no measure
    uint32_t node_count;
} AstModel;

#endif
