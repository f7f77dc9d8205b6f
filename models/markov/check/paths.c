#include "models/markov/check/paths.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void find_next(const Chain *chain, const Query *query, Terms terms, Field field) {
    const Graph *graph = chain->graph;
    for (uint32_t state = 0; state < graph->count; state++) {
        double total = chain->loops[state];
        double wanted = terms.goal[state] != query->is_negated ? total : 0;
        for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
            total += graph->rates[edge];
            wanted += terms.goal[graph->ends[edge]] != query->is_negated ? graph->rates[edge] : 0;
        }
        field.values[state] = wanted / total;
        field.errors[state] = (graph->starts[state + 1] - graph->starts[state] + 2) * DBL_EPSILON;
    }
}

// From the later time back to the earlier, and then to the start, when only `keep` matters.
static void find_until(const Chain *chain, const Query *query, Terms terms, Field field) {
    const uint32_t count = chain->graph->count;
    bool *is_free = NEW_ARRAY(chain->shop.arena, bool, count);
    double *failed = NEW_ARRAY(chain->shop.arena, double, count);
    for (uint32_t state = 0; state < count; state++) {
        is_free[state] = terms.keep[state] && !terms.goal[state];
        failed[state] = query->is_negated;
        field.values[state] = isfinite(query->to) && terms.goal[state] != query->is_negated;
    }
    if (isinf(query->to))
        field_of_reaching(chain, is_free, terms.goal, query->is_negated, field);
    else
        field_go_back(chain, is_free, NULL, NULL, query->to - query->from, field);
    field_go_back(chain, terms.keep, NULL, failed, query->from, field);
}

static const double *opposites(const Chain *chain, const double *truths) {
    double *others = NEW_ARRAY(chain->shop.arena, double, chain->graph->count);
    for (uint32_t state = 0; state < chain->graph->count; state++)
        others[state] = 1 - truths[state];
    return others;
}

static Field field_of_query(const Chain *chain, const Query *query, Terms terms) {
    const Field field = field_make(chain);
    switch (query->kind) {
    case QUERY_UNTIL:
        find_until(chain, query, terms, field);
        break;
    case QUERY_NEXT:
        find_next(chain, query, terms, field);
        break;
    case QUERY_AVERAGE:
        field_of_averages(chain, query->is_negated ? opposites(chain, terms.value) : terms.value,
                          field);
        break;
    case QUERY_VALUE_AT:
        memcpy(field.values, terms.value, chain->graph->count * sizeof(double));
        field_go_back(chain, NULL, NULL, NULL, query->to, field);
        break;
    case QUERY_EARNED_UP_TO:
        field_go_back(chain, NULL, terms.value, NULL, query->to, field);
        break;
    default:
        field_of_gains(chain, terms.value, query->kind == QUERY_EARNED_UNTIL ? terms.goal : NULL,
                       field);
    }
    return field;
}

static Bracket bracket_at(Field field, uint32_t state, double most) {
    const double value = field.values[state];
    if (value == 0 || isinf(value))
        return (Bracket){value, value, value};
    const double error = value * field.errors[state];
    return (Bracket){fmin(value, most), fmin(fmax(value - error, DBL_MIN), most),
                     fmin(value + error, most)};
}

// A chance is 1 just where that of the opposite is 0, and a zero is exact.
static void tell_ones(const Chain *chain, Query query, Terms terms, Bracket *answers) {
    const double BELOW_ONE = 1 - DBL_EPSILON / 2;
    query.is_negated = !query.is_negated;
    const Field opposite = field_of_query(chain, &query, terms);
    for (uint32_t state = 0; state < chain->graph->count; state++) {
        Bracket *own = &answers[state];
        if (opposite.values[state] == 0)
            *own = (Bracket){1, 1, 1};
        else
            *own = (Bracket){fmin(own->value, BELOW_ONE), fmin(own->low, BELOW_ONE),
                             fmin(own->high, BELOW_ONE)};
    }
}

void paths_answer(const Chain *chain, const Query *query, Terms terms, Bracket *answers) {
    const Field field = field_of_query(chain, query, terms);
    for (uint32_t state = 0; state < chain->graph->count; state++)
        answers[state] = bracket_at(field, state, query->is_chance ? 1 : INFINITY);
    if (query->is_compared_with_1)
        tell_ones(chain, *query, terms, answers);
}
