#include "models/markov/check/squaring.h"

#include <math.h>
#include <string.h>

// In continuous time the first step is so short that no state leaves it with a chance above
// 2^-this.
enum { SHORTNESS = 40, MOST_STATES = 2000 };

// Some steps, as a map of the values. Each row has the chance of ending in each live state, then
// that of leaving them, and then what is got on the way or from there.
typedef struct {
    size_t count;
    double *rows;
} Leap;

static double *row_of(Leap leap, size_t state) {
    return leap.rows + state * (leap.count + 2);
}

static int halvings_of(const Squaring *squaring) {
    if (!squaring->chain->is_continuous)
        return (int)log2(fmax(squaring->time, 1));
    return (int)fmax(log2(squaring->time) + log2(squaring->fastest), 0) + SHORTNESS;
}

double squaring_operations(const Squaring *squaring) {
    const double count = squaring->live->count;
    return count > MOST_STATES ? INFINITY : count * count * count * halvings_of(squaring) / 2;
}

static void fill_row(const Squaring *squaring, const double *values, double length, Leap leap,
                     uint32_t index) {
    const Chain *chain = squaring->chain;
    const Graph *graph = chain->graph;
    const uint32_t state = squaring->live->items[index];
    double *row = row_of(leap, index);
    double moving = 0;
    row[leap.count + 1] = squaring->gains ? squaring->gains[state] * length : 0;
    for (uint32_t edge = graph->starts[state]; edge < graph->starts[state + 1]; edge++) {
        const uint32_t end = ids_find(squaring->live, graph->ends[edge]);
        const double chance = graph->rates[edge] * length;
        row[end == NO_ID ? leap.count : end] += chance;
        row[leap.count + 1] += end == NO_ID ? chance * values[graph->ends[edge]] : 0;
        moving += chance;
    }
    row[index] = chain->is_continuous ? 1 - moving : chain->loops[state];
}

// The chances of a row are made to sum to 1 again, or their rounding would double each time.
static void square(Leap leap, Leap twice) {
    const size_t count = leap.count;
    for (size_t state = 0; state < count; state++) {
        const double *first = row_of(leap, state);
        double *restrict row = memset(row_of(twice, state), 0, count * sizeof(double));
        row[count] = first[count];
        row[count + 1] = first[count + 1];
        for (size_t middle = 0; middle < count; middle++) {
            const double *restrict second = row_of(leap, middle);
            const double chance = first[middle];
            for (size_t end = 0; chance > 0 && end < count + 2; end++)
                row[end] += chance * second[end];
        }
        double total = 0;
        for (size_t end = 0; end <= count; end++)
            total += row[end];
        for (size_t end = 0; end <= count; end++)
            row[end] = row[end] > 0 ? fmax(row[end] / total, LEAST_ENTRY) : 0;
    }
}

static void apply(Leap leap, const IdList *live, double *spare, double *values) {
    for (size_t state = 0; state < leap.count; state++) {
        const double *row = row_of(leap, state);
        spare[state] = row[leap.count + 1];
        for (size_t end = 0; end < leap.count; end++) {
            const double value = values[live->items[end]];
            spare[state] += value > 0 ? row[end] * fmax(value, LEAST_ENTRY) : 0;
        }
    }
    for (size_t state = 0; state < leap.count; state++)
        values[live->items[state]] = spare[state];
}

void squaring_go_back(Arena *arena, const Squaring *squaring, double *values) {
    const size_t count = squaring->live->count;
    const bool is_continuous = squaring->chain->is_continuous;
    const int halvings = halvings_of(squaring);
    Leap leap = {count, NEW_ARRAY(arena, double, count *(count + 2))};
    Leap twice = {count, NEW_ARRAY(arena, double, count *(count + 2))};
    double *spare = NEW_ARRAY(arena, double, count);
    for (uint32_t i = 0; i < count; i++)
        fill_row(squaring, values, is_continuous ? ldexp(squaring->time, -halvings) : 1, leap, i);
    for (int done = 0; done <= halvings; done++) {
        workshop_report(squaring->chain->shop, "solving", (double)done / (halvings + 1));
        if (is_continuous ? done == halvings : ((uint64_t)squaring->time >> done & 1) != 0)
            apply(leap, squaring->live, spare, values);
        square(leap, twice);
        const Leap spent = leap;
        leap = twice;
        twice = spent;
    }
}
