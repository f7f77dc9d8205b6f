#include "boards/publish.h"

#include "boards/manifest.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char FAILED_LOGS[] = "failed-logs";
static const char *const LOGS[] = {"yosys.log", "nextpnr.log", "pack.log"};

static StringList list_files(Arena *arena, const Build *build, const char *working) {
    StringList files = {0};
    for (uint32_t chip = 0; chip < build->chips.count; chip++) {
        const char *folder = build_chip_folder(arena, build, working, chip);
        const StringList names = folder_list(arena, folder);
        for (uint32_t i = 0; i < names.count; i++)
            LIST_PUSH(arena, files, path_in(arena, folder, names.items[i]) + strlen(working) + 1);
    }
    if (build->chips.count > 1) {
        arena_require(
            arena, file_write_in(working, WIRING_NAME, build_wiring(arena, build), arena->error));
        LIST_PUSH(arena, files, WIRING_NAME);
    }
    return files;
}

static void move_file(Arena *arena, const char *from, const char *to, const char *name) {
    const char *target = path_in(arena, to, name);
    arena_require(arena, rename(path_in(arena, from, name), target) == 0 ||
                             error_of_system(arena->error, "write", target));
}

// A manifest may have come from anywhere, so only names that stay within the folder count.
static void remove_file(Arena *arena, const char *folder, const char *name) {
    const char *slash = strchr(name, '/');
    if (slash && (!has_prefix(name, "board-") || strchr(slash + 1, '/')))
        return;
    unlink(path_in(arena, folder, name));
    if (slash)
        rmdir(path_in(arena, folder, arena_copy(arena, name, (size_t)(slash - name))));
}

static void remove_failed_logs(Arena *arena, const char *folder) {
    const char *logs = path_in(arena, folder, FAILED_LOGS);
    for (size_t i = 0; i < COUNT_OF(LOGS); i++)
        unlink(path_in(arena, logs, LOGS[i]));
    rmdir(logs);
}

static void check_free(Arena *arena, const Build *build, const StringList *own, const char *path) {
    bool is_free = access(path, F_OK) != 0;
    for (uint32_t i = 0; i < own->count; i++)
        is_free |= strcmp(path_in(arena, build->folder, own->items[i]), path) == 0;
    if (!is_free) {
        arena_fail(
            arena, ERROR_FAILED,
            "'%s' is not of an earlier build, and would be replaced; move it, or give another -o",
            path);
    }
}

// The names of a build's other files begin with "taico" or "nextpnr-failure".
void publish_check(Arena *arena, const Build *build) {
    const Family *family = build->board->family;
    const char *const names[] = {LOGS[0],
                                 LOGS[1],
                                 LOGS[2],
                                 "netlist.v",
                                 "report.json",
                                 family->pins_file,
                                 family->timing_file};
    const StringList own = manifest_files(arena, build->folder);
    check_free(arena, build, &own, path_in(arena, build->folder, MANIFEST_NAME));
    if (build->chips.count > 1)
        check_free(arena, build, &own, path_in(arena, build->folder, WIRING_NAME));
    for (uint32_t chip = 0; chip < build->chips.count; chip++) {
        const char *folder = build_chip_folder(arena, build, build->folder, chip);
        for (size_t i = 0; i < COUNT_OF(names) && names[i]; i++)
            check_free(arena, build, &own, path_in(arena, folder, names[i]));
    }
}

// The old manifest goes first and the new one comes last, so a folder with a manifest is whole.
void publish_build(Arena *arena, const Build *build, const char *working) {
    const char *folder = build->folder;
    const StringList files = list_files(arena, build, working);
    const StringList old = manifest_files(arena, folder);
    arena_require(arena, file_write_in(working, MANIFEST_NAME, manifest_text(arena, build, &files),
                                       arena->error));
    unlink(path_in(arena, folder, MANIFEST_NAME));
    for (uint32_t i = 0; i < old.count; i++)
        remove_file(arena, folder, old.items[i]);
    for (uint32_t chip = 0; chip < build->chips.count; chip++)
        arena_require(
            arena, folder_make(build_chip_folder(arena, build, folder, chip), 0777, arena->error));
    for (uint32_t i = 0; i < files.count; i++)
        move_file(arena, working, folder, files.items[i]);
    move_file(arena, working, folder, MANIFEST_NAME);
    remove_failed_logs(arena, folder);
}

void publish_logs(Arena *arena, const char *working, const char *folder, Error *error) {
    const char *logs = path_in(arena, folder, FAILED_LOGS);
    Error ignored;
    remove_failed_logs(arena, folder);
    if (access(path_in(arena, working, LOGS[0]), F_OK) != 0 || !folder_make(logs, 0777, &ignored))
        return;
    for (size_t i = 0; i < COUNT_OF(LOGS); i++)
        rename(path_in(arena, working, LOGS[i]), path_in(arena, logs, LOGS[i]));
    error_append(error, "\nThe tools' logs are in '%s'.", logs);
}
