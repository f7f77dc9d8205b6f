#include "cli/plot.h"

#include "cli/scale.h"
#include "support/embedded.h"
#include "support/markup.h"

#include <math.h>
#include <string.h>

// The frame, within the 440 by 270 of plot.html.in.
static const double RIGHT = 420;
static const double TOP = 10;
static const double BOTTOM = 222;
static const double LETTER = 6.6;

// Values that span such a factor get a logarithmic axis.
static const double WIDE_SPAN = 100;

typedef struct {
    Arena *arena;
    const Plot *plot;
    Scale x;
    Scale y;
    double left;
} Canvas;

typedef struct {
    double low;
    double high;
} Extent;

static void extend(Extent *extent, double value) {
    if (isfinite(value))
        *extent = (Extent){fmin(extent->low, value), fmax(extent->high, value)};
}

static bool is_wide(Extent extent) {
    return extent.low > 0 && extent.high >= WIDE_SPAN * extent.low;
}

// Evenly spaced values stay on a linear axis, however wide they span.
static bool is_even(const Curve *curve) {
    const Mark *marks = curve->marks.items;
    const uint32_t last = curve->marks.count - 1;
    return curve->marks.count > 2 &&
           fabs(marks[last].x - marks[last - 1].x) < 3 * fabs(marks[1].x - marks[0].x);
}

// False if there is nothing to show.
static bool choose_scales(Canvas *canvas) {
    Extent x = {INFINITY, -INFINITY};
    Extent y = x;
    Extent bars = x;
    Extent positive_bars = x;
    for (uint32_t i = 0; i < canvas->plot->curves.count; i++) {
        const Curve *curve = &canvas->plot->curves.items[i];
        for (uint32_t j = 0; j < curve->marks.count; j++) {
            const Mark *mark = &curve->marks.items[j];
            const double numbers[] = {mark->low, mark->y, mark->high};
            extend(&x, mark->x);
            extend(&y, mark->y);
            for (size_t k = 0; k < COUNT_OF(numbers); k++) {
                extend(&bars, numbers[k]);
                extend(&positive_bars, numbers[k] > 0 ? numbers[k] : NAN);
            }
        }
    }
    if (y.low > y.high)
        return false;
    bars = is_wide(y) ? positive_bars : bars;
    canvas->x = scale_for(x.low, x.high, is_wide(x) && !is_even(canvas->plot->curves.items));
    canvas->y = scale_for(bars.low, bars.high, is_wide(y));
    return true;
}

static double across(const Canvas *canvas, double x) {
    return canvas->left + (RIGHT - canvas->left) * scale_place(&canvas->x, x);
}

static double up(const Canvas *canvas, double y) {
    return BOTTOM - (BOTTOM - TOP) * scale_place(&canvas->y, y);
}

void plot_add_label(Text *labels, const char *kind, double x, double y, const char *label) {
    markup_add_text(
        labels, arena_printf(labels->arena, "text class=\"%s\" x=\"%.1f\" y=\"%.1f\"", kind, x, y),
        label);
}

static void draw_axes(Canvas *canvas, Text *grid, Text *labels) {
    double value = 0;
    const char *label = NULL;
    for (uint32_t i = 0; scale_tick(canvas->arena, &canvas->y, i, &value, &label); i++)
        canvas->left = fmax(canvas->left, LETTER * (double)(strlen(label) + 2));
    for (uint32_t i = 0; scale_tick(canvas->arena, &canvas->y, i, &value, &label); i++) {
        text_printf(grid, "M%.1f %.1fH%.1f", canvas->left, up(canvas, value), RIGHT);
        plot_add_label(labels, "y", canvas->left - LETTER, up(canvas, value) + LETTER / 2, label);
    }
    for (uint32_t i = 0; scale_tick(canvas->arena, &canvas->x, i, &value, &label); i++) {
        text_printf(grid, "M%.1f %.1fV%.1f", across(canvas, value), TOP, BOTTOM);
        plot_add_label(labels, "x", across(canvas, value), BOTTOM + 2.5 * LETTER, label);
    }
    plot_add_label(labels, "x name", (canvas->left + RIGHT) / 2, BOTTOM + 6 * LETTER,
                   canvas->plot->x_name);
}

static void trace_band(const Canvas *canvas, const Curve *curve, Text *path) {
    const uint32_t count = curve->marks.count;
    for (uint32_t i = 0; i < 2 * count; i++) {
        const Mark *mark = &curve->marks.items[i < count ? i : 2 * count - 1 - i];
        text_printf(path, "%c%.1f %.1f", i == 0 ? 'M' : 'L', across(canvas, mark->x),
                    up(canvas, i < count ? mark->low : mark->high));
    }
}

static void draw_curve(const Canvas *canvas, uint32_t index, Text *out) {
    Arena *arena = canvas->arena;
    const Curve *curve = &canvas->plot->curves.items[index];
    Text line = text_make(arena);
    Text errors = text_make(arena);
    Text dots = text_make(arena);
    for (uint32_t i = 0; i < curve->marks.count; i++) {
        const Mark *mark = &curve->marks.items[i];
        const double x = across(canvas, mark->x);
        if (!isfinite(mark->y))
            continue;
        text_printf(&line, "%c%.1f %.1f", line.length == 0 ? 'M' : 'L', x, up(canvas, mark->y));
        if (!canvas->plot->has_band)
            text_printf(&errors, "M%.1f %.1fh8m-4 0V%.1fm-4 0h8", x - 4, up(canvas, mark->low),
                        up(canvas, mark->high));
        Text note = text_make(arena);
        markup_add_text(&note, "title", mark->note);
        markup_add(
            &dots,
            arena_printf(arena, "circle r=\"2.4\" cx=\"%.1f\" cy=\"%.1f\"", x, up(canvas, mark->y)),
            note.data);
    }
    if (canvas->plot->has_band)
        trace_band(canvas, curve, &errors);
    const TemplateField fields[] = {{"colour", arena_printf(arena, "%u", index % MAX_CURVES)},
                                    {"kind", canvas->plot->has_band ? "band" : "bars"},
                                    {"errors", errors.data},
                                    {"line", line.data},
                                    {"dots", dots.data}};
    text_fill(out, embedded_text("cli/report/curve.svg.in"), fields, COUNT_OF(fields));
}

void plot_write(Text *out, const Plot *plot) {
    Arena *arena = out->arena;
    Canvas canvas = {arena, .plot = plot};
    Text grid = text_make(arena);
    Text labels = text_make(arena);
    Text curves = text_make(arena);
    Text legend = text_make(arena);
    if (!choose_scales(&canvas))
        return;
    draw_axes(&canvas, &grid, &labels);
    for (uint32_t i = 0; i < plot->curves.count; i++) {
        draw_curve(&canvas, i, &curves);
        if (plot->curves.items[i].name)
            markup_add_text(&legend, arena_printf(arena, "li class=\"colour%u\"", i % MAX_CURVES),
                            plot->curves.items[i].name);
    }
    const TemplateField fields[] = {{"title", markup_escape(arena, plot->title)},
                                    {"grid", grid.data},
                                    {"labels", labels.data},
                                    {"curves", curves.data},
                                    {"legend", legend.data}};
    text_fill(out, embedded_text("cli/report/plot.html.in"), fields, COUNT_OF(fields));
}
