// How a checked model is laid out on the event kernel.
//
// Whatever acts on something else at once, by blocking it or by reading its state, shares a site
// with it. A site is one logical process, so only calls pass between processes.
#ifndef TAICO_MODELS_PDES_QUEUES_LAYOUT_H
#define TAICO_MODELS_PDES_QUEUES_LAYOUT_H

#include "taico/pdes.h"
#include "translator/model/model.h"

enum { BATCHES = 32, PERCENTILES = 4 };

#define WHOLE_WITHIN 1e-11 // a share of a time, which rounding may have taken

// Something that follows from a site's state, and is brought up to date when that changes.
typedef enum { FORMULA_EXPR, FORMULA_ENABLE, FORMULA_ELEMENT, FORMULA_COUNTER } FormulaKind;

typedef struct {
    FormulaKind kind;
    uint32_t id;    // of the expression, part, element or counter
    IdList readers; // later formulas of the site
} Formula;

// The offsets are those in the process's memory.
typedef struct {
    IdList parts; // sources, queues and servers
    IdList elements;
    IdList counters;
    IdList timed_queues; // whose waits are kept
    LIST(Formula) formulas;
    bool minds_ties; // the order of simultaneous calls can matter
    uint32_t values; // offset: one for each formula
    uint32_t stale;  // offset: a bit for each formula
    uint32_t report; // offset
    uint32_t size;   // and the offset of the calls
    size_t first_reading;
} Site;

// Of a part or an element.
typedef struct {
    uint32_t site;
    uint32_t offset;
    uint32_t waits;   // the offset of a timed queue's; otherwise 0
    IdList leaves;    // the formulas that read it directly
    double *ends;     // of a branch with constant weights: their running sum
    bool reads_state; // a call that leaves it may meet a weight that depends on the state
} Spot;

typedef struct {
    Arena *arena;
    const Model *model;
    LIST(Site) sites;
    Spot *parts;
    Spot *elements;
    uint32_t *formula_of;      // each expression, within its site; NO_ID if none is needed
    uint32_t *counter_offsets; // of those that are formulas
    uint32_t bin_bits;         // a histogram has 2 to this power bins in an octave
    uint32_t octaves;
    size_t readings;    // of all sites, for one batch
    double scale;       // from the model's time to the kernel's; fixed times become whole
    bool has_late_ties; // a call of a fixed time may be sent to another site with no delay
} Layout;

Layout *layout_make(Arena *arena, const Model *model);

// Some fixed times have a simple ratio, but could not be made whole beside the others.
bool layout_may_miss_ties(const Layout *layout);

// A counter of a part's quantity needs no formula.
static inline const Expr *counted_quantity(const Model *model, uint32_t counter) {
    const Counter *own = &model->counters.items[counter];
    const Expr *expr = expr_at(&model->exprs, own->value);
    return expr->op == OP_QUANTITY && own->kind != COUNTER_RISES ? expr : NULL;
}

// Whether its calls can come at the very time of something else.
static inline bool can_tie(const Model *model, const Worker *worker) {
    return worker->timing.is_fixed || !model->clocking.is_continuous;
}

// Then a call's route is drawn when its time is, so a far queue hears of it that much earlier.
static inline bool routes_early(const Layout *layout, uint32_t part) {
    return model_part(layout->model, part)->worker.enable == EXPR_TRUE &&
           !layout->parts[part].reads_state;
}

// A site's readings: its counters, and for each timed queue its calls and those within each mark.
static inline size_t readings_of(const Site *site) {
    return site->counters.count + (size_t)site->timed_queues.count * (1 + PERCENTILES);
}

// The queue of which this is the mean wait, or NO_ID.
uint32_t queue_of_wait(const Model *model, const Measure *measure);

#endif
