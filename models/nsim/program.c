#include "models/nsim/program.h"

#include "models/nsim/diagnose.h"
#include "support/compiler.h"
#include "support/embedded.h"
#include "translator/c/macros.h"

#include <ctype.h>
#include <libgen.h>
#include <string.h>

// The program's files become one object first. Then the names that it defines itself are settled,
// and only those of the C library are wrapped. Ranks take turns on one thread, so what would be a
// thread's own must be a rank's. Probes that are far apart leave an unused array's pages untouched.
static const char *const COMPILING[] = {"-O2",
                                        "-fPIC",
                                        "-pipe",
                                        "-fvisibility=hidden",
                                        "-ffp-contract=off",
                                        "-fstack-clash-protection",
                                        "--param=stack-clash-protection-probe-interval=16",
                                        "--param=stack-clash-protection-guard-size=16",
                                        "-fcf-protection=none",
                                        "-U_FORTIFY_SOURCE",
                                        "-DTAICO_NET",
                                        "-D_Thread_local=",
                                        "-D__thread=",
                                        "-I.",
                                        "-include",
                                        MACROS_HEADER,
                                        "-r",
                                        "-nostdlib",
                                        "-o",
                                        "program.o"};

static const char *const LINKING[] = {
    "-shared",   "-Wl,-z,defs,-z,now,-z,relro,-Bsymbolic,-T,rank.ld,@wrapped.txt",
    "-o",        COMPILED_LIBRARY,
    "program.o", "-Wl,--whole-archive",
    "mgen.a",    "-Wl,--no-whole-archive"};

typedef struct {
    Arena *arena;
    FileSet files;
    const NetProgram *program;
    const Monitor *monitor;
    StringList compiling; // arguments
    StringList linking;
    Text library;
    Sources sources;
} Build;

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
    LIST_PUSH(arena, build->compiling, arena_printf(arena, "-iquote%s", dirname(absolute.text)));
    LIST_PUSH(arena, build->compiling, name);
}

static int path_option_length(const char *flag) {
    static const char *const OPTIONS[] = {"-I", "-L", "-isystem", "-iquote", "-include"};
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
        if (has_prefix(flag, OPTIONS[i]))
            return (int)strlen(OPTIONS[i]);
    }
    return 0;
}

// The compiler works in a folder of its own.
static void add_flag(Build *build, const char *flag) {
    Arena *arena = build->arena;
    const int skipped = path_option_length(flag);
    const bool is_for_linker = flag[0] != '-' || has_prefix(flag, "-l") || has_prefix(flag, "-L") ||
                               has_prefix(flag, "-Wl,");
    Path absolute;
    if (has_prefix(flag, "-fopenmp") || has_prefix(flag, "-fsanitize"))
        arena_fail(arena, ERROR_USAGE, "a simulated rank cannot be built with %s", flag);
    if (flag[skipped] && (skipped > 0 || flag[0] != '-')) {
        arena_require(arena, path_absolute(&absolute, flag + skipped, arena->error));
        flag = arena_printf(arena, "%.*s%s", skipped, flag, absolute.text);
    }
    StringList *arguments = is_for_linker ? &build->linking : &build->compiling;
    LIST_PUSH(arena, *arguments, flag);
}

static void plan(Build *build) {
    Arena *arena = build->arena;
    const NetProgram *program = build->program;
    StringList defined = {0};
    if (program->paths.count > NET_MAX_SOURCES || program->flags.count > NET_MAX_FLAGS)
        arena_fail(arena, ERROR_USAGE, "a program has at most %d files and %d flags",
                   NET_MAX_SOURCES, NET_MAX_FLAGS);
    add_headers(build);
    embedded_add(arena, &build->files, "models/nsim/runtime/wrapped.txt");
    embedded_add(arena, &build->files, "models/nsim/runtime/rank.ld");
    const char *macros = macros_header(arena, &program->definitions, &defined);
    LIST_PUSH(arena, build->files, (NamedText){MACROS_HEADER, macros});
    for (size_t i = 0; i < COUNT_OF(COMPILING); i++)
        LIST_PUSH(arena, build->compiling, COMPILING[i]);
    for (size_t i = 0; i < COUNT_OF(LINKING); i++)
        LIST_PUSH(arena, build->linking, LINKING[i]);
    for (uint32_t i = 0; i < program->paths.count; i++)
        add_source(build, program->paths.items[i]);
    for (uint32_t i = 0; i < program->flags.count; i++)
        add_flag(build, program->flags.items[i]);
    LIST_PUSH(arena, build->linking, "-lm");
    LIST_PUSH(arena, build->linking, NULL);
    LIST_PUSH(arena, build->compiling, NULL);
}

static void compile(Arena *scratch, void *context) {
    Build *build = context;
    Arena *arena = build->arena;
    const char *folder = folder_own_scratch(scratch, NULL);
    Compiler compiler;
    arena_require(arena, compiler_find(&compiler, arena->error));
    arena_require(arena,
                  file_write(path_in(arena, folder, "mgen.a"), (const char *)EMBEDDED_MPI_ARCHIVE,
                             EMBEDDED_MPI_ARCHIVE_SIZE, arena->error));
    Compilation step = {&compiler, &build->files, build->compiling.items, build->monitor, ""};
    if (!compilation_run(&step, folder, arena->error))
        diagnose_build(arena, &build->sources, step.log);
    step = (Compilation){&compiler, &(FileSet){0}, build->linking.items, build->monitor, ""};
    if (!compilation_run(&step, folder, arena->error))
        diagnose_build(arena, &build->sources, step.log);
    build->library = file_read(arena, path_in(arena, folder, COMPILED_LIBRARY), SIZE_MAX);
}

Text net_compile(Arena *arena, const NetProgram *program, const Monitor *monitor) {
    Build build = {.arena = arena, .program = program, .monitor = monitor};
    plan(&build);
    arena_with_scratch(arena, compile, &build);
    return build.library;
}
