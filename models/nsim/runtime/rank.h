// One rank's MPI library. Every rank has its own copy of all global variables, these included.
#ifndef TAICO_MODELS_NSIM_RUNTIME_RANK_H
#define TAICO_MODELS_NSIM_RUNTIME_RANK_H

#include "call.h"
#include "mgen-mpi.h"

#include <stdio.h>

// The linker gives the program this in place of the C library's, for each name in wrapped.txt.
#define WRAPPED(name) __asm__("__wrap_" #name)
#define SAME_AS(name) __attribute__((alias("__wrap_" #name)))
#define REAL(name) __asm__("__real_" #name) __attribute__((visibility("default")))

extern NetCall *mgen_call;

void mgen_ask(NetVerb verb);
_Noreturn void mgen_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

_Noreturn void end_rank(int status) WRAPPED(exit);

// Begins a function that is valid only between MPI_Init and MPI_Finalize.
void mgen_enter(const char *function);

void mgen_spend(Picoseconds time);
Picoseconds mgen_time_of(double seconds);
Picoseconds mgen_read_clock(void);

// The simulator frees what is left when the run ends.
void *mgen_allocate(size_t size);
void mgen_free(void *memory, size_t size);

// What handles stand for. A zeroed table is empty.
typedef struct {
    void **items; // NULL where one is free
    int count;
} Handles;

int mgen_handle_add(Handles *handles, void *item);
void *mgen_handle_find(const Handles *handles, long index);

bool mgen_streams_open(void);
void mgen_streams_flush(void);     // out of the shared buffers
void mgen_streams_print_all(void); // unfinished lines too
void mgen_streams_forget(void);
void mgen_streams_close(void);
extern bool mgen_keeps_lines; // of the standard output, until they are finished

// By descriptor: what a rank starts with, and its stdin, stdout or stderr.
FILE *mgen_shared_stream(int descriptor);
FILE **mgen_standard_stream(int descriptor);

void mgen_files_close(void);

// Takes the configuration's manner of sending, which the extensions may then change.
void mgen_requests_start(void);

int real_flush(FILE *stream) REAL(fflush);
int real_close(FILE *stream) REAL(fclose);
int real_set_buffering(FILE *stream, char *buffer, int mode, size_t size) REAL(setvbuf);

#endif
