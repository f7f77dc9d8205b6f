// The checked model: what a front end makes of its text. Arrays are written out, parameters are
// folded in, and every name is resolved. The reference simulator interprets it, and the step
// circuit is lowered from it.
#ifndef TAICO_TRANSLATOR_MODEL_MODEL_H
#define TAICO_TRANSLATOR_MODEL_MODEL_H

#include "translator/model/commands.h"
#include "translator/model/network.h"
#include "translator/model/query.h"

typedef struct {
    const char *name;   // "P[3]"
    const char *family; // "P"; the same pointer throughout an array
    const char *const *state_names;
    Rule *rules; // one for each state; state 0 is the initial one
    uint32_t state_count;
    uint32_t first_variable;
    uint32_t variable_count;
    bool has_rates; // otherwise it chooses by probability, in each step that takes time
    uint32_t draw;  // its own, if it has no rates; or NO_ID
    // With rates, where its range of the clock's draw starts.
    uint64_t first_draw;
} Element;

typedef struct {
    const char *name;
    uint32_t element;
    int64_t low;
    int64_t high;
    int64_t initial;
    bool is_boolean;
} Variable;

// A random number that is made in each step, used or not. The first stream gives the high word.
typedef struct {
    const char *name;
    uint32_t element; // that owns it, or NO_ID
    uint32_t first_stream;
    uint32_t stream_count; // 1 or 2
} Draw;

// In discrete time everything moves at once, and a step is a unit of time. In continuous time a
// step is one event, or none, and `draw` picks it in proportion to the rates. That is
// uniformisation, whose averages over steps are exactly those over time.
typedef struct {
    bool is_continuous;
    bool has_tick;     // fixed times are counted in steps, which makes the answers approximate
    double tick_error; // roughly how far that moves an answer, as a share of it
    double rate;       // steps in a unit of time
    double settling;   // roughly the steps that the network takes to forget its start
    uint32_t timers;   // sources and units with fixed times
    uint32_t period;   // the steps of the longest of those
    double grain;      // roughly the steps in which the busiest piece of the model moves once
    uint32_t draw;     // NO_ID if nothing happens by chance
    double scale;      // from a rate to the size of its range of the draw
    uint32_t counter;  // of the steps that take time; NO_ID if all do
} Clocking;

typedef enum {
    COUNTER_SUM,   // each step adds the expression's value, less the base
    COUNTER_RISES, // adds 1 in a step in which the condition holds, and did not in the step before
    COUNTER_CALLS, // like a sum, but also in steps that take no time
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

typedef enum {
    MEASURE_STAY,
    MEASURE_REACH,
    MEASURE_MEAN,
    MEASURE_WITHIN, // these three are transient: they are counted from the initial state
    MEASURE_TIME_TO,
    MEASURE_PAYOFF, // the mean of what trials of a limited length earn
} MeasureKind;

// Its value is factor * (offset + the sum of scale * counter / steps over its terms). With a
// divisor, that is divided by divisor / steps.
typedef struct {
    const char *name;
    MeasureKind kind;
    ExprId value;   // the condition, the number, or the part's quantity
    double horizon; // of a within
    double longest; // the most steps that one of its trials takes
    bool is_asked;  // by name, and not just reported along with everything else
    LIST(Term) terms;
    double offset;
    uint32_t divisor; // a counter, or NO_ID
    double factor;
    double low; // bounds on the value without its factor; `high` may be infinite
    double high;
    double span;   // how much one step can be expected to differ from another, at most
    bool is_paced; // fixed times can make it come out the same in every replica
    const Place *place;
    // Of a model of commands. Its within is any probability of paths, and its time_to any reward.
    const Property *property; // or NULL
    uint32_t copy;            // of the system, in which it is counted
    bool has_no_limit;        // to the length of a trial
    // The counter of the steps in which the copy is stuck: for a time_to, short of its goal. In the
    // long run it is NO_ID if there are none.
    uint32_t stuck;
} Measure;

static inline bool measure_is_transient(const Measure *measure) {
    return measure->kind >= MEASURE_WITHIN;
}

// A queue that can grow.
typedef struct {
    uint32_t part;
    uint32_t measure; // of its length
    double load;      // if the rates alone tell it; otherwise NAN
    uint32_t offered; // the counter of its calls, all of which it accepts
} Watch;

typedef struct {
    const char *name;
    double value;
} Parameter;

typedef struct Model Model;

// A transient measure has a copy of the system to itself, which starts again after each trial. So
// one run, or one bitstream, answers all measures. The copies come one after another in each list.
struct Model {
    Arena arena; // owns everything below, and the sources that the places point into
    LIST(Source) files;
    LIST(Parameter) parameters;
    Exprs exprs;

    LIST(Element) elements;
    LIST(Variable) variables;
    Network network;
    LIST(Commands) commands; // one for each copy, or none
    LIST(Query) queries;
    ExprId is_initial;       // with commands: the condition that picks the initial states
    bool has_several_starts; // then the variables have the least for their initial values
    Clocking clocking;
    LIST(Draw) draws;
    LIST(uint64_t) stream_keys;
    LIST(Counter) counters;
    LIST(Measure) measures;
    LIST(Watch) watches;
    const Error *overload; // if the rates alone show that a queue never settles; otherwise NULL
    StringList warnings;

    const Model *system; // the model as it was written, with no copies and no trials
    IdList restarts;     // for each copy, when it takes its initial state in place of a move
};

Model *model_new(Error *error);
void model_free(Model *model);

static inline const Part *model_part(const Model *model, uint32_t index) {
    return &model->network.parts.items[index];
}

// Then the system's elements only hold the variables of its modules, and it has no network.
static inline bool model_has_commands(const Model *model) {
    return model->commands.count > 0;
}

// Otherwise the first copy skips the waiting, and its steps stand for no set time.
static inline bool model_keeps_time(const Model *model) {
    return !model_has_commands(model) ||
           model->commands.items->least_bits == model->commands.items->bits;
}

// What a simulation of the measure counts; NULL if it is no property.
static inline const Query *measure_query(const Model *model, const Measure *measure) {
    return measure->property ? &model->queries.items[measure->property->query] : NULL;
}

// EXPR_FALSE for what never starts again.
ExprId copy_restart(const Model *model, uint32_t copy);
ExprId element_restart(const Model *model, uint32_t element);
ExprId part_restart(const Model *model, uint32_t part);

// In continuous time, a step in which a held call finds its room late takes no time.
static inline bool model_has_timeless_steps(const Model *model) {
    return model->clocking.is_continuous && has_blocking_loop(&model->network);
}

// The expression that reads the variable.
ExprId model_variable_value(Model *model, uint32_t index);

// Returns its index. The name seeds its streams, so no two draws may have the same.
uint32_t model_add_draw(Model *model, const char *name, uint32_t element, uint32_t words);

// 32 or 64; 0 for NO_ID.
uint32_t model_draw_bits(const Model *model, uint32_t draw);

// "(x=1, y=false)", of the system's variables, cut short if there are many.
void describe_state(const Model *system, const int64_t *values, Error *text);

// What the counter counts, in a word or two.
const char *counter_name(Arena *arena, const Model *model, uint32_t counter);

// Adds "file:line: " and the message to the warnings.
void model_warn(Model *model, const Place *place, const char *format, ...) PRINTF_LIKE(3);

#endif
