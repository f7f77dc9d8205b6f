// What the stages share that make a checked model of a PRISM tree. Names are worked out when they
// are first needed, so a constant that nothing reads may stay open.
#ifndef TAICO_TRANSLATOR_PRISM_ELABORATOR_H
#define TAICO_TRANSLATOR_PRISM_ELABORATOR_H

#include "translator/load.h"
#include "translator/model/facts.h"
#include "translator/model/measures.h"
#include "translator/prism/syntax.h"

typedef struct {
    ExprId id;
    Type type;
    uint32_t height; // of the operators within one another
} Typed;

typedef enum { MEANING_UNKNOWN, MEANING_UNDER_WAY, MEANING_KNOWN } MeaningState;

typedef struct {
    Declaration declared;
    const Syntax *given; // by -D, or NULL
    MeaningState state;
    Typed value;
    uint32_t scope;    // in which a formula has that value
    uint32_t variable; // the model's
} Meaning;

// The transitions that a part of the system offers, and the actions that it takes part in.
typedef struct {
    LIST(Transition) transitions;
    StringList alphabet;
} Process;

// A module, once it is known what it copies.
typedef struct {
    const char *name;
    const ModuleSyntax *body;
    const Renamings *renamings;
    Map new_names; // from an old name to its renaming
    uint32_t element;
    Process process;
    bool is_composed;
} Module;

typedef struct {
    Arena *arena;
    Model *model;
    Exprs *exprs;
    const PrismTree *tree;
    LIST(Meaning) meanings;
    Map names;  // these two lead to meanings
    Map labels; // and properties
    LIST(Module) modules;
    Map module_names;
    Map actions;    // that any module or renaming has
    uint32_t scope; // the module whose renamings apply, or NO_ID
    Facts facts;
    bool has_transitions;
    uint32_t depth;
    uint64_t work;
} Elaborator;

// In names.c.
void declare_names(Elaborator *elaborator);
Meaning *declare(Elaborator *elaborator, Declaration declared);
const char *renamed_in_scope(const Elaborator *elaborator, const char *name);
Meaning *meaning_of_name(Elaborator *elaborator, Name name);
Typed value_of_meaning(Elaborator *elaborator, Meaning *meaning, const Place *use);
Typed value_of_label(Elaborator *elaborator, const Syntax *label);

// In expressions.c. `what` names the expression in a message. An int passes for a double.
Typed typed_value(Elaborator *elaborator, const Syntax *syntax);
void require_type(const Elaborator *elaborator, Typed value, Type type, Place place,
                  const char *what);
ExprId value_as(Elaborator *elaborator, const Syntax *syntax, Type type, const char *what);
double constant_as(Elaborator *elaborator, const Syntax *syntax, Type type, const char *what);
void spend_work(Elaborator *elaborator, uint64_t work, Place place);

// In variables.c. `narrowing` is the condition of --initial, or NULL.
void elaborate_variables(Elaborator *elaborator);
void elaborate_start(Elaborator *elaborator, const Syntax *narrowing, bool is_simulated);

// In modules.c and system.c.
Process process_of_module(Elaborator *elaborator, uint32_t index);
void elaborate_system(Elaborator *elaborator);

// In rewards.c: what is earned in a unit of time in the present state.
const RewardsSyntax *rewards_picked(Elaborator *elaborator, const Syntax *query);
ExprId rewards_value(Elaborator *elaborator, const RewardsSyntax *rewards, bool with_transitions);

// In queries.c.
Typed value_of_query(Elaborator *elaborator, const Syntax *syntax);
Typed value_of_filter(Elaborator *elaborator, const Syntax *syntax);
ExprId query_add(Elaborator *elaborator, Query query);
const Query *query_behind(const Elaborator *elaborator, ExprId id); // NULL if it is no result
void note_threshold(Elaborator *elaborator, ExprId a, ExprId b, Place place);

// In properties.c and simulated.c: these make the measures.
void add_simulated(const Elaborator *elaborator, MeasureBuilder *builder, Measure measure,
                   Property *property);
void elaborate_properties(Elaborator *elaborator, const ModelRequest *request);

#endif
