// Prints a vector program as C.
#ifndef TAICO_TRANSLATOR_VECTOR_WRITE_C_H
#define TAICO_TRANSLATOR_VECTOR_WRITE_C_H

#include "support/files.h"
#include "translator/vector/program.h"

// Whether the program is small enough to compile line by line within a few seconds.
bool vector_is_compilable(const VectorProgram *program);

// The kernel's source. The first file is the one to compile, and the others are its headers.
// Without the thresholds, the kernel reads them from the plan, so it serves other values too.
FileSet vector_write_c(Arena *arena, const VectorProgram *program, bool has_thresholds);

// The same for a large program: what repeats is compiled once, and the rest is walked. This and the
// next set the plan's walk to suit their kernel.
FileSet vector_write_patterns_c(Arena *arena, VectorProgram *program, bool has_thresholds);

// The same for the kernel that walks all gates, and so serves any program.
FileSet vector_gate_list_c(Arena *arena, VectorProgram *program);

#endif
