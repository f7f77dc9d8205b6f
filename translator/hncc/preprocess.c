#include "translator/hncc/preprocess.h"

#include "support/embedded.h"
#include "translator/c/complaint.h"
#include "translator/c/macros.h"
#include "translator/lexer.h"

#include <libgen.h>
#include <string.h>

static bool defines(const char *line, const char *macro) {
    const char *name = macro_defined_in(line);
    return name && has_prefix(name, macro) && strspn(name, C_NAME_CHARACTERS) == strlen(macro);
}

// The paper's example leaves it undefined among its other constants.
static void warn_of_own_maxnum(const Source *source, const Monitor *monitor) {
    for (const char *line = source->text; *line;
         line += strcspn(line, "\n"), line += *line == '\n') {
        if (defines(line, "MAXNUM"))
            monitor_warn(
                monitor,
                "%s:%u: rand() / MAXNUM is a fraction only if MAXNUM is 2147483648.0, as it is "
                "without this #define",
                source->name, place_line((Place){source, (uint32_t)(line - source->text)}));
    }
}

// The file's own #define of a name that -D gave is turned into that of another name.
static const char *with_overrides(Arena *arena, const Source *source, const StringList *names) {
    Text text = text_make(arena);
    for (const char *line = source->text; *line;) {
        const char *end = line + strcspn(line, "\n");
        const char *name = macro_defined_in(line);
        for (uint32_t i = 0; name && i < names->count; i++) {
            if (!defines(line, names->items[i]))
                continue;
            text_printf(&text, "%.*shncc_overridden_", (int)(name - line), line);
            line = name;
            name = NULL;
        }
        end += *end == '\n';
        text_append(&text, line, (size_t)(end - line));
        line = end;
    }
    return text.data;
}

// A #line would move each later error away from its place, so it is turned into the #define of a
// name that nothing uses. It stays in a program that could tell the difference.
static const char *without_renumbering(Arena *arena, const char *program) {
    if (strstr(program, "__LINE__") || strstr(program, "__FILE__"))
        return program;
    Text text = text_make(arena);
    for (const char *line = program; *line;) {
        const char *word = directive_in(line, "line");
        if (word) {
            text_printf(&text, "%.*sdefine hncc_%td_", (int)(word - line), line, line - program);
            line = word;
        }
        const char *end = line + strcspn(line, "\n");
        end += *end == '\n';
        text_append(&text, line, (size_t)(end - line));
        line = end;
    }
    return text.data;
}

static _Noreturn void explain(Arena *arena, const Source *source, const char *log) {
    const Complaint complaint = complaint_find(arena, log, "");
    if (!complaint.message)
        arena_escape(arena);
    if (complaint.file[0] != '/' && has_suffix(complaint.file, MACROS_HEADER))
        arena_fail(arena, ERROR_USAGE, "-D: %s", complaint.message);
    if (strcmp(complaint.file, PREPROCESSED_NAME) != 0)
        source = complaint_included_source(arena, &complaint);
    complaint_fail(arena, &complaint, source, complaint.message);
}

// The preprocessor would pass over these, or stop at them in silence.
static void refuse_other_encodings(Arena *arena, const Source *source) {
    const size_t length = strlen(source->text);
    if (length < source->length)
        character_refuse(arena, (Place){source, (uint32_t)length});
}

Preprocessed hncc_preprocess(Arena *arena, const Source *source, const StringList *definitions,
                             const Compiler *compiler, const Monitor *monitor) {
    Preprocessed result = {.source = source};
    FileSet files = {0};
    Path path;
    refuse_other_encodings(arena, source);
    warn_of_own_maxnum(source, monitor);
    const char *header = macros_header(arena, definitions, &result.defined);
    embedded_add(arena, &files, "translator/hncc/runtime/prelude.h");
    LIST_PUSH(arena, files, (NamedText){MACROS_HEADER, header});
    const char *program =
        without_renumbering(arena, with_overrides(arena, source, &result.defined));
    LIST_PUSH(arena, files, (NamedText){PREPROCESSED_NAME, program});
    arena_require(arena, path_absolute(&path, source->name, arena->error));
    // With -Werror, an included file cannot undo a -D in silence.
    const char *const arguments[] = {"-std=c11",
                                     "-E",
                                     "-include",
                                     "prelude.h",
                                     "-include",
                                     MACROS_HEADER,
                                     "-iquote",
                                     dirname(path.text),
                                     "-x",
                                     "c",
                                     PREPROCESSED_NAME,
                                     "-o",
                                     "program.i",
                                     result.defined.count > 0 ? "-Werror" : NULL,
                                     NULL};
    Compilation compilation = {compiler, &files, arguments, monitor, ""};
    const char *folder = folder_own_scratch(arena, NULL);
    if (!compilation_run(&compilation, folder, arena->error))
        explain(arena, source, compilation.log);
    const Text text = file_read(arena, path_in(arena, folder, "program.i"), SOURCE_MAX_BYTES + 1);
    if (text.length > SOURCE_MAX_BYTES)
        fail_at(arena, (Place){source, 0},
                "with its macros written out, the program passes the limit of %d MiB",
                SOURCE_MAX_BYTES >> 20);
    result.text = text.data;
    return result;
}
