// A measure's value, and how sure it is.
#ifndef TAICO_MODELS_MARKOV_ESTIMATE_H
#define TAICO_MODELS_MARKOV_ESTIMATE_H

#include "support/archive.h"
#include "translator/model/model.h"

// Why an interval may deserve less trust than it claims. Of several reasons, the last in this order
// is given. Checkpoints store the names.
typedef enum {
    DOUBT_NONE,
    DOUBT_RARE,            // few samples left a bound of the measure
    DOUBT_NO_SPREAD,       // all samples agree, so their spread says nothing
    DOUBT_NEVER_CHANGED,   // the value sat at a bound throughout
    DOUBT_NO_CALLS,        // it is an average over calls, and there were none
    DOUBT_NEVER_HIT,       // no trial of a time_to ended
    DOUBT_TIMED,           // the replicas rise and fall together
    DOUBT_CUT,             // a trial is not much shorter than a replica
    DOUBT_UNDECIDED,       // some trials of no set length went on and on
    DOUBT_WARMUP,          // the end of the warm-up differs from what follows
    DOUBT_DRIFTING,        // the two halves of the run disagree
    DOUBT_SPLIT_ROUGH,     // a few roots made most of the score
    DOUBT_SPLIT_UNSETTLED, // the paths were too short to forget their start
    DOUBT_FEW_DIGITS,      // the solver's bounds are wide
    DOUBT_RANGE,           // the solver's answer differs from state to state
    DOUBT_INFINITE,        // the goal may be missed
    DOUBT_COUNT,
} Doubt;

extern const char *const DOUBT_NAMES[DOUBT_COUNT];

typedef enum { METHOD_PLAIN, METHOD_SPLITTING, METHOD_SOLVED } Method;

extern const char *const METHOD_NAMES[METHOD_SOLVED + 1];

// Of a property that is a condition.
typedef enum { TRUTH_NONE, TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNDECIDED, TRUTH_COUNT } Truth;

extern const char *const TRUTH_NAMES[TRUTH_COUNT];

// From the bounds on a condition's value.
Truth truth_within(double low, double high);

enum { COURSE_POINTS = 20 };

typedef struct {
    double work; // steps, or the events of splitting
    double value;
    double low;
    double high;
} CoursePoint;

// How an estimate went while the run grew.
typedef struct {
    uint32_t count;
    CoursePoint points[COURSE_POINTS];
} Course;

typedef struct {
    double value;
    double low; // a 95% interval, or the solver's bounds
    double high;
    bool has_count; // the measure has one counter, and its total fits
    int64_t count;
    uint64_t trials; // of a transient measure
    Doubt doubt;
    Method method;
    double divisor;       // in a step
    double divisor_error; // its half-interval, as a share of it
    double memory;        // roughly the steps in which a replica forgets a value, where that shows
    Course *course;       // or NULL
    uint32_t cut;         // trials of no set length that the run gave up on
    Truth truth;
    bool is_truth_alone; // no number is compared, so the value is only 1 or 0
} Estimate;

// The half-interval as a share of the value; 0 if it is exact.
double estimate_spread(const Estimate *estimate);

// Widens the interval, on whichever side it must, to hold the value.
void estimate_take_in(Estimate *estimate, double value);

void course_add(Course *course, CoursePoint point);

// Keeps about this share of the points.
void course_thin(Course *course, double share);

void course_archive(Archive *archive, Course *course);
void estimate_archive(Archive *archive, Estimate *estimate);

#endif
