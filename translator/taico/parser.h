// What the parse_*.c files share. The parser's tree is an AstModel.
#ifndef TAICO_TRANSLATOR_TAICO_PARSER_H
#define TAICO_TRANSLATOR_TAICO_PARSER_H

#include "translator/taico/ast.h"

Ast *parse_expression(Parser *parser);

// What follows a queueing part's opening brace, with the closing one.
AstPart *parse_part(Parser *parser, PartKind kind, Name name);

#endif
