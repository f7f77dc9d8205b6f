// A plot of values with their intervals, as a figure in HTML.
#ifndef TAICO_CLI_PLOT_H
#define TAICO_CLI_PLOT_H

#include "support/text.h"

enum { MAX_CURVES = 8 }; // that have a colour of their own

typedef struct {
    double x;
    double y;
    double low;
    double high;
    const char *note; // shown under the pointer
} Mark;

typedef struct {
    const char *name; // for the legend, or NULL
    LIST(Mark) marks;
} Curve;

typedef struct {
    const char *title;
    const char *x_name;
    LIST(Curve) curves;
    bool has_band; // in place of bars
} Plot;

// Marks with no finite value are left out, and so is a plot with none.
void plot_write(Text *out, const Plot *plot);

// SVG text, of a class of the page's style.
void plot_add_label(Text *labels, const char *kind, double x, double y, const char *label);

#endif
