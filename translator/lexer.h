// Cuts a model's text into tokens. There are no keyword tokens: a word is a keyword only where the
// parser asks for it.
#ifndef TAICO_TRANSLATOR_LEXER_H
#define TAICO_TRANSLATOR_LEXER_H

#include "support/source.h"

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_SYMBOL } TokenKind;

typedef struct {
    TokenKind kind;
    const char *text; // a name is in Unicode's composed form, however it was typed
    double number;
    Place place;
    uint32_t end; // the offset after the token
} Token;

// How the languages differ.
typedef struct {
    const char *const *symbols; // the longer ones first, and then NULL
    bool ignores_case;          // of keywords
    bool equals_assigns;        // so that '=' in a condition is a likely slip
    bool has_hexadecimals;
} Dialect;

typedef struct {
    Arena *arena;
    const Dialect *dialect;
    const Source *source;
    uint32_t at;
} Lexer;

Token lexer_next(Lexer *lexer);

bool character_is_space(int32_t code);
bool character_continues_name(int32_t code);

// Fails, with the likely cause of a character that is part of no token.
_Noreturn void character_refuse(Arena *arena, Place place);

#endif
