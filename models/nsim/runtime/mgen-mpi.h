// MPI with NSIM's extensions. taico adds a twin that starts with MGEN_ for each name of mpi.h.
#ifndef TAICO_MGEN_MPI_H
#define TAICO_MGEN_MPI_H

#include "mpi.h"

// Each has another name for the linker, so that a call without this header is noticed.

// Advances this node's CPU time. The program's own code takes none.
void MGEN_Compute(double seconds) __asm__("mgen_compute");

int MGEN_Nic_count(void) __asm__("mgen_nic_count");

// Each of these holds for this rank's later sends, those of collectives too.
enum { MGEN_EACH_NIC = -1 }; // in turn, as at the start
void MGEN_Use_nic(int nic) __asm__("mgen_use_nic");
void MGEN_Use_rendezvous(int is_used) __asm__("mgen_use_rendezvous");
void MGEN_Use_zero_copy(int is_used) __asm__("mgen_use_zero_copy");
void MGEN_Use_gap(double seconds) __asm__("mgen_use_gap"); // after each packet

#endif
