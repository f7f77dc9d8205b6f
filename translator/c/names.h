// Names in the text of a C program.
#ifndef TAICO_TRANSLATOR_C_NAMES_H
#define TAICO_TRANSLATOR_C_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define C_NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789"

static inline bool is_c_name_byte(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9') || byte == '_' || byte == '$' || (uint8_t)byte >= 0x80;
}

// Where the name stands whole within so many bytes, or NULL.
const char *find_c_name(const char *text, size_t length, const char *name);

#endif
