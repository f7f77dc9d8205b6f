// A model as its user built it: the kinds of its processes, and its links.
#ifndef TAICO_MODELS_PDES_MODEL_H
#define TAICO_MODELS_PDES_MODEL_H

#include "models/pdes/failure.h"
#include "support/pool.h"
#include "taico/pdes.h"

typedef struct {
    TaicoId from;
    TaicoId to;
    double least_delay;
} Channel;

struct TaicoModel {
    Arena arena;
    Error error; // the first mistake in building it
    Pool kinds;  // of TaicoKind
    StringList kind_names;
    Map kind_name_places;
    LIST(uint16_t) kind_of; // each process
    StringList names;       // may be fewer than the processes, and NULL
    LIST(Channel) links;
    double all_delay; // of taico_link_all, or infinite
    // The rest hold after pdes_model_seal.
    bool is_sealed;
    bool has_loops;       // links from a process to itself
    uint32_t *first_link; // of each process, and one more; the links are sorted by their ends
    Channel shortest;     // between two processes; its ends are NO_ID for taico_link_all
    TaicoId irreversible; // one such process, or NO_ID
    bool holds_addresses;

    ProcessFailure failure; // of the last run
};

// An empty one, which the arena owns.
TaicoModel *pdes_model_new(Arena *arena);

// Makes the model ready for a new run. False if building it went wrong.
bool pdes_model_seal(TaicoModel *model, Error *error);

static inline uint32_t process_count(const TaicoModel *model) {
    return model->kind_of.count;
}

static inline const TaicoKind *kind_at(const TaicoModel *model, uint16_t kind) {
    return (const TaicoKind *)model->kinds.items + kind;
}

// The least delay between two processes, which is infinite if none is linked.
static inline double lookahead_of(const TaicoModel *model) {
    return model->shortest.least_delay;
}

// One that taico_link made, or NULL.
static inline const Channel *link_between(const TaicoModel *model, TaicoId from, TaicoId to) {
    if (model->links.count == 0 || (from == to && !model->has_loops))
        return NULL;
    const Channel *link = model->links.items + model->first_link[from];
    uint32_t count = model->first_link[from + 1] - model->first_link[from];
    for (; count > 1; count -= count / 2)
        link += link[count / 2].to <= to ? count / 2 : 0;
    return count > 0 && link->to == to ? link : NULL;
}

// Infinite if the one cannot send to the other.
static inline double least_delay_between(const TaicoModel *model, TaicoId from, TaicoId to) {
    const Channel *link = link_between(model, from, to);
    if (link)
        return link->least_delay;
    return from == to ? 0 : model->all_delay;
}

typedef struct {
    char text[200];
} ProcessName;

// "process 7 (router)", with its own name or its kind's.
ProcessName process_name(const TaicoModel *model, TaicoId id);

#endif
