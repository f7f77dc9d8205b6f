// Questions about the paths from a state, and the properties that are made of them.
#ifndef TAICO_TRANSLATOR_MODEL_QUERY_H
#define TAICO_TRANSLATOR_MODEL_QUERY_H

#include "translator/model/expr.h"

// Where `value` is earned, it is so much in a unit of time.
typedef enum {
    QUERY_UNTIL,         // the chance that `keep` holds until `goal` does, between `from` and `to`
    QUERY_NEXT,          // in continuous time: the chance of `goal` after one transition
    QUERY_AVERAGE,       // of `value`, in the long run
    QUERY_VALUE_AT,      // its mean at the time `to`
    QUERY_EARNED_UP_TO,  // the time `to`
    QUERY_EARNED_UNTIL,  // `goal` holds; infinite if it may never
    QUERY_EARNED_IN_ALL, // over all time
    QUERY_FILTER,        // `value` over the states in which `keep` holds
} QueryKind;

typedef enum {
    FILTER_MIN,
    FILTER_MAX,
    FILTER_ALL, // these two are the min and max of a condition, and need no state
    FILTER_ANY,
    FILTER_SUM,
    FILTER_AVERAGE,
    FILTER_FIRST,
    FILTER_ONLY,
    FILTER_RANGE, // the average, with bounds that take in all the values
    FILTER_ARGMIN,
    FILTER_ARGMAX,
} Filter;

typedef struct {
    QueryKind kind;
    ExprId keep;
    ExprId goal;
    ExprId value;
    double from;
    double to;
    bool is_chance;          // and no reward
    bool is_negated;         // the chance of the opposite is wanted
    bool is_compared_with_1; // so it matters whether it is 1 exactly
    Filter filter;
    const Place *place;
} Query;

typedef struct {
    ExprId formula;
    bool is_condition;
    ExprId shown;   // the number that a threshold compares; otherwise the formula
    uint32_t query; // whose result that is; known only if the model is to be simulated
} Property;

#endif
