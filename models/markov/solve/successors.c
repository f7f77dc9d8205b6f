#include "models/markov/solve/successors.h"

// Takes the turns of the pass before as far as they go, and the first possible one from there on.
static uint32_t take_turn(void *context, const double *weights, uint32_t count) {
    Successors *successors = context;
    if (successors->turns_made == successors->turns.count)
        LIST_PUSH(successors->walker->arena, successors->turns, ((Turn){0}));
    Turn *turn = &successors->turns.items[successors->turns_made++];
    while (weights[turn->taken] <= 0)
        turn->taken++;
    turn->is_last = true;
    for (uint32_t i = turn->taken + 1; i < count; i++)
        turn->is_last &= weights[i] <= 0;
    successors->probability *= probability_among(weights, count, turn->taken);
    return turn->taken;
}

static bool next_route(Successors *successors) {
    while (successors->turns.count > 0 &&
           successors->turns.items[successors->turns.count - 1].is_last)
        successors->turns.count--;
    if (successors->turns.count > 0)
        successors->turns.items[successors->turns.count - 1].taken++;
    return successors->turns.count > 0;
}

static void visit_routes(Successors *successors, const uint32_t *moves, uint32_t count,
                         double probability) {
    do {
        successors->turns_made = 0;
        successors->probability = probability;
        walker_step(successors->walker, moves, count);
        successors->visit(successors->context, successors->probability);
        walker_return(successors->walker);
    } while (next_route(successors));
}

static void visit_events(Successors *successors) {
    const Walker *walker = successors->walker;
    double resting = 1;
    for (uint32_t i = 0; i < walker->moves.count; i++) {
        visit_routes(successors, &i, 1, walker->moves.items[i].probability);
        resting -= walker->moves.items[i].probability;
    }
    if (walker->timers.count > 0 && resting > 0)
        visit_routes(successors, NULL, 0, resting);
}

static uint32_t ways_of(const Mover *mover) {
    return mover->count + (mover->resting > 0);
}

static void visit_combination(Successors *successors) {
    const Walker *walker = successors->walker;
    double probability = 1;
    successors->moves.count = 0;
    for (uint32_t i = 0; i < walker->movers.count; i++) {
        const Mover *mover = &walker->movers.items[i];
        const uint32_t digit = successors->digits.items[i];
        if (digit == mover->count) {
            probability *= mover->resting;
            continue;
        }
        probability *= walker->moves.items[mover->first + digit].probability;
        LIST_PUSH(walker->arena, successors->moves, mover->first + digit);
    }
    visit_routes(successors, successors->moves.items, successors->moves.count, probability);
}

static bool next_combination(Successors *successors) {
    for (uint32_t i = 0; i < successors->digits.count; i++) {
        if (++successors->digits.items[i] < ways_of(&successors->walker->movers.items[i]))
            return true;
        successors->digits.items[i] = 0;
    }
    return false;
}

void successors_visit(Successors *successors) {
    Walker *walker = successors->walker;
    walker->chooser.route = take_turn;
    walker->chooser.context = successors;
    if (walker_takes_turns(walker)) {
        visit_events(successors);
        return;
    }
    successors->digits.count = 0;
    for (uint32_t i = 0; i < walker->movers.count; i++)
        LIST_PUSH(walker->arena, successors->digits, 0);
    do
        visit_combination(successors);
    while (next_combination(successors));
}

double successors_least(const Walker *walker) {
    if (walker_takes_turns(walker))
        return walker->moves.count;
    double count = 1;
    for (uint32_t i = 0; i < walker->movers.count; i++)
        count *= ways_of(&walker->movers.items[i]);
    return count;
}
