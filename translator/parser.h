// A parser's view of the tokens, whatever the language.
#ifndef TAICO_TRANSLATOR_PARSER_H
#define TAICO_TRANSLATOR_PARSER_H

#include "translator/lexer.h"

enum { LOOKAHEAD = 3 };

typedef struct {
    const char *text; // NULL where an optional name is absent
    Place place;
} Name;

typedef struct {
    Arena *arena;
    void *tree; // that the language's parser adds to
    Lexer lexer;
    Token ahead[LOOKAHEAD];
    uint32_t ahead_count;
    Token previous;
    uint32_t nesting;
} Parser;

Parser parser_start(Arena *arena, const Dialect *dialect, void *tree, const Source *source);

const Token *peek(Parser *parser, uint32_t distance);
Token take(Parser *parser);

// These match a symbol, or a keyword.
bool sees(Parser *parser, uint32_t distance, const char *text);
bool accept(Parser *parser, const char *text);
void expect(Parser *parser, const char *text, const char *purpose);

Name expect_name(Parser *parser, const char *what);

// "expected WHAT, but found ...".
_Noreturn void fail_expecting(Parser *parser, const char *what);

// The same, with the nearest of the keywords as a hint.
_Noreturn void fail_wanting_keyword(Parser *parser, const char *what, const char *const *keywords,
                                    size_t count);

// Goes one level deeper, and fails past the limit.
void parser_enter(Parser *parser);

// The tokens taken since the place, without comments, and with `gap` wherever they stood apart.
const char *text_since(Parser *parser, Place start, const char *gap);

#endif
