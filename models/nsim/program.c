#include "models/nsim/program.h"

#include "support/compiler.h"
#include "support/embedded.h"
#include "translator/c/complaint.h"
#include "translator/c/macros.h"

#include <ctype.h>
#include <libgen.h>
#include <string.h>

// Ranks take turns on one thread, so what would be a thread's own must be a rank's. A function
// that is not declared is most likely one of MPI that is missing.
static const char *const FLAGS[] = {"-O2",
                                    "-shared",
                                    "-fPIC",
                                    "-pipe",
                                    "-fvisibility=hidden",
                                    "-ffp-contract=off",
                                    "-fstack-clash-protection",
                                    "-fcf-protection=none",
                                    "-U_FORTIFY_SOURCE",
                                    "-DTAICO_NET",
                                    "-D_Thread_local=",
                                    "-D__thread=",
                                    "-Werror=implicit-function-declaration",
                                    "-I.",
                                    "-include",
                                    "defined.h",
                                    "-Wl,-z,defs,-z,now,-z,relro,-Bsymbolic,@wrapped.txt",
                                    "-o",
                                    COMPILED_LIBRARY};

static const char *const LIBRARIES[] = {"-Wl,--whole-archive", "mgen.a", "-Wl,--no-whole-archive",
                                        "-lm"};

typedef struct {
    Arena *arena;
    FileSet files;
    StringList arguments;
    LIST(Source) sources;
} Build;

static bool is_mpi_name(const char *name) {
    return has_prefix(name, "MPI_") || has_prefix(name, "MGEN_") || has_prefix(name, "PMPI_") ||
           has_prefix(name, "MPIX_");
}

// The next name of MPI at or after *text, or NULL.
static const char *next_mpi_name(Arena *arena, const char **text) {
    for (size_t length = 0; **text; *text += length > 0 ? length : 1) {
        length = strspn(*text, C_NAME_CHARACTERS);
        if (is_mpi_name(*text) && (*text)[length - 1] != '_') {
            *text += length;
            return arena_copy(arena, *text - length, length);
        }
    }
    return NULL;
}

static void add_header(Build *build, const char *name, const char *additions) {
    Arena *arena = build->arena;
    const char *text = embedded_text(arena_printf(arena, "models/nsim/runtime/%s", name));
    Text header = text_make(arena);
    text_printf(&header, "%s%s", text, additions);
    for (const char *word = NULL; (word = next_mpi_name(arena, &text));) {
        if (*text == '(' && !has_suffix(word, "_function"))
            text_printf(&header,
                        "#define %s(...) (mgen_called_at(__FILE__, __LINE__), %s(__VA_ARGS__))\n",
                        word, word);
    }
    LIST_PUSH(arena, build->files, (NamedText){name, header.data});
}

static void add_headers(Build *build) {
    const char *text = embedded_text("models/nsim/runtime/mpi.h");
    Text twins = text_make(build->arena);
    for (const char *word = NULL; (word = next_mpi_name(build->arena, &text));)
        text_printf(&twins, "#define MGEN%s %s\n", word + strlen("MPI"), word);
    add_header(build, "mpi.h", "");
    add_header(build, "mgen-mpi.h", twins.data);
}

// The compiler gets the decoded text, under the name that the user gave.
static void add_source(Build *build, const char *path) {
    Arena *arena = build->arena;
    const Source *source = source_read(arena, path);
    const char *name = arena_printf(arena, "source%u.c", build->sources.count);
    Text text = text_make(arena);
    Path absolute;
    if (strlen(source->text) < source->length)
        fail_at(arena, (Place){source, (uint32_t)strlen(source->text)},
                "this is not the text of a C program");
    text_add(&text, "#line 1 \"");
    for (const char *byte = path; *byte; byte++)
        text_printf(&text, isalnum((unsigned char)*byte) ? "%c" : "\\%03o", (unsigned char)*byte);
    text_printf(&text, "\"\n%s", source->text);
    arena_require(arena, path_absolute(&absolute, path, arena->error));
    LIST_PUSH(arena, build->sources, *source);
    LIST_PUSH(arena, build->files, (NamedText){name, text.data});
    LIST_PUSH(arena, build->arguments, arena_printf(arena, "-iquote%s", dirname(absolute.text)));
    LIST_PUSH(arena, build->arguments, name);
}

// The compiler works in a folder of its own.
static void add_flag(Build *build, const char *flag) {
    Arena *arena = build->arena;
    const int skipped = has_prefix(flag, "-I") || has_prefix(flag, "-L") ? 2 : 0;
    Path absolute;
    if (flag[skipped] && (skipped > 0 || flag[0] != '-')) {
        arena_require(arena, path_absolute(&absolute, flag + skipped, arena->error));
        flag = arena_printf(arena, "%.*s%s", skipped, flag, absolute.text);
    }
    LIST_PUSH(arena, build->arguments, flag);
}

static void add_once(Arena *arena, StringList *names, const char *name) {
    for (uint32_t i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], name) == 0)
            return;
    }
    LIST_PUSH(arena, *names, name);
}

// The names of MPI that the log says are unknown.
static StringList unsupported_in(Arena *arena, const char *log) {
    static const char *const SIGNS[] = {"implicit declaration", "undeclared", "unknown type name",
                                        "undefined reference"};
    StringList names = {0};
    for (size_t length = 0; *log; log += length + (log[length] == '\n')) {
        length = strcspn(log, "\n");
        const char *line = arena_copy(arena, log, length);
        const char *error = strstr(line, "error: ") ? strstr(line, "error: ") : strstr(line, "): ");
        const char *said = error ? arena_copy(arena, error, strcspn(error, ";")) : "";
        for (size_t i = 0; i < COUNT_OF(SIGNS); i++) {
            const char *rest = said;
            const char *name = strstr(said, SIGNS[i]) ? next_mpi_name(arena, &rest) : NULL;
            if (name)
                add_once(arena, &names, name);
        }
    }
    return names;
}

static const char *message_for(Arena *arena, const char *log, const Complaint *complaint) {
    const StringList names = unsupported_in(arena, log);
    const char *missing = complaint_of_linker(arena, log);
    for (uint32_t i = 0; i < names.count; i++) {
        if (has_prefix(names.items[i], "MGEN_") &&
            strstr(embedded_text("models/nsim/runtime/mgen-mpi.h"), names.items[i]))
            return arena_printf(arena, "%s needs #include \"mgen-mpi.h\"", names.items[i]);
    }
    if (names.count > 0 && (!complaint->message || strstr(complaint->message, names.items[0])))
        return arena_printf(arena, "taico net does not support %s", text_join(arena, &names, ", "));
    if (!complaint->message && missing)
        return arena_printf(arena, "'%s' is never defined; name each of the program's C files",
                            missing);
    return complaint->message;
}

static const Source *source_named(const Build *build, const char *name) {
    for (uint32_t i = 0; i < build->sources.count; i++) {
        if (strcmp(build->sources.items[i].name, name) == 0)
            return &build->sources.items[i];
    }
    return name[0] == '/' ? source_read(build->arena, name) : NULL;
}

static _Noreturn void explain(const Build *build, const char *log) {
    Arena *arena = build->arena;
    Complaint complaint = complaint_find(arena, log, build->sources.items[0].name);
    for (uint32_t i = 1; i < build->sources.count; i++) {
        if (complaint.message && !source_named(build, complaint.file))
            complaint = complaint_find(arena, log, build->sources.items[i].name);
    }
    const char *message = message_for(arena, log, &complaint);
    const Source *source = complaint.message ? source_named(build, complaint.file) : NULL;
    if (!message || arena->error->kind == ERROR_INTERRUPTED)
        arena_escape(arena);
    if (!source)
        arena_fail(arena, ERROR_FAILED, "%s", message);
    const size_t offset = offset_of_line(source->text, complaint.line, complaint.column);
    fail_at(arena, (Place){source, (uint32_t)offset}, "%s", message);
}

static void plan(Build *build, const NetProgram *program) {
    Arena *arena = build->arena;
    StringList defined = {0};
    if (program->paths.count > NET_MAX_SOURCES || program->flags.count > NET_MAX_FLAGS)
        arena_fail(arena, ERROR_USAGE, "a program has at most %d files and %d flags",
                   NET_MAX_SOURCES, NET_MAX_FLAGS);
    add_headers(build);
    embedded_add(arena, &build->files, "models/nsim/runtime/wrapped.txt");
    const char *macros = macros_header(arena, &program->definitions, &defined);
    LIST_PUSH(arena, build->files, (NamedText){"defined.h", macros});
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        LIST_PUSH(arena, build->arguments, FLAGS[i]);
    for (uint32_t i = 0; i < program->paths.count; i++)
        add_source(build, program->paths.items[i]);
    for (uint32_t i = 0; i < program->flags.count; i++)
        add_flag(build, program->flags.items[i]);
    for (size_t i = 0; i < COUNT_OF(LIBRARIES); i++)
        LIST_PUSH(arena, build->arguments, LIBRARIES[i]);
    LIST_PUSH(arena, build->arguments, NULL);
}

const char *net_compile(Arena *arena, const NetProgram *program, const Monitor *monitor) {
    Build build = {.arena = arena};
    Compiler compiler;
    plan(&build, program);
    arena_require(arena, compiler_find(&compiler, arena->error));
    const char *folder = folder_own_scratch(arena, NULL);
    arena_require(arena,
                  file_write(path_in(arena, folder, "mgen.a"), (const char *)EMBEDDED_MPI_ARCHIVE,
                             EMBEDDED_MPI_ARCHIVE_SIZE, arena->error));
    Compilation compilation = {&compiler, &build.files, build.arguments.items, monitor, ""};
    if (!compilation_run(&compilation, folder, arena->error))
        explain(&build, compilation.log);
    return path_in(arena, folder, COMPILED_LIBRARY);
}
