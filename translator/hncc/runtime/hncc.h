// What a translated program is written with.
#ifndef HNCC_H
#define HNCC_H

#include "calls.h"

typedef HnccName port;

static const double MAXNUM = 2147483648.0;

// These are not standard C, so math.h keeps them back.
static const double M_E = 2.718281828459045;
static const double M_LN2 = 0.6931471805599453;
static const double M_LN10 = 2.302585092994046;
static const double M_PI = 3.141592653589793;
static const double M_SQRT2 = 1.4142135623730951;

#define currenttime hncc_currenttime
#define nodename hncc_nodename
#define rand hncc_rand
#define malloc hncc_malloc
#define calloc hncc_calloc
#define realloc hncc_realloc
#define free hncc_free
#define printf hncc_printf
#define fprintf hncc_fprintf
#define vprintf hncc_vprintf
#define vfprintf hncc_vfprintf
#define puts hncc_puts
#define fputs hncc_fputs
#define putchar hncc_putchar
#define fputc hncc_fputc
#define putc hncc_fputc

// The name is for the reader.
#define HNCC_AT(name, site, ...) ((HnccName){site, {__VA_ARGS__}})
#define HNCC_OWN ((HnccName){HNCC_NO_SITE, {0}})

#define HNCC_ENDS(...)                                                                             \
    (const HnccEnd[]){__VA_ARGS__}, sizeof(HnccEnd[]){__VA_ARGS__} / sizeof(HnccEnd)

// The classes of types that GCC and clang share.
#define HNCC_IS_WHOLE(x) (__builtin_classify_type(x) >= 1 && __builtin_classify_type(x) <= 4)
#define HNCC_IS_REAL(x) (__builtin_classify_type(x) == 8)
#define HNCC_IS_STRUCT(x) (__builtin_classify_type(x) == 12 || __builtin_classify_type(x) == 13)

// clang-format off
#define HNCC_KIND(x) _Generic((x),                                                                 \
    _Bool: HNCC_BOOL,                                                                              \
    char: (char)-1 < 0 ? HNCC_SIGNED : HNCC_UNSIGNED,                                              \
    unsigned char: HNCC_UNSIGNED,                                                                  \
    unsigned short: HNCC_UNSIGNED,                                                                 \
    unsigned: HNCC_UNSIGNED,                                                                       \
    unsigned long: HNCC_UNSIGNED,                                                                  \
    unsigned long long: HNCC_UNSIGNED,                                                             \
    default: HNCC_IS_WHOLE(x) ? HNCC_SIGNED : HNCC_IS_REAL(x) ? HNCC_REAL : HNCC_STRUCT)
// clang-format on

#define HNCC_CHECK_MESSAGE(x)                                                                      \
    _Static_assert((HNCC_IS_WHOLE(x) && sizeof(x) <= 8) || HNCC_IS_REAL(x) || HNCC_IS_STRUCT(x),   \
                   "a message is a number or a struct, since nodes share no memory");              \
    _Static_assert(sizeof(x) <= HNCC_MOST_MESSAGE_BYTES, "a message has at most 1024 bytes")

// The digest covers every byte of a message.
#if __has_builtin(__builtin_clear_padding)
#define HNCC_CLEAR_PADDING(pointer) __builtin_clear_padding(pointer)
#else
#define HNCC_CLEAR_PADDING(pointer) (void)0
#endif

#define HNCC_SIGNAL(port) hncc_send(port, HNCC_NOTHING, 0, 0)
#define HNCC_SEND(port, ...)                                                                       \
    __extension__({                                                                                \
        __typeof__((void)0, (__VA_ARGS__)) hncc_value = (__VA_ARGS__);                             \
        HNCC_CHECK_MESSAGE(hncc_value);                                                            \
        HNCC_CLEAR_PADDING(&hncc_value);                                                           \
        hncc_send(port, HNCC_KIND(hncc_value), &hncc_value, sizeof hncc_value);                    \
    })

#define HNCC_AWAIT(port) hncc_receive(port, HNCC_NOTHING, 0, 0)
#define HNCC_RECEIVE(port, ...)                                                                    \
    __extension__({                                                                                \
        HNCC_CHECK_MESSAGE(((void)0, *(__VA_ARGS__)));                                             \
        hncc_receive(port, HNCC_KIND(*(__VA_ARGS__)), (__VA_ARGS__), sizeof *(__VA_ARGS__));       \
    })

// GCC knows that any call may come back to __builtin_setjmp. Clang does not, so it has to keep the
// variables in memory.
#ifdef __clang__
#define HNCC_HAS_FINALLY __attribute__((optnone, noinline))
#else
#define HNCC_HAS_FINALLY
#endif

#define HNCC_ARM_FINALLY                                                                           \
    void *hncc_jump[5];                                                                            \
    if (__builtin_setjmp(hncc_jump))                                                               \
        goto finally;                                                                              \
    hncc_finally(hncc_jump)

#endif
