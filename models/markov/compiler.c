#include "models/markov/compiler.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

bool kernel_load(Kernel *kernel, const Compiler *compiler, const FileSet *files,
                 const Vectors *vectors, const Monitor *monitor, Error *error) {
    char lanes[32];
    snprintf(lanes, sizeof lanes, "-DLANES=%u", vectors->lanes);
    // Jump tables are indirect jumps, which defences against Spectre can make very slow.
    const char *const arguments[] = {"-std=c11",
                                     "-O2",
                                     "-fno-jump-tables",
                                     "-shared",
                                     "-fPIC",
                                     "-pipe",
                                     lanes,
                                     "-o",
                                     COMPILED_LIBRARY,
                                     files->items[0].name,
                                     vectors->flag,
                                     NULL};
    Compilation compilation = {compiler, files, arguments, monitor, ""};
    kernel->library = compilation_load(&compilation, error);
    if (!kernel->library)
        return false;
    void *entry = dlsym(kernel->library, "taico_kernel_advance");
    memcpy(&kernel->advance, &entry, sizeof entry);
    return entry || error_set(error, ERROR_FAILED, "cannot load the compiled model: %s", dlerror());
}

void kernel_unload(const Kernel *kernel) {
    if (kernel->library)
        dlclose(kernel->library);
}
