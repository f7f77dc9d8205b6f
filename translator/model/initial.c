// The variables' ranges are halved, one variable after another, until the condition is decided.
#include "translator/model/initial.h"

#include "translator/model/ranges.h"

// Operations between one box and the next.
enum { MAX_SEARCH_WORK = 200000000 };

// The upper half of a range, which is yet to be searched; or a range to put back afterwards.
typedef struct {
    uint32_t position; // among the variables that the condition reads
    int64_t low;
    int64_t high;
    bool is_searched;
} Half;

typedef struct {
    Arena *arena;
    const Model *model;
    Ranges ranges;
    IdList leaves; // in the order of their variables
    Box box;
    LIST(Half) halves;
    uint64_t work;
} Search;

static uint32_t variable_at(const Search *search, uint32_t position) {
    return expr_at(&search->model->exprs, search->leaves.items[position])->operands[0];
}

static void narrow(Search *search, Half half) {
    search->box.low[variable_at(search, half.position)] = half.low;
    search->box.high[variable_at(search, half.position)] = half.high;
    ranges_set(&search->ranges, search->leaves.items[half.position], (double)half.low,
               (double)half.high);
}

// False if every range is one value already.
static bool halve(Search *search) {
    for (uint32_t position = 0; position < search->leaves.count; position++) {
        const int64_t low = search->box.low[variable_at(search, position)];
        const int64_t high = search->box.high[variable_at(search, position)];
        const int64_t middle = low + (high - low) / 2;
        if (low == high)
            continue;
        LIST_PUSH(search->arena, search->halves, ((Half){position, low, high, false}));
        LIST_PUSH(search->arena, search->halves, ((Half){position, middle + 1, high, true}));
        narrow(search, (Half){position, low, middle, true});
        return true;
    }
    return false;
}

static bool take_next_half(Search *search) {
    while (search->halves.count > 0) {
        const Half half = search->halves.items[--search->halves.count];
        narrow(search, half);
        if (half.is_searched)
            return true;
    }
    return false;
}

static Search search_start(Arena *arena, const Model *model) {
    const uint32_t count = model->variables.count;
    Search search = {arena, model, ranges_make(arena, &model->exprs, model->is_initial),
                     .box = {NEW_ARRAY(arena, int64_t, count), NEW_ARRAY(arena, int64_t, count)}};
    for (uint32_t i = 0; i < count; i++) {
        search.box.low[i] = model->variables.items[i].low;
        search.box.high[i] = model->variables.items[i].high;
    }
    for (uint32_t i = 0; i < search.ranges.order.count; i++) {
        if (expr_at(&model->exprs, search.ranges.order.items[i])->op == OP_VARIABLE)
            LIST_PUSH(arena, search.leaves, search.ranges.order.items[i]);
    }
    return search;
}

static const Expr *judge(Search *search) {
    search->work += search->ranges.order.count;
    if (search->work > MAX_SEARCH_WORK) {
        arena_fail(search->arena, ERROR_FAILED,
                   "finding the initial states takes more than the limit of %d operations; give "
                   "more variables their values, in the init block or with --initial",
                   MAX_SEARCH_WORK);
    }
    ranges_work_out(&search->ranges);
    return expr_at(&search->ranges.exprs, search->model->is_initial);
}

void initial_visit(Arena *arena, const Model *model, bool (*visit)(void *context, Box box),
                   void *context) {
    Search search = search_start(arena, model);
    for (bool goes_on = true; goes_on;) {
        const Expr *condition = judge(&search);
        const bool holds = condition->low == 1 && !condition->may_be_undefined;
        if (holds && !visit(context, search.box))
            return;
        search.work = holds ? 0 : search.work;
        goes_on = (!holds && condition->high > 0 && halve(&search)) || take_next_half(&search);
    }
}
