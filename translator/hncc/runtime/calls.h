// The functions that translated code calls, and the two that it defines.
#ifndef HNCC_CALLS_H
#define HNCC_CALLS_H

#include "requests.h"

void hncc_build_main(void);
void hncc_start_main(unsigned hncc_depth);

void hncc_declare(HnccName sizes);
void hncc_enter(HnccName node);
void hncc_leave(void);
void hncc_con(const HnccEnd *ends, unsigned count);
void hncc_unused(const HnccEnd *ends, unsigned count);

HnccName hncc_step(unsigned depth);
void hncc_send(HnccName port, HnccKind kind, const void *value, unsigned long size);
void hncc_receive(HnccName port, HnccKind kind, void *variable, unsigned long size);
void hncc_wait(unsigned site, double time);
double hncc_currenttime(void);
const char *hncc_nodename(void);
void hncc_finally(void *jump);

// An entry's own code runs twice: to offer its ports, and then to reach the guard that was chosen.
typedef struct {
    enum { HNCC_OFFERING, HNCC_SEEKING, HNCC_TAKEN } stage;
    unsigned long chosen;
    HnccName port;
} HnccEntry;

_Bool hncc_guard(HnccEntry *entry, HnccName port);

// At the entry's end. True if its code is to run again.
_Bool hncc_choose(HnccEntry *entry, unsigned site);

// These stand in for the C library's, whose state could not be rolled back.
int hncc_rand(void);
void *hncc_malloc(unsigned long size);
void *hncc_calloc(unsigned long count, unsigned long size);
void *hncc_realloc(void *old, unsigned long size);
void hncc_free(void *memory);
int hncc_printf(const char *format, ...) __attribute__((format(__printf__, 1, 2)));
int hncc_fprintf(void *stream, const char *format, ...) __attribute__((format(__printf__, 2, 3)));
int hncc_vprintf(const char *format, __builtin_va_list arguments);
int hncc_vfprintf(void *stream, const char *format, __builtin_va_list arguments);
int hncc_puts(const char *text);
int hncc_fputs(const char *text, void *stream);
int hncc_putchar(int character);
int hncc_fputc(int character, void *stream);
_Noreturn void hncc_exit(unsigned site, int status);
_Noreturn void hncc_abort(unsigned site);
_Noreturn void hncc_assert_fail(unsigned site, const char *condition, ...);

#endif
