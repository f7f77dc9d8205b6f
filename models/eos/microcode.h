// The three microprograms, assembled from their text.
#ifndef TAICO_MODELS_EOS_MICROCODE_H
#define TAICO_MODELS_EOS_MICROCODE_H

#include "models/eos/instruction.h"
#include "support/files.h"
#include "support/source.h"

typedef enum { EOS_MANAGER, EOS_SYNC, EOS_ROOT, EOS_KINDS } EosKind;

// "manager", "sync" and "root", which are also the names of their files.
extern const char *const EOS_NAMES[EOS_KINDS];

typedef struct {
    const char *name;
    uint32_t address;
    bool is_recovery; // its cycles, and those of what it calls, count as lost
} Routine;

// Where an instruction came from.
typedef struct {
    Place place;
    uint32_t line;
    const char *text;
    uint32_t routine;
} MicroLine;

typedef struct {
    LIST(uint64_t) store;
    LIST(MicroLine) lines;
    LIST(Routine) routines;
    StringList messages;
    uint32_t start;
} Microprogram;

typedef struct {
    Microprogram programs[EOS_KINDS];
} Microcode;

// A file in the folder takes the place of taico's own of that name. The folder may be NULL.
const Microcode *microcode_load(Arena *arena, const char *folder);

// Taico's own.
FileSet microcode_files(Arena *arena);

// Addresses, encodings and text.
void microcode_list(Text *out, const Microcode *microcode);

#endif
