// The checked model: what a front end makes of its text. Arrays are written out, parameters are
// folded in, and every name is resolved. The reference simulator interprets it, and the step
// circuit is lowered from it.
#ifndef TAICO_TRANSLATOR_MODEL_MODEL_H
#define TAICO_TRANSLATOR_MODEL_MODEL_H

#include "translator/model/expr.h"

typedef struct {
    uint32_t variable;
    ExprId value;
    const Place *place;
} Assignment;

typedef struct {
    uint32_t target;
    ExprId weight;
    LIST(Assignment) assignments;
    const Place *place;
} Choice;

typedef struct {
    ExprId guard;
    LIST(Choice) choices;
    const Place *place;
} Branch;

// The first branch whose guard holds applies. With none, the element stays as it is.
typedef LIST(Branch) Rule;

typedef struct {
    const char *name;   // "P[3]"
    const char *family; // "P"; the same pointer throughout an array
    const char *const *state_names;
    Rule *rules; // one for each state; state 0 is the initial one
    uint32_t state_count;
    uint32_t first_variable;
    uint32_t variable_count;
    // Each step the element draws one number from these streams, used or not. The first stream
    // gives the high word.
    uint32_t first_stream;
    uint32_t stream_count; // 0, 1 or 2
} Element;

typedef struct {
    const char *name;
    uint32_t element;
    int64_t low;
    int64_t high;
    int64_t initial;
} Variable;

typedef enum {
    COUNTER_SUM,   // each step adds the expression's value, less the base
    COUNTER_RISES, // adds 1 in a step in which the condition holds, and did not in the step before
} CounterKind;

typedef struct {
    CounterKind kind;
    ExprId value;     // a whole number
    int64_t base;     // keeps what is added from being negative
    uint64_t largest; // the most that one step adds
    uint32_t measure; // the first that uses it
} Counter;

typedef struct {
    uint32_t counter;
    double scale;
} Term;

typedef enum { MEASURE_STAY, MEASURE_REACH, MEASURE_MEAN } MeasureKind;

// Its value is offset + the sum of scale * counter / steps over its terms.
typedef struct {
    const char *name;
    MeasureKind kind;
    LIST(Term) terms;
    double offset;
    double low; // bounds on the value
    double high;
    const Place *place;
} Measure;

typedef struct {
    Arena arena; // owns everything below, and the sources that the places point into
    Exprs exprs;
    LIST(Element) elements;
    LIST(Variable) variables;
    LIST(uint64_t) stream_keys;
    LIST(Counter) counters;
    LIST(Measure) measures;
    StringList warnings;
} Model;

Model *model_new(Error *error);
void model_free(Model *model);

// Gives the element as many streams as its weights need. Call it once its rules are complete.
void model_assign_streams(Model *model, Element *element);

#endif
