// Prints an element's module. Elements of an array share one wherever their logic is the same.
#ifndef TAICO_TRANSLATOR_VERILOG_ELEMENT_H
#define TAICO_TRANSLATOR_VERILOG_ELEMENT_H

#include "support/files.h"
#include "support/mseq.h"
#include "translator/verilog/printer.h"

typedef struct ElementModule ElementModule;

typedef struct {
    Arena *arena;
    Netlist *netlist;
    Rng rng;
    Identifiers names;
    Map known; // from a module's family and contents to its index
    LIST(ElementModule) list;
} ElementModules;

typedef struct {
    const char *port;
    NodeId source; // in the shared logic
} ElementInput;

// What a replica needs to wire an element.
typedef struct {
    const char *module;
    LIST(ElementInput) inputs;
    StringList variables;
} ElementPorts;

ElementModules element_modules(Arena *arena, Netlist *netlist, Rng rng);
ElementPorts element_module_for(ElementModules *modules, uint32_t block);
void element_modules_write(const ElementModules *modules, FileSet *files);

#endif
