#include "cosim/simulation.h"

#include "cosim/probes.h"
#include "cosim/verilator.h"
#include "support/embedded.h"
#include "support/outside.h"
#include "translator/identifier.h"

#include <string.h>

enum { MAX_VERILOG_BYTES = 1 << 30 };

typedef struct {
    Simulation *simulation;
    Circuit *circuit;
    FileSet files;
    StringList arguments;
} Build;

static FileSet read_own_verilog(Arena *arena, const char *folder) {
    const StringList names = folder_list(arena, folder);
    Identifiers copies = identifiers_make(arena);
    FileSet files = {0};
    for (uint32_t i = 0; i < names.count; i++) {
        if (!has_suffix(names.items[i], ".v"))
            continue;
        const char *path = arena_printf(arena, "%s/%s", folder, names.items[i]);
        // The copy gets a plain name, since the simulators paste names into scripts and makefiles.
        const char *stem = arena_copy(arena, names.items[i], strlen(names.items[i]) - strlen(".v"));
        const NamedText file = {arena_printf(arena, "%s.v", identifier_for(&copies, "own_", stem)),
                                file_read(arena, path, MAX_VERILOG_BYTES).data};
        LIST_PUSH(arena, files, file);
    }
    if (files.count == 0)
        arena_fail(arena, ERROR_FAILED, "there is no .v file in '%s'", folder);
    return files;
}

static void add_arguments(Build *build, const char *const *arguments, size_t count) {
    for (size_t i = 0; i < count; i++)
        LIST_PUSH(&build->simulation->arena, build->arguments, arguments[i]);
}

static void add_parameters(Build *build, const char *flag, uint32_t counter_width) {
    Arena *arena = &build->simulation->arena;
    const uint32_t replicas = build->simulation->options.verilog.replicas;
    const char *const arguments[] = {
        arena_printf(arena, "%sREPLICAS=%u", flag, replicas),
        arena_printf(arena, "%sCOUNTER_WIDTH=%u", flag, counter_width),
    };
    add_arguments(build, arguments, COUNT_OF(arguments));
}

static void plan_verilator(Build *build, uint32_t counter_width) {
    static const char *const ARGUMENTS[] = {"--cc",
                                            "--exe",
                                            "--build",
                                            "-j",
                                            "0",
                                            "-O3",
                                            "-Wno-fatal",
                                            "-Wno-lint",
                                            "--top-module",
                                            "taico_bench",
                                            "--Mdir",
                                            "objects",
                                            "-o",
                                            "../bench",
                                            "-MAKEFLAGS",
                                            "OPT_FAST=-O2 OPT_GLOBAL=-O0"};
    Simulation *simulation = build->simulation;
    embedded_add(&simulation->arena, &build->files, "cosim/harness/verilator_main.cpp");
    add_arguments(build, ARGUMENTS, COUNT_OF(ARGUMENTS));
    add_parameters(build, "-G", counter_width);
    if (simulation->options.has_waves)
        LIST_PUSH(&simulation->arena, build->arguments, "--trace");
}

static void plan_icarus(Build *build, uint32_t counter_width) {
    static const char *const ARGUMENTS[] = {"-g2005", "-s", "taico_icarus", "-o", "bench.vvp"};
    embedded_add(&build->simulation->arena, &build->files, "cosim/harness/taico_icarus.v");
    add_arguments(build, ARGUMENTS, COUNT_OF(ARGUMENTS));
    add_parameters(build, "-Ptaico_icarus.", counter_width);
}

static void plan_build(void *context) {
    Build *build = context;
    Arena *arena = &build->simulation->arena;
    const SimulationOptions *options = &build->simulation->options;
    const VerilogDesign design = verilog_design(arena, build->circuit, options->verilog);
    const uint32_t probed = options->has_probes ? options->verilog.replicas : 0;
    const NamedText probes = {"taico_probes.vh",
                              probes_write(arena, build->circuit->model, &design, probed)};
    // A proof is of the design as it is written. A run may need the widest counters.
    const uint32_t counter_width = options->has_probes ? design.counter_width : 64;
    build->files =
        options->own_verilog ? read_own_verilog(arena, options->own_verilog) : design.files;
    LIST_PUSH(arena, build->files, probes);
    embedded_add(arena, &build->files, "cosim/harness/taico_bench.v");
    if (options->simulator == SIMULATOR_VERILATOR)
        plan_verilator(build, counter_width);
    else
        plan_icarus(build, counter_width);
    static const char *const LIST_OF_SOURCES[] = {"-f", "sources.txt", NULL};
    add_source_list(arena, &build->files);
    add_arguments(build, LIST_OF_SOURCES, COUNT_OF(LIST_OF_SOURCES));
}

static bool compile(const Build *build, Tool tool, const char *folder, Error *error) {
    const Command command = {tool, build->arguments.items, folder, "build.log",
                             .activity = "building the Verilog simulation"};
    return file_set_write(&build->files, folder, error) &&
           command_run(&command, build->simulation->monitor, error);
}

static bool verilate(void *context, const char *folder, Error *error) {
    return compile(context, VERILATOR, folder, error);
}

static bool fetch_verilated(Build *build, Error *error) {
    Recipe recipe = {.product = "bench", .build = verilate, .context = build};
    return verilator_add_to_key(&recipe.key, &build->files, build->arguments.items, error) &&
           cache_fetch(&recipe, &build->simulation->program, build->simulation->monitor, error);
}

bool simulation_build(Simulation *simulation, const Model *model, const SimulationOptions *options,
                      const Monitor *monitor, Error *error) {
    *simulation = (Simulation){.options = *options, .model = model, .monitor = monitor};
    Build build = {.simulation = simulation, .circuit = circuit_lower(model, error)};
    const bool planned = build.circuit && arena_try(&simulation->arena, error, plan_build, &build);
    circuit_free(build.circuit);
    if (!planned || !folder_make_scratch(&simulation->folder, NULL, error))
        return false;
    if (options->simulator == SIMULATOR_VERILATOR)
        return fetch_verilated(&build, error);
    return compile(&build, IVERILOG, simulation->folder.text, error);
}

void simulation_free(Simulation *simulation) {
    cache_release(&simulation->program);
    folder_remove(&simulation->folder);
    arena_free(&simulation->arena);
}

bool simulation_start(const Simulation *simulation, Child *child, Error *error) {
    const char *const waves = simulation->options.has_waves ? "+waves" : NULL;
    const char *const for_verilator[] = {waves, NULL};
    const char *const for_icarus[] = {"-n", "bench.vvp", waves, NULL};
    Command command = {VVP, for_icarus, simulation->folder.text, "run.log", .activity = NULL};
    if (simulation->options.simulator == SIMULATOR_VERILATOR) {
        command.tool = (Tool){simulation->program.file.text, VERILATOR.package};
        command.arguments = for_verilator;
    }
    return child_start(child, &command, simulation->monitor, error);
}

bool simulation_save_waves(const Simulation *simulation, const char *path, Error *error) {
    Path waves;
    return path_join(&waves, simulation->folder.text, "waves.vcd", error) &&
           file_copy(waves.text, path, error);
}
