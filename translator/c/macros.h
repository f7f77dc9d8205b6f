// The macros that -D gives to a program in C.
#ifndef TAICO_TRANSLATOR_C_MACROS_H
#define TAICO_TRANSLATOR_C_MACROS_H

#include "support/text.h"
#include "translator/c/names.h"

// Each definition is "NAME", "NAME=VALUE", or several with commas. Their names are added to the
// list.
const char *macros_header(Arena *arena, const StringList *definitions, StringList *names);

// The header goes by this name.
#define MACROS_HEADER "defined.h"

// Where the word is, if the line is that directive of the preprocessor; otherwise NULL.
const char *directive_in(const char *line, const char *word);

// Where the name is, if the line is a #define; otherwise NULL.
const char *macro_defined_in(const char *line);

#endif
