#include "cli/table.h"

#include "support/bits.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <utf8proc.h>

void table_add(TextTable *table, const char *const *row) {
    for (uint32_t column = 0; column < table->columns; column++)
        LIST_PUSH(table->arena, table->cells, row[column]);
}

void table_add_pair(TextTable *table, const char *name, const char *value) {
    LIST_PUSH(table->arena, table->cells, name);
    LIST_PUSH(table->arena, table->cells, value);
}

void table_add_count(TextTable *table, const char *name, uint64_t count) {
    table_add_pair(table, name, arena_printf(table->arena, "%" PRIu64, count));
}

static uint32_t display_width(const char *text) {
    uint32_t width = 0;
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        int32_t code = 0;
        const utf8proc_ssize_t length = utf8proc_iterate(at, -1, &code);
        width += length > 0 ? (uint32_t)utf8proc_charwidth(code) : 1;
        at += length > 0 ? length : 1;
    }
    return width;
}

void table_print(const TextTable *table) {
    enum { GAP = 3, WIDEST = 60 }; // a longer cell pushes its own row along, not every row
    uint32_t *widths = NEW_ARRAY(table->arena, uint32_t, table->columns);
    for (uint32_t i = 0; i < table->cells.count; i++) {
        uint32_t *width = &widths[i % table->columns];
        *width = max_u32(*width, min_u32(display_width(table->cells.items[i]), WIDEST));
    }
    for (uint32_t i = 0; i < table->cells.count; i++) {
        const char *cell = table->cells.items[i];
        const uint32_t width = widths[i % table->columns];
        if ((i + 1) % table->columns == 0)
            printf("%s\n", cell);
        else
            printf("%s%*s", cell, (int)(width - min_u32(display_width(cell), width) + GAP), "");
    }
}

const char *format_amount(Arena *arena, double amount) {
    static const char *const PREFIXES[] = {"", " k", " M", " G", " T", " P", " E"};
    size_t prefix = 0;
    for (; amount >= 999.5 && prefix + 1 < COUNT_OF(PREFIXES); prefix++)
        amount /= 1000;
    return arena_printf(arena, "%.3g%s", amount, PREFIXES[prefix]);
}

const char *format_count(Arena *arena, uint64_t count, const char *noun) {
    return arena_printf(arena, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

const char *format_digest(Arena *arena, uint64_t digest) {
    return arena_printf(arena, "%016" PRIx64, digest);
}

const char *format_estimate(Arena *arena, double value, double uncertainty) {
    if (value == 0 || uncertainty <= 0)
        return arena_printf(arena, "%.10g", value);
    const double last_place = floor(log10(uncertainty)) - 1;
    const double first_place = floor(log10(fabs(value)));
    if (first_place < -4 || first_place > 14)
        return arena_printf(arena, "%.*e", (int)fmin(fmax(first_place - last_place, 1), 15), value);
    return arena_printf(arena, "%.*f", (int)fmin(fmax(-last_place, 0), 16), value);
}
