// What every HNCC program may use without including it.
#include <assert.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#undef RAND_MAX
#define RAND_MAX 2147483647

// taico looks for this name.
#if __GNUC__ >= 12 || __clang_major__ >= 16
typedef int hncc_compiler_clears_locals;
#endif
