// An HNCC program, translated to C.
#ifndef TAICO_TRANSLATOR_HNCC_PROGRAM_H
#define TAICO_TRANSLATOR_HNCC_PROGRAM_H

#include "translator/hncc/preprocess.h"

typedef enum { SITE_INPORT, SITE_OUTPORT, SITE_ATOMS, SITE_SETS, SITE_USE } SiteKind;

// A place that declares or uses a name. The running program refers to it by its number.
typedef struct {
    SiteKind kind;
    const char *name; // equal names are one pointer
    uint32_t indices; // that follow it
    Place place;
} HnccSite;

// From this offset on, the generated C stands for that place.
typedef struct {
    size_t offset;
    Place place;
} Origin;

#define HNCC_GENERATED "model.c"

typedef struct {
    Compiler compiler;
    FileSet files;        // the first is HNCC_GENERATED
    LIST(HnccSite) sites; // the first stands for HNCC_NO_SITE, and is empty
    LIST(Origin) origins;
    Place top; // the name of the set that holds all
    bool clears_locals;
} HnccProgram;

bool is_hncc_path(const char *path);

// The definitions are "NAME=VALUE", or several with commas between them.
const HnccProgram *hncc_translate(Arena *arena, const char *path, const StringList *definitions,
                                  const Monitor *monitor);

// The part of that which needs no compiler, and leaves it unset.
HnccProgram *hncc_translate_text(Arena *arena, const Preprocessed *text);

// Returns the library, which the arena owns. The C compiler's errors point into the program.
void *hncc_compile(Arena *arena, const HnccProgram *program, const Monitor *monitor);

#endif
