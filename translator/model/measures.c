// Counters add whole numbers only, so that every engine gets the same ones. The mean of a fraction
// is therefore split, exactly, into a weighted sum of means of whole numbers.
#include "translator/model/measures.h"

#include "translator/model/cases.h"
#include "translator/model/limits.h"

#include <math.h>

enum { WORK_PER_PIECE = 10 };

typedef struct {
    Arena *arena;
    Exprs *exprs;
    const Place *place;
    uint64_t *work;
} Splitter;

static void split(Splitter *splitter, ExprId id, Piece factor, Pieces *pieces);

static _Noreturn void refuse_mean(const Splitter *splitter) {
    fail_at(splitter->arena, *splitter->place,
            "this mean needs more than the limit of %d counters; take the mean of a whole number "
            "instead, such as floor(1000 * e), or use 'taico solve'",
            MAX_TERMS);
}

static void spend(const Splitter *splitter, uint64_t work) {
    *splitter->work += work;
    if (*splitter->work > MAX_WORK) {
        fail_at(splitter->arena, *splitter->place,
                "working out the means of fractions takes more than the limit of %d operations",
                MAX_WORK);
    }
}

// Adds factor * piece.
static void add_piece(Splitter *splitter, Piece factor, Piece piece, Pieces *pieces) {
    const ExprId product =
        expr_binary(splitter->exprs, OP_MULTIPLY, factor.whole, piece.whole, splitter->place);
    spend(splitter, WORK_PER_PIECE);
    if (pieces->count == MAX_TERMS || !expr_at(splitter->exprs, product)->is_whole)
        refuse_mean(splitter);
    LIST_PUSH(splitter->arena, *pieces, ((Piece){product, factor.scale * piece.scale}));
}

static Pieces split_alone(Splitter *splitter, ExprId id) {
    Pieces pieces = {0};
    split(splitter, id, (Piece){EXPR_TRUE, 1}, &pieces);
    return pieces;
}

static void split_product(Splitter *splitter, ExprId a, ExprId b, Piece factor, Pieces *pieces) {
    Pieces left = {0};
    split(splitter, a, factor, &left);
    const Pieces right = split_alone(splitter, b);
    for (uint32_t i = 0; i < left.count; i++) {
        for (uint32_t j = 0; j < right.count; j++)
            add_piece(splitter, left.items[i], right.items[j], pieces);
    }
}

// The pieces of "condition ? value : 0".
static void split_when(Splitter *splitter, ExprId condition, ExprId value, Piece factor,
                       Pieces *pieces) {
    const Pieces inner = split_alone(splitter, value);
    for (uint32_t i = 0; i < inner.count; i++) {
        Piece piece = inner.items[i];
        piece.whole =
            expr_select(splitter->exprs, condition, piece.whole, EXPR_FALSE, splitter->place);
        add_piece(splitter, factor, piece, pieces);
    }
}

static void split_selection(Splitter *splitter, ExprId condition, ExprId yes, ExprId no,
                            Piece factor, Pieces *pieces) {
    const ExprId otherwise = expr_unary(splitter->exprs, OP_NOT, condition, splitter->place);
    split_when(splitter, condition, yes, factor, pieces);
    split_when(splitter, otherwise, no, factor, pieces);
}

// The last resort: one piece for each value, weighted by it, that counts the steps with that value.
static void split_by_value(Splitter *splitter, ExprId id, Piece factor, Pieces *pieces) {
    Cases cases = cases_find(splitter->arena, splitter->exprs, &id, 1, NO_ID);
    if (cases.count > MAX_CASES)
        refuse_mean(splitter);
    spend(splitter, cases.count * cases.slots.count);
    Pool seen = pool_make(splitter->arena, sizeof(double), sizeof(double));
    for (uint32_t number = 0; number < cases.count; number++) {
        double value = 0;
        cases_evaluate(&cases, number, &value);
        value = isnan(value) ? 0 : value;
        const uint32_t known = seen.count;
        if (pool_intern(&seen, &value) < known)
            continue;
        const ExprId constant = expr_constant(splitter->exprs, value);
        const ExprId equal = expr_binary(splitter->exprs, OP_EQUAL, id, constant, splitter->place);
        add_piece(splitter, factor, (Piece){equal, value}, pieces);
    }
}

static void split_fraction(Splitter *splitter, ExprId id, Piece factor, Pieces *pieces) {
    Exprs *exprs = splitter->exprs;
    const Expr expr = *expr_at(exprs, id);
    const ExprId a = expr.operands[0];
    const ExprId b = expr.operands[1];
    if (expr.op == OP_ADD || expr.op == OP_SUBTRACT) {
        split(splitter, a, factor, pieces);
        factor.scale *= expr.op == OP_ADD ? 1 : -1;
        split(splitter, b, factor, pieces);
    } else if (expr.op == OP_MULTIPLY) {
        split_product(splitter, a, b, factor, pieces);
    } else if (expr.op == OP_DIVIDE && a != EXPR_TRUE) {
        const ExprId reciprocal = expr_binary(exprs, OP_DIVIDE, EXPR_TRUE, b, expr.place);
        split_product(splitter, a, reciprocal, factor, pieces);
    } else if (expr.op == OP_SELECT) {
        split_selection(splitter, a, b, expr.operands[2], factor, pieces);
    } else if (expr.op == OP_MIN || expr.op == OP_MAX) {
        const ExprId less = expr_binary(exprs, OP_LESS, a, b, expr.place);
        const bool is_min = expr.op == OP_MIN;
        split_selection(splitter, less, is_min ? a : b, is_min ? b : a, factor, pieces);
    } else {
        split_by_value(splitter, id, factor, pieces);
    }
}

// Adds the pieces of factor * expression.
static void split(Splitter *splitter, ExprId id, Piece factor, Pieces *pieces) {
    const Expr *expr = expr_at(splitter->exprs, id);
    if (expr->op == OP_CONSTANT && !expr->may_be_undefined)
        add_piece(splitter, factor, (Piece){EXPR_TRUE, expr->constant}, pieces);
    else if (expr->is_whole)
        add_piece(splitter, factor, (Piece){id, 1}, pieces);
    else
        split_fraction(splitter, id, factor, pieces);
}

MeasureBuilder measure_builder(Model *model) {
    const size_t key_size = offsetof(Counter, base);
    MeasureBuilder builder = {model, pool_make(&model->arena, key_size, key_size), 0};
    for (uint32_t i = 0; i < model->counters.count; i++)
        pool_intern(&builder.counted, &model->counters.items[i]);
    return builder;
}

uint32_t measure_counter(MeasureBuilder *builder, CounterKind kind, ExprId value) {
    Model *model = builder->model;
    const Expr *expr = expr_at(&model->exprs, value);
    const double base = fmin(expr->low, 0);
    const Counter counter = {kind, value, (int64_t)base, (uint64_t)(expr->high - base),
                             model->measures.count};
    const uint32_t index = pool_intern(&builder->counted, &counter);
    if (index == model->counters.count)
        LIST_PUSH(&model->arena, model->counters, counter);
    return index;
}

void measure_add_term(MeasureBuilder *builder, Measure *measure, CounterKind kind, Piece piece) {
    Model *model = builder->model;
    const uint32_t index = measure_counter(builder, kind, piece.whole);
    LIST_PUSH(&model->arena, measure->terms, ((Term){index, piece.scale}));
    measure->offset += piece.scale * (double)model->counters.items[index].base;
}

Pieces measure_split(MeasureBuilder *builder, ExprId value, const Place *place) {
    Splitter splitter = {&builder->model->arena, &builder->model->exprs, place, &builder->work};
    return split_alone(&splitter, value);
}

static void add_fraction(MeasureBuilder *builder, Measure *measure, ExprId value) {
    Model *model = builder->model;
    const Pieces pieces = measure_split(builder, value, measure->place);
    for (uint32_t i = 0; i < pieces.count; i++) {
        const Piece piece = pieces.items[i];
        const Expr *expr = expr_at(&model->exprs, piece.whole);
        // A piece that weighs nothing still has to stop the run where it is undefined.
        if (expr->may_be_undefined || (expr->op != OP_CONSTANT && piece.scale != 0))
            measure_add_term(builder, measure, COUNTER_SUM, piece);
        else
            measure->offset += piece.scale * expr->constant;
    }
}

// The counters bound the value too, and their bounds are always finite.
static void bound_by_terms(Model *model, Measure *measure) {
    double low = measure->offset;
    double high = measure->offset;
    for (uint32_t i = 0; i < measure->terms.count; i++) {
        const Term *term = &measure->terms.items[i];
        const double most = term->scale * (double)model->counters.items[term->counter].largest;
        low += fmin(most, 0);
        high += fmax(most, 0);
    }
    if (!isfinite(high - low))
        fail_at(&model->arena, *measure->place, "this measure's values are too large");
    measure->low = fmax(measure->low, low);
    measure->high = fmin(measure->high, high);
}

// Where some steps take no time, an average over time has those that do as its divisor. Its offset
// becomes a term, so that the division leaves it as it is.
static void divide_by_time(MeasureBuilder *builder, Measure *measure) {
    Model *model = builder->model;
    if (!model_has_timeless_steps(model) || measure->terms.count == 0)
        return;
    measure->divisor = model->clocking.counter = measure_counter(builder, COUNTER_SUM, EXPR_TRUE);
    if (measure->offset != 0)
        LIST_PUSH(&model->arena, measure->terms, ((Term){measure->divisor, measure->offset}));
    measure->offset = 0;
}

void measure_finish(MeasureBuilder *builder, Measure measure) {
    if (measure.divisor == NO_ID)
        divide_by_time(builder, &measure);
    LIST_PUSH(&builder->model->arena, builder->model->measures, measure);
}

void measure_add(MeasureBuilder *builder, const char *name, MeasureKind kind, ExprId value,
                 const Place *place) {
    Model *model = builder->model;
    if (kind != MEASURE_MEAN)
        value = expr_truth(&model->exprs, value, place);
    const Expr expr = *expr_at(&model->exprs, value);
    Measure measure = {name, kind, value, .divisor = NO_ID, .place = place};
    measure.factor = kind == MEASURE_REACH ? model->clocking.rate : 1;
    measure.low = kind == MEASURE_REACH ? 0 : expr.low;
    measure.high = kind == MEASURE_REACH ? expr.high - expr.low : expr.high;
    if (expr.is_whole) {
        const CounterKind counted = kind == MEASURE_REACH ? COUNTER_RISES : COUNTER_SUM;
        measure_add_term(builder, &measure, counted, (Piece){value, 1});
    } else {
        add_fraction(builder, &measure, value);
    }
    bound_by_terms(model, &measure);
    measure.span = measure.high - measure.low;
    measure_finish(builder, measure);
}

void measure_add_transient(Model *model, const char *name, MeasureKind kind, ExprId value,
                           double horizon, const Place *place) {
    const ExprId condition = expr_truth(&model->exprs, value, place);
    const bool is_time = kind == MEASURE_TIME_TO;
    const Measure measure = {name,
                             kind,
                             condition,
                             horizon,
                             .divisor = NO_ID,
                             .factor = is_time ? 1 / model->clocking.rate : 1,
                             .high = is_time ? INFINITY : 1,
                             .span = 1,
                             .place = place};
    LIST_PUSH(&model->arena, model->measures, measure);
}
