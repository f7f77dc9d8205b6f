// Text that users type: decoding it, and pointing into it.
#ifndef TAICO_SUPPORT_SOURCE_H
#define TAICO_SUPPORT_SOURCE_H

#include "support/arena.h"

enum { SOURCE_MAX_BYTES = 32 * 1024 * 1024 };

// UTF-8 with '\n' line ends, followed by a NUL. Bytes of other encodings are kept as they came,
// since only the reader knows whether they are in a comment.
typedef struct {
    const char *name;
    const char *text;
    uint32_t length;
} Source;

typedef struct {
    const Source *source;
    uint32_t offset;
} Place;

// Both accept UTF-8 with or without a byte-order mark, UTF-16 with one, and any line ends.
const Source *source_read(Arena *arena, const char *path);
const Source *source_decode(Arena *arena, const char *name, const char *bytes, size_t size);

const Source *source_of(Arena *arena, const char *name, const char *text);

// The length in bytes of the character at the offset. A stray byte has length 1 and code -1.
uint32_t source_character(const Source *source, uint32_t offset, int32_t *code);

bool source_is_utf8(const Source *source);

uint32_t place_line(Place place);

// Adds "file:line:column", the line and a caret to an error.
void error_locate(Error *error, Place place);

_Noreturn void fail_at(Arena *arena, Place place, const char *format, ...) PRINTF_LIKE(3);

#endif
