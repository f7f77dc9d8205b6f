#include "models/markov/rare/quest.h"

#include "models/markov/chain/evaluation.h"
#include "translator/model/referee.h"

#include <math.h>

static const double LEAST_COLUMN_WIDTH = 2;

enum { ROWS_TO_THE_GOAL = 300, SPARE_ROWS = 32, COLUMNS = 24, COLUMNS_TO_THE_GOAL = 16 };

// A share of time, the chance of a first hit, or the time until one.
static bool suits_splitting(const Query *query) {
    if (query->kind == QUERY_UNTIL)
        return query->from == 0 && !query->is_negated;
    return query->kind == QUERY_AVERAGE ||
           (query->kind == QUERY_EARNED_UNTIL && query->value == EXPR_TRUE);
}

bool quest_is_possible(const Model *model, const Measure *measure, bool is_near_top) {
    if (measure->low == measure->high ||
        (measure->property && !suits_splitting(measure_query(model, measure))))
        return false;
    return is_near_top ? measure->kind == MEASURE_STAY : measure->low == 0;
}

static Scoring scoring_of(const Model *model, const Measure *measure, bool is_near_top) {
    const Expr *value = expr_at(&model->exprs, measure->value);
    if (measure_is_transient(measure))
        return measure->kind == MEASURE_WITHIN ? SCORE_FIRST_HIT : SCORE_EVERY_HIT;
    if (value->op == OP_QUANTITY && quantity_is_flow((Quantity)value->operands[1]))
        return SCORE_CALLS;
    if (measure->kind == MEASURE_REACH)
        return SCORE_RISES;
    return is_near_top ? SCORE_ABSENCE : SCORE_VALUE;
}

static Distance distance_of(Arena *arena, const Costs *costs, const Quest *quest) {
    const Expr *value = expr_at(&quest->model->exprs, quest->value);
    if (quest->scoring != SCORE_CALLS)
        return distance_to(arena, costs, quest->value, quest->scoring != SCORE_ABSENCE);
    return value->operands[1] == QUANTITY_DROPPED
               ? distance_to_full(arena, costs, value->operands[0])
               : distance_to(arena, costs, EXPR_TRUE, true);
}

static double initial_distance(Arena *arena, const Quest *quest) {
    const Model *model = quest->model;
    Replica *replica = replica_own(arena, model, RNG_MIXED, 0, NO_ID);
    evaluation_start(&model->exprs, replica->values);
    evaluation_run(&quest->order, replica, replica->values);
    return distance_measure(&quest->distance, replica, replica->values,
                            NEW_ARRAY(arena, double, quest->distance.gaps.count));
}

static void lay_out_bins(Arena *arena, Quest *quest) {
    const double distance = initial_distance(arena, quest);
    quest->row_width = fmax(USUAL_COST, distance / ROWS_TO_THE_GOAL);
    quest->rows =
        distance > 0 ? 2 * (uint32_t)(distance / quest->row_width) + SPARE_ROWS : ROWS_TO_THE_GOAL;
    quest->column_width = fmax(LEAST_COLUMN_WIDTH, fmin(distance, 100) / COLUMNS_TO_THE_GOAL);
    quest->columns = strain_can_vary(&quest->strain) ? COLUMNS : 1;
}

static double nanoseconds_of(const Quest *quest) {
    const Model *model = quest->model;
    double nanoseconds = 200 + 10.0 * (quest->order.count + quest->distance.gaps.count) +
                         90.0 * model->network.parts.count + 20.0 * model->network.senders.count;
    for (uint32_t i = 0; i < model->elements.count; i++)
        nanoseconds += (quest->strain.element_matters[i] ? 50 : 10) +
                       30.0 * model->elements.items[i].variable_count;
    return nanoseconds + (model_has_commands(model) ? 2.0 * model->exprs.pool.count : 0);
}

Quest *quest_make(Arena *arena, const Model *model, uint32_t index, bool is_near_top) {
    const Measure *measure = &model->measures.items[index];
    const Clocking *clocking = &model->clocking;
    Quest *quest = NEW(arena, Quest);
    *quest = (Quest){.model = model,
                     .measure = index,
                     .value = measure->value,
                     .keep = measure->property ? measure_query(model, measure)->keep : EXPR_TRUE,
                     .is_stuck =
                         model_has_commands(model) ? model->commands.items->is_stuck : EXPR_FALSE,
                     .scoring = scoring_of(model, measure, is_near_top),
                     .horizon = INFINITY,
                     .is_poisson = clocking->is_continuous && !clocking->has_tick};
    if (quest->scoring == SCORE_FIRST_HIT && isfinite(measure->horizon))
        quest->horizon = quest->is_poisson ? measure->horizon * clocking->rate
                                           : horizon_steps(clocking, measure->horizon);
    const Costs costs = costs_make(arena, model, quest->horizon);
    quest->distance = distance_of(arena, &costs, quest);
    quest->strain = strain_find(arena, &costs, &quest->distance, quest->value);
    LIST_PUSH(arena, quest->roots, quest->value);
    LIST_PUSH(arena, quest->roots, quest->keep);
    for (uint32_t i = 0; i < quest->distance.roots.count; i++)
        LIST_PUSH(arena, quest->roots, quest->distance.roots.items[i]);
    quest->order = evaluation_order(arena, &model->exprs, &quest->roots);
    lay_out_bins(arena, quest);
    quest->nanoseconds = nanoseconds_of(quest);
    return quest;
}

uint32_t quest_bin(const Quest *quest, const Replica *replica, const double *values, double *gaps) {
    const double distance = distance_measure(&quest->distance, replica, values, gaps);
    const double row = distance > 0 ? 1.5 + distance / quest->row_width : 0;
    const double column = strain_measure(&quest->strain, replica) / quest->column_width;
    return (row < quest->rows ? (uint32_t)row : quest->rows - 1) * quest->columns +
           (column < quest->columns ? (uint32_t)column : quest->columns - 1);
}
