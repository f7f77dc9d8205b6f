#include "support/cache.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { MAX_ENTRIES = 500 };

static const char ENTRY_SUFFIX[] = ".taico-cache";

void cache_key_add(CacheKey *key, const char *text) {
    const XXH128_hash_t part = XXH3_128bits(text, strlen(text));
    const uint64_t words[] = {key->high, key->low, part.high64, part.low64};
    const XXH128_hash_t joined = XXH3_128bits(words, sizeof words);
    *key = (CacheKey){joined.high64, joined.low64};
}

bool cache_key_add_tool(CacheKey *key, Tool tool, Error *error) {
    Path path;
    struct stat status = {0};
    if (!tool_find(tool, &path, error))
        return false;
    stat(path.text, &status);
    char stamp[128];
    snprintf(stamp, sizeof stamp, "%ju %jd %jd.%ld", (uintmax_t)status.st_ino,
             (intmax_t)status.st_size, (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    cache_key_add(key, path.text);
    cache_key_add(key, stamp);
    return true;
}

static bool name_cache_folder(Path *folder, Error *error) {
    const char *own = environment_text("TAICO_CACHE");
    const char *shared = environment_text("XDG_CACHE_HOME");
    const char *home = environment_text("HOME");
    if (own)
        return path_absolute(folder, own, error);
    if (shared && shared[0] == '/')
        return path_join(folder, shared, "taico", error);
    if (home && home[0] == '/')
        return path_join(folder, home, ".cache/taico", error);
    return error_set(error, ERROR_FAILED, "neither TAICO_CACHE nor HOME is set");
}

// We load code from the cache, so nobody else may be able to put anything there.
static bool is_ours_alone(const struct stat *status) {
    return status->st_uid == geteuid() && (status->st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

static bool open_cache_folder(Path *folder, Error *error) {
    struct stat status;
    if (!name_cache_folder(folder, error) || !folder_make(folder->text, S_IRWXU, error))
        return false;
    if (stat(folder->text, &status) != 0 || !is_ours_alone(&status))
        return error_set(error, ERROR_FAILED, "other users can write to '%s'", folder->text);
    return true;
}

// The checksum of the first `size` bytes, which must be there.
static bool checksum(int file, size_t size, uint64_t *sum) {
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (bytes == MAP_FAILED)
        return false;
    *sum = XXH3_64bits(bytes, size);
    munmap(bytes, size);
    return true;
}

// Appends the checksum, which the loader of an ELF file ignores.
static bool seal(const char *path) {
    const int file = open(path, O_RDWR | O_APPEND | O_CLOEXEC);
    if (file < 0)
        return false;
    struct stat status;
    uint64_t sum = 0;
    const bool sealed = fstat(file, &status) == 0 && fchmod(file, S_IRWXU) == 0 &&
                        checksum(file, (size_t)status.st_size, &sum) &&
                        write(file, &sum, sizeof sum) == sizeof sum;
    return close(file) == 0 && sealed;
}

static bool is_intact(const char *path) {
    const int file = open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0)
        return false;
    struct stat status = {0};
    uint64_t stored = 0;
    uint64_t sum = 0;
    const bool is_ours = fstat(file, &status) == 0 && is_ours_alone(&status);
    const off_t size = status.st_size - (off_t)sizeof stored;
    const bool intact = is_ours && size > 0 &&
                        pread(file, &stored, sizeof stored, size) == sizeof stored &&
                        checksum(file, (size_t)size, &sum) && sum == stored;
    if (intact)
        futimens(file, NULL); // marks it as used lately
    close(file);
    return intact;
}

typedef struct {
    Arena arena;
    const char *folder;
} Pruning;

// Each new entry pushes out the one unused for longest, once the cache is full.
static void remove_oldest(void *context) {
    Pruning *pruning = context;
    const StringList names = folder_list(&pruning->arena, pruning->folder);
    const char *oldest = NULL;
    time_t oldest_time = 0;
    uint32_t entries = 0;
    for (uint32_t i = 0; i < names.count; i++) {
        const char *path = arena_printf(&pruning->arena, "%s/%s", pruning->folder, names.items[i]);
        struct stat status;
        if (!has_suffix(path, ENTRY_SUFFIX) || lstat(path, &status) != 0)
            continue;
        entries++;
        if (!oldest || status.st_mtime < oldest_time) {
            oldest = path;
            oldest_time = status.st_mtime;
        }
    }
    if (entries > MAX_ENTRIES)
        unlink(oldest);
}

static void prune(const char *folder) {
    Pruning pruning = {.folder = folder};
    Error ignored;
    arena_try(&pruning.arena, &ignored, remove_oldest, &pruning);
    arena_free(&pruning.arena);
}

// The product may be on another file system, so it is copied before it is renamed.
static bool keep(const char *product, const char *folder, const char *entry, Error *error) {
    Path staging;
    Path copy;
    if (!folder_make_scratch(&staging, folder, error))
        return false;
    bool kept =
        path_join(&copy, staging.text, "entry", error) && file_copy(product, copy.text, error);
    if (kept && !(seal(copy.text) && rename(copy.text, entry) == 0))
        kept = error_set(error, ERROR_FAILED, "cannot write '%s'", entry);
    folder_remove(&staging);
    prune(folder);
    return kept;
}

// Verilator's makefiles refuse a folder with a space in its path.
static const char *build_parent(void) {
    const char *temporary = environment_text("TMPDIR");
    return temporary && temporary[0] == '/' && !strpbrk(temporary, " \t") ? temporary : "/tmp";
}

static bool build(const Recipe *recipe, Cached *cached, Error *error) {
    if (folder_make_scratch(&cached->scratch, build_parent(), error) &&
        recipe->build(recipe->context, cached->scratch.text, error) &&
        path_join(&cached->file, cached->scratch.text, recipe->product, error))
        return true;
    cache_release(cached);
    cached->scratch.text[0] = '\0';
    return false;
}

bool cache_fetch(const Recipe *recipe, Cached *cached, const Monitor *monitor, Error *error) {
    Path folder;
    Path entry;
    Error trouble;
    cached->scratch.text[0] = '\0';
    const bool has_cache =
        open_cache_folder(&folder, &trouble) &&
        path_format(&entry, &trouble, "%s/%016" PRIx64 "%016" PRIx64 "%s", folder.text,
                    recipe->key.high, recipe->key.low, ENTRY_SUFFIX);
    if (has_cache && is_intact(entry.text)) {
        cached->file = entry;
        return true;
    }
    if (!build(recipe, cached, error))
        return false;
    if (has_cache && keep(cached->file.text, folder.text, entry.text, &trouble)) {
        cache_release(cached);
        *cached = (Cached){.file = entry};
    } else {
        monitor_warn(monitor, "compiled code is not being cached: %s", trouble.message);
    }
    return true;
}

void cache_release(const Cached *cached) {
    folder_remove(&cached->scratch);
}
