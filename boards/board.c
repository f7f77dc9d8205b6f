#include "boards/board.h"

#include "boards/clock.h"
#include "boards/serial.h"
#include "support/embedded.h"
#include "support/near.h"

#include <math.h>
#include <string.h>

static const char FOLDER[] = "boards/";
static const char SUFFIX[] = ".json";
static const double BAUD_TOLERANCE = 0.02;

enum { LEAST_CLOCKS_PER_BIT = 8, MOST_MHZ = 10000 };

typedef struct {
    Arena *arena;
    Board *board;
    json_error_t problem;
} Reader;

static void require(const Reader *reader, bool holds, const char *complaint) {
    if (!holds)
        arena_fail(reader->arena, ERROR_FAILED, "board '%s': %s", reader->board->name, complaint);
}

// These go into the tools' scripts, where another character could be taken for syntax.
static void check_word(const Reader *reader, const char *word) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-=/.";
    require(
        reader, word[0] && !word[strspn(word, PLAIN)],
        arena_printf(reader->arena, "'%s' must be one word, of letters, digits and _-=/.", word));
}

static StringList read_words(const Reader *reader, const json_t *array, const char *key) {
    StringList words = {0};
    require(reader, json_to_texts(reader->arena, array, &words),
            arena_printf(reader->arena, "'%s' must be a list of strings", key));
    for (uint32_t i = 0; i < words.count; i++)
        check_word(reader, words.items[i]);
    return words;
}

static void check_unpacked(const Reader *reader, int status, const char *where) {
    require(reader, status == 0,
            arena_printf(reader->arena, "%s%s", where, status == 0 ? "" : reader->problem.text));
}

// Jansson's complaint about a wrong type does not name the key, so they are read one by one.
static void read_key(Reader *reader, json_t *object, const char *key, const char *format,
                     void *value) {
    check_unpacked(reader, json_unpack_ex(object, &reader->problem, 0, format, key, value),
                   arena_printf(reader->arena, "'%s': ", key));
}

static void refuse_unknown_keys(const Reader *reader, json_t *object, const char *const *known,
                                size_t count) {
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        Near near = near_start(json_object_iter_key(at));
        bool is_known = false;
        for (size_t i = 0; i < count; i++) {
            is_known |= strcmp(known[i], near.wanted) == 0;
            near_offer(&near, known[i]);
        }
        require(
            reader, is_known,
            arena_printf(reader->arena, "there is no key '%s'%s", near.wanted, near_hint(&near)));
    }
}

static const char *const PIN_KEYS[PIN_COUNT] = {"oscillator", "rx",   "tx",   "led",     "out_0",
                                                "out_1",      "in_0", "in_1", "high_pin"};

static void check_pin(Reader *reader, Pin pin) {
    const char **pins = reader->board->pins;
    check_word(reader, pins[pin]);
    for (Pin other = 0; other < pin; other++) {
        require(reader, !pins[other] || strcmp(pins[other], pins[pin]) != 0,
                arena_printf(reader->arena, "'%s' and '%s' have the same pin", PIN_KEYS[other],
                             PIN_KEYS[pin]));
    }
}

static void read_pins(Reader *reader, const char *group, Pin first, Pin end) {
    json_t *object = NULL;
    read_key(reader, reader->board->json, group, "{s:o}", &object);
    refuse_unknown_keys(reader, object, PIN_KEYS + first, end - first);
    for (Pin pin = first; pin < end; pin++) {
        read_key(reader, object, PIN_KEYS[pin], "{s:s}", &reader->board->pins[pin]);
        check_pin(reader, pin);
    }
}

static void read_pll(Reader *reader) {
    static const char *const KEYS[] = {"detector_mhz", "vco_mhz", "output_mhz", "takes_the_pad"};
    PllLimits *pll = &reader->board->pll;
    Band *const bands[] = {&pll->detector, &pll->vco, &pll->output};
    json_t *object = NULL;
    int takes_the_pad = 0;
    read_key(reader, reader->board->json, "pll", "{s:o}", &object);
    refuse_unknown_keys(reader, object, KEYS, COUNT_OF(KEYS));
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        const int status =
            json_unpack(object, "{s:[FF!]}", KEYS[i], &bands[i]->low, &bands[i]->high);
        require(reader, status == 0 && bands[i]->low > 0 && bands[i]->low <= bands[i]->high,
                arena_printf(reader->arena, "'%s' must be [lowest, highest]", KEYS[i]));
    }
    read_key(reader, object, "takes_the_pad", "{s?b}", &takes_the_pad);
    pll->takes_the_pad = takes_the_pad;
    require(reader, clock_at_most(reader->board, MOST_MHZ).mhz > 0,
            "no setting of the PLL is within its limits");
}

static uint32_t read_count(Reader *reader, const char *key, json_int_t least) {
    json_int_t count = 0;
    read_key(reader, reader->board->json, key, "{s:I}", &count);
    require(reader, count >= least && count <= INT32_MAX,
            arena_printf(reader->arena, "'%s' is out of range", key));
    return (uint32_t)count;
}

static void read_family(Reader *reader) {
    const char *name = NULL;
    read_key(reader, reader->board->json, "family", "{s:s}", &name);
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        if (strcmp(FAMILIES[i].name, name) == 0)
            reader->board->family = &FAMILIES[i];
    }
    require(reader, reader->board->family != NULL, "'family' must be ice40, ecp5 or gowin");
}

static void read_rates(Reader *reader) {
    Board *board = reader->board;
    read_key(reader, board->json, "oscillator_mhz", "{s:F}", &board->oscillator_mhz);
    require(reader, board->oscillator_mhz > 0 && board->oscillator_mhz <= MOST_MHZ,
            "'oscillator_mhz' is out of range");
    board->baud = read_count(reader, "baud", 1);
    require(reader, serial_has_baud(board->baud),
            "'baud' must be a usual rate from 9600 to 3000000, such as 115200 or 1000000");
    const double made = board->oscillator_mhz * 1e6 / board_clocks_per_bit(board);
    require(
        reader,
        board_clocks_per_bit(board) >= LEAST_CLOCKS_PER_BIT &&
            fabs(made / board->baud - 1) <= BAUD_TOLERANCE,
        "'baud' must be within 2% of the oscillator's rate divided by a whole number of 8 or more");
}

uint32_t board_clocks_per_bit(const Board *board) {
    return (uint32_t)lround(board->oscillator_mhz * 1e6 / board->baud);
}

const Board *board_from_json(Arena *arena, const char *name, json_t *json) {
    static const char *const KEYS[] = {
        "title",      "family", "yosys",    "nextpnr",        "pack",         "loader",
        "old_loader", "cells",  "rams",     "oscillator_mhz", "baud",         "pll",
        "pins",       "ring",   "high_pin", "standard",       "led_standard", "led_is_low"};
    Board *board = NEW(arena, Board);
    *board = (Board){.name = name, .title = "", .standard = "LVCMOS33", .json = json};
    Reader reader = {.arena = arena, .board = board};
    int led_is_low = 0;
    require(&reader, json_is_object(json), "the file must hold one JSON object");
    refuse_unknown_keys(&reader, json, KEYS, COUNT_OF(KEYS));
    read_key(&reader, json, "title", "{s?s}", &board->title);
    read_family(&reader);
    board->yosys = read_words(&reader, json_object_get(json, "yosys"), "yosys");
    board->nextpnr = read_words(&reader, json_object_get(json, "nextpnr"), "nextpnr");
    board->pack = read_words(&reader, json_object_get(json, "pack"), "pack");
    require(&reader, board->nextpnr.count > 0, "'nextpnr' must name the device");
    read_key(&reader, json, "loader", "{s:s}", &board->loader);
    check_word(&reader, board->loader);
    read_key(&reader, json, "old_loader", "{s?s}", &board->old_loader);
    board->cells = read_count(&reader, "cells", 1);
    board->rams = read_count(&reader, "rams", 0);
    read_rates(&reader);
    read_pll(&reader);
    read_pins(&reader, "pins", PIN_OSCILLATOR, PIN_RING_OUT_0);
    if (json_object_get(json, "ring"))
        read_pins(&reader, "ring", PIN_RING_OUT_0, PIN_HIGH);
    read_key(&reader, json, PIN_KEYS[PIN_HIGH], "{s?s}", &board->pins[PIN_HIGH]);
    if (board->pins[PIN_HIGH])
        check_pin(&reader, PIN_HIGH);
    read_key(&reader, json, "standard", "{s?s}", &board->standard);
    board->led_standard = board->standard;
    read_key(&reader, json, "led_standard", "{s?s}", &board->led_standard);
    check_word(&reader, board->standard);
    check_word(&reader, board->led_standard);
    read_key(&reader, json, "led_is_low", "{s?b}", &led_is_low);
    board->led_is_low = led_is_low;
    return board;
}

StringList board_names(Arena *arena) {
    StringList names = {0};
    for (const NamedText *file = EMBEDDED_FILES; file->name; file++) {
        if (!has_prefix(file->name, FOLDER) || !has_suffix(file->name, SUFFIX))
            continue;
        const char *base = file->name + strlen(FOLDER);
        LIST_PUSH(arena, names, arena_copy(arena, base, strlen(base) - strlen(SUFFIX)));
    }
    return names;
}

const Board *board_find(Arena *arena, const char *name) {
    if (has_suffix(name, SUFFIX) || strchr(name, '/'))
        return board_from_json(arena, name, json_read(arena, name));
    const char *path = arena_printf(arena, "%s%s%s", FOLDER, name, SUFFIX);
    if (!embedded_exists(path)) {
        const StringList names = board_names(arena);
        arena_fail(arena, ERROR_USAGE, "there is no board '%s'; give a .json file, or one of: %s",
                   name, text_join(arena, &names, ", "));
    }
    json_error_t problem;
    json_t *json = json_loads(embedded_text(path), JSON_REJECT_DUPLICATES, &problem);
    if (!json)
        arena_fail(arena, ERROR_FAILED, "%s:%d: %s", path, problem.line, problem.text);
    return board_from_json(arena, name, json_own(arena, json));
}
