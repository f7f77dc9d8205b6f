// Stored bytes, little-endian. One function both writes and reads a structure, so the two agree.
#ifndef TAICO_SUPPORT_ARCHIVE_H
#define TAICO_SUPPORT_ARCHIVE_H

#include "support/text.h"

typedef struct {
    Arena *arena; // a reader that runs out of bytes fails through it
    Text *out;    // NULL for a reader
    const char *next;
    size_t left;
} Archive;

Archive archive_writer(Text *out);
Archive archive_reader(Arena *arena, const char *bytes, size_t size);

static inline bool archive_is_reading(const Archive *archive) {
    return !archive->out;
}

// Fails unless what was read makes sense.
void archive_require(const Archive *archive, bool is_sound);

// Each takes eight bytes.
void archive_u64(Archive *archive, uint64_t *value);
void archive_u32(Archive *archive, uint32_t *value);
void archive_bool(Archive *archive, bool *value);
void archive_double(Archive *archive, double *value);
void archive_amount(Archive *archive, double *value); // which must be finite, and not negative

void archive_words(Archive *archive, uint64_t *words, size_t count);
void archive_doubles(Archive *archive, double *values, size_t count);

// The size, and then the bytes. A reader points into its own bytes.
void archive_bytes(Archive *archive, const char **bytes, size_t *size);

// A reader makes a copy. NULL is stored as an empty string, and the reverse.
void archive_string(Archive *archive, const char **string);

#endif
