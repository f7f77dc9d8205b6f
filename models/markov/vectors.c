#include "models/markov/vectors.h"

#include <stddef.h>
#include <string.h>

enum { PORTABLE, AVX2, AVX512 };

const Vectors VECTOR_SETS[] = {
    [PORTABLE] = {"portable", 64, NULL},
    [AVX2] = {"avx2", 256, "-mavx2"},
    [AVX512] = {"avx512", 512, "-mavx512f"},
    {NULL, 0, NULL},
};

bool vectors_available(const Vectors *vectors) {
#ifdef __x86_64__
    if (vectors == &VECTOR_SETS[AVX2])
        return __builtin_cpu_supports("avx2");
    if (vectors == &VECTOR_SETS[AVX512])
        return __builtin_cpu_supports("avx512f");
#endif
    return vectors == &VECTOR_SETS[PORTABLE];
}

static const Vectors *vectors_named(const char *name, Error *error) {
    const Vectors *vectors = VECTOR_SETS;
    while (vectors->name && strcmp(vectors->name, name) != 0)
        vectors++;
    if (vectors_available(vectors))
        return vectors;
    error_set(error, ERROR_FAILED, "this processor does not have %s", name);
    return NULL;
}

const Vectors *vectors_choose(const char *name, uint32_t replicas, uint32_t threads, Error *error) {
    if (name)
        return vectors_named(name, error);
    const Vectors *chosen = &VECTOR_SETS[PORTABLE];
    for (const Vectors *wider = chosen + 1; wider->name; wider++) {
        if (vectors_available(wider) && (uint64_t)chosen->lanes * threads < replicas)
            chosen = wider;
    }
    return chosen;
}
