// The families of FPGAs that taico has a flow for. What differs between boards of one family is in
// their files.
#ifndef TAICO_BOARDS_FAMILY_H
#define TAICO_BOARDS_FAMILY_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { FAMILY_ICE40, FAMILY_ECP5, FAMILY_GOWIN, FAMILY_COUNT } FamilyKind;

typedef enum { RESOURCE_CELLS, RESOURCE_FLIP_FLOPS, RESOURCE_RAMS, RESOURCE_COUNT } Resource;

enum { MAX_TOOL_NAMES = 3, MAX_TOOL_ARGUMENTS = 6 };

// Lists end with a NULL.
typedef struct {
    const char *names[MAX_TOOL_NAMES + 1]; // the most wanted first
    const char *package;                   // Debian's; NULL if scripts/setup-boards installs it
} FlowTool;

typedef struct {
    FamilyKind kind;
    const char *name;
    FlowTool yosys;
    uint32_t least_yosys; // its minor version
    const char *synth;    // Yosys's command
    bool adds_pads;       // Yosys must, and only to the top module
    FlowTool nextpnr;
    const char *pins_file;
    const char *timing_file; // NULL if the clocks go in the file of the pins
    const char *pins_arguments[MAX_TOOL_ARGUMENTS];
    const char *routed_file;
    const char *routed_flag;
    double silence_seconds; // after which nextpnr is taken to hang
    FlowTool packer;
    const char *pack_arguments[MAX_TOOL_ARGUMENTS];
    const char *bitstream;
    const char *resources[RESOURCE_COUNT]; // in nextpnr's report
    double usable_shares[RESOURCE_COUNT];  // a fuller device can seldom be placed and routed
    double many_replicas;                  // past so many, if not 0, even less can be routed:
    double share_of_many;                  // this much of the replicas that would fit
    double aimed_mhz;                      // for the placer
} Family;

extern const Family FAMILIES[FAMILY_COUNT];
extern const char *const RESOURCE_NAMES[RESOURCE_COUNT];

#endif
