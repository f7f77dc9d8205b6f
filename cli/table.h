// Tables and numbers for people to read.
#ifndef TAICO_CLI_TABLE_H
#define TAICO_CLI_TABLE_H

#include "support/arena.h"

typedef struct {
    Arena *arena;
    uint32_t columns;
    StringList cells;
} TextTable;

// Adds a row of `columns` cells, which must last until the table is printed.
void table_add(TextTable *table, const char *const *row);

// For a table of two columns.
void table_add_pair(TextTable *table, const char *name, const char *value);
void table_add_count(TextTable *table, const char *name, uint64_t count);

// Lines the columns up by what the terminal shows, so names in any script fit.
void table_print(const TextTable *table);

// "1.25 G", "730 k", "12".
const char *format_amount(Arena *arena, double amount);

// "1 element", "8 elements".
const char *format_count(Arena *arena, uint64_t count, const char *noun);

const char *format_digest(Arena *arena, uint64_t digest);

// To the second significant digit of the uncertainty.
const char *format_estimate(Arena *arena, double value, double uncertainty);

#endif
