#include "support/compiler.h"

#include "support/cache.h"

#include <assert.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

static const char LOG[] = "compiler.log";
static const double COMPILE_SECONDS = 300; // a model takes a few at most

enum { MAX_COMPILER_WORDS = 32 };

static Tool tool_of(const Compiler *compiler) {
    return (Tool){compiler->words.text, "gcc"};
}

static bool try_compiler(Compiler *compiler, const char *text, bool has_arguments, Error *error) {
    Path found;
    compiler->word_count = 1;
    if (!path_format(&compiler->words, error, "%s", text))
        return false;
    for (char *space = strchr(compiler->words.text, ' '); has_arguments && space;
         space = strchr(space + 1, ' ')) {
        *space = '\0';
        compiler->word_count++;
    }
    return compiler->word_count <= MAX_COMPILER_WORDS &&
           tool_find(tool_of(compiler), &found, error);
}

bool compiler_find(Compiler *compiler, Error *error) {
    static const char *const USUAL[] = {"cc", "gcc", "clang"};
    const char *chosen = environment_text("TAICO_CC");
    if (!chosen)
        chosen = environment_text("CC");
    if (chosen) {
        return try_compiler(compiler, chosen, false, error) ||
               try_compiler(compiler, chosen, true, error) ||
               error_set(error, ERROR_MISSING_TOOL,
                         "the C compiler '%s', which TAICO_CC or CC names, was not found", chosen);
    }
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        if (try_compiler(compiler, USUAL[i], false, error))
            return true;
    }
    return error_set(error, ERROR_MISSING_TOOL,
                     "no C compiler was found (install one with: sudo apt-get install gcc)");
}

// The compiler's own arguments, and then ours.
static void join_arguments(const Compiler *compiler, const char *const *ours, const char **joined) {
    const char *word = compiler->words.text;
    for (uint32_t i = 1; i < compiler->word_count; i++) {
        word += strlen(word) + 1;
        if (word[0])
            *joined++ = word;
    }
    for (uint32_t i = 0; ours[i]; i++) {
        assert(i < COMPILER_MOST_ARGUMENTS);
        *joined++ = ours[i];
    }
    *joined = NULL;
}

static void keep_log(Compilation *compilation, const char *folder) {
    Path path;
    Error ignored;
    FILE *log = path_join(&path, folder, LOG, &ignored) ? fopen(path.text, "rbe") : NULL;
    if (!log)
        return;
    compilation->log[fread(compilation->log, 1, sizeof compilation->log - 1, log)] = '\0';
    fclose(log);
}

static bool run_compiler(const Compilation *compilation, const char *folder, const char *last,
                         Error *error) {
    const char *arguments[MAX_COMPILER_WORDS + COMPILER_MOST_ARGUMENTS + 1] = {NULL};
    size_t count = 0;
    join_arguments(compilation->compiler, compilation->arguments, arguments);
    while (arguments[count])
        count++;
    arguments[count] = last;
    const Command command = {tool_of(compilation->compiler),  arguments, folder, LOG, "compiling",
                             .silence_limit = COMPILE_SECONDS};
    return command_run(&command, compilation->monitor, error);
}

// GCC counts columns as a terminal shows them, unless it is told not to, which others refuse.
static void count_columns_in_bytes(Compilation *compilation, const char *folder) {
    static const char FLAG[] = "-fdiagnostics-column-unit=byte";
    Compilation again = *compilation;
    Error error;
    if (run_compiler(compilation, folder, FLAG, &error) || error.kind != ERROR_FAILED)
        return;
    keep_log(&again, folder);
    if (!strstr(again.log, FLAG))
        *compilation = again;
}

bool compilation_run(Compilation *compilation, const char *folder, Error *error) {
    if (file_set_write(compilation->files, folder, error) &&
        run_compiler(compilation, folder, NULL, error))
        return true;
    keep_log(compilation, folder);
    if (error->kind == ERROR_FAILED && strstr(compilation->log, " error: "))
        count_columns_in_bytes(compilation, folder);
    return false;
}

static bool build(void *context, const char *folder, Error *error) {
    return compilation_run(context, folder, error);
}

static bool make_key(const Compilation *compilation, CacheKey *key, Error *error) {
    const char *arguments[MAX_COMPILER_WORDS + COMPILER_MOST_ARGUMENTS];
    join_arguments(compilation->compiler, compilation->arguments, arguments);
    // A home folder may be shared by machines of different kinds.
    struct utsname machine = {0};
    uname(&machine);
    cache_key_add(key, machine.machine);
    for (uint32_t i = 0; i < compilation->files->count; i++)
        cache_key_add(key, compilation->files->items[i].contents);
    for (const char *const *argument = arguments; *argument; argument++)
        cache_key_add(key, *argument);
    return cache_key_add_tool(key, tool_of(compilation->compiler), error);
}

void *compilation_load(Compilation *compilation, Error *error) {
    Recipe recipe = {.product = COMPILED_LIBRARY, .build = build, .context = compilation};
    Cached cached;
    if (!make_key(compilation, &recipe.key, error) ||
        !cache_fetch(&recipe, &cached, compilation->monitor, error))
        return NULL;
    void *library = dlopen(cached.file.text, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        error_set(error, ERROR_FAILED, "cannot load the compiled model: %s", dlerror());
    cache_release(&cached);
    return library;
}
