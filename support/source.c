#include "support/source.h"

#include "support/files.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

static int32_t utf16_unit(const char *bytes, bool big_endian) {
    const uint8_t *pair = (const uint8_t *)bytes;
    return big_endian ? pair[0] << 8 | pair[1] : pair[1] << 8 | pair[0];
}

static Text from_utf16(Arena *arena, const char *bytes, size_t size, bool big_endian) {
    Text text = text_make(arena);
    for (size_t at = 0; at + 2 <= size; at += 2) {
        int32_t code = utf16_unit(bytes + at, big_endian);
        const int32_t next = at + 4 <= size ? utf16_unit(bytes + at + 2, big_endian) : 0;
        if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10) + (next & 0x3FF);
            at += 2;
        } else if ((code & 0xF800) == 0xD800) {
            code = REPLACEMENT_CHARACTER;
        }
        uint8_t encoded[4];
        const size_t length = (size_t)utf8proc_encode_char(code, encoded);
        text_append(&text, (const char *)encoded, length);
    }
    return text;
}

// The length of the line end other than '\n' that starts here, or 0.
static size_t foreign_line_end(const char *bytes, size_t size) {
    static const char *const ENDS[] = {"\r\r\n",   "\r\n",         "\r",
                                       "\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"};
    if (bytes[0] != '\r' && (uint8_t)bytes[0] < 0x80)
        return 0;
    for (size_t i = 0; i < COUNT_OF(ENDS); i++) {
        if (starts_with(bytes, size, ENDS[i], strlen(ENDS[i])))
            return strlen(ENDS[i]);
    }
    return 0;
}

static const Source *from_utf8(Arena *arena, const char *name, const char *bytes, size_t size) {
    char *text = NEW_ARRAY(arena, char, size + 1);
    uint32_t length = 0;
    for (size_t at = 0; at < size;) {
        const size_t line_end = foreign_line_end(bytes + at, size - at);
        text[length++] = (char)(line_end ? '\n' : bytes[at]);
        at += line_end ? line_end : 1;
    }
    Source *source = NEW(arena, Source);
    *source = (Source){arena_copy(arena, name, strlen(name)), text, length};
    return source;
}

const Source *source_decode(Arena *arena, const char *name, const char *bytes, size_t size) {
    if (size > SOURCE_MAX_BYTES) {
        fail_at(arena, (Place){from_utf8(arena, name, "", 0), 0},
                "the file is larger than the limit of %d MiB", SOURCE_MAX_BYTES >> 20);
    }
    const bool big_endian = starts_with(bytes, size, "\xFE\xFF", 2);
    const bool is_utf32 = starts_with(bytes, size, "\xFF\xFE\0\0", 4);
    if (big_endian || (starts_with(bytes, size, "\xFF\xFE", 2) && !is_utf32)) {
        const Text text = from_utf16(arena, bytes + 2, size - 2, big_endian);
        return from_utf8(arena, name, text.data, text.length);
    }
    const size_t mark = starts_with(bytes, size, "\xEF\xBB\xBF", 3) ? 3 : 0;
    return from_utf8(arena, name, bytes + mark, size - mark);
}

const Source *source_read(Arena *arena, const char *path) {
    const Text bytes = file_read(arena, path, SOURCE_MAX_BYTES + 1);
    return source_decode(arena, path, bytes.data, bytes.length);
}

uint32_t source_character(const Source *source, uint32_t offset, int32_t *code) {
    const uint8_t *bytes = (const uint8_t *)source->text + offset;
    if (bytes[0] < 0x80) {
        *code = bytes[0];
        return 1;
    }
    const utf8proc_ssize_t length = utf8proc_iterate(bytes, source->length - offset, code);
    if (length > 0)
        return (uint32_t)length;
    *code = -1;
    return 1;
}

bool source_is_utf8(const Source *source) {
    int32_t code = 1;
    for (uint32_t at = 0; at < source->length && code > 0;)
        at += source_character(source, at, &code);
    return code > 0;
}

const Source *source_of(Arena *arena, const char *name, const char *text) {
    return source_decode(arena, name, text, strlen(text));
}
