// Files and folders. A regular file is written under another name and then renamed, so that a
// reader sees the old file or the new one, whole.
#ifndef TAICO_SUPPORT_FILES_H
#define TAICO_SUPPORT_FILES_H

#include "support/text.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    char text[PATH_MAX];
} Path;

typedef struct {
    const char *name;
    const char *contents;
} NamedText;

typedef LIST(NamedText) FileSet;

bool path_format(Path *path, Error *error, const char *format, ...) PRINTF_LIKE(3);
bool path_join(Path *path, const char *folder, const char *name, Error *error);
const char *path_in(Arena *arena, const char *folder, const char *name);
bool path_absolute(Path *path, const char *given, Error *error);

// At most `limit` bytes of the file.
Text file_read(Arena *arena, const char *path, size_t limit);

bool file_write(const char *path, const char *bytes, size_t size, Error *error);

// The same, and on the disk before it takes the name, so that it outlasts a loss of power.
bool file_write_durably(const char *path, const char *bytes, size_t size, Error *error);

// For a file that is read while it grows: it takes its name with this start, and stays open.
FILE *file_start(const char *path, const char *start, Error *error);

// For before long work, whose result would otherwise be lost.
bool file_check_writable(const char *path, Error *error);

bool is_same_file(const char *a, const char *b);

bool file_write_in(const char *folder, const char *name, const char *contents, Error *error);

// None takes its name until all are written.
bool file_set_write(const FileSet *files, const char *folder, Error *error);

// Works across file systems. The copy has the default permissions.
bool file_copy(const char *from, const char *to, Error *error);

// Makes the missing parents too.
bool folder_make(const char *path, unsigned mode, Error *error);

// The same. If it is new, and still empty when the arena is freed, it is removed again.
void folder_make_for_output(Arena *arena, const char *path);

// A new folder that only this user can enter: within `parent`, or $TMPDIR if that is NULL.
bool folder_make_scratch(Path *path, const char *parent, Error *error);

// The same, for as long as the arena lasts.
const char *folder_own_scratch(Arena *arena, const char *parent);

// Removes the folder with all that it holds. An empty path is ignored.
void folder_remove(const Path *path);

// The names in a folder, sorted, without "." and "..".
StringList folder_list(Arena *arena, const char *path);

#endif
