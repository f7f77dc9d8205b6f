// The outside programs that have one name and one package. The C compiler has a search of its own,
// and so have the tools of each family of FPGAs.
#ifndef TAICO_SUPPORT_OUTSIDE_H
#define TAICO_SUPPORT_OUTSIDE_H

#include "support/process.h"

extern const Tool VERILATOR;
extern const Tool CXX;
extern const Tool MAKE;
extern const Tool IVERILOG;
extern const Tool VVP;
extern const Tool DOT;
extern const Tool ICEUNPACK;
extern const Tool ICEBOX_VLOG;
extern const Tool LOADER;
extern const Tool MPIRUN;

#endif
