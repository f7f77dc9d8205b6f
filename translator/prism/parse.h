// The parser of the PRISM language. The parser's tree is a PrismTree.
#ifndef TAICO_TRANSLATOR_PRISM_PARSE_H
#define TAICO_TRANSLATOR_PRISM_PARSE_H

#include "translator/prism/syntax.h"

// Each of these adds what a source declares to the tree.
void prism_parse_model(Arena *arena, PrismTree *tree, const Source *source);
void prism_parse_definitions(Arena *arena, PrismTree *tree, const Source *source);

// A property that has no name is known by its text.
void prism_parse_properties(Arena *arena, PrismTree *tree, const Source *source);

// The text of one --property. `name` is for one that gives none.
void prism_parse_property(Arena *arena, PrismTree *tree, const Source *source, const char *name);

const Syntax *prism_parse_condition(Arena *arena, PrismTree *tree, const Source *source);

// The rest is what the parse_*.c files share.

Parser prism_parser(Arena *arena, PrismTree *tree, const Source *source, bool allows_queries);

// `first` and `second` become its operands, unless they are NULL.
Syntax *syntax_make(Parser *parser, SyntaxKind kind, Token token, const Syntax *first,
                    const Syntax *second);
void syntax_add(Parser *parser, Syntax *syntax, const Syntax *operand);

const Syntax *parse_formula(Parser *parser);       // with the operators of paths, where allowed
const Syntax *parse_state_formula(Parser *parser); // with those only within brackets
const Syntax *parse_query(Parser *parser);         // NULL if no P, S, R or filter is ahead
const ProcessSyntax *parse_process(Parser *parser);

// The comparison by order that is ahead, or SYNTAX_LITERAL.
SyntaxKind order_ahead(Parser *parser);

Name expect_quoted_name(Parser *parser, const char *what);
Name expect_new_name(Parser *parser, const char *what);

// A constant, a formula or a label. False if none is ahead.
bool accept_declaration(Parser *parser);

#endif
