#include "models/markov/rare/rare.h"

#include "models/markov/intervals.h"
#include "models/markov/rare/learning.h"
#include "support/random.h"

#include <math.h>

static const double LEARNING_SHARE = 0.7; // of the time, at most
static const double CHUNK_SECONDS = 0.004;
static const double ENOUGH_PRECISION = 0.01; // if none is asked for

// Scores are skewed, so their spread is believed only from so many equal ones' worth.
static const double ENOUGH_HITS = 40;

// If one root makes more of the sum of squares than this, larger ones may well be unseen.
static const double UNEVEN_SHARE = 0.5;

static const double SURE_SIGHTINGS = 10;
static const double CLEAR_DRIFT = 3.3; // standard errors
static const double MARGIN = 1.25;     // on the roots that a precision seems to need

enum { CHUNKS = 64, STAGE_LEARNING = 0, STAGE_PILOT, STAGE_FINAL };

// All that a checkpoint needs.
typedef struct {
    uint32_t stage;
    Lesson lesson;
    Tally tally;
    double goal; // roots
    Course course;
    double events; // of the stages before
    double seconds;
} Progress;

typedef struct {
    Arena *lasting;
    const Model *model;
    const RareRequest *request;
    const Estimate *plain;
    Crew crew;
    Progress progress;
    double started;
    RareResult result;
} Hunt;

static bool is_near_top(const Measure *measure, const Estimate *plain) {
    return !measure_is_transient(measure) && measure->kind == MEASURE_STAY && plain->value > 0.5;
}

bool rare_can_help(const Model *model, const Measure *measure, const Estimate *plain) {
    const bool is_instant = measure->longest <= 1 && !measure->has_no_limit;
    if (measure->kind == MEASURE_WITHIN && (plain->value > 0.5 || is_instant))
        return false;
    if (plain->cut > 0 && measure->kind == MEASURE_WITHIN)
        return false;
    return plain->doubt != DOUBT_INFINITE &&
           quest_is_possible(model, measure, is_near_top(measure, plain)) &&
           (measure_is_transient(measure) || plain->doubt != DOUBT_NO_CALLS);
}

// Of the mean score, as a share of it.
static double half_width(const Tally *tally) {
    if (tally->sum <= 0 || tally->roots < 2)
        return INFINITY;
    const double variance =
        fmax(1 / tally_hits(tally) - 1 / tally->roots, 0) * tally->roots / (tally->roots - 1);
    return student_factor(fmax(fmin(tally->roots - 1, tally_hits(tally)), 1)) * sqrt(variance);
}

// What the start may still add, if the later quarters differ beyond doubt; otherwise 0.
static double clear_drift(const Tally *tally) {
    const double spread = tally->drift_squares - tally->drift * tally->drift / tally->roots;
    return fabs(tally->drift) > CLEAR_DRIFT * sqrt(fmax(spread, 0))
               ? fabs(tally->drift) / tally->sum
               : 0;
}

static Doubt doubt_of(const Hunt *hunt) {
    const Tally *tally = &hunt->progress.tally;
    if (!hunt->progress.lesson.is_settled || clear_drift(tally) > half_width(tally))
        return DOUBT_SPLIT_UNSETTLED;
    const bool is_uneven = tally->largest * tally->largest > UNEVEN_SHARE * tally->squares;
    return tally_hits(tally) < ENOUGH_HITS || is_uneven ? DOUBT_SPLIT_ROUGH : DOUBT_NONE;
}

// The interval is even on a logarithmic scale, which suits skewed scores.
static Estimate estimate_so_far(const Hunt *hunt) {
    const Measure *measure = &hunt->model->measures.items[hunt->request->measure];
    const Tally *tally = &hunt->progress.tally;
    const Scoring scoring = hunt->crew.quest->scoring;
    const bool is_ratio =
        measure->divisor != NO_ID && measure->divisor != hunt->model->clocking.counter;
    const double score = hunt->progress.lesson.score * tally->sum / tally->roots;
    const double error =
        hypot(half_width(tally), is_ratio ? hunt->plain->divisor_error : 0) + clear_drift(tally);
    const double per_step = scoring == SCORE_EVERY_HIT ? 1 / score : score;
    const double value = measure->factor * per_step / (is_ratio ? hunt->plain->divisor : 1);
    Estimate estimate = {value, value * exp(-error),
                         fmin(value * exp(error), measure->factor * measure->high),
                         .doubt = doubt_of(hunt), .method = METHOD_SPLITTING};
    if (scoring == SCORE_ABSENCE) {
        estimate.value = 1 - value;
        estimate.high = 1 - value * exp(-error);
        estimate.low = fmax(1 - value * exp(error), 0);
    }
    return estimate;
}

static void archive_progress(Archive *archive, Hunt *hunt) {
    Progress *progress = &hunt->progress;
    Lesson *lesson = &progress->lesson;
    uint32_t bins = quest_bins(hunt->crew.quest);
    archive_u32(archive, &bins);
    archive_require(archive, bins == quest_bins(hunt->crew.quest));
    if (archive_is_reading(archive))
        lesson->scheme.copies = NEW_ARRAY(hunt->crew.arena, double, bins);
    archive_doubles(archive, lesson->scheme.copies, bins);
    double *const numbers[] = {&lesson->scheme.horizon, &lesson->score,    &lesson->root_events,
                               &progress->goal,         &progress->events, &progress->seconds};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        archive_double(archive, numbers[i]);
    archive_bool(archive, &lesson->is_settled);
    archive_u32(archive, &progress->stage);
    tally_archive(archive, &progress->tally);
    course_archive(archive, &progress->course);
}

static void archive_result(Archive *archive, RareResult *result) {
    archive_bool(archive, &result->is_found);
    archive_double(archive, &result->events);
    archive_double(archive, &result->seconds);
    estimate_archive(archive, &result->estimate);
}

static void note_time(Hunt *hunt) {
    const double now = seconds_now();
    hunt->progress.seconds += now - hunt->started;
    hunt->started = now;
}

static void save_progress(Hunt *hunt) {
    Journal *journal = hunt->crew.setting.journal;
    Archive writer =
        journal_begin(journal, ENTRY_RARE_UNDER_WAY, hunt->request->seed, hunt->crew.arena);
    note_time(hunt);
    archive_progress(&writer, hunt);
    journal_save(journal, hunt->crew.arena);
}

static double events_in(const Hunt *hunt, double seconds) {
    return seconds * 1e9 / hunt->crew.quest->nanoseconds;
}

static void note_course(Hunt *hunt) {
    Progress *progress = &hunt->progress;
    const double place = COURSE_POINTS * progress->tally.roots / progress->goal;
    if (progress->tally.sum <= 0 || place < progress->course.count + 1)
        return;
    const Estimate estimate = estimate_so_far(hunt);
    course_add(&progress->course,
               (CoursePoint){progress->tally.events, estimate.value, estimate.low, estimate.high});
}

// Up to the goal. False if a stop was asked for, or a root was given up.
static bool follow_roots(Hunt *hunt) {
    Progress *progress = &hunt->progress;
    const Setting *setting = &hunt->crew.setting;
    const double usual = events_in(hunt, CHUNK_SECONDS) / progress->lesson.root_events;
    const uint64_t seed = seed_derive(hunt->request->seed, progress->stage);
    while (progress->tally.roots < progress->goal) {
        const double left = progress->goal - progress->tally.roots;
        const double each = ceil(fmin(usual, fmin(left, progress->goal / COURSE_POINTS) / CHUNKS));
        const Batch batch = {.scheme = &progress->lesson.scheme,
                             .seed = seed,
                             .first_root = (uint64_t)progress->tally.roots,
                             .chunks = CHUNKS,
                             .roots_each = (uint64_t)each,
                             .events_each = INFINITY,
                             .most_events = INFINITY,
                             .unit = progress->lesson.score};
        Tally tally;
        hunt->result.was_stopped = !batch_run(&hunt->crew, &batch, &tally);
        if (!hunt->result.was_stopped) {
            tally_add(&progress->tally, &tally);
            note_course(hunt);
        }
        if (setting->journal &&
            (hunt->result.was_stopped || journal_is_due(setting->journal, hunt->crew.arena)))
            save_progress(hunt);
        if (hunt->result.was_stopped || progress->tally.cut > 0)
            return false;
        monitor_progress(setting->monitor, "simulating a rare event",
                         fmin(progress->tally.roots / progress->goal, 1));
    }
    return true;
}

static double precision_of(const Hunt *hunt) {
    return hunt->request->precision > 0 ? hunt->request->precision : ENOUGH_PRECISION;
}

// That the time allows, beyond those of this stage.
static double roots_left(const Hunt *hunt) {
    const Progress *progress = &hunt->progress;
    const double left =
        events_in(hunt, hunt->request->seconds) - progress->events - progress->tally.events;
    return left / progress->lesson.root_events;
}

// The exponential makes an interval a little wider than its logarithm says.
static double roots_needed(const Hunt *hunt) {
    const Tally *tally = &hunt->progress.tally;
    const double for_precision = pow(half_width(tally) / asinh(precision_of(hunt)), 2);
    return tally->roots * fmax(for_precision, ENOUGH_HITS / tally_hits(tally));
}

// The pilot only tells how many roots to follow, so that luck has no say in when to stop.
static bool run_pilot(Hunt *hunt) {
    Progress *progress = &hunt->progress;
    const bool is_timed = hunt->request->precision == 0;
    while (follow_roots(hunt)) {
        const Tally *tally = &progress->tally;
        const bool is_enough =
            tally_hits(tally) >= ENOUGH_HITS && 20 * tally->roots >= roots_needed(hunt);
        const bool is_hopeless = tally_hits(tally) < ENOUGH_HITS && roots_left(hunt) < tally->roots;
        if (!is_enough && !is_hopeless && (!is_timed || roots_left(hunt) > 8 * tally->roots)) {
            progress->goal = 2 * tally->roots;
            continue;
        }
        const double needed = MARGIN * roots_needed(hunt);
        const double goal = is_timed || is_hopeless ? fmin(needed, roots_left(hunt)) : needed;
        *progress =
            (Progress){STAGE_FINAL, progress->lesson, .goal = fmax(goal, tally->roots),
                       .events = progress->events + tally->events, .seconds = progress->seconds};
        return true;
    }
    return false;
}

static void run_final(Hunt *hunt) {
    Progress *progress = &hunt->progress;
    while (follow_roots(hunt) && hunt->request->precision > 0) {
        const bool is_hopeless =
            tally_hits(&progress->tally) < ENOUGH_HITS && roots_left(hunt) <= 0;
        if (is_hopeless || progress->tally.sum <= 0 || roots_needed(hunt) <= progress->tally.roots)
            return;
        progress->goal = fmin(MARGIN * roots_needed(hunt), 4 * progress->tally.roots);
        course_thin(&progress->course, progress->tally.roots / progress->goal);
    }
}

static bool learn(Hunt *hunt) {
    Progress *progress = &hunt->progress;
    const uint64_t seed = seed_derive(hunt->request->seed, STAGE_LEARNING);
    progress->lesson =
        learn_scheme(&hunt->crew, seed, LEARNING_SHARE * events_in(hunt, hunt->request->seconds));
    progress->events = progress->lesson.events;
    progress->stage = STAGE_PILOT;
    progress->goal = CHUNKS;
    hunt->result.was_stopped = progress->lesson.was_stopped;
    return !progress->lesson.was_stopped && progress->lesson.score > 0 &&
           CHUNKS * progress->lesson.root_events <= events_in(hunt, hunt->request->seconds);
}

// If the plain steps should have seen this many times over and never did, the paths were too short.
static bool is_refuted(const Hunt *hunt) {
    const Progress *progress = &hunt->progress;
    const Measure *measure = &hunt->model->measures.items[hunt->request->measure];
    const double score = progress->lesson.score * progress->tally.sum / progress->tally.roots;
    const double chances = hunt->request->plain_steps / progress->lesson.scheme.horizon;
    return hunt->plain->doubt == DOUBT_NEVER_CHANGED && !measure_is_transient(measure) &&
           score / measure->span * chances > SURE_SIGHTINGS;
}

static void hunt_down(Arena *scratch, void *context) {
    Hunt *hunt = context;
    Progress *progress = &hunt->progress;
    const uint32_t index = hunt->request->measure;
    Archive reader;
    hunt->crew.arena = scratch;
    hunt->crew.quest = quest_make(scratch, hunt->model, index,
                                  is_near_top(&hunt->model->measures.items[index], hunt->plain));
    if (journal_recall(hunt->crew.setting.journal, ENTRY_RARE_UNDER_WAY, hunt->request->seed,
                       scratch, &reader))
        archive_progress(&reader, hunt);
    if ((progress->stage > STAGE_LEARNING || learn(hunt)) &&
        (progress->stage == STAGE_FINAL || run_pilot(hunt)))
        run_final(hunt);
    hunt->result.is_found = progress->tally.sum > 0 && progress->tally.roots > 1 &&
                            progress->tally.cut == 0 && !is_refuted(hunt);
    if (!hunt->result.is_found)
        return;
    hunt->result.estimate = estimate_so_far(hunt);
    hunt->result.estimate.course = NEW(hunt->lasting, Course);
    *hunt->result.estimate.course = progress->course;
}

RareResult rare_estimate(Arena *arena, const Model *model, const RareRequest *request,
                         const Estimate *plain, Setting setting) {
    Hunt hunt = {arena,
                 model->system,
                 request,
                 plain,
                 {.setting = setting, .threads = request->threads},
                 .started = seconds_now()};
    Archive archive;
    if (journal_recall(setting.journal, ENTRY_RARE, request->seed, arena, &archive)) {
        archive_result(&archive, &hunt.result);
        return hunt.result;
    }
    arena_with_scratch(arena, hunt_down, &hunt);
    note_time(&hunt);
    hunt.result.events = hunt.progress.events + hunt.progress.tally.events;
    hunt.result.seconds = hunt.progress.seconds;
    if (setting.journal && !hunt.result.was_stopped) {
        archive = journal_begin(setting.journal, ENTRY_RARE, request->seed, arena);
        archive_result(&archive, &hunt.result);
    }
    return hunt.result;
}
