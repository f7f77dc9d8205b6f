#include "models/eos/microcode.h"

#include "models/eos/assembler.h"
#include "support/embedded.h"

#include <inttypes.h>
#include <string.h>

const char *const EOS_NAMES[EOS_KINDS] = {"manager", "sync", "root"};

static const char BUILT_IN[] = "models/eos/microcode/";
static const char SUFFIX[] = ".mic";

typedef struct {
    Arena *arena;
    const char *folder;
    StringList names; // of its files
    bool *is_read;
} Shelf;

static const Source *find_source(void *context, const char *name) {
    const Shelf *shelf = context;
    const char *file = arena_printf(shelf->arena, "%s%s", name, SUFFIX);
    for (uint32_t i = 0; i < shelf->names.count; i++) {
        if (strcmp(shelf->names.items[i], file) == 0) {
            shelf->is_read[i] = true;
            return source_read(shelf->arena, path_in(shelf->arena, shelf->folder, file));
        }
    }
    const char *path = arena_printf(shelf->arena, "%s%s", BUILT_IN, file);
    return embedded_exists(path) ? source_of(shelf->arena, file, embedded_text(path)) : NULL;
}

// A misspelt name would otherwise leave taico's own file in force, without a word.
static void check_all_read(const Shelf *shelf) {
    bool has_any = false;
    for (uint32_t i = 0; i < shelf->names.count; i++) {
        const char *name = shelf->names.items[i];
        has_any |= shelf->is_read[i];
        if (!shelf->is_read[i] && has_suffix(name, SUFFIX) && name[0] != '.')
            arena_fail(shelf->arena, ERROR_FAILED,
                       "'%s' is not manager.mic, sync.mic or root.mic, and nothing includes it",
                       path_in(shelf->arena, shelf->folder, name));
    }
    if (shelf->folder && !has_any)
        arena_fail(shelf->arena, ERROR_FAILED,
                   "'%s' holds no %s file; 'taico microcode -o DIR' writes some to start from",
                   shelf->folder, SUFFIX);
}

const Microcode *microcode_load(Arena *arena, const char *folder) {
    Microcode *microcode = NEW(arena, Microcode);
    Shelf shelf = {arena, folder, folder ? folder_list(arena, folder) : (StringList){0}, NULL};
    shelf.is_read = NEW_ARRAY(arena, bool, shelf.names.count);
    for (EosKind kind = 0; kind < EOS_KINDS; kind++)
        microcode->programs[kind] = assemble(arena, EOS_NAMES[kind], find_source, &shelf);
    check_all_read(&shelf);
    return microcode;
}

FileSet microcode_files(Arena *arena) {
    FileSet files = {0};
    for (const NamedText *file = EMBEDDED_FILES; file->name; file++) {
        if (has_prefix(file->name, BUILT_IN))
            embedded_add(arena, &files, file->name);
    }
    return files;
}

void microcode_list(Text *out, const Microcode *microcode) {
    enum { TEXT_COLUMNS = 56 };
    for (EosKind kind = 0; kind < EOS_KINDS; kind++) {
        const Microprogram *program = &microcode->programs[kind];
        text_printf(out, "%s%s: %u micro-instructions\n", kind > 0 ? "\n" : "", EOS_NAMES[kind],
                    program->store.count);
        for (uint32_t address = 0; address < program->store.count; address++) {
            const MicroLine *line = &program->lines.items[address];
            const Routine *routine = &program->routines.items[line->routine];
            if (routine->address == address)
                text_printf(out, "\nroutine %s\n", routine->name);
            text_printf(out, "  %03x  %016" PRIx64 "  %-*s %s:%u\n", address,
                        program->store.items[address], TEXT_COLUMNS, line->text,
                        line->place.source->name, line->line);
        }
    }
}
