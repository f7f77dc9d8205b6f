#include "support/archive.h"

#include <endian.h>
#include <math.h>
#include <string.h>

Archive archive_writer(Text *out) {
    return (Archive){.arena = out->arena, .out = out};
}

Archive archive_reader(Arena *arena, const char *bytes, size_t size) {
    return (Archive){arena, NULL, bytes, size};
}

void archive_require(const Archive *archive, bool is_sound) {
    if (!is_sound)
        arena_fail(archive->arena, ERROR_FAILED, "the checkpoint does not fit this run");
}

static const char *take(Archive *archive, size_t size) {
    archive_require(archive, size <= archive->left);
    archive->next += size;
    archive->left -= size;
    return archive->next - size;
}

void archive_u64(Archive *archive, uint64_t *value) {
    uint64_t stored = 0;
    if (archive_is_reading(archive)) {
        memcpy(&stored, take(archive, sizeof stored), sizeof stored);
        *value = le64toh(stored);
    } else {
        stored = htole64(*value);
        text_append(archive->out, (const char *)&stored, sizeof stored);
    }
}

void archive_u32(Archive *archive, uint32_t *value) {
    uint64_t wide = *value;
    archive_u64(archive, &wide);
    *value = (uint32_t)wide;
}

void archive_bool(Archive *archive, bool *value) {
    uint64_t wide = *value;
    archive_u64(archive, &wide);
    *value = wide != 0;
}

void archive_double(Archive *archive, double *value) {
    uint64_t bits = 0;
    memcpy(&bits, value, sizeof bits);
    archive_u64(archive, &bits);
    memcpy(value, &bits, sizeof bits);
}

void archive_amount(Archive *archive, double *value) {
    archive_double(archive, value);
    archive_require(archive, !archive_is_reading(archive) || (*value >= 0 && isfinite(*value)));
}

void archive_words(Archive *archive, uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        archive_u64(archive, &words[i]);
}

void archive_doubles(Archive *archive, double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        archive_double(archive, &values[i]);
}

void archive_bytes(Archive *archive, const char **bytes, size_t *size) {
    uint64_t wide = *size;
    archive_u64(archive, &wide);
    *size = (size_t)wide;
    if (archive_is_reading(archive))
        *bytes = take(archive, *size);
    else
        text_append(archive->out, *bytes, *size);
}

void archive_string(Archive *archive, const char **string) {
    const char *bytes = *string ? *string : "";
    size_t size = strlen(bytes);
    archive_bytes(archive, &bytes, &size);
    if (archive_is_reading(archive))
        *string = size > 0 ? arena_copy(archive->arena, bytes, size) : NULL;
}
