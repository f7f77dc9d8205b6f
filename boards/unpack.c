#include "boards/unpack.h"

#include "boards/manifest.h"
#include "boards/tools.h"
#include "support/outside.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

static const char NETLIST[] = "netlist.v";

enum { MAX_BYTES = 1 << 30, MAX_MODEL_FILES = 32 };

const char *const CHIP_FORM_NAMES[FORM_SOURCES + 1] = {"bitstream", "netlist", "sources"};

ChipForm unpack_best_form(const Board *board) {
    return board->family->kind == FAMILY_ICE40 ? FORM_BITSTREAM : FORM_NETLIST;
}

static const char *chip_file(Arena *arena, const Build *build, uint32_t chip, const char *name) {
    return path_in(arena, build_chip_folder(arena, build, build->folder, chip), name);
}

static const char *read_sources(Arena *arena, const Build *build, uint32_t chip) {
    const StringList files = manifest_files(arena, build->folder);
    const char *own = chip_file(arena, build, chip, "taico_");
    Text text = text_make(arena);
    for (uint32_t i = 0; i < files.count; i++) {
        const char *path = path_in(arena, build->folder, files.items[i]);
        if (has_prefix(path, own) && has_suffix(path, ".v"))
            text_add(&text, file_read(arena, path, MAX_BYTES).data);
    }
    return text.data;
}

const char *unpack_fingerprint(Arena *arena, const Build *build, uint32_t chip, ChipForm form) {
    if (form != FORM_BITSTREAM)
        return unpack_chip(arena, build, chip, form, NULL, NULL);
    const Text bits = file_read(arena, build_bitstream(arena, build, chip), MAX_BYTES);
    const Text pins =
        file_read(arena, chip_file(arena, build, chip, build->board->family->pins_file), MAX_BYTES);
    return arena_printf(arena, "%s%" PRIx64, pins.data, XXH3_64bits(bits.data, bits.length));
}

static const char *package_of(Arena *arena, const Board *board) {
    for (uint32_t i = 0; i + 1 < board->nextpnr.count; i++) {
        if (strcmp(board->nextpnr.items[i], "--package") == 0)
            return board->nextpnr.items[i + 1];
    }
    arena_fail(arena, ERROR_FAILED,
               "board '%s' gives nextpnr no --package, which icebox_vlog needs", board->name);
}

// icebox_vlog declares the ports in the module's head and again in its body. Verilator allows that
// only in the old style, where the head has just their names.
static const char *restyle_ports(Arena *arena, const char *verilog) {
    static const char HEAD[] = "module taico_board (";
    const char *head = strstr(verilog, HEAD);
    const char *end = head ? strstr(head, ");") : NULL;
    if (!end)
        arena_fail(arena, ERROR_FAILED, "icebox_vlog wrote no module");
    char *ports = arena_copy(arena, head + strlen(HEAD), (size_t)(end - head) - strlen(HEAD));
    StringList names = {0};
    Text directions = text_make(arena);
    for (const char *port = strsep(&ports, ","); port; port = strsep(&ports, ",")) {
        const char *space = strrchr(port, ' ');
        LIST_PUSH(arena, names, space ? space + 1 : port);
        text_printf(&directions, "%s;", port);
    }
    return arena_printf(arena, "%s%s);\n%s%s", HEAD, text_join(arena, &names, ", "),
                        directions.data, end + strlen(");"));
}

static const char *unpack_bitstream(Arena *arena, const Build *build, uint32_t chip,
                                    const char *folder, const Monitor *monitor) {
    static const char *const UNPACK[] = {"chip.bin", "chip.asc", NULL};
    const char *const decode[] = {
        "-s", "-n",       "taico_board", "-d", package_of(arena, build->board),
        "-p", "chip.pcf", "chip.asc",    NULL};
    const Command unpacking = {ICEUNPACK, UNPACK, folder, "unpack.log",
                               .activity = "unpacking the bitstream"};
    const Command decoding = {ICEBOX_VLOG, decode, folder, "chip.txt",
                              .activity = "decoding the bitstream"};
    const char *pins = chip_file(arena, build, chip, build->board->family->pins_file);
    Error *error = arena->error;
    arena_require(arena, file_copy(build_bitstream(arena, build, chip),
                                   path_in(arena, folder, "chip.bin"), error) &&
                             file_copy(pins, path_in(arena, folder, "chip.pcf"), error) &&
                             command_run(&unpacking, monitor, error) &&
                             command_run(&decoding, monitor, error));
    return restyle_ports(arena,
                         file_read(arena, path_in(arena, folder, decoding.log), MAX_BYTES).data);
}

const char *unpack_chip(Arena *arena, const Build *build, uint32_t chip, ChipForm form,
                        const char *folder, const Monitor *monitor) {
    if (form == FORM_BITSTREAM)
        return unpack_bitstream(arena, build, chip, folder, monitor);
    if (form == FORM_SOURCES)
        return read_sources(arena, build, chip);
    return file_read(arena, chip_file(arena, build, chip, NETLIST), MAX_BYTES).data;
}

static void add_includes(Arena *arena, const char *text, FileSet *files) {
    static const char INCLUDE[] = "`include \"";
    for (text = strstr(text, INCLUDE); text; text = strstr(text, INCLUDE)) {
        text += strlen(INCLUDE);
        const NamedText file = {arena_copy(arena, text, strcspn(text, "\"")), NULL};
        LIST_PUSH(arena, *files, file);
    }
}

// Only Yosys knows where its files are, and in a YoWASP build they have no path outside it.
FileSet unpack_cell_models(Arena *arena, const Board *board, const char *folder,
                           const Monitor *monitor) {
    const Tool yosys = tools_find_yosys(arena, board->family, folder, monitor);
    FileSet files = {0};
    LIST_PUSH(arena, files, ((NamedText){"cells_sim.v", NULL}));
    for (uint32_t i = 0; i < files.count && i < MAX_MODEL_FILES; i++) {
        const char *copy = arena_printf(arena, "write_file copied.txt +/%s/%s", board->family->name,
                                        files.items[i].name);
        const char *const arguments[] = {"-p", copy, NULL};
        const Command command = {yosys, arguments, folder, "cells.log",
                                 .activity = "fetching the cells' models"};
        arena_require(arena, command_run(&command, monitor, arena->error));
        const char *text = file_read(arena, path_in(arena, folder, "copied.txt"), MAX_BYTES).data;
        files.items[i].contents = text;
        add_includes(arena, text, &files);
    }
    return files;
}
