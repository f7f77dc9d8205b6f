#include "boards/board.h"

#include "support/embedded.h"

#include <jansson.h>
#include <string.h>

static const char FOLDER[] = "boards/";
static const char SUFFIX[] = ".json";

typedef struct {
    Arena *arena;
    json_t *json;
    Board *board;
} Reading;

static const char *string_of(const Reading *reading, const json_t *value) {
    if (!json_is_string(value))
        arena_fail(reading->arena, ERROR_FAILED, "board '%s' is damaged", reading->board->name);
    return arena_printf(reading->arena, "%s", json_string_value(value));
}

static void read_board(void *context) {
    const Reading *reading = context;
    Arena *arena = reading->arena;
    Board *board = reading->board;
    json_t *arguments = NULL;
    json_t *pins = NULL;
    int cells = 0;
    int rams = 0;
    json_error_t problem;
    if (json_unpack_ex(reading->json, &problem, 0, "{s:o, s:i, s:i, s:F, s:o}", "nextpnr",
                       &arguments, "cells", &cells, "rams", &rams, "oscillator_mhz",
                       &board->oscillator_mhz, "pins", &pins) != 0)
        arena_fail(arena, ERROR_FAILED, "board '%s' is damaged: %s", board->name, problem.text);
    board->cells = (uint32_t)cells;
    board->rams = (uint32_t)rams;
    for (size_t i = 0; i < json_array_size(arguments); i++)
        LIST_PUSH(arena, board->nextpnr, string_of(reading, json_array_get(arguments, i)));
    for (void *at = json_object_iter(pins); at; at = json_object_iter_next(pins, at)) {
        const Pin pin = {arena_printf(arena, "%s", json_object_iter_key(at)),
                         string_of(reading, json_object_iter_value(at))};
        LIST_PUSH(arena, board->pins, pin);
    }
}

static const Board *parse_board(Arena *arena, const char *name, const char *text) {
    Board *board = NEW(arena, Board);
    board->name = name;
    Reading reading = {arena, json_loads(text, 0, NULL), board};
    const bool done = arena_try(arena, arena->error, read_board, &reading);
    json_decref(reading.json);
    if (!done)
        arena_escape(arena);
    return board;
}

const Board *board_find(Arena *arena, const char *name) {
    Text known = text_make(arena);
    for (const NamedText *file = EMBEDDED_FILES; file->name; file++) {
        if (strncmp(file->name, FOLDER, strlen(FOLDER)) != 0 || !has_suffix(file->name, SUFFIX))
            continue;
        const char *base = file->name + strlen(FOLDER);
        const char *stem = arena_copy(arena, base, strlen(base) - strlen(SUFFIX));
        if (strcmp(stem, name) == 0)
            return parse_board(arena, stem, file->contents);
        text_printf(&known, "%s%s", known.length > 0 ? ", " : "", stem);
    }
    arena_fail(arena, ERROR_USAGE, "there is no board '%s'; the boards are: %s", name, known.data);
}
