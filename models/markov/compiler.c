#include "models/markov/compiler.h"

#include "support/cache.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

static const char PRODUCT[] = "kernel.so";
static const double COMPILE_SECONDS = 300; // a kernel takes a few at most

typedef struct {
    Command command;
    const FileSet *files;
    const Monitor *monitor;
} Build;

bool compiler_find(Tool *compiler, Error *error) {
    static const char *const USUAL[] = {"cc", "gcc", "clang"};
    Path path;
    const char *chosen = getenv("TAICO_CC");
    if (!chosen || !chosen[0])
        chosen = getenv("CC");
    if (chosen && chosen[0]) {
        *compiler = (Tool){chosen, "gcc"};
        return tool_find(*compiler, &path, error) ||
               error_set(error, ERROR_MISSING_TOOL,
                         "the C compiler '%s', which TAICO_CC or CC names, was not found", chosen);
    }
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        *compiler = (Tool){USUAL[i], "gcc"};
        if (tool_find(*compiler, &path, error))
            return true;
    }
    return error_set(error, ERROR_MISSING_TOOL,
                     "no C compiler was found (install one with: sudo apt-get install gcc)");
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

bool kernel_load(Kernel *kernel, Tool compiler, const FileSet *files, const Vectors *vectors,
                 const Monitor *monitor, Error *error) {
    char lanes[32];
    snprintf(lanes, sizeof lanes, "-DLANES=%u", vectors->lanes);
    // Jump tables are indirect jumps, which defences against Spectre can make very slow.
    const char *const arguments[] = {
        "-std=c11", "-O2",   "-fno-jump-tables",   "-shared",     "-fPIC", "-pipe", lanes,
        "-o",       PRODUCT, files->items[0].name, vectors->flag, NULL};
    Build job = {
        {compiler, arguments, NULL, "compiler.log", "compiling", COMPILE_SECONDS}, files, monitor};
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
