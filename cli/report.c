#include "cli/report.h"

#include "cli/page.h"
#include "cli/picture.h"
#include "support/embedded.h"
#include "support/markup.h"

#include <string.h>

enum { MOST_ROWS = 5000, MOST_SOURCE_BYTES = 200000 };

static void add_row(const Study *study, uint32_t point, const Finding *finding, Text *rows) {
    Arena *arena = rows->arena;
    Text cells = text_make(arena);
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        markup_add_text(&cells, "td",
                        text_of_number(arena, sweep_value(&study->sweep, point, axis)));
    if (finding) {
        markup_add_text(&cells, "td", finding->name);
        markup_add_text(&cells, "td", format_value(arena, &finding->estimate));
        markup_add_text(&cells, "td", format_interval(arena, &finding->estimate));
        markup_add_text(&cells, "td", METHOD_NAMES[finding->estimate.method]);
        markup_add_text(&cells, "td class=\"doubt\"", DOUBT_NAMES[finding->estimate.doubt]);
    } else {
        markup_add_text(&cells, "td class=\"doubt\" colspan=\"5\"", "no answer");
    }
    markup_add(rows, "tr", cells.data);
}

static const char *rows_of(const Study *study) {
    const char *const headings[] = {"measure", "value", study_interval_name(study), "method", ""};
    Text rows = text_make(&study->session->arena);
    Text cells = text_make(rows.arena);
    for (uint32_t axis = 0; axis < study->sweep.axes.count; axis++)
        markup_add_text(&cells, "th", study->sweep.axes.items[axis].name);
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        markup_add_text(&cells, "th", headings[i]);
    markup_add(&rows, "tr", cells.data);
    uint32_t count = 0;
    for (uint32_t index = 0; index < study->points.count; index++) {
        const Point *point = &study->points.items[index];
        if (point->error)
            add_row(study, index, NULL, &rows);
        for (uint32_t i = 0; i < point->findings.count && count++ < MOST_ROWS; i++)
            add_row(study, index, &point->findings.items[i], &rows);
    }
    if (count > MOST_ROWS)
        markup_add_text(&rows, "caption", "Only the first rows are shown; --csv writes them all.");
    return rows.data;
}

typedef struct {
    const Study *study;
    const char *svg;
} Drawing;

static void draw(void *context) {
    Drawing *drawing = context;
    drawing->svg =
        strstr(picture_render(drawing->study->session, drawing->study->model, "svg").data, "<svg");
}

// The answers matter more than the picture, so the page is written without it if need be.
static const char *picture_of(const Study *study) {
    Session *session = study->session;
    Drawing drawing = {study, NULL};
    Error error = {.message = "Graphviz wrote none"};
    if (arena_try(&session->arena, &error, draw, &drawing) && drawing.svg)
        return drawing.svg;
    monitor_warn(&session->monitor, "the report has no picture: %s", error.message);
    return "";
}

static const char *sources_of(Arena *arena, const Model *model) {
    Text sources = text_make(arena);
    for (uint32_t i = 0; i < model->files.count; i++) {
        const Source *file = &model->files.items[i];
        Text parts = text_make(arena);
        markup_add_text(&parts, "summary", file->name);
        markup_add_text(&parts, "pre",
                        file->length <= MOST_SOURCE_BYTES ? file->text
                                                          : "This file is too long to show.");
        markup_add(&sources, "details", parts.data);
    }
    return sources.data;
}

static const char *title_of(Arena *arena, const Model *model) {
    StringList names = {0};
    for (uint32_t i = 0; i < model->files.count; i++) {
        const char *slash = strrchr(model->files.items[i].name, '/');
        LIST_PUSH(arena, names, slash ? slash + 1 : model->files.items[i].name);
    }
    return text_join(arena, &names, ", ");
}

const char *report_page(const Study *study) {
    Arena *arena = &study->session->arena;
    const char *picture = picture_of(study);
    const TemplateField fields[] = {
        {"rows", rows_of(study)},
        {"trust", study->is_solved
                      ? "The bounds are the numerical error of the solution."
                      : "About 19 intervals in 20 hold the true value, where there is no warning."},
        {"sweep", report_sweep(study)},
        {"convergence", report_convergence(study)},
        {"picture", picture},
        {"sources", sources_of(arena, study->model)},
    };
    const Page page = {study->command->name, title_of(arena, study->model), study_summary(study),
                       embedded_fill(arena, "cli/report/study.html.in", fields, COUNT_OF(fields))};
    return page_text(study->session, &page);
}
