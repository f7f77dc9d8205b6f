#include "models/markov/rare/learning.h"

#include "support/random.h"

#include <math.h>

static const double FIRST_EVENTS = 8000; // of a round
static const double EVENTS_A_BIN = 500;
static const double FIRST_HORIZON = 64; // in the model's grains
static const double FURTHEST_HORIZON = 1e15;

// The copies together make about so many times the steps of the root.
static const double EFFORT = 6;

// A bin may have more copies than those nearer the goal, by a factor that grows while the search
// is stuck.
static const double FIRST_SLACK = 4;
static const double SLACK_GROWTH = 1000;
static const double MOST_COPIES = 1e280;

// The horizon has settled when its first quarter scores within this factor of the others. It is
// then made longer still, so that what is left of the start after a quarter is negligible.
static const double SETTLED_RATIO = 2.5;
static const double PLAIN_RATIO = 20;
static const double TELLING_HITS = 20;
static const double HORIZON_MARGIN = 4;
static const double LEAST_ROOTS = 128; // that an answer takes
static const double LATE = 0.62;       // a mean time of entry, as a share of the horizon

enum { CHUNKS = 16, LEAST_SEEN = 4, WELL_SEEN = 30, MOST_STUCK = 7, CALM_ROUNDS = 2 };

typedef struct {
    const Crew *crew;
    const Quest *quest;
    Lesson lesson;
    Traffic *fresh; // of the last round
    Traffic *known; // the entries for each root, and how well they are known
    double round_events;
    double slack;
    double unit;      // of the scores
    uint32_t nearest; // the row nearest to the goal that is known
    uint32_t bins_known;
    uint32_t stuck;   // rounds in a row that found no new bin
    uint32_t calm;    // and that changed little
    Tally at_horizon; // the rounds since it last changed
    double most_events;
    bool is_final; // the horizon
} Learner;

// A root that was given up has shown only part of its traffic, so such a round can only raise it.
static void absorb(Learner *learner, const Tally *tally) {
    for (uint32_t bin = 0; bin < quest_bins(learner->quest); bin++) {
        const Traffic *fresh = &learner->fresh[bin];
        Traffic *known = &learner->known[bin];
        const double entries = fresh->entries / tally->roots;
        if (fresh->entries == 0)
            continue;
        known->seen = known->seen / 2 + fresh->seen;
        const double blend =
            known->entries + (entries - known->entries) * fresh->seen / known->seen;
        known->entries = tally->cut > 0 ? fmax(known->entries, entries) : blend;
    }
}

static bool is_known(const Learner *learner, uint32_t bin) {
    return learner->known[bin].seen >= LEAST_SEEN;
}

// Returns the entries for each root that every bin is to get.
static double survey_bins(Learner *learner) {
    double busiest = 0;
    learner->bins_known = 0;
    for (uint32_t bin = quest_bins(learner->quest); bin-- > 0;) {
        if (!is_known(learner, bin))
            continue;
        busiest = fmax(busiest, learner->known[bin].entries);
        learner->bins_known++;
        learner->nearest = bin / learner->quest->columns;
    }
    return fmax(busiest * fmin(EFFORT / fmax(learner->bins_known, 1), 1), 1);
}

static Traffic traffic_of_row(const Learner *learner, const Traffic *bins, uint32_t row) {
    Traffic sum = {0};
    for (uint32_t column = 0; column < learner->quest->columns; column++) {
        const Traffic *bin = &bins[row * learner->quest->columns + column];
        sum = (Traffic){sum.entries + bin->entries, sum.times + bin->times, sum.seen + bin->seen};
    }
    return sum;
}

// A bin that is not known takes the copies of the one before it on the way to the goal.
static void fill_unknown(const Learner *learner, uint32_t column) {
    const uint32_t columns = learner->quest->columns;
    double *copies = learner->lesson.scheme.copies;
    double before = 1;
    for (uint32_t row = learner->quest->rows; row-- > 0;) {
        const uint32_t bin = row * columns + column;
        if (is_known(learner, bin))
            before = copies[bin];
        else
            copies[bin] = fmax(before, column > 0 ? copies[bin - 1] : 1);
    }
}

// No bin needs more copies than the goal, nor than a bin between it and the goal. Returns by what
// factor those of any well-known bin have risen.
static double assign_copies(Learner *learner) {
    const Quest *quest = learner->quest;
    const double wanted = survey_bins(learner);
    const double frontier = traffic_of_row(learner, learner->known, learner->nearest).entries;
    const double rarest =
        learner->lesson.score > 0 && quest->scoring == SCORE_CALLS
            ? fmin(frontier, learner->lesson.score * learner->lesson.scheme.horizon)
            : frontier;
    double *copies = learner->lesson.scheme.copies;
    double rise = 1;
    for (uint32_t column = 0; column < quest->columns; column++) {
        double most = fmin(learner->slack * wanted / fmax(rarest, 1 / MOST_COPIES), MOST_COPIES);
        for (uint32_t bin = column; bin < quest_bins(quest); bin += quest->columns) {
            if (!is_known(learner, bin))
                continue;
            const double number = fmax(fmin(wanted / learner->known[bin].entries, most), 1);
            rise = learner->known[bin].seen >= WELL_SEEN ? fmax(rise, number / copies[bin]) : rise;
            copies[bin] = number;
            most = fmin(most, learner->slack * number);
        }
        fill_unknown(learner, column);
    }
    return rise;
}

static void stretch(Learner *learner, double factor) {
    learner->lesson.scheme.horizon *= factor;
    for (uint32_t bin = 0; bin < quest_bins(learner->quest); bin++) {
        learner->known[bin].entries *= factor;
        learner->known[bin].seen = fmin(learner->known[bin].seen, 2 * LEAST_SEEN);
    }
    learner->lesson.root_events *= factor;
    learner->calm = 0;
    learner->at_horizon = (Tally){0};
}

static bool is_off_by(const Tally *tally, double factor) {
    const double *quarters = tally->quarters;
    const double later = (quarters[1] + quarters[2] + quarters[3]) / 3;
    return quarters[0] * factor < later || quarters[0] > factor * later;
}

// The scores are noisy, so they are summed until they tell, unless the verdict is plain sooner.
static bool needs_longer_horizon(const Learner *learner) {
    const Tally *seen = &learner->at_horizon;
    const Traffic front = traffic_of_row(learner, learner->fresh, learner->nearest);
    if (learner->lesson.scheme.horizon >= FURTHEST_HORIZON)
        return false;
    if (tally_hits(seen) >= TELLING_HITS)
        return is_off_by(seen, SETTLED_RATIO);
    if (seen->sum > 0)
        return seen->scoring >= 2 * LEAST_SEEN && is_off_by(seen, PLAIN_RATIO);
    const bool is_late = front.times > LATE * learner->lesson.scheme.horizon * front.entries;
    return learner->stuck > 0 || (front.seen >= WELL_SEEN && is_late);
}

// The elements' own pace sets a floor under the horizon, which a short one could not reveal. If
// paths that long cannot be afforded, shorter ones give an answer that is marked as doubtful.
static void adjust_horizon(Learner *learner, const Tally *tally) {
    Lesson *lesson = &learner->lesson;
    const double shortest = fmin(HORIZON_MARGIN * learner->quest->strain.slowest, FURTHEST_HORIZON);
    if (learner->quest->scoring == SCORE_FIRST_HIT || learner->is_final || tally->cut > 0)
        return;
    tally_add(&learner->at_horizon, tally);
    const bool is_low = lesson->scheme.horizon < shortest;
    const bool is_short = is_low || needs_longer_horizon(learner);
    const bool can_grow = LEAST_ROOTS * HORIZON_MARGIN * lesson->root_events < learner->most_events;
    if (is_short && can_grow) {
        stretch(learner, is_low ? HORIZON_MARGIN : 2);
        return;
    }
    learner->is_final =
        learner->calm > 0 && (is_short || tally_hits(&learner->at_horizon) >= TELLING_HITS);
    lesson->is_settled = learner->is_final && !is_short;
    if (lesson->is_settled && can_grow)
        stretch(learner, HORIZON_MARGIN);
}

static void judge_round(Learner *learner, const Tally *tally) {
    const uint32_t bins_before = learner->bins_known;
    const uint32_t nearest_before = learner->nearest;
    absorb(learner, tally);
    if (tally->sum > 0)
        learner->lesson.score = learner->unit * tally->sum / tally->roots;
    learner->lesson.root_events = tally->events / tally->roots;
    const double rise = assign_copies(learner);
    const bool has_arrived = learner->nearest == 0 && tally->sum > 0;
    const bool is_nearer = learner->nearest < nearest_before;
    const bool is_calm =
        has_arrived && tally->cut == 0 && rise < FIRST_SLACK && tally->scoring >= LEAST_SEEN;
    learner->stuck =
        has_arrived || learner->bins_known > bins_before || tally->cut > 0 ? 0 : learner->stuck + 1;
    learner->calm = is_calm ? learner->calm + 1 : 0;
    if (!has_arrived && !is_nearer && tally->cut == 0)
        learner->slack = fmin(learner->slack * SLACK_GROWTH, MOST_COPIES);
    if (!is_calm && !is_nearer)
        learner->round_events *= tally->cut > 0 ? 2 : 1.3;
    learner->round_events = fmax(learner->round_events, EVENTS_A_BIN * learner->bins_known);
    adjust_horizon(learner, tally);
    assign_copies(learner);
    if (learner->unit == 1 && learner->lesson.score > 0) {
        learner->unit = learner->lesson.score;
        learner->at_horizon = (Tally){0};
    }
}

static Learner learner_make(const Crew *crew) {
    const Quest *quest = crew->quest;
    const Clocking *clocking = &quest->model->clocking;
    const uint32_t bins = quest_bins(quest);
    const double first = ceil(fmax(FIRST_HORIZON * clocking->grain,
                                   quest->strain.queues.count > 0 ? clocking->settling : 0));
    const Scheme scheme = {NEW_ARRAY(crew->arena, double, bins),
                           quest->scoring == SCORE_FIRST_HIT ? quest->horizon
                                                             : fmin(first, FURTHEST_HORIZON)};
    for (uint32_t bin = 0; bin < bins; bin++)
        scheme.copies[bin] = 1;
    return (Learner){.crew = crew,
                     .quest = quest,
                     .lesson = {.scheme = scheme},
                     .fresh = NEW_ARRAY(crew->arena, Traffic, bins),
                     .known = NEW_ARRAY(crew->arena, Traffic, bins),
                     .round_events = FIRST_EVENTS,
                     .slack = FIRST_SLACK,
                     .unit = 1,
                     .nearest = quest->rows};
}

static bool is_ready(const Learner *learner) {
    if (learner->quest->scoring == SCORE_FIRST_HIT)
        return learner->calm >= CALM_ROUNDS;
    return learner->is_final && learner->calm >= 1;
}

Lesson learn_scheme(const Crew *crew, uint64_t seed, double most_events) {
    Learner learner = learner_make(crew);
    Lesson *lesson = &learner.lesson;
    learner.most_events = most_events;
    lesson->is_settled = crew->quest->scoring == SCORE_FIRST_HIT;
    for (uint64_t round = 0;
         !is_ready(&learner) && learner.stuck < MOST_STUCK && lesson->events < most_events;
         round++) {
        const double each = learner.round_events / CHUNKS;
        const double most =
            fmin(8 * fmax(each, lesson->root_events), fmax(most_events - lesson->events, each) / 4);
        const Batch batch = {.scheme = &lesson->scheme,
                             .seed = seed_derive(seed, round),
                             .chunks = CHUNKS,
                             .roots_each = UINT32_MAX,
                             .events_each = each,
                             .most_events = most,
                             .unit = learner.unit,
                             .traffic = learner.fresh};
        Tally tally;
        monitor_progress(crew->setting.monitor, "looking for the way to a rare event",
                         PROGRESS_UNKNOWN);
        if ((lesson->was_stopped = !batch_run(crew, &batch, &tally)))
            break;
        lesson->events += tally.events;
        if (tally.is_void)
            return (Lesson){.events = lesson->events};
        judge_round(&learner, &tally);
    }
    return *lesson;
}
