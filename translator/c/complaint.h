// Reads the first error out of what the C compiler said.
#ifndef TAICO_TRANSLATOR_C_COMPLAINT_H
#define TAICO_TRANSLATOR_C_COMPLAINT_H

#include "support/source.h"

typedef struct {
    const char *message; // NULL if there is no error with a place
    const char *file;
    uint32_t line;
    uint32_t column;
} Complaint;

// An error within a macro has several places. That in the preferred file is taken, if it has one.
Complaint complaint_find(Arena *arena, const char *log, const char *preferred);

// The file, if it is one that was included from outside the compiler's folder; otherwise NULL.
const Source *complaint_included_source(Arena *arena, const Complaint *complaint);

// At its place in the source. With none, as after a #line, the place is as the compiler named it.
_Noreturn void complaint_fail(Arena *arena, const Complaint *complaint, const Source *source,
                              const char *message);

typedef struct {
    const char *from;
    const char *to;
} Rewording;

// Also drops the name of a warning's option.
const char *complaint_reword(Arena *arena, const char *message, const Rewording *rewordings,
                             size_t count);

// The name that the linker missed, or NULL.
const char *complaint_of_linker(Arena *arena, const char *log);

// The column counts bytes. Past the end of a line or of the text, it gives that end.
size_t offset_of_line(const char *text, uint32_t line, uint32_t column);

#endif
