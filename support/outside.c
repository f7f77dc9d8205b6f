#include "support/outside.h"

const Tool VERILATOR = {"verilator", "verilator"};
const Tool CXX = {"g++", "g++"};
const Tool MAKE = {"make", "make"};
const Tool IVERILOG = {"iverilog", "iverilog"};
const Tool VVP = {"vvp", "iverilog"};
const Tool DOT = {"dot", "graphviz"};
const Tool ICEUNPACK = {"iceunpack", "fpga-icestorm"};
const Tool ICEBOX_VLOG = {"icebox_vlog", "fpga-icestorm"};
const Tool LOADER = {"openFPGALoader", "openfpgaloader"};
const Tool MPIRUN = {"mpirun", "openmpi-bin"};
