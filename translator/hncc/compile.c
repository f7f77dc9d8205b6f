#include "support/library.h"
#include "translator/c/complaint.h"
#include "translator/hncc/align.h"
#include "translator/hncc/program.h"

#include <string.h>

static Place origin_of(const HnccProgram *program, size_t offset) {
    Place place = program->top;
    for (uint32_t i = 0; i < program->origins.count; i++) {
        if (program->origins.items[i].offset <= offset)
            place = program->origins.items[i].place;
    }
    return place;
}

static const Rewording REWORDINGS[] = {
    {"hncc_build_", ""},
    {"hncc_start_", ""},
    {"hncc_", ""},
    {"HnccName", "port"},
    {"static assertion failed: ", ""},
};

// Without a word that only the translation has.
static const char *in_own_words(Arena *arena, const char *message) {
    message = complaint_reword(arena, message, REWORDINGS, COUNT_OF(REWORDINGS));
    // A static assertion has its own words, in quotes at the end.
    const char *quote = strchr(message, '"');
    if (quote && has_prefix(quote, "\"a message "))
        return arena_copy(arena, quote + 1, strcspn(quote + 1, "\""));
    const char *before = strstr(message, " before ");
    const bool is_foreign =
        before && (strstr(before, "__extension__") || strcasestr(before, "hncc"));
    return is_foreign ? arena_printf(arena, "%.*s before this", (int)(before - message), message)
                      : message;
}

static _Noreturn void explain(Arena *arena, const HnccProgram *program, const char *log) {
    const char *text = program->files.items[0].contents;
    const Complaint complaint = complaint_find(arena, log, HNCC_GENERATED);
    if (complaint.message && strcmp(complaint.file, HNCC_GENERATED) == 0)
        fail_at(arena, origin_of(program, offset_of_line(text, complaint.line, complaint.column)),
                "%s", in_own_words(arena, complaint.message));
    const char *missing = complaint_of_linker(arena, log);
    const char *use = missing ? find_c_name(text, strlen(text), missing) : NULL;
    if (use)
        fail_at(arena, origin_of(program, (size_t)(use - text)), "'%s' is never defined", missing);
    arena_escape(arena);
}

void *hncc_compile(Arena *arena, const HnccProgram *program, const Monitor *monitor) {
    // Nodes share stacks in turn, so a variable that is read before it is set must not show what
    // was there. The warnings made errors are those that mean a wrong result.
    const char *const arguments[] = {"-std=c11",
                                     "-O2",
                                     "-shared",
                                     "-fPIC",
                                     "-pipe",
                                     "-fwrapv",
                                     "-fno-strict-aliasing",
                                     "-ffp-contract=off",
                                     "-fstack-clash-protection",
                                     "-fcf-protection=none",
                                     "-U_FORTIFY_SOURCE",
                                     "-Wformat",
                                     "-Werror=format",
                                     "-Wno-format-truncation",
                                     "-Werror=implicit",
                                     "-Werror=int-conversion",
                                     "-Werror=incompatible-pointer-types",
                                     "-Wl,-z,defs,-Bsymbolic",
                                     "-o",
                                     COMPILED_LIBRARY,
                                     HNCC_GENERATED,
                                     "network.c",
                                     "library.c",
                                     "-lm",
                                     program->clears_locals ? "-ftrivial-auto-var-init=zero" : NULL,
                                     NULL};
    Compilation compilation = {&program->compiler, &program->files, arguments, monitor, ""};
    void *library = compilation_load(&compilation, arena->error);
    if (!library)
        explain(arena, program, compilation.log);
    return library_own(arena, library);
}
