// The parser's view of the token stream, shared by the parse_*.c files.
#ifndef TAICO_TRANSLATOR_TAICO_PARSER_H
#define TAICO_TRANSLATOR_TAICO_PARSER_H

#include "translator/taico/ast.h"
#include "translator/taico/lexer.h"

enum { LOOKAHEAD = 3 };

typedef struct {
    Arena *arena;
    AstModel *model;
    Lexer lexer;
    Token ahead[LOOKAHEAD];
    uint32_t ahead_count;
    Token previous;
    uint32_t nesting;
} Parser;

Parser parser_start(Arena *arena, AstModel *model, const Source *source);

const Token *peek(Parser *parser, uint32_t distance);
Token take(Parser *parser);

// These match a symbol, or a keyword in any letter case.
bool sees(Parser *parser, uint32_t distance, const char *text);
bool accept(Parser *parser, const char *text);
void expect(Parser *parser, const char *text, const char *purpose);

Name expect_name(Parser *parser, const char *what);

// "expected WHAT, but found ...".
_Noreturn void fail_expecting(Parser *parser, const char *what);

// The same, with the nearest of the keywords as a hint.
_Noreturn void fail_wanting_keyword(Parser *parser, const char *what, const char *const *keywords,
                                    size_t count);

Ast *parse_expression(Parser *parser);

// What follows a queueing part's opening brace, with the closing one.
AstPart *parse_part(Parser *parser, PartKind kind, Name name);

#endif
