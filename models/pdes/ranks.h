// The kernel's use of MPI. Only the thread that started the run calls these.
#ifndef TAICO_MODELS_PDES_RANKS_H
#define TAICO_MODELS_PDES_RANKS_H

#include "models/pdes/depot.h"
#include "support/team.h"

typedef struct Ranks Ranks;

// The ranks of MPI_COMM_WORLD, or NULL if MPI is not started or has one rank. Fails alike on all.
bool ranks_open(Ranks **ranks, Error *error);
void ranks_close(Ranks *ranks);

// NULL for NULL.
const Team *ranks_team(const Ranks *ranks);

// These three do nothing for NULL. The first gives all the error of the lowest rank that has one.
bool ranks_agree(Ranks *ranks, Error *error);
uint32_t ranks_least(Ranks *ranks, uint32_t value);
void ranks_broadcast(Ranks *ranks, void *bytes, size_t size);

// The sum over the ranks, which wraps around.
void ranks_add_up(Ranks *ranks, uint64_t *values, size_t count);

// Tells them where parcels and tallies go.
void ranks_attach(Ranks *ranks, Depot *depot, uint32_t threads, bool is_crowded);

// Sends the parcels for abroad, and receives what has come, without waiting.
void ranks_pump(Ranks *ranks);

// Exchanges the tallies of that parity. All parcels that were sent before them have then come.
void ranks_meet(Ranks *ranks, uint32_t parity);

#endif
