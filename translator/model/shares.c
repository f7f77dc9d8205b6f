// Turns the rates of transitions into whole numbers. Most models have rates that are whole
// multiples of some unit, and then nothing is rounded and the circuit's words are short.
#include "support/bits.h"
#include "translator/model/cases.h"
#include "translator/model/limits.h"
#include "translator/model/transitions.h"

#include <math.h>

static const double EXACT_ENOUGH = 1e-12;
static const double FINE_UNITS = 0x1p20;  // in the least rate, which is then off by 5e-7 at most
static const double ROUGH_UNITS = 0x1p13; // below so many, it is worth a warning
static const double MOST_UNITS = 0x1p51;
static const double MARGIN = 0.99; // for rounding up

enum { MAX_UNIT_TRIES = 4096, MAX_MULTIPLE = 7, MAX_FACTORS = 256 };

// A rate is factor * rest.
typedef struct {
    double factor;
    ExprId rest;
    double least; // of the rate, above zero; 0 if that is not known
    double most;
} Rate;

typedef struct {
    Model *model;
    Commands *commands;
    Rate *rates;
    Rate *present;
    uint64_t work;
    bool are_whole; // all the rests
    double least;
    const Place *slowest;
    double total; // at most
} Scaler;

// `visits` are those left, since formulas can share their factors many times over.
static Rate factorise(Exprs *exprs, ExprId id, int *visits) {
    const Expr expr = *expr_at(exprs, id);
    if (expr.op == OP_CONSTANT && expr.constant > 0)
        return (Rate){expr.constant, .rest = EXPR_TRUE};
    if ((expr.op != OP_MULTIPLY && expr.op != OP_DIVIDE) || --*visits < 0)
        return (Rate){1, .rest = id};
    const Rate left = factorise(exprs, expr.operands[0], visits);
    const Rate right = factorise(exprs, expr.operands[1], visits);
    if (expr.op == OP_DIVIDE && right.rest != EXPR_TRUE)
        return (Rate){1, .rest = id};
    return (Rate){expr.op == OP_DIVIDE ? left.factor / right.factor : left.factor * right.factor,
                  .rest = expr_binary(exprs, OP_MULTIPLY, left.rest, right.rest, expr.place)};
}

static void try_every_case(Arena *scratch, void *context) {
    Scaler *scaler = context;
    Rate *rate = scaler->present;
    Cases cases = cases_find(scratch, &scaler->model->exprs, &rate->rest, 1, NO_ID);
    if (cases.count > MAX_CASES)
        return;
    scaler->work += cases.count * cases.slots.count;
    rate->least = INFINITY;
    rate->most = 0;
    for (uint32_t number = 0; number < cases.count; number++) {
        double value = 0;
        cases_evaluate(&cases, number, &value);
        rate->least = value > 0 ? fmin(rate->least, rate->factor * value) : rate->least;
        rate->most = fmax(rate->most, rate->factor * value);
    }
}

static void survey_rate(Scaler *scaler, uint32_t index) {
    Model *model = scaler->model;
    const Transition *transition = &scaler->commands->transitions.items[index];
    const Place *place = transition_place(scaler->commands, transition);
    Rate *rate = scaler->present = &scaler->rates[index];
    *rate = factorise(&model->exprs, transition->rate, &(int){MAX_FACTORS});
    const Expr *rest = expr_at(&model->exprs, rate->rest);
    rate->least = rate->factor * (rest->is_whole ? 1 : fmax(rest->low, 0));
    rate->most = rate->factor * fmax(rest->high, 0);
    if (!rest->is_whole && scaler->work < MAX_WORK)
        arena_with_scratch(&model->arena, try_every_case, scaler);
    if (!(rate->most < 1 / MIN_PARAM && rate->factor > MIN_PARAM)) {
        fail_at(&model->arena, *place,
                "a simulation needs each rate to stay between 1e-100 and 1e100, and this one may "
                "not; bound it with min(), or use 'taico solve'");
    }
    scaler->are_whole &= rest->is_whole;
    if (rate->least < scaler->least) {
        scaler->least = rate->least;
        scaler->slowest = place;
    }
}

static void add_up_lanes(Scaler *scaler) {
    for (uint32_t i = 0; i < scaler->commands->lanes.count; i++) {
        const IdList *transitions = &scaler->commands->lanes.items[i].transitions;
        double most = 0;
        for (uint32_t j = 0; j < transitions->count; j++)
            most = fmax(most, scaler->rates[transitions->items[j]].most);
        scaler->total += most;
    }
}

static bool makes_all_whole(const Scaler *scaler, double scale) {
    for (uint32_t i = 0; i < scaler->commands->transitions.count; i++) {
        const double units = scaler->rates[i].factor * scale;
        if (fabs(units - round(units)) > EXACT_ENOUGH * units)
            return false;
    }
    return true;
}

static double share_of_picks(double total) {
    return total / ldexp(1, (int)bits_for((uint64_t)round(total)));
}

// Picks that are not below the total are wasted, so a multiple that leaves fewer is better.
static double best_multiple(double total) {
    int best = 1;
    for (int multiple = 3; multiple <= MAX_MULTIPLE; multiple += 2) {
        if (share_of_picks(total * multiple) > share_of_picks(total * best))
            best = multiple;
    }
    return best;
}

// From a rate to units.
static double choose_scale(const Scaler *scaler) {
    for (int units = 1; scaler->are_whole && units <= MAX_UNIT_TRIES; units++) {
        const double scale = units / scaler->least;
        if (scaler->total * scale * MAX_MULTIPLE < MOST_UNITS && makes_all_whole(scaler, scale))
            return scale * best_multiple(scaler->total * scale);
    }
    const double wanted = fmin(FINE_UNITS * scaler->total / scaler->least / MARGIN, MOST_UNITS);
    const double scale = MARGIN * exp2(ceil(log2(wanted))) / scaler->total;
    if (scaler->least > 0 && scaler->least * scale < ROUGH_UNITS) {
        model_warn(scaler->model, scaler->slowest,
                   "the rate %g is so small beside the others that a simulation rounds it to a "
                   "multiple of %.2g",
                   scaler->least, 1 / scale);
    }
    return scale;
}

static ExprId share_of(Exprs *exprs, Rate rate, double scale, const Place *place) {
    const ExprId is_negative = expr_binary(exprs, OP_LESS, rate.rest, EXPR_FALSE, place);
    ExprId share = rate.rest;
    if (is_negative != EXPR_FALSE)
        share = expr_binary(exprs, OP_MAX, share, EXPR_FALSE, place);
    if (expr_at(exprs, rate.rest)->is_whole) {
        const ExprId units = expr_constant(exprs, round(rate.factor * scale));
        share = expr_binary(exprs, OP_MULTIPLY, share, units, place);
    } else {
        const double most = rate.most / rate.factor;
        share = expr_binary(exprs, OP_MIN, share, expr_constant(exprs, most), place);
        share = expr_binary(exprs, OP_MULTIPLY, share, expr_constant(exprs, rate.factor * scale),
                            place);
        share = expr_binary(exprs, OP_ADD, share, expr_constant(exprs, 0.5), place);
        share = expr_unary(exprs, OP_FLOOR, share, place);
    }
    if (is_negative == EXPR_FALSE)
        return share;
    return expr_select(exprs, is_negative, expr_undefined(exprs, place), share, place);
}

void shares_of_rates(Model *model) {
    Commands *commands = model->commands.items;
    const uint32_t count = commands->transitions.count;
    Scaler scaler = {model, commands, NEW_ARRAY(&model->arena, Rate, count), .are_whole = true,
                     .least = INFINITY};
    for (uint32_t i = 0; i < count; i++)
        survey_rate(&scaler, i);
    add_up_lanes(&scaler);
    const double scale = scaler.total > 0 ? choose_scale(&scaler) : 1;
    double fastest = 0;
    for (uint32_t i = 0; i < count; i++) {
        Transition *transition = &commands->transitions.items[i];
        transition->share =
            share_of(&model->exprs, scaler.rates[i], scale, transition_place(commands, transition));
        fastest = fmax(fastest, scaler.rates[i].most);
    }
    lanes_add_up(model);
    commands->bits = bits_for((uint64_t)expr_at(&model->exprs, commands->total)->high);
    commands->least_bits = commands->bits;
    model->clocking.rate = ldexp(1, (int)commands->bits) / scale;
    model->clocking.grain = fastest > 0 ? model->clocking.rate / fastest : 1;
}
