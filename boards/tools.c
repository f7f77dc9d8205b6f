#include "boards/tools.h"

#include <stdlib.h>
#include <string.h>

enum { VERSION_BYTES = 4096 };

static const char *private_folder(Arena *arena) {
    if (environment_text("TAICO_TOOLS"))
        return environment_text("TAICO_TOOLS");
    if (environment_text("XDG_DATA_HOME"))
        return arena_printf(arena, "%s/taico/tools", environment_text("XDG_DATA_HOME"));
    return environment_text("HOME")
               ? arena_printf(arena, "%s/.local/share/taico/tools", environment_text("HOME"))
               : NULL;
}

static void add_if_present(Arena *arena, const char *program, StringList *found) {
    Path path;
    Error ignored;
    if (tool_find((Tool){program, ""}, &path, &ignored))
        LIST_PUSH(arena, *found, arena_printf(arena, "%s", program));
}

static StringList candidates(Arena *arena, const FlowTool *tool) {
    const char *folder = private_folder(arena);
    StringList found = {0};
    for (const char *const *name = tool->names; *name; name++)
        add_if_present(arena, *name, &found);
    for (const char *const *name = tool->names; *name && folder; name++)
        add_if_present(arena, arena_printf(arena, "%s/bin/%s", folder, *name), &found);
    return found;
}

static _Noreturn void refuse(Arena *arena, const FlowTool *tool, const char *version) {
    arena_fail(arena, ERROR_MISSING_TOOL, "'%s'%s was not found; install it with: %s%s",
               tool->names[0], version,
               tool->package ? "sudo apt-get install "
                             : "taico-setup-boards (in taico's source, scripts/setup-boards)",
               tool->package ? tool->package : "");
}

Tool tools_find(Arena *arena, const FlowTool *tool) {
    const StringList found = candidates(arena, tool);
    if (found.count == 0)
        refuse(arena, tool, "");
    return (Tool){found.items[0], ""};
}

static bool is_new_enough(Arena *arena, Tool yosys, uint32_t least, const char *folder,
                          const Monitor *monitor) {
    static const char *const ARGUMENTS[] = {"-V", NULL};
    static const char BEFORE_ONE[] = "Yosys 0.";
    const Command command = {yosys, ARGUMENTS, folder, "version.log", .activity = "starting Yosys"};
    arena_require(arena, command_run(&command, monitor, arena->error));
    const Text said =
        file_read(arena, arena_printf(arena, "%s/version.log", folder), VERSION_BYTES);
    const char *version = strstr(said.data, BEFORE_ONE);
    return !version || strtoul(version + strlen(BEFORE_ONE), NULL, 10) >= least;
}

Tool tools_find_yosys(Arena *arena, const Family *family, const char *folder,
                      const Monitor *monitor) {
    if (family->least_yosys == 0)
        return tools_find(arena, &family->yosys);
    const StringList found = candidates(arena, &family->yosys);
    for (uint32_t i = 0; i < found.count; i++) {
        const Tool yosys = {found.items[i], ""};
        if (is_new_enough(arena, yosys, family->least_yosys, folder, monitor))
            return yosys;
    }
    refuse(arena, &family->yosys, arena_printf(arena, " 0.%u or later", family->least_yosys));
}
