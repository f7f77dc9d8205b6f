#include "cosim/verilator.h"

void add_source_list(Arena *arena, FileSet *files) {
    Text list = text_make(arena);
    for (uint32_t i = 0; i < files->count; i++) {
        if (!has_suffix(files->items[i].name, ".vh"))
            text_printf(&list, "%s\n", files->items[i].name);
    }
    LIST_PUSH(arena, *files, ((NamedText){"sources.txt", list.data}));
}

bool verilator_add_to_key(CacheKey *key, const FileSet *files, const char *const *arguments,
                          Error *error) {
    Path make;
    for (uint32_t i = 0; i < files->count; i++)
        cache_key_add(key, files->items[i].contents);
    for (; *arguments; arguments++)
        cache_key_add(key, *arguments);
    return cache_key_add_tool(key, VERILATOR, error) && cache_key_add_tool(key, CXX, error) &&
           tool_find(MAKE, &make, error);
}
