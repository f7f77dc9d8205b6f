// The words of a preprocessed program, each with its place in the user's files.
#ifndef TAICO_TRANSLATOR_HNCC_WORDS_H
#define TAICO_TRANSLATOR_HNCC_WORDS_H

#include "support/pool.h"
#include "translator/hncc/preprocess.h"

#include <string.h>

// A name, a number, a string, or one character of a symbol.
typedef struct {
    const char *text; // equal names are one pointer
    const char *gap;  // the blanks before it
    Place place;
    uint32_t partner; // of a bracket; otherwise the word itself
    bool is_name;
} Word;

// The words from `first` up to `end`.
typedef struct {
    uint32_t first;
    uint32_t end;
} Span;

typedef struct {
    Arena *arena;
    LIST(Word) list;    // ends with two empty words
    const char *system; // the text of the system headers
} Words;

enum { HNCC_MOST_NESTING = 500 };

Words words_read(Arena *arena, const Preprocessed *preprocessed);

static inline const Word *word_at(const Words *words, uint32_t at) {
    return &words->list.items[at];
}

static inline bool word_is(const Words *words, uint32_t at, const char *text) {
    return strcmp(word_at(words, at)->text, text) == 0;
}

// The word after this one, or after its brackets.
static inline uint32_t word_after(const Words *words, uint32_t at) {
    const uint32_t partner = word_at(words, at)->partner;
    return (partner > at ? partner : at) + 1;
}

// What is between an opening bracket and its partner.
static inline Span span_within(const Words *words, uint32_t bracket) {
    return (Span){bracket + 1, word_at(words, bracket)->partner};
}

// The first such word that is within no further brackets, or the span's end.
uint32_t span_find(const Words *words, Span span, const char *text);

// "expected WHAT, but found ...".
_Noreturn void word_refuse(const Words *words, uint32_t at, const char *what);

#endif
