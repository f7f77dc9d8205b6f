#include "boards/loader.h"

#include "support/outside.h"
#include "support/process.h"

#include <string.h>
#include <unistd.h>

static const double SILENCE_SECONDS = 120;

enum { LIST_BYTES = 1 << 20 };

static const char *name_for_loader(Arena *arena, const Board *board, Command command,
                                   const Monitor *monitor) {
    static const char *const LIST_BOARDS[] = {"--list-boards", NULL};
    if (!board->old_loader)
        return board->loader;
    command.arguments = LIST_BOARDS;
    arena_require(arena, command_run(&command, monitor, arena->error));
    const Text known = file_read(arena, path_in(arena, command.folder, command.log), LIST_BYTES);
    return strstr(known.data, arena_printf(arena, "\n%s ", board->loader)) ? board->loader
                                                                           : board->old_loader;
}

void loader_flash(Arena *arena, const Build *build, const LoaderOptions *options,
                  const Monitor *monitor) {
    const char *given = build_bitstream(arena, build, options->chip);
    Path bitstream;
    if (access(given, R_OK) != 0)
        arena_fail(arena, ERROR_FAILED, "cannot read the bitstream '%s'; run synth again", given);
    arena_require(arena, path_absolute(&bitstream, given, arena->error));
    Command command = {LOADER,       NULL,          folder_own_scratch(arena, NULL),
                       "loader.log", "programming", .silence_limit = SILENCE_SECONDS};
    StringList arguments = {0};
    LIST_PUSH(arena, arguments, "-b");
    LIST_PUSH(arena, arguments, name_for_loader(arena, build->board, command, monitor));
    if (options->serial)
        LIST_PUSH(arena, arguments, arena_printf(arena, "--ftdi-serial=%s", options->serial));
    if (options->is_permanent)
        LIST_PUSH(arena, arguments, "--write-flash");
    LIST_PUSH(arena, arguments, bitstream.text);
    LIST_PUSH(arena, arguments, NULL);
    command.arguments = arguments.items;
    if (command_run(&command, monitor, arena->error))
        return;
    if (arena->error->kind == ERROR_FAILED)
        error_append(arena->error,
                     "\nIs the board plugged in, and may this user open its USB device?");
    arena_escape(arena);
}
