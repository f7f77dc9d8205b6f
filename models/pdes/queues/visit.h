// A site while it handles an event: its state, its messages, and what all of its parts use.
#ifndef TAICO_MODELS_PDES_QUEUES_VISIT_H
#define TAICO_MODELS_PDES_QUEUES_VISIT_H

#include "models/pdes/queues/layout.h"

#include <math.h>

// The constants of a run, in the kernel's time. All times are whole multiples of one power of two,
// so their sums are exact, and times that should coincide do.
typedef struct {
    const Layout *layout;
    double warmup;
    double batch;
    double ceiling;   // a power of two beyond the end
    uint32_t marking; // the batches after which the percentiles get their marks
} Schedule;

typedef enum {
    MESSAGE_DUE,     // a source's or a unit's time is up
    MESSAGE_CALL,    // from another site
    MESSAGE_MOVE,    // of an element
    MESSAGE_SETTLE,  // after all else of this time
    MESSAGE_READING, // the warm-up or a batch has ended
} MessageKind;

#define ROUTE_LATER NO_ID

typedef struct {
    uint16_t kind;
    uint16_t can_tie;
    uint32_t from;   // a source's or server's offset; for a call, its number; or an element
    uint32_t to;     // a queue's offset, 0 or ROUTE_LATER; or a serial number
    uint32_t type;   // of the call
    double own_time; // at which a sender with an Enable is due
} Message;

// Calls in order, linked by their offsets. 0 stands for none.
typedef struct {
    uint32_t first;
    uint32_t last;
} CallLine;

typedef struct {
    double time;
    uint32_t next;
    uint32_t sender; // its number in the model
    uint32_t holder; // the server that keeps a unit until it is accepted, or 0
    uint32_t type;
} Call;

// The rest of a site is in its process's memory.
typedef struct {
    uint32_t calls_end;  // an offset
    uint32_t free_calls; // an offset
    uint32_t to_admit;   // two lists of queues
    uint32_t touched;
    uint32_t first_stale; // no formula before it is
    uint32_t readings;    // taken so far
    bool minds_ties;
    bool has_formulas;
    bool will_settle;
    bool suspects_deadlock; // so it looks for one when it has settled
    bool is_broken;
} SiteState;

typedef struct {
    TaicoProcess *self;
    SiteState *state;
    const char *memory;
    const Schedule *schedule;
    const Layout *layout;
    const Model *model;
    const Site *site;
    double now;
} Visit;

// What a site tells the first rank. Its numbers, or an Error, follow.
typedef enum { REPORT_READINGS, REPORT_WAITS, REPORT_FAULT } ReportKind;

typedef struct {
    uint32_t kind;
    uint32_t number; // of the batch or the timed queue
} Report;

// The memory grows only when a visit starts, so these stay valid throughout.
#define READ_AT(visit, Type, offset) ((const Type *)((visit)->memory + (offset)))
#define EDIT_AT(visit, Type, offset) ((Type *)taico_edit((visit)->self, offset, sizeof(Type)))

static inline double fixed_time(const Layout *layout, const Timing *timing) {
    const double time = timing->mean * layout->scale;
    return fabs(time - round(time)) <= WHOLE_WITHIN * time ? round(time) : time;
}

// The nearest time that sums exactly, and is not 0.
static inline double on_grid(const Schedule *schedule, double time) {
    const double rounded = (time + schedule->ceiling) - schedule->ceiling;
    return rounded > 0 ? rounded : schedule->ceiling * 0x1p-52;
}

static inline void visit_remind(const Visit *visit, double delay, Message message) {
    taico_send(visit->self, taico_id(visit->self), delay, &message, sizeof message);
}

// Ends the run, unless the event is undone.
void visit_fail(const Visit *visit, const Place *place, const char *format, ...) PRINTF_LIKE(3);

// Draws one of the probabilities, which belong to `owner`. NO_ID if they are wrong.
uint32_t visit_choose(const Visit *visit, const double *weights, uint32_t count, const Place *place,
                      const char *owner);

// The same of valid weights with that sum.
uint32_t visit_pick(const Visit *visit, const double *weights, uint32_t count, double sum);

// As of the last time that the formulas were brought up to date.
static inline double value_of(const Visit *visit, ExprId id) {
    const uint32_t formula = visit->layout->formula_of[id];
    if (formula == NO_ID)
        return expr_at(&visit->model->exprs, id)->constant;
    return *READ_AT(visit, double, visit->site->values + formula * sizeof(double));
}

// Marks formulas as out of date.
void visit_outdate(const Visit *visit, const IdList *formulas);

// Puts a call after the one at that offset, or first for 0.
void calls_insert(const Visit *visit, CallLine *line, uint32_t after, Call call);

// Takes out the call after the one at that offset, or the first for 0.
Call calls_remove(const Visit *visit, CallLine *line, uint32_t after);

#endif
