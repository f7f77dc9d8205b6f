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
char *start_state(unsigned seed, char *state, size_t size) WRAPPED(initstate);
char *switch_state(char *state) WRAPPED(setstate);
unsigned short *seed_48_wholly(unsigned short *seed) WRAPPED(seed48);
double next_fraction48(void) WRAPPED(drand48);
long next_natural48(void) WRAPPED(lrand48);
long next_integer48(void) WRAPPED(mrand48);
void seed_48(long seed) WRAPPED(srand48);
char *next_token(char *text, const char *separators) WRAPPED(strtok);

static struct random_data generator;
static _Alignas(int32_t) char generator_state[RANDOM_STATE_BYTES];
static struct drand48_data generator48;
static char *rest_of_text;

// A state starts with a word that says which kind it is.
static char *present_state(void) {
    if (!generator.state)
        initstate_r(1, generator_state, sizeof generator_state, &generator);
    return (char *)(generator.state - 1);
}

char *start_state(unsigned seed, char *state, size_t size) {
    char *old = present_state();
    return initstate_r(seed, state, size, &generator) == 0 ? old : NULL;
}

char *switch_state(char *state) {
    char *old = present_state();
    return setstate_r(state, &generator) == 0 ? old : NULL;
}

void seed_rand(unsigned seed) {
    present_state();
    srandom_r(seed, &generator);
}

int next_rand(void) {
    int32_t number = 0;
    present_state();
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

unsigned short *seed_48_wholly(unsigned short *seed) {
    seed48_r(seed, &generator48);
    return generator48.__old_x;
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
