// The part of files.h that makes, lists and removes folders.
#include "support/files.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool make_one_folder(const char *path, unsigned mode) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISDIR(status.st_mode)) {
        errno = ENOTDIR;
        return false;
    }
    return mkdir(path, mode) == 0 || errno == EEXIST;
}

bool folder_make(const char *path, unsigned mode, Error *error) {
    Path partial;
    if (!path_format(&partial, error, "%s/", path))
        return false;
    for (char *slash = strchr(partial.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!make_one_folder(partial.text, mode))
            return error_of_system(error, "make the folder", partial.text);
        *slash = '/';
    }
    return true;
}

bool folder_make_scratch(Path *path, const char *parent, Error *error) {
    if (!parent)
        parent = environment_text("TMPDIR");
    if (!parent)
        parent = "/tmp";
    Path absolute;
    path->text[0] = '\0';
    if (!path_absolute(&absolute, parent, error) ||
        !path_join(path, absolute.text, "taico-XXXXXX", error))
        return false;
    if (mkdtemp(path->text))
        return true;
    path->text[0] = '\0';
    return error_of_system(error, "make a working folder in", parent);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    remove(path);
    return 0;
}

void folder_remove(const Path *path) {
    enum { OPEN_FOLDERS = 16 };
    if (path->text[0])
        nftw(path->text, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

typedef struct {
    Arena *arena;
    DIR *folder;
    StringList names;
} Listing;

static void list_entries(void *context) {
    Listing *listing = context;
    for (const struct dirent *entry; (entry = readdir(listing->folder));) {
        const char *name = entry->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            LIST_PUSH(listing->arena, listing->names, arena_printf(listing->arena, "%s", name));
    }
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

StringList folder_list(Arena *arena, const char *path) {
    Listing listing = {.arena = arena, .folder = opendir(path)};
    if (!listing.folder) {
        error_of_system(arena->error, "read the folder", path);
        arena_escape(arena);
    }
    const bool done = arena_try(arena, arena->error, list_entries, &listing);
    closedir(listing.folder);
    if (!done)
        arena_escape(arena);
    if (listing.names.count > 0)
        qsort(listing.names.items, listing.names.count, sizeof(char *), compare_names);
    return listing.names;
}

static void release_folder(void *path) {
    folder_remove(path);
}

const char *folder_own_scratch(Arena *arena, const char *parent) {
    Path *path = arena_own(arena, NEW(arena, Path), release_folder);
    arena_require(arena, folder_make_scratch(path, parent, arena->error));
    return path->text;
}

static void remove_if_empty(void *path) {
    rmdir(path);
}

void folder_make_for_output(Arena *arena, const char *path) {
    const bool is_new = access(path, F_OK) != 0;
    arena_require(arena, folder_make(path, 0777, arena->error));
    if (is_new)
        arena_own(arena, arena_printf(arena, "%s", path), remove_if_empty);
}
