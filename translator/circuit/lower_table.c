// Lowers what words cannot compute, such as a weight that depends on the state, to tables that are
// filled in beforehand with the checked model's own arithmetic.
#include "support/bits.h"
#include "support/text.h"
#include "translator/circuit/lowering.h"
#include "translator/model/cases.h"
#include "translator/model/limits.h"
#include "translator/model/weights.h"

#include <math.h>
#include <string.h>

enum { MAX_TABLE_WORK = 100000000, WORK_PER_ENTRY = 8 };

typedef struct Tabulation Tabulation;

// Columns of whole numbers, worked out from the values of some expressions in every case.
struct Tabulation {
    const ExprId *roots;
    uint32_t root_count;
    ExprId opened; // as for cases_find
    uint32_t column_count;
    void (*fill_row)(const Tabulation *tabulation, const double *values, uint64_t *row);
    int64_t parameters[2]; // these two for fill_row
    double scale;
    const Place *place;
    uint32_t draw_bits; // if all the columns but the last are thresholds; otherwise 0
};

static _Noreturn void refuse(Lowering *lowering, const Tabulation *tabulation, const char *excess,
                             int limit) {
    error_set(lowering->arena->error, ERROR_NO_CIRCUIT,
              "this cannot become a circuit: fractions and powers are looked up in tables, and %s "
              "(the limit is %d)",
              excess, limit);
    error_locate(lowering->arena->error, *tabulation->place);
    arena_escape(lowering->arena);
}

static void check_size(Lowering *lowering, const Tabulation *tabulation, const Cases *cases) {
    if (cases->count > MAX_CASES)
        refuse(lowering, tabulation,
               model_has_commands(lowering->model)
                   ? "this table would have too many rows; narrow the ranges of what it reads"
                   : "this table would have too many rows; bound what it reads, with min() or a "
                     "Max_length",
               MAX_CASES);
    const uint64_t row_work =
        cases->slots.count + (uint64_t)WORK_PER_ENTRY * tabulation->column_count;
    lowering->table_work += cases->count * row_work;
    if (lowering->table_work > MAX_TABLE_WORK)
        refuse(lowering, tabulation, "filling them takes too many operations", MAX_TABLE_WORK);
}

// The number of the present case.
static NodeId lower_address(Lowering *lowering, const Cases *cases) {
    Builder *builder = &lowering->builder;
    const uint32_t width = bits_for(cases->count - 1);
    NodeId address = node_constant(builder, width, 0);
    uint64_t stride = 1;
    for (uint32_t i = 0; i < cases->keys.count; i++) {
        const Key *key = &cases->keys.items[i];
        const Value value = lower_expression(lowering, key->expr);
        NodeId digit = value_resized(lowering, value, width);
        digit = node_with_constant(builder, NODE_SUBTRACT, digit, (uint64_t)value.low);
        const NodeId last_digit = node_constant(builder, width, key->values - 1);
        digit = node_select(builder, value.undefined, last_digit, digit);
        digit = node_with_constant(builder, NODE_MULTIPLY, digit, stride);
        address = node_binary(builder, NODE_ADD, address, digit);
        stride *= key->values;
    }
    return address;
}

static NodeId lower_column(Lowering *lowering, Table column, NodeId address) {
    uint64_t largest = 0;
    bool varies = false;
    for (uint32_t i = 0; i < column.count; i++) {
        largest = max_u64(largest, column.entries[i]);
        varies |= column.entries[i] != column.entries[0];
    }
    if (!varies)
        return node_constant(&lowering->builder, bits_for(largest), largest);
    Circuit *circuit = lowering->builder.circuit;
    const uint32_t table = map_add(&lowering->table_contents, column.entries,
                                   column.count * sizeof(uint64_t), circuit->tables.count);
    if (table == circuit->tables.count)
        LIST_PUSH(lowering->arena, circuit->tables, column);
    return node_table(&lowering->builder, table, bits_for(largest), address);
}

// The entries, column after column.
static const uint64_t *fill_columns(Arena *arena, const Tabulation *tabulation, Cases *cases) {
    uint64_t *entries = NEW_ARRAY(arena, uint64_t, cases->count * tabulation->column_count);
    uint64_t *row = NEW_ARRAY(arena, uint64_t, tabulation->column_count);
    double *values = NEW_ARRAY(arena, double, tabulation->root_count);
    for (uint32_t number = 0; number < cases->count; number++) {
        cases_evaluate(cases, number, values);
        tabulation->fill_row(tabulation, values, row);
        for (uint32_t column = 0; column < tabulation->column_count; column++)
            entries[column * cases->count + number] = row[column];
    }
    return entries;
}

static bool is_tuned(const Lowering *lowering, const Tabulation *tabulation) {
    return lowering->builder.circuit->tuning && tabulation->draw_bits > 0;
}

static Cases find_cases(Lowering *lowering, const Tabulation *tabulation) {
    const Exprs *exprs = &lowering->model->exprs;
    if (is_tuned(lowering, tabulation))
        return cases_find_stable(lowering->arena, exprs, tabulation->roots, tabulation->root_count);
    return cases_find(lowering->arena, exprs, tabulation->roots, tabulation->root_count,
                      tabulation->opened);
}

// Appends the columns' nodes to `table_nodes`, and returns where they start.
static uint32_t lower_columns(Lowering *lowering, const Tabulation *tabulation) {
    Cases cases = find_cases(lowering, tabulation);
    check_size(lowering, tabulation, &cases);
    const uint64_t *entries = fill_columns(lowering->arena, tabulation, &cases);
    const NodeId address = lower_address(lowering, &cases);
    const uint32_t first = lowering->table_nodes.count;
    for (uint32_t i = 0; i < tabulation->column_count; i++) {
        const Table column = {entries + i * cases.count, (uint32_t)cases.count};
        NodeId node = NO_ID;
        if (is_tuned(lowering, tabulation) && i + 1 < tabulation->column_count)
            node = node_tuned_column(&lowering->builder, column, tabulation->draw_bits, address);
        if (node == NO_ID)
            node = lower_column(lowering, column, address);
        LIST_PUSH(lowering->arena, lowering->table_nodes, node);
    }
    return first;
}

static uint32_t find_or_lower_columns(Lowering *lowering, const Tabulation *tabulation) {
    // Weights that are equal now need not stay so when they are tuned.
    if (is_tuned(lowering, tabulation))
        return lower_columns(lowering, tabulation);
    Text key = text_make(lowering->arena);
    text_append(&key, (const char *)&lowering->builder.block, sizeof lowering->builder.block);
    text_append(&key, (const char *)&tabulation->fill_row, sizeof tabulation->fill_row);
    text_append(&key, (const char *)tabulation->parameters, sizeof tabulation->parameters);
    text_append(&key, (const char *)tabulation->roots, tabulation->root_count * sizeof(ExprId));
    const uint32_t known = map_get(&lowering->tabulated, key.data, key.length);
    if (known != NO_ID)
        return known;
    return map_add(&lowering->tabulated, key.data, key.length, lower_columns(lowering, tabulation));
}

// A node for each column, as narrow as its entries allow. A table that reads other elements goes in
// the shared logic, where one copy serves every block.
static const NodeId *lower_table(Lowering *lowering, const Tabulation *tabulation) {
    Builder *builder = &lowering->builder;
    const uint32_t block = builder->block;
    uint32_t reads = block;
    for (uint32_t i = 0; i < tabulation->root_count; i++)
        reads = reads_both(reads, expr_at(&lowering->model->exprs, tabulation->roots[i])->reads);
    builder->block = reads == block ? block : SHARED;
    const uint32_t first = find_or_lower_columns(lowering, tabulation);
    builder->block = block;
    NodeId *columns = NEW_ARRAY(lowering->arena, NodeId, tabulation->column_count);
    for (uint32_t i = 0; i < tabulation->column_count; i++) {
        const NodeId column = lowering->table_nodes.items[first + i];
        columns[i] = reads == block ? column : node_input(builder, column);
    }
    return columns;
}

enum { COLUMN_VALUE, COLUMN_UNDEFINED, VALUE_COLUMNS };

static void fill_value_row(const Tabulation *tabulation, const double *values, uint64_t *row) {
    const int64_t low = tabulation->parameters[0];
    const int64_t high = tabulation->parameters[1];
    const double value = values[0];
    const bool fits = value == floor(value) && value >= (double)low && value <= (double)high;
    row[COLUMN_VALUE] = (uint64_t)(fits ? (int64_t)value : low) & bits_mask(range_width(low, high));
    row[COLUMN_UNDEFINED] = !fits;
}

Value lower_by_table(Lowering *lowering, ExprId id, int64_t low, int64_t high, const Place *place) {
    const Tabulation tabulation = {.roots = &id,
                                   .root_count = 1,
                                   .opened = id,
                                   .column_count = VALUE_COLUMNS,
                                   .fill_row = fill_value_row,
                                   .parameters = {low, high},
                                   .place = place};
    const NodeId *columns = lower_table(lowering, &tabulation);
    const NodeId bits =
        node_resize(&lowering->builder, columns[COLUMN_VALUE], range_width(low, high), false);
    // A case that cannot occur may fall outside the bounds of a whole expression.
    const Expr *expr = expr_at(&lowering->model->exprs, id);
    const bool is_always_defined = expr->is_whole && !expr->may_be_undefined;
    return (Value){bits, is_always_defined ? NODE_FALSE : columns[COLUMN_UNDEFINED], low, high};
}

static void fill_threshold_row(const Tabulation *tabulation, const double *weights, uint64_t *row) {
    const uint32_t count = tabulation->root_count;
    const bool valid = weights_check(weights, count).verdict == WEIGHTS_VALID;
    memset(row, 0, count * sizeof *row);
    if (valid)
        weights_to_thresholds(weights, count, (uint32_t)tabulation->parameters[0], row);
    row[count - 1] = !valid;
}

const NodeId *lower_thresholds(Lowering *lowering, const ExprId *weights, uint32_t count,
                               uint32_t bits, const Place *place) {
    static const NodeId ALWAYS_RIGHT[] = {NODE_FALSE};
    if (count == 1 && weights[0] == EXPR_TRUE)
        return ALWAYS_RIGHT;
    const Tabulation tabulation = {.roots = weights,
                                   .root_count = count,
                                   .opened = NO_ID,
                                   .column_count = count,
                                   .fill_row = fill_threshold_row,
                                   .parameters = {bits},
                                   .place = place,
                                   .draw_bits = bits};
    return lower_table(lowering, &tabulation);
}

static void fill_rate_row(const Tabulation *tabulation, const double *rates, uint64_t *row) {
    const uint32_t count = tabulation->root_count;
    const bool valid = rates_check(rates, count).verdict == WEIGHTS_VALID;
    memset(row, 0, count * sizeof *row);
    if (valid)
        rates_to_thresholds(rates, count, (uint64_t)tabulation->parameters[0], tabulation->scale,
                            row);
    row[count] = !valid;
}

const NodeId *lower_rates(Lowering *lowering, const ExprId *rates, uint32_t count, uint64_t first,
                          const Place *place) {
    const Model *model = lowering->model;
    const Tabulation tabulation = {.roots = rates,
                                   .root_count = count,
                                   .opened = NO_ID,
                                   .column_count = count + 1,
                                   .fill_row = fill_rate_row,
                                   .parameters = {(int64_t)first},
                                   .scale = model->clocking.scale,
                                   .place = place,
                                   .draw_bits = model_draw_bits(model, model->clocking.draw)};
    return lower_table(lowering, &tabulation);
}
