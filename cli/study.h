// A model's answers at each point of a sweep, and all the ways in which they are given out.
#ifndef TAICO_CLI_STUDY_H
#define TAICO_CLI_STUDY_H

#include "cli/session.h"
#include "cli/sweep.h"
#include "models/markov/estimate.h"

typedef struct {
    const char *name;
    Estimate estimate;
} Finding;

// All of it belongs to the session's arena.
typedef struct {
    LIST(Finding) findings;
    json_t *facts;     // the keys of its JSON, beside the measures
    Text summary;      // the lines under its table
    const char *error; // of a point of a sweep that has no answer; otherwise NULL
    double seconds;
    bool interrupted;
} Point;

typedef struct Study Study;

struct Study {
    Session *session;
    const CliCommand *command;
    // Fills in the point. It fails through the session's arena; what `scratch` gets lasts no longer
    // than the model.
    void (*answer)(Study *study, Arena *scratch, const Model *model, Point *point);
    void *context;
    // Once the first model is loaded, and after the last point. Both may be NULL.
    void (*prepare)(Study *study);
    void (*conclude)(Study *study);
    bool is_solved;
    Sweep sweep;
    const Model *model; // the first that was loaded
    LIST(Point) points;
};

// Answers, prints, and writes the files asked for. Without a sweep, the model is the session's.
void study_carry_out(Study *study);

void point_add_findings(Arena *arena, Point *point, const Model *model, const Estimate *estimates);

// Takes the object, which may be NULL for a lack of memory.
void point_add_facts(Arena *arena, Point *point, json_t *facts);

// The points of a sweep share the default length of a run, so each gets this many times less.
double study_brevity(const Study *study);

// The lines under the table.
const char *study_summary(const Study *study);

void study_print(const Study *study);
json_t *study_json(const Study *study);
Text study_csv(const Study *study);

// "value" and "low .. high", to the digits that matter.
const char *format_value(Arena *arena, const Estimate *estimate);
const char *format_interval(Arena *arena, const Estimate *estimate);

static inline const char *study_interval_name(const Study *study) {
    return study->is_solved ? "bounds" : "95% interval";
}

#endif
