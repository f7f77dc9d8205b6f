#include "cli/heat_map.h"

#include "cli/plot.h"
#include "cli/scale.h"
#include "models/nsim/heat.h"
#include "models/nsim/quantity.h"
#include "support/embedded.h"
#include "support/markup.h"

enum {
    LEFT = 110,
    WIDTH = 720,
    TOP = 8,
    TALLEST = 256,
    TALLEST_ROW = 18,
    LOWEST = 72,
    BELOW = 24,
    KEY_LEFT = LEFT + WIDTH + 14,
    KEY_WIDTH = 12,
    SHADES = 24,
    LABEL_HEIGHT = 15,
};

typedef struct {
    Arena *arena;
    const Heat *heat;
    const HeatMap *map;
    uint32_t rows; // that have members
    double span;   // of the time axis
    double row_height;
    double full; // the share that gets the darkest shade
    Text cells;
    Text labels;
} Figure;

// From pale yellow through orange to dark red, so that it gets darker all the way.
static const char *colour_of(Arena *arena, int shade) {
    static const double STOPS[][3] = {{255, 247, 204}, {250, 176, 64}, {214, 64, 38}, {92, 8, 36}};
    const double place = 2.999 * shade / SHADES;
    const double *from = STOPS[(int)place];
    const double *to = STOPS[(int)place + 1];
    unsigned colour = 0;
    for (int i = 0; i < 3; i++)
        colour = colour << 8 | (unsigned)(from[i] + (to[i] - from[i]) * fmod(place, 1));
    return arena_printf(arena, "#%06x", colour);
}

static void add_box(Figure *figure, const double box[4], const char *look, const char *note) {
    Text title = text_make(figure->arena);
    if (note)
        markup_add_text(&title, "title", note);
    markup_add(&figure->cells,
               arena_printf(figure->arena,
                            "rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" %s", box[0],
                            box[1], box[2], box[3], look),
               title.data);
}

static void add_shade(Figure *figure, const double box[4], int shade, const char *note) {
    add_box(figure, box,
            arena_printf(figure->arena, "fill=\"%s\"", colour_of(figure->arena, shade)), note);
}

static const char *row_name(const Figure *figure, uint32_t index) {
    const Heat *heat = figure->heat;
    const uint32_t first = index * heat->routers_in_row;
    const uint32_t count = figure->map->rows[index].members;
    if (figure->map == &heat->directions)
        return arena_printf(figure->arena, "%s",
                            topology_direction_label(heat->topology, index).text);
    if (count == 1)
        return arena_printf(figure->arena, "%s", topology_router_label(heat->topology, first).text);
    return arena_printf(figure->arena, "%u to %u", first, first + count - 1);
}

static int shade_at(const Figure *figure, const HeatRow *row, uint32_t column) {
    return (int)fmin(ceil(SHADES * heat_at(figure->heat, row, column) / figure->full - 1e-9),
                     SHADES);
}

// Neighbours of one shade become one box.
static void add_row(Figure *figure, uint32_t index, double y) {
    const HeatRow *row = &figure->map->rows[index];
    const double width = WIDTH * (double)figure->heat->column_time / figure->span;
    for (uint32_t first = 0, end = 0; first < figure->heat->columns; first = end) {
        const int shade = shade_at(figure, row, first);
        double sum = 0;
        for (end = first; end < figure->heat->columns && shade_at(figure, row, end) == shade; end++)
            sum += heat_at(figure->heat, row, end);
        if (shade > 0)
            add_shade(
                figure,
                (double[]){LEFT + first * width, y, (end - first) * width, figure->row_height},
                shade,
                arena_printf(figure->arena, "%s: %.3g%%", row_name(figure, index),
                             100 * sum / (end - first)));
    }
}

static void add_rows(Figure *figure) {
    const uint32_t label_every = (uint32_t)1
                                 << bits_for((uint64_t)(LABEL_HEIGHT / figure->row_height));
    for (uint32_t index = 0, shown = 0; index < figure->map->count; index++) {
        if (figure->map->rows[index].members == 0)
            continue;
        const double y = TOP + shown * figure->row_height;
        add_row(figure, index, y);
        if (figure->row_height >= LABEL_HEIGHT || shown % label_every == 0)
            plot_add_label(&figure->labels, "y", LEFT - 6, y + figure->row_height / 2 + 4,
                           row_name(figure, index));
        shown++;
    }
}

static void add_axes(Figure *figure, double height) {
    Arena *arena = figure->arena;
    const Scale scale = scale_for(0, figure->span, false);
    const char *ignored = NULL;
    double time = 0;
    for (uint32_t i = 0; scale_tick(arena, &scale, i, &time, &ignored) && time <= figure->span;
         i++) {
        if (time >= 0)
            plot_add_label(&figure->labels, "x", LEFT + WIDTH * time / figure->span,
                           TOP + height + 16, quantity_text(arena, UNIT_TIME, time, 4));
    }
    add_box(figure, (double[]){LEFT, TOP, WIDTH, height}, "class=\"frame\"", NULL);
    for (int shade = 1; shade <= SHADES; shade++)
        add_shade(figure,
                  (double[]){KEY_LEFT, TOP + height * (SHADES - shade) / SHADES, KEY_WIDTH,
                             height / SHADES},
                  shade, NULL);
    plot_add_label(&figure->labels, "key", KEY_LEFT + KEY_WIDTH + 4, TOP + 8,
                   arena_printf(arena, "%g%%", 100 * figure->full));
    plot_add_label(&figure->labels, "key", KEY_LEFT + KEY_WIDTH + 4, TOP + height, "0");
}

// A round share that none passes.
static double full_share(const Heat *heat, const HeatMap *map) {
    static const double ROUND[] = {0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1};
    size_t index = 0;
    for (const HeatRow *row = map->rows; row < map->rows + map->count; row++) {
        for (uint32_t column = 0; row->members > 0 && column < heat->columns; column++) {
            while (ROUND[index] < fmin(heat_at(heat, row, column), 1))
                index++;
        }
    }
    return ROUND[index];
}

static const char *figure_of(Figure figure, const HeatMap *map, const char *title) {
    figure.map = map;
    for (uint32_t i = 0; i < map->count; i++)
        figure.rows += map->rows[i].members > 0;
    const double height = fmax(fmin(TALLEST, TALLEST_ROW * figure.rows), LOWEST);
    figure.row_height = height / figure.rows;
    figure.full = full_share(figure.heat, map);
    figure.cells = text_make(figure.arena);
    figure.labels = text_make(figure.arena);
    add_rows(&figure);
    add_axes(&figure, height);
    const TemplateField fields[] = {{"title", title},
                                    {"height", text_of_number(figure.arena, TOP + height + BELOW)},
                                    {"cells", figure.cells.data},
                                    {"labels", figure.labels.data}};
    return embedded_fill(figure.arena, "cli/report/heat.html.in", fields, COUNT_OF(fields));
}

const char *heat_maps(Arena *arena, const Heat *heat, Picoseconds end) {
    const Picoseconds sampled = max_u32(heat->columns, 1) * heat->column_time;
    const Figure figure = {arena, heat, .span = (double)max_u64(sampled, end)};
    return arena_printf(arena, "%s%s%s",
                        figure_of(figure, &heat->directions, "Link use, by direction"),
                        figure_of(figure, &heat->links, "Link use, by router"),
                        figure_of(figure, &heat->buffers, "Buffer occupancy, by router"));
}
