// Continuous time, by uniformisation. Each element and each sender owns a range of one draw, as
// large as its highest rate, so that at most one of them moves by chance in a step.
#include "translator/model/cases.h"
#include "translator/model/clocking.h"
#include "translator/model/limits.h"
#include "translator/model/weights.h"

#include <math.h>

// See sensitivity(). The shortest fixed time lasts so many steps for each unit of it.
static const double FINENESS = 200;

// A tick up to so many times finer is taken if the fixed times fit it better.
static const double MOST_REFINEMENT = 4;
static const double GOOD_FIT = 1e-9;

// Keeps rounding from carrying the last range past the end of the draw.
static const double DRAW_MARGIN = 1 - 0x1p-32;

// A rate that may pass all others by so much is worth a warning.
static const double WASTEFUL_RATIO = 1000;

static const double IDLE_ALLOWANCE = 1.125;

enum { MAX_TICK_TRIES = 2000, FEW_MOVERS = 8 };

typedef struct {
    double rate;
    const Place *place;
} Extreme;

typedef struct {
    Model *model;
    uint64_t work;
    double *highest; // each element's highest total rate
    double total;
    double fastest;  // of the elements and units
    Extreme slowest; // of the rates above zero; 0 if one may come as near as it likes
    Extreme loosest; // the highest total that depends on the state
    Pool fixed_times;
    double horizon;
    bool has_no_tick;
} Survey;

static void note_rate(Survey *survey, double rate, const Place *place) {
    if (rate < survey->slowest.rate)
        survey->slowest = (Extreme){rate, place};
}

typedef struct {
    Survey *survey;
    const Branch *branch;
    bool is_done;
    double highest;
} Search;

// Bounds alone would do, but a loose one wastes steps.
static void try_every_case(Arena *scratch, void *context) {
    Search *search = context;
    Survey *survey = search->survey;
    const uint32_t count = search->branch->choices.count;
    ExprId *roots = NEW_ARRAY(scratch, ExprId, count);
    double *rates = NEW_ARRAY(scratch, double, count);
    for (uint32_t i = 0; i < count; i++)
        roots[i] = search->branch->choices.items[i].weight;
    Cases cases = cases_find(scratch, &survey->model->exprs, roots, count, NO_ID);
    search->is_done = cases.count <= MAX_CASES;
    survey->work += search->is_done ? cases.count * cases.slots.count : 0;
    for (uint32_t number = 0; search->is_done && number < cases.count; number++) {
        cases_evaluate(&cases, number, rates);
        const WeightsCheck check = rates_check(rates, count);
        if (check.verdict != WEIGHTS_VALID)
            continue;
        search->highest = fmax(search->highest, check.sum);
        for (uint32_t i = 0; i < count; i++)
            note_rate(survey, rates[i] > WEIGHT_ROUNDING ? rates[i] : INFINITY,
                      search->branch->place);
    }
}

static bool depends_on_state(const Model *model, const Branch *branch) {
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        if (!expr_is_constant(&model->exprs, branch->choices.items[i].weight))
            return true;
    }
    return false;
}

static double highest_by_bounds(Survey *survey, const Branch *branch) {
    double sum = 0;
    for (uint32_t i = 0; i < branch->choices.count; i++) {
        const Choice *choice = &branch->choices.items[i];
        const Expr *rate = expr_at(&survey->model->exprs, choice->weight);
        sum += fmax(rate->high, 0);
        note_rate(survey, fmax(rate->low, 0), choice->place);
    }
    return sum;
}

static double highest_rate(Survey *survey, const Branch *branch) {
    if (!depends_on_state(survey->model, branch))
        return highest_by_bounds(survey, branch);
    Search search = {.survey = survey, .branch = branch};
    if (survey->work < MAX_WORK)
        arena_with_scratch(&survey->model->arena, try_every_case, &search);
    const double highest = search.is_done ? search.highest : highest_by_bounds(survey, branch);
    if (highest > survey->loosest.rate)
        survey->loosest = (Extreme){highest, branch->place};
    return highest;
}

static void add_to_total(Survey *survey, double each, uint32_t count, const Place *place) {
    if (each < MIN_PARAM / 2) {
        fail_at(&survey->model->arena, *place, "the rate %g is below the limit of %g", each,
                MIN_PARAM);
    }
    survey->total += each * count;
    survey->fastest = fmax(survey->fastest, each);
    if (each > MAX_PHASES / MIN_PARAM) {
        fail_at(&survey->model->arena, *place,
                "continuous time needs an upper limit to each rate, and this one has none below "
                "1e106; bound it with min()");
    }
}

static void survey_element(Survey *survey, uint32_t index) {
    const Element *element = &survey->model->elements.items[index];
    Extreme highest = {0};
    for (uint32_t state = 0; state < element->state_count; state++) {
        for (uint32_t i = 0; i < element->rules[state].count; i++) {
            const Branch *branch = &element->rules[state].items[i];
            const double rate = highest_rate(survey, branch);
            highest = rate > highest.rate ? (Extreme){rate, branch->place} : highest;
        }
    }
    survey->highest[index] = highest.rate;
    if (highest.place)
        add_to_total(survey, highest.rate, 1, highest.place);
}

static double phase_rate(const Worker *worker) {
    return worker->timing.phases / worker->timing.mean;
}

static void survey_worker(Survey *survey, const Worker *worker) {
    if (worker->timing.is_fixed && survey->has_no_tick) {
        add_to_total(survey, 1 / worker->timing.mean, worker->units, worker->timing.place);
        return;
    }
    if (worker->timing.is_fixed) {
        pool_intern(&survey->fixed_times, &worker->timing.mean);
        return;
    }
    note_rate(survey, phase_rate(worker), worker->timing.place);
    add_to_total(survey, phase_rate(worker), worker->units, worker->timing.place);
}

static double misfit(const Pool *fixed_times, double rate) {
    double worst = 0;
    for (uint32_t i = 0; i < fixed_times->count; i++) {
        const double clocks = ((const double *)fixed_times->items)[i] * rate;
        worst = fmax(worst, fabs(round(clocks) / clocks - 1));
    }
    return worst;
}

// The most units with fixed times that serve one queue.
static double most_fixed_units(const Model *model) {
    double most = 0;
    for (uint32_t i = 0; i < model->network.queues.count; i++) {
        const Queue *queue = &model_part(model, model->network.queues.items[i])->queue;
        double units = 0;
        for (uint32_t j = 0; j < queue->servers.count; j++) {
            const Worker *server = &model_part(model, queue->servers.items[j])->worker;
            units += server->timing.is_fixed ? server->units : 0;
        }
        most = fmax(most, units);
    }
    return most;
}

// A fixed time of n steps moves an answer by about this much of itself, divided by n. The cause is
// that a step holds one random event at most. That takes a share events / n from the variance of
// their number, and k * (k + 1) / 2n from the chance of the k + 1 that make a call wait for k
// units. A k far out in the tail does not count, since no run would see it.
static double sensitivity(const Model *model, double events) {
    const double k = fmin(most_fixed_units(model), 2 * sqrt(events) + 4);
    return fmax(fmax(events, 1), k * (k + 1) / 2);
}

// The shortest fixed time lasts a whole number of steps, and the others as nearly as can be.
static void choose_tick(const Survey *survey, double tick, Clocking *clocking) {
    const Pool *times = &survey->fixed_times;
    double shortest = INFINITY;
    for (uint32_t i = 0; i < times->count; i++)
        shortest = fmin(shortest, ((const double *)times->items)[i]);
    const double events = survey->total * shortest;
    const double wanted =
        tick > 0 ? fmax(shortest / tick, events)
                 : FINENESS * fmax(sensitivity(survey->model, events), shortest / survey->horizon);
    const double fewest = ceil(wanted * (1 - GOOD_FIT / 100));
    double best = INFINITY;
    for (int more = 0; more < MAX_TICK_TRIES && best > GOOD_FIT; more++) {
        const double clocks = fewest + more;
        const double worst = misfit(times, clocks / shortest);
        if (more == 0 || (clocks <= MOST_REFINEMENT * fewest && worst < best)) {
            best = worst;
            clocking->rate = clocks / shortest;
        }
    }
    clocking->has_tick = true;
    clocking->tick_error = sensitivity(survey->model, events) / (shortest * clocking->rate);
    clocking->grain = clocking->rate / fmax(survey->fastest, 1 / shortest);
}

static void add_event_draw(const Survey *survey) {
    Model *model = survey->model;
    Clocking *clocking = &model->clocking;
    const double share = survey->slowest.rate / clocking->rate;
    const uint32_t words = share >= 2 * WEIGHT_SAFE_IN_ONE_WORD ? 1 : 2;
    clocking->draw = model_add_draw(model, "the events", NO_ID, words);
    clocking->scale = (words == 1 ? 0x1p32 : 0x1p64) * DRAW_MARGIN / clocking->rate;
    if (share > 0 && share < WEIGHT_SMALLEST) {
        model_warn(model, survey->slowest.place,
                   "the rate %g is less than %g of all rates together, and a simulation rounds it "
                   "down to a multiple of %.2g",
                   survey->slowest.rate, WEIGHT_SMALLEST, 1 / clocking->scale);
    }
}

static void share_out_draw(const Survey *survey) {
    Model *model = survey->model;
    const Clocking *clocking = &model->clocking;
    uint64_t next = 0;
    for (uint32_t i = 0; i < model->elements.count; i++) {
        model->elements.items[i].first_draw = next;
        next += rate_to_draws(survey->highest[i], clocking->scale);
    }
    for (uint32_t i = 0; i < model->network.senders.count; i++) {
        Sender *sender = &model->network.senders.items[i];
        const Part *part = model_part(model, sender->part);
        if (part->worker.timing.is_fixed)
            continue;
        const uint64_t size = rate_to_draws(phase_rate(&part->worker), clocking->scale);
        if (size == 0) {
            fail_at(&model->arena, *part->worker.timing.place,
                    "'%s' is too slow beside the rest of the model to ever move", part->name);
        }
        sender->chance = (Chance){clocking->draw, next, size};
        next += size * (part->worker.is_pool ? part->worker.units : 1);
    }
}

static void warn_of_waste(const Survey *survey) {
    const double others = survey->total - survey->loosest.rate;
    if (others <= 0 || survey->loosest.rate < WASTEFUL_RATIO * others)
        return;
    model_warn(survey->model, survey->loosest.place,
               "this rate can reach %.3g, so each unit of time takes that many steps; if it stays "
               "far lower, bound it with min() for a faster run",
               survey->loosest.rate);
}

// In a small model with no server, every step might hold an event. Its chain could then go round
// like a clock, the same in each replica, whose spread would say nothing.
static bool may_never_idle(const Model *model) {
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        if (model_part(model, i)->kind == PART_SERVER)
            return false;
    }
    return model->elements.count + model->network.senders.count <= FEW_MOVERS;
}

void clocking_continuous(Model *model, double tick, double horizon) {
    Survey survey = {.model = model,
                     .horizon = horizon,
                     .has_no_tick = tick == NO_TICK,
                     .highest = NEW_ARRAY(&model->arena, double, model->elements.count),
                     .slowest.rate = INFINITY,
                     .fixed_times = pool_make(&model->arena, sizeof(double), sizeof(double))};
    Part *parts = model->network.parts.items;
    for (uint32_t i = 0; i < model->elements.count; i++)
        survey_element(&survey, i);
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        if (parts[i].worker.sender_count > 0)
            survey_worker(&survey, &parts[i].worker);
    }
    Clocking *clocking = &model->clocking;
    *clocking = clocking_start(true);
    if (survey.fixed_times.count > 0) {
        choose_tick(&survey, tick, clocking);
    } else if (survey.total > 0) {
        clocking->rate = survey.total * (may_never_idle(model) ? IDLE_ALLOWANCE : 1);
        clocking->grain = survey.total / survey.fastest;
    }
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        if (parts[i].worker.timing.is_fixed && clocking->has_tick)
            count_fixed_time(model, &parts[i]);
    }
    if (survey.total > 0)
        add_event_draw(&survey);
    share_out_draw(&survey);
    warn_of_waste(&survey);
}
