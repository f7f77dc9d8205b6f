// Writing the C of a program, and noting where each piece of it came from.
#ifndef TAICO_TRANSLATOR_HNCC_WRITER_H
#define TAICO_TRANSLATOR_HNCC_WRITER_H

#include "translator/hncc/outline.h"

// What the code being written may name.
typedef struct {
    const NodeType *set; // in its connect
    const char *program; // in a function that is some atom's; otherwise any atom's ports
    Span span;           // where variables of the type `port` would be declared
} Scope;

typedef struct {
    Arena *arena;
    const Outline *outline;
    const Words *words;
    HnccProgram *program;
    Text text;
    Scope scope;
    Map first_mentions; // of functions
    uint32_t entries;   // so far
    uint32_t nesting;   // of statements
} Writer;

// Errors in what is written next belong to that word.
void write_origin(Writer *writer, uint32_t word);

// With the blanks before the word. The second has other text in its place.
void write_word(Writer *writer, uint32_t word);
void write_instead(Writer *writer, uint32_t word, const char *text);

uint32_t writer_add_site(Writer *writer, SiteKind kind, uint32_t word, uint32_t indices);

_Noreturn void writer_fail(const Writer *writer, uint32_t word, const char *format, ...)
    PRINTF_LIKE(3);

// ---- write_expression.c

// Any C with no statements of HNCC's in it.
void write_expression(Writer *writer, Span span);

// What follows the port in a send, a receive or a guard, and the closing bracket.
void write_message(Writer *writer, Span span);

// ---- write_names.c

// An argument that names a port, or is a value of the type `port`. SITE_USE is either direction.
void write_port(Writer *writer, Span span, SiteKind direction);

// An argument of con. Returns whether messages come from it.
bool write_end(Writer *writer, Span span);

// ---- write_statement.c

void write_block(Writer *writer, uint32_t brace);

// ---- write_function.c

// A parameter with no type is an int.
void write_parameters(Writer *writer, Span span);
void write_piece(Writer *writer, const CPiece *piece);

// ---- write_types.c

// For each type, the functions that build a node of it and that start one.
void write_types(Writer *writer);

#endif
