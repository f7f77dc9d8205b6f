#include "models/markov/compiler.h"

#include "support/cache.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

static const char PRODUCT[] = "kernel.so";
static const double COMPILE_SECONDS = 300; // a kernel takes a few at most

enum { MAX_COMPILER_WORDS = 32 };

typedef struct {
    Command command;
    const FileSet *files;
    const Monitor *monitor;
} Build;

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
    const char *chosen = getenv("TAICO_CC");
    if (!chosen || !chosen[0])
        chosen = getenv("CC");
    if (chosen && chosen[0]) {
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
    while (*ours)
        *joined++ = *ours++;
    *joined = NULL;
}

static bool build(void *context, const char *folder, Error *error) {
    Build *job = context;
    job->command.folder = folder;
    return file_set_write(job->files, folder, error) &&
           command_run(&job->command, job->monitor, error);
}

static bool make_key(const Build *job, CacheKey *key, Error *error) {
    // A home folder may be shared by machines of different kinds.
    struct utsname machine = {0};
    uname(&machine);
    cache_key_add(key, machine.machine);
    for (uint32_t i = 0; i < job->files->count; i++)
        cache_key_add(key, job->files->items[i].contents);
    for (const char *const *argument = job->command.arguments; *argument; argument++)
        cache_key_add(key, *argument);
    return cache_key_add_tool(key, job->command.tool, error);
}

static bool open_library(Kernel *kernel, const char *path, Error *error) {
    kernel->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *entry = kernel->library ? dlsym(kernel->library, "taico_kernel_advance") : NULL;
    memcpy(&kernel->advance, &entry, sizeof entry);
    return entry || error_set(error, ERROR_FAILED, "cannot load the compiled model: %s", dlerror());
}

bool kernel_load(Kernel *kernel, const Compiler *compiler, const FileSet *files,
                 const Vectors *vectors, const Monitor *monitor, Error *error) {
    char lanes[32];
    snprintf(lanes, sizeof lanes, "-DLANES=%u", vectors->lanes);
    // Jump tables are indirect jumps, which defences against Spectre can make very slow.
    const char *const ours[] = {
        "-std=c11", "-O2",   "-fno-jump-tables",   "-shared",     "-fPIC", "-pipe", lanes,
        "-o",       PRODUCT, files->items[0].name, vectors->flag, NULL};
    const char *arguments[MAX_COMPILER_WORDS + COUNT_OF(ours)];
    join_arguments(compiler, ours, arguments);
    Build job = {{tool_of(compiler), arguments, NULL, "compiler.log", "compiling",
                  .silence_limit = COMPILE_SECONDS},
                 files,
                 monitor};
    Recipe recipe = {.product = PRODUCT, .build = build, .context = &job};
    Cached cached;
    if (!make_key(&job, &recipe.key, error) || !cache_fetch(&recipe, &cached, monitor, error))
        return false;
    const bool opened = open_library(kernel, cached.file.text, error);
    cache_release(&cached);
    return opened;
}

void kernel_unload(const Kernel *kernel) {
    if (kernel->library)
        dlclose(kernel->library);
}
