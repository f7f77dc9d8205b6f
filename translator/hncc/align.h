// Finds where a word of the preprocessor's output stands in the line that it came from.
#ifndef TAICO_TRANSLATOR_HNCC_ALIGN_H
#define TAICO_TRANSLATOR_HNCC_ALIGN_H

#include "support/source.h"

typedef struct {
    const Source *source;
    uint32_t line;
    uint32_t line_start;
    uint32_t at;    // after the last word that was found
    uint32_t macro; // the name that was passed last, to which words without a place belong
} Aligner;

// Goes to the start of the line, unless it is on it.
void aligner_go_to(Aligner *aligner, const Source *source, uint32_t line);

Place aligner_find(Aligner *aligner, const char *word);

// The place of the next character, which is part of no word.
Place aligner_stray(Aligner *aligner);

static inline bool is_c_name_byte(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9') || byte == '_' || byte == '$' || (uint8_t)byte >= 0x80;
}

// Where the name stands whole within so many bytes, or NULL.
const char *find_c_name(const char *text, size_t length, const char *name);

#endif
