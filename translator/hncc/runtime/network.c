// Nodes, messages and time. All of it runs on a node's own stack, and keeps nothing elsewhere.
#include "ask.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

// The simulator sets it, before anything runs.
void (*hncc_yield)(void *request);

void hncc_ask(HnccRequest *request) {
    hncc_yield(request);
    if (request->jump)
        __builtin_longjmp(request->jump, 1);
}

static _Noreturn void ask_for_the_last_time(HnccRequest request) {
    for (;;)
        hncc_yield(&request);
}

void hncc_fail(unsigned site, const char *format, ...) {
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ask_for_the_last_time((HnccRequest){HNCC_FAIL, .name.site = site, .data = message});
}

void hncc_exit(unsigned site, int status) {
    if (status != 0)
        hncc_fail(site, "it called exit(%d)", status);
    ask_for_the_last_time((HnccRequest){HNCC_END, .name.site = site});
}

void hncc_run_connect(void) {
    hncc_build_main();
    hncc_exit(HNCC_NO_SITE, 0);
}

void hncc_run_node(void) {
    hncc_start_main(0);
    hncc_exit(HNCC_NO_SITE, 0);
}

void hncc_declare(HnccName sizes) {
    hncc_ask(&(HnccRequest){HNCC_DECLARE, .name = sizes});
}

void hncc_enter(HnccName node) {
    hncc_ask(&(HnccRequest){HNCC_ENTER, .name = node});
}

void hncc_leave(void) {
    hncc_ask(&(HnccRequest){.verb = HNCC_LEAVE});
}

void hncc_con(const HnccEnd *ends, unsigned count) {
    for (unsigned i = 1; i < count; i++)
        hncc_ask(&(HnccRequest){HNCC_CON, .data = (const HnccEnd[]){ends[0], ends[i]}});
}

void hncc_unused(const HnccEnd *ends, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        hncc_ask(&(HnccRequest){HNCC_UNUSED, .data = &ends[i]});
}

HnccName hncc_step(unsigned depth) {
    HnccRequest request = {HNCC_STEP, .number = depth};
    hncc_ask(&request);
    return request.name;
}

// A variable of any type that is a number.
typedef union {
    uint8_t bits8;
    uint16_t bits16;
    uint32_t bits32;
    uint64_t bits64;
    float single;
    double real;
    long double extended;
} Number;

static Number widen(HnccKind kind, const void *value, size_t size) {
    Number given = {.extended = 0};
    memcpy(&given, value, size);
    if (kind == HNCC_REAL && size > sizeof(double))
        return (Number){.real = (double)given.extended};
    if (kind == HNCC_REAL)
        return (Number){.real = size == sizeof(double) ? given.real : given.single};
    uint64_t bits = size == 1 ? given.bits8 : given.bits16;
    bits = size == 4 ? given.bits32 : bits;
    bits = size == 8 ? given.bits64 : bits;
    const uint64_t sign = kind == HNCC_SIGNED ? UINT64_C(1) << (8 * size - 1) : 0;
    return (Number){.bits64 = (bits ^ sign) - sign};
}

static Number real_of_size(long double value, size_t size) {
    if (size == sizeof(float))
        return (Number){.single = (float)value};
    return size == sizeof(double) ? (Number){.real = (double)value} : (Number){.extended = value};
}

static Number whole_of_size(uint64_t bits, size_t size) {
    if (size <= 2)
        return size == 1 ? (Number){.bits8 = (uint8_t)bits} : (Number){.bits16 = (uint16_t)bits};
    return size == 4 ? (Number){.bits32 = (uint32_t)bits} : (Number){.bits64 = bits};
}

// As an assignment would.
static Number convert(const HnccRequest *message, HnccKind kind, size_t size) {
    Number sent;
    memcpy(&sent, message->data, sizeof sent.bits64);
    long double value = sent.bits64;
    value = message->kind == HNCC_SIGNED ? (long double)(int64_t)sent.bits64 : value;
    value = message->kind == HNCC_REAL ? sent.real : value;
    if (kind == HNCC_REAL)
        return real_of_size(value, size);
    if (kind == HNCC_BOOL)
        return whole_of_size(value != 0, size);
    if (message->kind != HNCC_REAL)
        return whole_of_size(sent.bits64, size);
    if (!(value >= -0x1p63 && value < 0x1p64))
        hncc_fail(message->name.site, "the message, %g, fits no integer", sent.real);
    return whole_of_size(value < 0 ? (uint64_t)(int64_t)value : (uint64_t)value, size);
}

void hncc_send(HnccName port, HnccKind kind, const void *value, unsigned long size) {
    HnccRequest request = {HNCC_SEND, kind == HNCC_BOOL ? HNCC_UNSIGNED : kind, port, value,
                           .size = size};
    uint64_t bits = 0;
    if (kind != HNCC_NOTHING && kind != HNCC_STRUCT) {
        bits = widen(kind, value, size).bits64;
        request.data = &bits;
        request.size = sizeof bits;
    }
    hncc_ask(&request);
}

void hncc_receive(HnccName port, HnccKind kind, void *variable, unsigned long size) {
    HnccRequest request = {HNCC_RECEIVE, kind, port, .size = size};
    hncc_ask(&request);
    if (kind == HNCC_STRUCT) {
        memcpy(variable, request.data, size);
    } else if (kind != HNCC_NOTHING) {
        const Number number = convert(&request, kind, size);
        memcpy(variable, &number, size);
    }
}

bool hncc_guard(HnccEntry *entry, HnccName port) {
    HnccRequest request = {entry->stage == HNCC_OFFERING ? HNCC_OFFER : HNCC_FIND, .name = port};
    hncc_ask(&request);
    if (entry->stage != HNCC_SEEKING || request.number != entry->chosen)
        return false;
    entry->stage = HNCC_TAKEN;
    entry->port = port;
    return true;
}

bool hncc_choose(HnccEntry *entry, unsigned site) {
    if (entry->stage == HNCC_SEEKING)
        hncc_fail(site, "its entry did not reach the same guards twice; outside the guards' "
                        "bodies, an entry must change nothing");
    if (entry->stage == HNCC_TAKEN)
        return false;
    HnccRequest request = {HNCC_CHOOSE, .name.site = site};
    hncc_ask(&request);
    entry->stage = HNCC_SEEKING;
    entry->chosen = request.number;
    return true;
}

void hncc_wait(unsigned site, double time) {
    hncc_ask(&(HnccRequest){HNCC_WAIT, .name.site = site, .time = time});
}

double hncc_currenttime(void) {
    HnccRequest request = {HNCC_TIME, .name.site = HNCC_NO_SITE};
    hncc_ask(&request);
    return request.time;
}

const char *hncc_nodename(void) {
    HnccRequest request = {HNCC_NAME, .name.site = HNCC_NO_SITE};
    hncc_ask(&request);
    return request.data;
}

void hncc_finally(void *jump) {
    hncc_ask(&(HnccRequest){HNCC_FINALLY, .name.site = HNCC_NO_SITE, .pointer = jump});
}
