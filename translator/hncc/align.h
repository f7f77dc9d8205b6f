// Finds where a word of the preprocessor's output stands in the line that it came from.
#ifndef TAICO_TRANSLATOR_HNCC_ALIGN_H
#define TAICO_TRANSLATOR_HNCC_ALIGN_H

#include "support/source.h"
#include "translator/c/names.h"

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

#endif
