#include "models/markov/rare/splitter.h"

#include "models/markov/chain/evaluation.h"
#include "models/markov/chain/packing.h"
#include "models/markov/rare/stepper.h"

#include <string.h>

// One probe gives birth to no more paths than this; they count for more instead.
static const double LARGEST_BROOD = 32;

// With no horizon, a path of so many events may well never end.
static const double LONGEST_PATH = 1e6;

typedef struct {
    double time;
    double number; // among the copies
    double weight; // 1, unless its brood was too large
} Path;

// Paths that are yet to be followed from one state.
typedef struct {
    double time;
    double least; // their numbers lie between these two
    double most;
    double weight;
    uint32_t count;
    uint32_t first_word;
} Brood;

// Where a path is.
typedef struct {
    uint32_t bin;
    double copies;
    double value;
} Spot;

struct Splitter {
    Arena *arena;
    const Quest *quest;
    const Monitor *monitor;
    Walker *walker;
    Stepper *stepper;
    double *values; // for the states that are only probed
    double *gaps;
    uint64_t *initial;
    uint64_t *packed;
    LIST(Brood) broods;
    LIST(uint64_t) words;
    Outing *outing;
};

Splitter *splitter_new(Arena *arena, const Quest *quest, const Monitor *monitor) {
    const Model *model = quest->model;
    Splitter *splitter = NEW(arena, Splitter);
    Walker *walker = walker_new(arena, model, &quest->roots, quest->strain.element_matters);
    *splitter = (Splitter){arena,
                           quest,
                           monitor,
                           walker,
                           stepper_new(arena, walker),
                           .values = NEW_ARRAY(arena, double, model->exprs.pool.count),
                           .gaps = NEW_ARRAY(arena, double, quest->distance.gaps.count),
                           .initial = NEW_ARRAY(arena, uint64_t, packing_limit(model)),
                           .packed = NEW_ARRAY(arena, uint64_t, packing_limit(model))};
    evaluation_start(&model->exprs, splitter->values);
    state_pack(walker->replica, splitter->initial);
    return splitter;
}

static Spot spot_by(const Splitter *splitter, const double *values) {
    const Quest *quest = splitter->quest;
    const uint32_t bin = quest_bin(quest, splitter->walker->replica, values, splitter->gaps);
    return (Spot){bin, splitter->outing->scheme->copies[bin], values[quest->value]};
}

// Of the walker's state, which keeps the values of the one that it looked at.
static Spot glance(const Splitter *splitter) {
    evaluation_run(&splitter->quest->order, splitter->walker->replica, splitter->values);
    return spot_by(splitter, splitter->values);
}

static Spot arrive(const Splitter *splitter) {
    walker_evaluate(splitter->walker);
    walker_value(splitter->walker, splitter->quest->measure, splitter->quest->value);
    return spot_by(splitter, splitter->walker->replica->values);
}

static bool is_hit(const Quest *quest, Spot spot) {
    return quest->scoring >= SCORE_FIRST_HIT && spot.value == 1;
}

static void note_entry(const Splitter *splitter, Spot spot, double time, double entries) {
    Traffic *traffic = splitter->outing->traffic;
    if (!traffic)
        return;
    traffic[spot.bin].entries += entries;
    traffic[spot.bin].times += entries * time;
    traffic[spot.bin].seen++;
}

// In the walker's state. `steps` is how many steps to there the parent would make on average.
static void give_birth(Splitter *splitter, Path parent, double from, double to, double steps) {
    const double expected = steps * (to / from - 1);
    const double count =
        floor(fmin(expected, LARGEST_BROOD) + random_share(&splitter->stepper->random));
    if (count < 1 || parent.time >= splitter->outing->scheme->horizon)
        return;
    const double weight = parent.weight * fmax(expected / LARGEST_BROOD, 1);
    const Brood brood = {parent.time, from, to, weight, (uint32_t)count, splitter->words.count};
    const uint32_t length = state_pack(splitter->walker->replica, splitter->packed);
    LIST_PUSH(splitter->arena, splitter->broods, brood);
    for (uint32_t i = 0; i < length; i++)
        LIST_PUSH(splitter->arena, splitter->words, splitter->packed[i]);
}

static double score_of_step(const Splitter *splitter, Spot from, Spot to) {
    const Quest *quest = splitter->quest;
    if (quest->scoring == SCORE_CALLS) {
        const Expr *calls = expr_at(&quest->model->exprs, quest->value);
        return splitter->walker->replica->parts[calls->operands[0]].calls[calls->operands[1]];
    }
    return quest->scoring >= SCORE_RISES && from.value == 0 && to.value == 1;
}

// One step, at a random moment of the span, stands for all that could be made within it.
static void probe(Splitter *splitter, Path path, Spot here, double span, double moving) {
    const Quest *quest = splitter->quest;
    const double moment = span * random_share(&splitter->stepper->random);
    const double delay = quest->is_poisson ? moment : floor(moment);
    const int quarter = (int)(QUARTERS * (path.time + delay) / splitter->outing->scheme->horizon);
    if (splitter->walker->timers.count > 0)
        walker_wait(splitter->walker, (uint64_t)delay);
    const double steps = span * stepper_probe(splitter->stepper, moving);
    const double entries = steps * path.weight / here.copies;
    Spot there = glance(splitter);
    path.time += delay + !quest->is_poisson;
    splitter->outing->scores[quarter < QUARTERS ? quarter : QUARTERS - 1] +=
        entries * score_of_step(splitter, here, there);
    if (there.bin != here.bin)
        note_entry(splitter, there, path.time, entries);
    if (is_hit(quest, there) && quest->scoring == SCORE_EVERY_HIT) {
        walker_load(splitter->walker, splitter->initial);
        there = glance(splitter);
    }
    if (there.copies > here.copies && !is_hit(quest, there))
        give_birth(splitter, path, here.copies, there.copies, steps);
    walker_return(splitter->walker);
}

static void score_span(const Splitter *splitter, Path path, Spot here, double span) {
    const Scoring scoring = splitter->quest->scoring;
    const double value =
        scoring == SCORE_VALUE ? here.value : scoring == SCORE_ABSENCE && here.value == 0;
    const double length = splitter->outing->scheme->horizon / QUARTERS;
    for (int quarter = 0; value != 0 && quarter < QUARTERS; quarter++) {
        const double overlap =
            fmin(path.time + span, (quarter + 1) * length) - fmax(path.time, quarter * length);
        splitter->outing->scores[quarter] += fmax(overlap, 0) * value * path.weight / here.copies;
    }
}

// Steps without a move, before one that has one.
static double draw_wait(const Splitter *splitter, double moving) {
    if (moving == 0)
        return INFINITY;
    const double draw = random_exponential(&splitter->stepper->random);
    if (splitter->quest->is_poisson)
        return draw / moving;
    return moving >= 1 ? 0 : floor(draw / -log1p(-moving));
}

// Takes the path to its next state. False if the horizon comes first.
static bool advance(Splitter *splitter, Path *path, Spot here) {
    Walker *walker = splitter->walker;
    walker_look(walker);
    const double moving = stepper_moving(splitter->stepper);
    const double quiet = walker->quiet == UINT64_MAX ? INFINITY : (double)walker->quiet;
    const double wait = fmin(draw_wait(splitter, moving), quiet);
    const bool steps = wait < quiet || quiet == 0;
    const double length = wait + (steps && !splitter->quest->is_poisson);
    const double left = splitter->outing->scheme->horizon - path->time;
    score_span(splitter, *path, here, fmin(length, left));
    if (moving > 0 || quiet == 0)
        probe(splitter, *path, here, fmin(length, left), moving);
    if (length >= left)
        return false;
    if (walker->timers.count > 0)
        walker_wait(walker, (uint64_t)wait);
    if (steps)
        stepper_step(splitter->stepper, moving, quiet > 0);
    path->time += length;
    return true;
}

static bool follow_path(Splitter *splitter, Path path) {
    const Quest *quest = splitter->quest;
    Outing *outing = splitter->outing;
    const double *values = splitter->walker->replica->values;
    const double last = isinf(outing->scheme->horizon)
                            ? fmin(outing->events + LONGEST_PATH, outing->most_events)
                            : outing->most_events;
    while (outing->events++ < last && !monitor_stopped(splitter->monitor)) {
        Spot here = arrive(splitter);
        if (is_hit(quest, here) && quest->scoring == SCORE_EVERY_HIT) {
            walker_load(splitter->walker, splitter->initial);
            here = arrive(splitter);
        }
        // A path that is stuck shows that the long run, or the time until a hit, is not what others
        // suggest.
        if (!is_hit(quest, here) && values[quest->is_stuck] == 1) {
            outing->is_void = quest->scoring != SCORE_FIRST_HIT;
            return !outing->is_void;
        }
        if (is_hit(quest, here) || values[quest->keep] != 1 || here.copies <= path.number ||
            !advance(splitter, &path, here))
            return true;
    }
    return false;
}

static Path take_from_brood(Splitter *splitter) {
    Brood *brood = &splitter->broods.items[splitter->broods.count - 1];
    const double share = random_share(&splitter->stepper->random);
    walker_load(splitter->walker, splitter->words.items + brood->first_word);
    if (--brood->count == 0) {
        splitter->broods.count--;
        splitter->words.count = brood->first_word;
    }
    return (Path){brood->time, brood->least + share * (brood->most - brood->least), brood->weight};
}

bool splitter_follow(Splitter *splitter, Outing *outing, uint64_t root) {
    const Path path = {.weight = 1};
    splitter->outing = outing;
    splitter->stepper->random = (Random){seed_derive(outing->seed, root)};
    splitter->broods.count = splitter->words.count = 0;
    memset(outing->scores, 0, sizeof outing->scores);
    walker_load(splitter->walker, splitter->initial);
    const Spot start = glance(splitter);
    note_entry(splitter, start, 0, 1);
    give_birth(splitter, path, 1, start.copies, 1);
    bool is_whole = follow_path(splitter, path);
    while (is_whole && splitter->broods.count > 0)
        is_whole = follow_path(splitter, take_from_brood(splitter));
    return is_whole;
}
