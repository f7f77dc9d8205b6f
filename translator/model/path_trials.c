#include "translator/model/path_trials.h"

#include "support/bits.h"
#include "translator/model/limits.h"
#include "translator/model/timer.h"

#include <math.h>

// A step stands for 2^this of the clock's at most, which keeps the counters narrow.
enum { MOST_SKIPPED_BITS = 20 };

typedef struct {
    Referee referee;
    MeasureBuilder *builder;
    Model *model;
    Measure *measure;
    Commands *copy;
    Query query;
    IdList values; // the next ones of the referee's variables, while a trial goes on
} Judge;

static ExprId both(const Judge *judge, ExprId a, ExprId b) {
    return referee_apply(&judge->referee, OP_AND, a, b);
}

static ExprId either(const Judge *judge, ExprId a, ExprId b) {
    return referee_apply(&judge->referee, OP_OR, a, b);
}

static ExprId unless(const Judge *judge, ExprId a, ExprId b) {
    return both(judge, a, referee_not(&judge->referee, b));
}

static ExprId choose(const Judge *judge, ExprId condition, ExprId yes, ExprId no) {
    return expr_select(&judge->model->exprs, condition, yes, no, judge->measure->place);
}

static void count(const Judge *judge, ExprId when, Piece piece) {
    piece.whole = choose(judge, when, piece.whole, EXPR_FALSE);
    measure_add_term(judge->builder, judge->measure, COUNTER_SUM, piece);
}

// The referee must be the newest element.
static void finish_referee(const Judge *judge, ExprId ends) {
    const Model *model = judge->model;
    const Element *referee = &model->elements.items[model->elements.count - 1];
    ExprId *afresh = NEW_ARRAY(&judge->model->arena, ExprId, referee->variable_count);
    for (uint32_t i = 0; i < referee->variable_count; i++) {
        const int64_t initial = model->variables.items[referee->first_variable + i].initial;
        afresh[i] = referee_number(&judge->referee, (double)initial);
    }
    referee_add_move(&judge->referee, ends, RUNNING, afresh);
    referee_add_move(&judge->referee, EXPR_TRUE, RUNNING, judge->values.items);
}

// Where no time is kept, steps without a transition are of no use.
static void skip_waiting(const Judge *judge, uint32_t most_bits) {
    const uint32_t bits = judge->copy->bits;
    judge->copy->least_bits = bits > most_bits ? bits - most_bits : min_u32(bits, 1);
}

static ExprId count_chance(const Judge *judge, ExprId holds, ExprId ends) {
    const ExprId hits = judge->query.is_negated ? unless(judge, ends, holds) : holds;
    count(judge, hits, (Piece){EXPR_TRUE, 1});
    return ends;
}

static ExprId judge_without_limits(const Judge *judge) {
    const Query *query = &judge->query;
    const ExprId goes_on = unless(judge, query->keep, judge->copy->is_stuck);
    skip_waiting(judge, judge->copy->bits);
    return count_chance(judge, query->goal,
                        either(judge, query->goal, referee_not(&judge->referee, goes_on)));
}

// In continuous time the state at `from` was entered earlier, so it has to be one to keep to.
static ExprId may_end_here(Judge *judge, ExprId steps_late) {
    const Query *query = &judge->query;
    if (!judge->model->clocking.is_continuous || query->from == 0 || query->keep == EXPR_TRUE)
        return EXPR_TRUE;
    const ExprId has_moved = referee_add_variable(&judge->referee, "moved", 0, 1, 0);
    LIST_PUSH(&judge->model->arena, judge->values, either(judge, has_moved, steps_late));
    return either(judge, query->keep, has_moved);
}

static ExprId judge_until(Judge *judge) {
    const Referee *referee = &judge->referee;
    const Query *query = &judge->query;
    Timer first = timer_start(referee, "early dice", query->from);
    Timer second = timer_start(referee, "dice", query->to - query->from);
    referee_add_element(referee, "referee", 1);
    timer_add_variables(referee, &first);
    timer_add_variables(referee, &second);
    const ExprId steps_late = both(judge, first.is_over, second.has_step);
    timer_move(referee, &first, first.has_step, &judge->values);
    timer_move(referee, &second, steps_late, &judge->values);
    const ExprId stays_good = both(judge, judge->copy->is_stuck, query->keep);
    const ExprId counts = choose(judge, first.is_over, may_end_here(judge, steps_late), stays_good);
    const ExprId holds = both(judge, counts, query->goal);
    const ExprId is_late = both(judge, first.is_over, second.is_over);
    const ExprId goes_on =
        unless(judge, query->keep, either(judge, is_late, judge->copy->is_stuck));
    const ExprId ends = either(judge, holds, referee_not(referee, goes_on));
    judge->copy->rests = referee_not(referee, either(judge, first.has_step, steps_late));
    if (isfinite(query->to))
        judge->measure->longest = first.most_clocks + second.most_clocks + 1;
    finish_referee(judge, ends);
    return count_chance(judge, holds, ends);
}

// Every transition of the copy gets one more command, which sets the variable.
static void mark_transitions(const Judge *judge, uint32_t variable) {
    Arena *arena = &judge->model->arena;
    Commands *copy = judge->copy;
    const Place *place = judge->measure->place;
    Choice update = {.weight = EXPR_TRUE, .place = place};
    Branch command = {.guard = EXPR_TRUE, .place = place};
    Bundle bundle = {.module = "referee", .draw = NO_ID};
    LIST_PUSH(arena, update.assignments, ((Assignment){variable, EXPR_TRUE, place}));
    LIST_PUSH(arena, command.choices, update);
    LIST_PUSH(arena, bundle.commands, command);
    LIST_PUSH(arena, copy->bundles, bundle);
    const Transition *shared = copy->transitions.items;
    copy->transitions.items = NEW_ARRAY(arena, Transition, copy->transitions.count);
    for (uint32_t i = 0; i < copy->transitions.count; i++) {
        Transition *own = &copy->transitions.items[i];
        *own = shared[i];
        own->bundles = (IdList){0};
        for (uint32_t j = 0; j < shared[i].bundles.count; j++)
            LIST_PUSH(arena, own->bundles, shared[i].bundles.items[j]);
        LIST_PUSH(arena, own->bundles, copy->bundles.count - 1);
    }
}

static ExprId judge_next(Judge *judge) {
    referee_add_element(&judge->referee, "referee", 1);
    const ExprId has_moved = referee_add_variable(&judge->referee, "moved", 0, 1, 0);
    const ExprId ends = either(judge, has_moved, judge->copy->is_stuck);
    LIST_PUSH(&judge->model->arena, judge->values, has_moved);
    finish_referee(judge, ends);
    mark_transitions(judge, judge->model->variables.count - 1);
    skip_waiting(judge, judge->copy->bits);
    return count_chance(judge, both(judge, ends, judge->query.goal), ends);
}

// The value, times the steps of the clock that the present step stands for.
static ExprId over_the_step(const Judge *judge, ExprId value) {
    const Referee *referee = &judge->referee;
    const Commands *copy = judge->copy;
    ExprId weighted = value;
    for (uint32_t bits = copy->bits; bits-- > copy->least_bits;) {
        const ExprId limit = referee_number(referee, ldexp(1, (int)bits));
        const ExprId steps = referee_number(referee, ldexp(1, (int)(copy->bits - bits)));
        weighted = choose(judge, referee_apply(referee, OP_LESS, copy->total, limit),
                          referee_apply(referee, OP_MULTIPLY, value, steps), weighted);
    }
    return weighted;
}

static uint32_t widest_piece(const Judge *judge, const Pieces *pieces) {
    uint32_t widest = 1;
    for (uint32_t i = 0; i < pieces->count; i++) {
        const Expr *piece = expr_at(&judge->model->exprs, pieces->items[i].whole);
        widest = max_u32(widest, bits_for((uint64_t)(fmax(piece->high, 0) - fmin(piece->low, 0))));
    }
    return widest;
}

static ExprId judge_earnings(const Judge *judge) {
    enum { NARROW_COUNTER_BITS = 32 };
    const Query *query = &judge->query;
    const ExprId is_stuck = judge->copy->is_stuck;
    const Pieces pieces = measure_split(judge->builder, query->value, query->place);
    const uint32_t spare = NARROW_COUNTER_BITS - min_u32(widest_piece(judge, &pieces), 32);
    ExprId goal = query->goal;
    if (query->kind == QUERY_EARNED_IN_ALL)
        goal =
            unless(judge, is_stuck, expr_truth(&judge->model->exprs, query->value, query->place));
    const ExprId ends = either(judge, goal, is_stuck);
    skip_waiting(judge, min_u32(spare, MOST_SKIPPED_BITS));
    for (uint32_t i = 0; i < pieces.count; i++) {
        const Piece piece = {over_the_step(judge, pieces.items[i].whole), pieces.items[i].scale};
        count(judge, referee_not(&judge->referee, ends), piece);
    }
    judge->measure->stuck =
        measure_counter(judge->builder, COUNTER_SUM, unless(judge, is_stuck, goal));
    return ends;
}

// A trial counts only once it is over, so until then the referee keeps what it has earned.
static ExprId add_purse(Judge *judge, const Timer *timer, ExprId piece) {
    const Expr *expr = expr_at(&judge->model->exprs, piece);
    const double low = fmin(expr->low, 0) * timer->most_steps;
    const double high = fmax(expr->high, 0) * timer->most_steps;
    if (high - low > MAX_WHOLE / 2) {
        fail_at(&judge->model->arena, *judge->query.place,
                "what a path earns in this time could pass 2^51, the limit of a simulation");
    }
    const ExprId purse = referee_add_variable(&judge->referee, "earned", low, high, 0);
    const ExprId earned = choose(judge, timer->has_step, piece, EXPR_FALSE);
    LIST_PUSH(&judge->model->arena, judge->values,
              referee_apply(&judge->referee, OP_ADD, purse, earned));
    return purse;
}

static ExprId judge_payoff(Judge *judge) {
    const Referee *referee = &judge->referee;
    const Query *query = &judge->query;
    const bool adds_up = query->kind == QUERY_EARNED_UP_TO;
    const Pieces pieces = measure_split(judge->builder, query->value, query->place);
    Timer timer = timer_start(referee, "dice", query->to);
    referee_add_element(referee, "referee", 1);
    timer_add_variables(referee, &timer);
    timer_move(referee, &timer, timer.has_step, &judge->values);
    const ExprId ends = either(judge, timer.is_over, adds_up ? EXPR_FALSE : judge->copy->is_stuck);
    for (uint32_t i = 0; i < pieces.count; i++) {
        Piece piece = pieces.items[i];
        piece.whole = adds_up ? add_purse(judge, &timer, piece.whole) : piece.whole;
        count(judge, ends, piece);
    }
    judge->copy->rests = referee_not(referee, timer.has_step);
    judge->measure->longest = timer.most_clocks + 1;
    finish_referee(judge, ends);
    return ends;
}

static ExprId judge_query(Judge *judge) {
    const Query *query = &judge->query;
    if (judge->measure->kind == MEASURE_PAYOFF)
        return judge_payoff(judge);
    if (judge->measure->kind == MEASURE_TIME_TO)
        return judge_earnings(judge);
    if (query->kind == QUERY_NEXT)
        return judge_next(judge);
    return query->from == 0 && isinf(query->to) ? judge_without_limits(judge) : judge_until(judge);
}

ExprId path_trials_add(MeasureBuilder *builder, Measure *measure, Commands *copy, Query query) {
    Judge judge = {
        {builder->model, measure}, builder, builder->model, measure, copy, .query = query};
    const ExprId ends = judge_query(&judge);
    measure->has_no_limit = measure->longest == 0;
    measure->divisor = measure_counter(builder, COUNTER_SUM, ends);
    return ends;
}
