#include "cosim/virtual_boards.h"

#include "cosim/chip_text.h"
#include "cosim/verilator.h"
#include "support/embedded.h"

#include <stdlib.h>
#include <string.h>

static const char FOLDER[] = "cosim/virtual/";

// Warnings would be of the tools' netlists, which nobody can mend. The stand-ins for PLLs and block
// RAM come first, so that they replace Yosys's empty models.
static const char *const ARGUMENTS[] = {"--cc",
                                        "--exe",
                                        "--build",
                                        "-j",
                                        "0",
                                        "--no-timing",
                                        "-Wno-fatal",
                                        "-Wno-lint",
                                        "-Wno-MODDUP",
                                        "-Wno-TIMESCALEMOD",
                                        "-Wno-BLKANDNBLK",
                                        "-Wno-UNOPTFLAT",
                                        "-DNO_ICE40_DEFAULT_ASSIGNMENTS",
                                        "--top-module",
                                        "taico_virtual",
                                        "--Mdir",
                                        "objects",
                                        "-o",
                                        "../boards",
                                        "-MAKEFLAGS",
                                        "OPT_FAST=-O1 OPT_GLOBAL=-O0",
                                        "-f",
                                        "sources.txt",
                                        NULL};

typedef struct {
    Arena *arena;
    const VirtualPlan *plan;
    const Monitor *monitor;
    const char *folder;
} Building;

static const char *write_top(Arena *arena, uint32_t count) {
    Text sockets = text_make(arena);
    for (uint32_t i = 0; i < count; i++) {
        const TemplateField chip = {"chip", arena_printf(arena, "%u", i)};
        const char *ring = embedded_fill(arena, "cosim/virtual/ring_pins.v.in", &chip, 1);
        const TemplateField fields[] = {chip, {"ring", count > 1 ? ring : ""}};
        text_fill(&sockets, embedded_text("cosim/virtual/socket.v.in"), fields, COUNT_OF(fields));
    }
    const TemplateField fields[] = {{"count", arena_printf(arena, "%u", count)},
                                    {"sockets", sockets.data}};
    return embedded_fill(arena, "cosim/virtual/top.v.in", fields, COUNT_OF(fields));
}

static FileSet own_files(Arena *arena, uint32_t count) {
    FileSet files = {0};
    for (const NamedText *file = EMBEDDED_FILES; file->name; file++) {
        if (has_prefix(file->name, FOLDER) && !has_suffix(file->name, ".in"))
            embedded_add(arena, &files, file->name);
    }
    LIST_PUSH(arena, files, ((NamedText){"taico_virtual.v", write_top(arena, count)}));
    return files;
}

static void build_in_folder(void *context) {
    const Building *building = context;
    Arena *arena = building->arena;
    const VirtualPlan *plan = building->plan;
    const ChipVerilog verilog = plan->unpack(arena, building->folder, plan->context);
    FileSet files = own_files(arena, plan->count);
    for (uint32_t i = 0; i < verilog.cells.count; i++)
        LIST_PUSH(arena, files, verilog.cells.items[i]);
    for (uint32_t i = 0; i < plan->count; i++) {
        const NamedText chip = {arena_printf(arena, "chip%u.v", i),
                                chip_text_adapt(arena, verilog.modules[i], i)};
        LIST_PUSH(arena, files, chip);
    }
    add_source_list(arena, &files);
    const Command command = {VERILATOR, ARGUMENTS, building->folder, "build.log",
                             .activity = "building the virtual board"};
    arena_require(arena, file_set_write(&files, building->folder, arena->error) &&
                             command_run(&command, building->monitor, arena->error));
}

static bool build(void *context, const char *folder, Error *error) {
    Building *building = context;
    building->folder = folder;
    return arena_try(building->arena, error, build_in_folder, building);
}

static void release_program(void *program) {
    cache_release(program);
}

static void fetch_program(Arena *arena, const VirtualPlan *plan, const Monitor *monitor,
                          Cached *program) {
    Building building = {arena, plan, monitor, NULL};
    Recipe recipe = {plan->key, "boards", build, &building};
    const FileSet files = own_files(arena, plan->count);
    arena_require(arena, verilator_add_to_key(&recipe.key, &files, ARGUMENTS, arena->error) &&
                             cache_fetch(&recipe, program, monitor, arena->error));
    arena_own(arena, program, release_program);
}

static void finish_child(void *child) {
    child_finish(child);
}

static const char *read_line(Arena *arena, VirtualBoards *boards) {
    const char *line = child_read_line(&boards->child, arena->error);
    arena_require(arena, line != NULL);
    return arena_printf(arena, "%s", line);
}

VirtualBoards *virtual_boards_start(Arena *arena, const VirtualPlan *plan, const Monitor *monitor) {
    VirtualBoards *boards = NEW(arena, VirtualBoards);
    fetch_program(arena, plan, monitor, &boards->program);
    StringList arguments = {0};
    LIST_PUSH(arena, arguments, arena_printf(arena, "%u", plan->baud));
    LIST_PUSH(arena, arguments, plan->led_is_low ? "0" : "1");
    LIST_PUSH(arena, arguments, arena_printf(arena, "%u", 1U << plan->halvings));
    LIST_PUSH(arena, arguments, arena_printf(arena, "%.9g", plan->oscillator_mhz));
    for (uint32_t i = 0; i < plan->count; i++)
        LIST_PUSH(arena, arguments, arena_printf(arena, "%.9g", plan->clocks_mhz[i]));
    LIST_PUSH(arena, arguments, NULL);
    const Command command = {{boards->program.file.text, VERILATOR.package},
                             arguments.items,
                             folder_own_scratch(arena, NULL),
                             "run.log",
                             .activity = NULL};
    arena_require(arena, child_start(&boards->child, &command, monitor, arena->error));
    arena_own(arena, &boards->child, finish_child);
    for (uint32_t i = 0; i < plan->count; i++)
        LIST_PUSH(arena, boards->ports, read_line(arena, boards));
    return boards;
}

double virtual_boards_busy_seconds(Arena *arena, VirtualBoards *boards) {
    arena_require(arena, child_write(&boards->child, "\n", arena->error));
    return strtod(read_line(arena, boards), NULL);
}
