#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_BYTES = 64 * 1024, LONGEST_KEPT_NAME = 200 };

bool path_format(Path *path, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path->text, sizeof path->text, format, arguments);
    va_end(arguments);
    if (length >= 0 && (size_t)length < sizeof path->text)
        return true;
    error_set(error, ERROR_FAILED, "the path '%.60s...' is too long", path->text);
    path->text[0] = '\0';
    return false;
}

bool path_join(Path *path, const char *folder, const char *name, Error *error) {
    return path_format(path, error, "%s%s%s", folder, has_suffix(folder, "/") ? "" : "/", name);
}

const char *path_in(Arena *arena, const char *folder, const char *name) {
    Path path;
    arena_require(arena, path_join(&path, folder, name, arena->error));
    return arena_printf(arena, "%s", path.text);
}

bool path_absolute(Path *path, const char *given, Error *error) {
    if (given[0] == '/')
        return path_format(path, error, "%s", given);
    Path here;
    if (!getcwd(here.text, sizeof here.text))
        return error_of_system(error, "find", given);
    return path_join(path, here.text, given, error);
}

typedef struct {
    FILE *file;
    size_t limit;
    Text text;
} Reading;

static void read_blocks(void *context) {
    Reading *reading = context;
    char block[BLOCK_BYTES];
    size_t got = 0;
    do {
        const size_t left = reading->limit - reading->text.length;
        got = fread(block, 1, left < sizeof block ? left : sizeof block, reading->file);
        text_append(&reading->text, block, got);
    } while (got == sizeof block);
}

Text file_read(Arena *arena, const char *path, size_t limit) {
    Reading reading = {.limit = limit, .text = text_make(arena)};
    reading.file = fopen(path, "rbe");
    if (!reading.file) {
        error_of_system(arena->error, "read", path);
        arena_escape(arena);
    }
    bool done = arena_try(arena, arena->error, read_blocks, &reading);
    if (done && ferror(reading.file))
        done = error_of_system(arena->error, "read", path);
    fclose(reading.file);
    if (!done)
        arena_escape(arena);
    return reading.text;
}

// A file on its way to `path`.
typedef struct {
    const char *path;
    Path target; // the file that `path` leads to, through any links
    Path draft;  // empty if the target is written in place
    FILE *file;
} Draft;

static const char *name_in(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

// It is named after the target, unless that would make too long a name.
static bool draft_create(Draft *draft, Error *error) {
    const char *target = draft->target.text;
    const char *name = name_in(target);
    const int kept = strlen(name) > LONGEST_KEPT_NAME ? (int)(name - target) : (int)strlen(target);
    for (unsigned attempt = 0;; attempt++) {
        if (!path_format(&draft->draft, error, "%.*s.%ld-%u.part", kept, target, (long)getpid(),
                         attempt))
            return false;
        draft->file = fopen(draft->draft.text, "wbxe");
        if (draft->file)
            return true;
        if (errno != EEXIST)
            return error_of_system(error, "write", draft->path);
    }
}

// Of the standard output or error, if that is this file; otherwise -1.
static int own_stream_of(const struct stat *file) {
    struct stat status;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fstat(descriptor, &status) == 0 && status.st_dev == file->st_dev &&
            status.st_ino == file->st_ino)
            return descriptor;
    }
    return -1;
}

static bool draft_replace(Draft *draft, const struct stat *old, Error *error) {
    if (!draft_create(draft, error))
        return false;
    fchmod(fileno(draft->file), old->st_mode & 0777);
    return true;
}

// Renaming replaces whatever has the name. So only a regular file is replaced; a device, a pipe,
// our own output, or a link that leads nowhere yet is written through.
static bool draft_open(Draft *draft, const char *path, Error *error) {
    struct stat status;
    *draft = (Draft){.path = path};
    if (lstat(path, &status) != 0)
        return path_format(&draft->target, error, "%s", path) && draft_create(draft, error);
    const bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    const int stream = is_file ? own_stream_of(&status) : -1;
    if (is_file && stream < 0 && realpath(path, draft->target.text))
        return draft_replace(draft, &status, error);
    draft->file = stream < 0 ? fopen(path, "wbe") : fdopen(fcntl(stream, F_DUPFD_CLOEXEC, 0), "wb");
    return draft->file || error_of_system(error, "write", path);
}

static bool draft_is_in_place(const Draft *draft) {
    return draft->draft.text[0] == '\0';
}

static void draft_discard(const Draft *draft) {
    if (!draft_is_in_place(draft))
        unlink(draft->draft.text);
}

// These two remove the draft if they fail.
static bool draft_finish(Draft *draft, bool complete, Error *error) {
    complete = complete && !ferror(draft->file);
    if (fclose(draft->file) == 0 && complete)
        return true;
    error_of_system(error, "write", draft->path);
    draft_discard(draft);
    return false;
}

static bool draft_publish(const Draft *draft, Error *error) {
    if (draft_is_in_place(draft) || rename(draft->draft.text, draft->target.text) == 0)
        return true;
    error_of_system(error, "write", draft->path);
    draft_discard(draft);
    return false;
}

static bool draft_close(Draft *draft, bool complete, Error *error) {
    return draft_finish(draft, complete, error) && draft_publish(draft, error);
}

FILE *file_start(const char *path, const char *start, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return NULL;
    if (fputs(start, draft.file) < 0 || fflush(draft.file) != 0)
        draft_finish(&draft, false, error);
    else if (draft_publish(&draft, error))
        return draft.file;
    else
        fclose(draft.file);
    return NULL;
}

bool file_write(const char *path, const char *bytes, size_t size, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    return draft_close(&draft, fwrite(bytes, 1, size, draft.file) == size, error);
}

bool file_write_durably(const char *path, const char *bytes, size_t size, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    const bool is_written = fwrite(bytes, 1, size, draft.file) == size && fflush(draft.file) == 0;
    return draft_close(&draft, is_written && fsync(fileno(draft.file)) == 0, error);
}

bool file_check_writable(const char *path, Error *error) {
    struct stat status;
    Draft draft;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return true; // to open a pipe now would end it
    if (!draft_open(&draft, path, error))
        return false;
    fclose(draft.file);
    draft_discard(&draft);
    return true;
}

// Where a file that does not exist yet would be.
static void resolve_folder(const char *path, Path *place) {
    const char *name = name_in(path);
    Path folder;
    Path real;
    Error ignored;
    const bool is_found = path_format(&folder, &ignored, "%.*s.", (int)(name - path), path) &&
                          realpath(folder.text, real.text);
    if (!is_found || !path_join(place, real.text, name, &ignored))
        path_format(place, &ignored, "%s", path);
}

bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0) {
        Path places[2];
        resolve_folder(a, &places[0]);
        resolve_folder(b, &places[1]);
        return strcmp(places[0].text, places[1].text) == 0;
    }
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool file_write_in(const char *folder, const char *name, const char *contents, Error *error) {
    Path path;
    return path_join(&path, folder, name, error) &&
           file_write(path.text, contents, strlen(contents), error);
}

typedef struct {
    Path path;
    Draft draft;
} Member;

static bool draft_member(Member *member, const char *folder, const NamedText *file, Error *error) {
    Draft *draft = &member->draft;
    return path_join(&member->path, folder, file->name, error) &&
           draft_open(draft, member->path.text, error) &&
           draft_finish(draft, fputs(file->contents, draft->file) >= 0, error);
}

bool file_set_write(const FileSet *files, const char *folder, Error *error) {
    Member *members = calloc((size_t)files->count + 1, sizeof *members);
    uint32_t drafted = 0;
    if (!members)
        return error_out_of_memory(error);
    while (drafted < files->count &&
           draft_member(&members[drafted], folder, &files->items[drafted], error))
        drafted++;
    bool is_done = drafted == files->count;
    for (uint32_t i = 0; i < drafted; i++) {
        if (is_done)
            is_done = draft_publish(&members[i].draft, error);
        else
            draft_discard(&members[i].draft);
    }
    free(members);
    return is_done;
}

static bool copy_stream(FILE *from, FILE *to) {
    char block[BLOCK_BYTES];
    size_t got = 0;
    do {
        got = fread(block, 1, sizeof block, from);
        if (fwrite(block, 1, got, to) != got)
            return false;
    } while (got == sizeof block);
    return !ferror(from);
}

bool file_copy(const char *from, const char *to, Error *error) {
    FILE *original = fopen(from, "rbe");
    if (!original)
        return error_of_system(error, "read", from);
    Draft draft;
    const bool done = draft_open(&draft, to, error) &&
                      draft_close(&draft, copy_stream(original, draft.file), error);
    fclose(original);
    return done;
}
