#include "models/markov/rare/stepper.h"

// In discrete time several rare moves can come at once. So a probe forces each mover with a chance
// that is one of these over their number, and its weight allows for all of them.
static const double FORCED[] = {0, 1, 1, 3, 9, 27};
static const double MOST_FORCING = 0.7;

enum { FORCINGS = COUNT_OF(FORCED) };

static uint32_t pick_route(void *context, const double *weights, uint32_t count) {
    Stepper *stepper = context;
    uint32_t possible = 0;
    for (uint32_t i = 0; i < count; i++)
        possible += weights[i] > 0;
    const double even = stepper->is_biased ? 0.5 : 0;
    double left = random_share(&stepper->random);
    uint32_t taken = 0;
    double chance = 0;
    double proposed = 1;
    for (uint32_t i = 0; i < count && left >= 0; i++) {
        if (weights[i] <= 0)
            continue;
        taken = i;
        chance = probability_among(weights, count, i);
        proposed = (1 - even) * chance + even / possible;
        left -= proposed;
    }
    stepper->likelihood *= chance / proposed;
    return taken;
}

Stepper *stepper_new(Arena *arena, Walker *walker) {
    const Model *model = walker->model;
    Stepper *stepper = NEW(arena, Stepper);
    stepper->walker = walker;
    stepper->picks =
        NEW_ARRAY(arena, uint32_t, (size_t)model->elements.count + model->network.senders.count);
    walker->chooser.route = pick_route;
    walker->chooser.context = stepper;
    return stepper;
}

double stepper_moving(const Stepper *stepper) {
    const Walker *walker = stepper->walker;
    const bool is_exclusive = walker_takes_turns(walker);
    double moving = 0;
    for (uint32_t i = 0; i < walker->movers.count; i++)
        moving += walker->movers.items[i].moving * (is_exclusive ? 1 : 1 - moving);
    return moving;
}

// The move at which the probabilities of those from `first` on add up to `left`.
static void pick_among(Stepper *stepper, uint32_t first, uint32_t count, double left) {
    const Move *moves = stepper->walker->moves.items;
    uint32_t at = first;
    while (at + 1 < first + count && (left -= moves[at].probability) >= 0)
        at++;
    stepper->picks[stepper->pick_count++] = at;
}

static void pick_freely(Stepper *stepper, const Mover *mover) {
    const double draw = random_share(&stepper->random);
    if (draw < mover->moving || mover->resting <= 0)
        pick_among(stepper, mover->first, mover->count, draw);
}

// The first to move is drawn from those before it having rested, and the rest are free.
static void pick_together(Stepper *stepper, double moving) {
    const Walker *walker = stepper->walker;
    double left = moving * random_share(&stepper->random);
    double resting = 1;
    const Mover *mover = walker->movers.items;
    const Mover *const end = mover + walker->movers.count;
    for (; mover + 1 < end && (left -= resting * mover->moving) >= 0; mover++)
        resting *= mover->resting;
    pick_among(stepper, mover->first, mover->count, mover->moving * random_share(&stepper->random));
    while (++mover < end)
        pick_freely(stepper, mover);
}

static void begin(Stepper *stepper, bool is_biased) {
    stepper->pick_count = 0;
    stepper->is_biased = is_biased;
    stepper->likelihood = 1;
}

void stepper_step(Stepper *stepper, double moving, bool must_move) {
    Walker *walker = stepper->walker;
    const bool moves = must_move || random_share(&stepper->random) < moving;
    begin(stepper, false);
    if (moves && walker_takes_turns(walker))
        pick_among(stepper, 0, walker->moves.count, moving * random_share(&stepper->random));
    else if (moves)
        pick_together(stepper, moving);
    walker_step(walker, stepper->picks, stepper->pick_count);
}

// Half the time by the rates, and half the time evenly. No move at all is a further way, if a fixed
// time ends in this step.
static void probe_event(Stepper *stepper, double moving) {
    const Walker *walker = stepper->walker;
    const uint32_t count = walker->moves.count;
    const uint32_t ways = count + (walker->quiet == 0);
    const double total = walker->quiet == 0 ? 1 : moving;
    const double draw = total * random_share(&stepper->random);
    if (random_word(&stepper->random) & 1) {
        stepper->picks[0] = random_below(&stepper->random, ways);
        stepper->pick_count = stepper->picks[0] < count;
    } else if (draw < moving) {
        pick_among(stepper, 0, count, draw);
    }
    const double chance =
        stepper->pick_count > 0 ? walker->moves.items[stepper->picks[0]].probability : 1 - moving;
    stepper->likelihood = chance / (0.5 * chance / total + 0.5 / ways);
}

static void probe_together(Stepper *stepper) {
    const Walker *walker = stepper->walker;
    const uint32_t count = walker->movers.count;
    double forcing[FORCINGS];
    double odds[FORCINGS]; // of this step under each forcing, to those in the model
    for (size_t i = 0; i < FORCINGS; i++) {
        forcing[i] = count > 0 ? fmin(FORCED[i] / count, MOST_FORCING) : 0;
        odds[i] = 1;
    }
    const double chosen = forcing[random_below(&stepper->random, FORCINGS)];
    for (const Mover *mover = walker->movers.items; mover && mover < walker->movers.items + count;
         mover++) {
        const uint32_t before = stepper->pick_count;
        if (random_share(&stepper->random) < chosen)
            stepper->picks[stepper->pick_count++] =
                mover->first + random_below(&stepper->random, mover->count);
        else
            pick_freely(stepper, mover);
        const double boost =
            stepper->pick_count == before
                ? 0
                : 1 / (mover->count * walker->moves.items[stepper->picks[before]].probability);
        for (size_t i = 0; i < FORCINGS; i++)
            odds[i] *= 1 - forcing[i] + forcing[i] * boost;
    }
    double sum = 0;
    for (size_t i = 0; i < FORCINGS; i++)
        sum += odds[i];
    stepper->likelihood = FORCINGS / sum;
}

double stepper_probe(Stepper *stepper, double moving) {
    begin(stepper, true);
    if (walker_takes_turns(stepper->walker))
        probe_event(stepper, moving);
    else
        probe_together(stepper);
    walker_step(stepper->walker, stepper->picks, stepper->pick_count);
    return stepper->likelihood;
}
