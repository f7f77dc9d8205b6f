// The shape of a machine, and which processing processor has which node.
#ifndef TAICO_MODELS_EOS_TREE_H
#define TAICO_MODELS_EOS_TREE_H

#include "models/pdes/model.h"

enum { TREE_MOST_LEVELS = 8, TREE_MOST_PROCESSORS = 256, TREE_MOST_NODES_OF_ONE = 1 << 20 };

typedef struct {
    uint32_t fan_outs[TREE_MOST_LEVELS]; // from the root down
    uint32_t levels;
    uint32_t processors; // the leaves
} Tree;

// From "4x4". Fails with ERROR_USAGE.
Tree tree_parse(Arena *arena, const char *text);

typedef struct {
    uint32_t *owners;  // of each node
    uint32_t *numbers; // of each node, among its owner's
    IdList *nodes;     // of each processor
} Placement;

// For each node, `nesting` has the depth of the innermost set that holds both it and the one
// before. Without it, and within a set of atoms, the links decide.
Placement tree_place(Arena *arena, const Tree *tree, const TaicoModel *model,
                     const uint32_t *nesting);

#endif
