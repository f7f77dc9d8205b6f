#include "models/eos/microcode.h"
#include "cli/commands.h"
#include "cli/export.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

static const Option OPTIONS[] = {
    MICROCODE_OPTION,
    OTHER_OPTION("-o", "DIR", OPTION_TEXT, output,
                 "write taico's own microcode there, to be changed", false),
};

// Unlike taico's other output, these files are there to be edited.
static bool write_sources(Session *session, Error *error) {
    Arena *arena = &session->arena;
    const FileSet files = microcode_files(arena);
    if (session->arguments.microcode)
        return error_set(error, ERROR_USAGE,
                         "-o writes taico's own microcode, so it cannot go with --microcode");
    for (uint32_t i = 0; i < files.count; i++) {
        const char *path = path_in(arena, session->arguments.output, files.items[i].name);
        if (access(path, F_OK) == 0)
            return error_set(error, ERROR_FAILED,
                             "'%s' is already there, and may hold your changes", path);
    }
    return export_set(session, &files, "'taico eos --microcode DIR' runs them", error);
}

static json_t *program_json(Arena *arena, const Microprogram *program) {
    json_t *instructions = json_array();
    for (uint32_t address = 0; address < program->store.count; address++) {
        const MicroLine *line = &program->lines.items[address];
        const char *word = arena_printf(arena, "%016" PRIx64, program->store.items[address]);
        json_array_append_new(instructions,
                              json_pack("{s:s, s:o, s:o, s:o, s:i}", "word", word, //
                                        "routine",
                                        json_text(program->routines.items[line->routine].name), //
                                        "text", json_text(line->text),                          //
                                        "file", json_text(line->place.source->name),            //
                                        "line", line->line));
    }
    return instructions;
}

static bool run(Session *session, Error *error) {
    Arena *arena = &session->arena;
    if (session->arguments.output)
        return write_sources(session, error);
    const Microcode *microcode = microcode_load(arena, session->arguments.microcode);
    if (session->arguments.json) {
        json_t *object = json_object();
        for (EosKind kind = 0; kind < EOS_KINDS; kind++)
            json_object_set_new(object, EOS_NAMES[kind],
                                program_json(arena, &microcode->programs[kind]));
        return session_print_json(session, object, error);
    }
    Text listing = text_make(arena);
    microcode_list(&listing, microcode);
    fputs(listing.data, stdout);
    return true;
}

const CliCommand MICROCODE_COMMAND = {
    .name = "microcode",
    .takes = TAKES_NOTHING,
    .summary = "Assemble and list the EOS machine's microcode, or write its text out",
    .example = "taico microcode -o out/microcode",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = run,
};
