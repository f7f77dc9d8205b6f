// PRISM text as a tree.
#ifndef TAICO_TRANSLATOR_PRISM_SYNTAX_H
#define TAICO_TRANSLATOR_PRISM_SYNTAX_H

#include "translator/parser.h"

typedef enum { TYPE_BOOL, TYPE_INT, TYPE_DOUBLE } Type;

typedef enum {
    SYNTAX_LITERAL,
    SYNTAX_NAME,
    SYNTAX_LABEL,
    SYNTAX_NOT,
    SYNTAX_AND, // these two have any number of operands
    SYNTAX_OR,
    SYNTAX_IFF,
    SYNTAX_IMPLIES,
    SYNTAX_EQUAL,
    SYNTAX_NOT_EQUAL,
    SYNTAX_SELECT,
    SYNTAX_LESS, // from here to the logarithm, the operands are numbers
    SYNTAX_LESS_EQUAL,
    SYNTAX_GREATER,
    SYNTAX_GREATER_EQUAL,
    SYNTAX_NEGATE,
    SYNTAX_ADD,
    SYNTAX_SUBTRACT,
    SYNTAX_MULTIPLY,
    SYNTAX_DIVIDE,
    SYNTAX_POWER,
    SYNTAX_MIN,
    SYNTAX_MAX,
    SYNTAX_MOD,
    SYNTAX_FLOOR,
    SYNTAX_CEIL,
    SYNTAX_ROUND,
    SYNTAX_LOG,
    SYNTAX_PATH,   // the name is X, F, G, U, W or R; or, of a reward, C, I or S
    SYNTAX_QUERY,  // the name is P, S or R; a threshold is a comparison around it
    SYNTAX_FILTER, // the name is its operator; the operands are a property and the states
} SyntaxKind;

typedef struct Syntax Syntax;

// One end of a path's time.
typedef struct {
    const Syntax *time; // or NULL
    bool is_strict;
} TimeBound;

struct Syntax {
    SyntaxKind kind;
    Place place;
    const char *name; // of an operator too, as it was written
    LIST(const Syntax *) operands;
    Type type; // these two of a literal
    double number;
    TimeBound from;
    TimeBound to;
    const Syntax *rewards; // the label or the number that picks a query's; or NULL
};

typedef enum {
    DECLARED_CONSTANT,
    DECLARED_FORMULA,
    DECLARED_VARIABLE,
    DECLARED_LABEL,
    DECLARED_PROPERTY,
} DeclarationKind;

typedef struct {
    DeclarationKind kind;
    Name name;
    Type type;
    const Syntax *value; // a variable's initial one; NULL where it is left open
    const Syntax *low;   // NULL if the variable has no range
    const Syntax *high;
} Declaration;

typedef LIST(Declaration) Declarations;

typedef struct {
    const Syntax *weight; // or NULL
    Declarations assignments;
    Place place;
} UpdateSyntax;

typedef struct {
    Name action; // "" for none
    const Syntax *guard;
    LIST(UpdateSyntax) updates;
} CommandSyntax;

typedef struct {
    Name from;
    Name to;
} Renaming;

typedef LIST(Renaming) Renamings;

typedef struct {
    Name name;
    Name base; // of which it is a renamed copy
    Renamings renamings;
    Declarations variables;
    LIST(CommandSyntax) commands;
} ModuleSyntax;

typedef struct {
    Name action; // absent for a state's reward
    const Syntax *guard;
    const Syntax *value;
} RewardSyntax;

typedef struct {
    Name name;
    LIST(RewardSyntax) items;
} RewardsSyntax;

typedef enum {
    PROCESS_MODULE,
    PROCESS_SYSTEM,    // another block, by its name
    PROCESS_ON_SHARED, // left || right
    PROCESS_ON_LISTED, // left |[actions]| right, or left ||| right with none
    PROCESS_RENAMED,   // an action that is hidden becomes ""
} ProcessKind;

typedef struct ProcessSyntax {
    ProcessKind kind;
    Name name;
    const struct ProcessSyntax *left;
    const struct ProcessSyntax *right;
    Renamings actions;
} ProcessSyntax;

typedef struct {
    Name name;
    const ProcessSyntax *process;
} SystemSyntax;

typedef struct {
    Name type; // the keyword
    bool is_continuous;
    Declarations declarations; // constants, formulas, labels and properties
    Declarations globals;
    LIST(ModuleSyntax) modules;
    LIST(RewardsSyntax) rewards;
    LIST(SystemSyntax) systems;
    const Syntax *initial;
    Declarations definitions; // by -D
    bool allows_queries;      // in what is being parsed
    uint32_t node_count;
} PrismTree;

#endif
