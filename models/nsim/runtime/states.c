// The parts of the C library that keep a state, which here each rank has for itself. They give
// what they would give in a process of its own.
#include "rank.h"

#include <stdlib.h>
#include <string.h>

enum { RANDOM_STATE_BYTES = 128 }; // as in glibc

int next_rand(void) WRAPPED(rand);
void seed_rand(unsigned seed) WRAPPED(srand);
long next_random(void) WRAPPED(random);
void seed_random(unsigned seed) WRAPPED(srandom);
double next_fraction48(void) WRAPPED(drand48);
long next_natural48(void) WRAPPED(lrand48);
long next_integer48(void) WRAPPED(mrand48);
void seed_48(long seed) WRAPPED(srand48);
char *next_token(char *text, const char *separators) WRAPPED(strtok);

static struct random_data generator;
static _Alignas(int32_t) char generator_state[RANDOM_STATE_BYTES];
static struct drand48_data generator48;
static char *rest_of_text;

void seed_rand(unsigned seed) {
    initstate_r(seed, generator_state, sizeof generator_state, &generator);
}

int next_rand(void) {
    int32_t number = 0;
    if (!generator.state)
        seed_rand(1);
    random_r(&generator, &number);
    return number;
}

void seed_random(unsigned seed) {
    seed_rand(seed);
}

long next_random(void) {
    return next_rand();
}

void seed_48(long seed) {
    srand48_r(seed, &generator48);
}

double next_fraction48(void) {
    double number = 0;
    drand48_r(&generator48, &number);
    return number;
}

long next_natural48(void) {
    long number = 0;
    lrand48_r(&generator48, &number);
    return number;
}

long next_integer48(void) {
    long number = 0;
    mrand48_r(&generator48, &number);
    return number;
}

char *next_token(char *text, const char *separators) {
    return strtok_r(text, separators, &rest_of_text);
}
