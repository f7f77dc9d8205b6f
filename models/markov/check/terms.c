// Gives a query about paths its conditions and its reward, state by state.
#include "models/markov/check/checking.h"
#include "models/markov/check/paths.h"

#include <math.h>

static _Noreturn void refuse_negative(const Checker *checker, const Query *query, uint32_t state,
                                      double value) {
    Error text;
    space_load(checker->space, state, checker->walker);
    error_set(&text, ERROR_NONE, "%s", "");
    describe_state(checker->model, checker->walker->replica->variables, &text);
    fail_at(checker->chain.shop.arena, *query->place,
            "in the state %s the reward is %g, and 'solve' takes none that is negative; 'taico "
            "run' does",
            text.message, value);
}

// A threshold within the query may be undecided in some states. Every query is monotonic in its
// terms, so it is then answered for both extremes.
typedef struct {
    Checker *checker;
    const Query *query;
    const Bracket *keep;
    const Bracket *goal;
    const Bracket *value;
    bool is_upper;
    bool is_undecided;
    Bracket *answers;
} Extreme;

static double side_of(Extreme *extreme, Bracket bracket) {
    extreme->is_undecided |= bracket.low != bracket.high;
    return extreme->is_upper ? bracket.high : bracket.low;
}

static void answer_extreme(Arena *scratch, void *context) {
    Extreme *extreme = context;
    Chain chain = extreme->checker->chain;
    const uint32_t count = chain.graph->count;
    bool *keep = NEW_ARRAY(scratch, bool, count);
    bool *goal = NEW_ARRAY(scratch, bool, count);
    double *value = NEW_ARRAY(scratch, double, count);
    chain.shop.arena = scratch;
    for (uint32_t state = 0; state < count; state++) {
        keep[state] = extreme->keep ? side_of(extreme, extreme->keep[state]) != 0
                                    : extreme->query->keep == EXPR_TRUE;
        goal[state] = extreme->goal ? side_of(extreme, extreme->goal[state]) != 0
                                    : extreme->query->goal == EXPR_TRUE;
        value[state] = extreme->value ? side_of(extreme, extreme->value[state])
                                      : extreme->query->value == EXPR_TRUE;
        if (value[state] < 0)
            refuse_negative(extreme->checker, extreme->query, state, value[state]);
    }
    paths_answer(&chain, extreme->query, (Terms){keep, goal, value}, extreme->answers);
}

// NULL for 0 and 1.
static const Bracket *term_of(Checker *checker, ExprId id) {
    return id == EXPR_FALSE || id == EXPR_TRUE ? NULL : values_of(checker, id, NULL);
}

void answer_paths(Checker *checker, const Query *query, Bracket *answers) {
    Arena *arena = checker->chain.shop.arena;
    Extreme extreme = {checker, query, .answers = answers};
    extreme.keep = term_of(checker, query->keep);
    extreme.goal = term_of(checker, query->goal);
    extreme.value = term_of(checker, query->value);
    arena_with_scratch(arena, answer_extreme, &extreme);
    if (!extreme.is_undecided)
        return;
    extreme.is_upper = true;
    extreme.answers = NEW_ARRAY(arena, Bracket, checker->chain.graph->count);
    arena_with_scratch(arena, answer_extreme, &extreme);
    for (uint32_t state = 0; state < checker->chain.graph->count; state++) {
        answers[state].low = fmin(answers[state].low, extreme.answers[state].low);
        answers[state].high = fmax(answers[state].high, extreme.answers[state].high);
    }
}
