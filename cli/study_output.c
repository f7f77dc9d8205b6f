// A study as a table, as JSON and as CSV.
#include "cli/study.h"

#include "cli/table.h"
#include "support/csv.h"

#include <math.h>
#include <stdio.h>

// The solver's bounds are often far closer than anyone needs to read.
static const double SOLVED_SPREAD = 1e-6;

static const char *format_solved(Arena *arena, double number) {
    return isinf(number) ? (number > 0 ? "infinite" : "-infinite")
                         : arena_printf(arena, "%.6g", number);
}

static const char *format_near(Arena *arena, const Estimate *estimate, double number) {
    const double half = (estimate->high - estimate->low) / 2;
    if (isinf(number) || estimate->doubt == DOUBT_RANGE)
        return format_solved(arena, number);
    if (isinf(half))
        return arena_printf(arena, "%.3g", number);
    const double size = fmin(fabs(estimate->value),
                             estimate->value < 1 ? fmax(1 - estimate->value, 1e-8) : INFINITY);
    const double least = estimate->method == METHOD_SOLVED && half > 0 ? SOLVED_SPREAD * size : 0;
    return format_estimate(arena, number, fmax(half, least));
}

const char *format_value(Arena *arena, const Estimate *estimate) {
    const char *value = format_near(arena, estimate, estimate->value);
    value = estimate->doubt == DOUBT_NEVER_HIT ? arena_printf(arena, "over %s", value) : value;
    if (estimate->truth == TRUTH_NONE)
        return value;
    const char *truth = TRUTH_NAMES[estimate->truth];
    return estimate->is_truth_alone ? truth : arena_printf(arena, "%s (%s)", truth, value);
}

const char *format_interval(Arena *arena, const Estimate *estimate) {
    if (estimate->low == estimate->high)
        return "exact";
    if (estimate->doubt == DOUBT_RANGE)
        return arena_printf(arena, "%s .. %s", format_solved(arena, estimate->low),
                            format_solved(arena, estimate->high));
    if (estimate->method == METHOD_SOLVED && isfinite(estimate->high))
        return arena_printf(
            arena, "+- %.1e",
            fmax(estimate->high - estimate->value, estimate->value - estimate->low));
    return arena_printf(arena, "%s .. %s", format_near(arena, estimate, estimate->low),
                        format_near(arena, estimate, estimate->high));
}

static bool has_splitting(const Study *study) {
    for (const Point *point = study->points.items;
         point < study->points.items + study->points.count; point++) {
        for (uint32_t i = 0; i < point->findings.count; i++) {
            if (point->findings.items[i].estimate.method == METHOD_SPLITTING)
                return true;
        }
    }
    return false;
}

static void add_rows(const Study *study, uint32_t index, TextTable *table, const char **row) {
    const Point *point = &study->points.items[index];
    const uint32_t axes = study->sweep.axes.count;
    Arena *arena = table->arena;
    for (uint32_t axis = 0; axis < axes; axis++)
        row[axis] = text_of_number(arena, sweep_value(&study->sweep, index, axis));
    row[axes] = "(no answer)";
    row[axes + 1] = row[axes + 2] = row[axes + 3] = "-";
    if (point->error)
        table_add(table, row);
    for (uint32_t i = 0; i < point->findings.count; i++) {
        const Finding *finding = &point->findings.items[i];
        row[axes] = finding->name;
        row[axes + 1] = format_value(arena, &finding->estimate);
        row[axes + 2] = format_interval(arena, &finding->estimate);
        row[axes + 3] = METHOD_NAMES[finding->estimate.method];
        table_add(table, row);
    }
}

const char *study_summary(const Study *study) {
    Arena *arena = &study->session->arena;
    if (study->sweep.axes.count == 0)
        return study->points.items[0].summary.data;
    double seconds = 0;
    for (uint32_t i = 0; i < study->points.count; i++)
        seconds += study->points.items[i].seconds;
    const char *of_all = study->points.count < study->sweep.point_count
                             ? arena_printf(arena, " of %u", study->sweep.point_count)
                             : "";
    return arena_printf(
        arena, "%s%s in %.3g s%s.\n", format_count(arena, study->points.count, "point"), of_all,
        seconds, study->is_solved ? ", solved numerically" : ", each simulated with the same seed");
}

void study_print(const Study *study) {
    const char *const headings[] = {"measure", "value", study_interval_name(study), "method"};
    Arena *arena = &study->session->arena;
    const uint32_t axes = study->sweep.axes.count;
    TextTable table = {.arena = arena, .columns = axes + (has_splitting(study) ? 4 : 3)};
    const char **row = NEW_ARRAY(arena, const char *, axes + COUNT_OF(headings));
    for (uint32_t i = 0; i < table.columns; i++)
        row[i] = i < axes ? study->sweep.axes.items[i].name : headings[i - axes];
    table_add(&table, row);
    for (uint32_t i = 0; i < study->points.count; i++)
        add_rows(study, i, &table, row);
    table_print(&table);
    printf("\n%s", study_summary(study));
}

static json_t *estimate_json(const Estimate *estimate) {
    json_t *count = estimate->has_count ? json_integer(estimate->count) : NULL;
    json_t *trials = estimate->trials > 0 ? json_integer((json_int_t)estimate->trials) : NULL;
    json_t *cut = estimate->cut > 0 ? json_integer(estimate->cut) : NULL;
    return json_pack("{s:s*, s:o, s:o, s:o, s:o*, s:o*, s:o*, s:s, s:s*}",            //
                     "answer", estimate->truth ? TRUTH_NAMES[estimate->truth] : NULL, //
                     "value",
                     json_number(estimate->value),             //
                     "low", json_number(estimate->low),        //
                     "high", json_number(estimate->high),      //
                     "count", count,                           //
                     "trials", trials,                         //
                     "cut", cut,                               //
                     "method", METHOD_NAMES[estimate->method], //
                     "doubt", estimate->doubt ? DOUBT_NAMES[estimate->doubt] : NULL);
}

static void put(Arena *arena, json_t *object, const char *key, json_t *value) {
    arena_require(arena, json_object_set_new(object, key, value) == 0 ||
                             error_out_of_memory(arena->error));
}

static json_t *add_object(Arena *arena, json_t *parent, const char *key) {
    put(arena, parent, key, json_object());
    return json_object_get(parent, key);
}

// The arena owns it.
static json_t *point_json(const Study *study, uint32_t index) {
    Arena *arena = &study->session->arena;
    const Point *point = &study->points.items[index];
    json_t *object = json_own(arena, json_object());
    json_t *parameters =
        study->sweep.axes.count > 0 ? add_object(arena, object, "parameters") : NULL;
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        put(arena, parameters, study->sweep.axes.items[axis].name,
            json_real(sweep_value(&study->sweep, index, axis)));
    json_t *measures = add_object(arena, object, "measures");
    for (uint32_t i = 0; i < point->findings.count; i++)
        put(arena, measures, point->findings.items[i].name,
            estimate_json(&point->findings.items[i].estimate));
    if (point->error)
        put(arena, object, "error", json_text(point->error));
    json_object_update(object, point->facts);
    return object;
}

json_t *study_json(const Study *study) {
    Arena *arena = &study->session->arena;
    if (study->sweep.axes.count == 0)
        return json_incref(point_json(study, 0));
    json_t *names = json_own(arena, json_array());
    json_t *points = json_own(arena, json_array());
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        json_array_append_new(names, json_text(study->sweep.axes.items[axis].name));
    for (uint32_t i = 0; i < study->points.count; i++)
        json_array_append(points, point_json(study, i));
    return json_pack("{s:O, s:O}", "sweep", names, "points", points);
}

static void add_csv_row(const Study *study, uint32_t point, const Finding *finding, Text *text) {
    const Estimate *estimate = &finding->estimate;
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        csv_add_number(text, sweep_value(&study->sweep, point, axis));
    csv_add(text, finding->name);
    csv_add_number(text, estimate->value);
    csv_add_number(text, estimate->low);
    csv_add_number(text, estimate->high);
    csv_add(text, METHOD_NAMES[estimate->method]);
    csv_add(text, DOUBT_NAMES[estimate->doubt]);
    if (model_has_commands(study->model))
        csv_add(text, TRUTH_NAMES[estimate->truth]);
    text_add(text, "\n");
}

Text study_csv(const Study *study) {
    static const char *const HEADINGS[] = {"measure", "value", "low", "high", "method", "doubt"};
    Text text = text_make(&study->session->arena);
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        csv_add(&text, study->sweep.axes.items[axis].name);
    for (size_t i = 0; i < COUNT_OF(HEADINGS); i++)
        csv_add(&text, HEADINGS[i]);
    if (model_has_commands(study->model))
        csv_add(&text, "answer");
    text_add(&text, "\n");
    for (uint32_t index = 0; index < study->points.count; index++) {
        const Point *point = &study->points.items[index];
        for (uint32_t i = 0; i < point->findings.count; i++)
            add_csv_row(study, index, &point->findings.items[i], &text);
    }
    return text;
}
