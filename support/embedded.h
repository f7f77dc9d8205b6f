// Files that the build copies into the program: Verilog, C, and board descriptions.
#ifndef TAICO_SUPPORT_EMBEDDED_H
#define TAICO_SUPPORT_EMBEDDED_H

#include "support/files.h"

// Named by their paths in the repository, up to an entry whose name is NULL.
extern const NamedText EMBEDDED_FILES[];

// The MPI library of simulated ranks, compiled, so that only the user's program has to be.
extern const unsigned char EMBEDDED_MPI_ARCHIVE[];
extern const size_t EMBEDDED_MPI_ARCHIVE_SIZE;

bool embedded_exists(const char *path);

// The contents of a file that must be there.
const char *embedded_text(const char *path);

// A template, filled in.
const char *embedded_fill(Arena *arena, const char *path, const TemplateField *fields,
                          size_t count);

// Adds the file to a set, under its name without the folders.
void embedded_add(Arena *arena, FileSet *files, const char *path);

#endif
