#include "types.h"

#include <limits.h>

enum { FIRST_MADE_TYPE = MPI_LONG_DOUBLE_INT + 1, FIRST_MADE_OP = MPI_MINLOC + 1 };

typedef void Combiner(MPI_Op op, const void *left, void *right, size_t count);

// Defines a Combiner, in which `result` comes from `a`, `b` and `op`.
#define COMBINER(name, Type, result)                                                               \
    static void name(MPI_Op op, const void *left, void *right, size_t count) {                     \
        typedef Type Item;                                                                         \
        for (size_t i = 0; i < count; i++) {                                                       \
            const Item a = ((const Item *)left)[i];                                                \
            const Item b = ((Item *)right)[i];                                                     \
            ((Item *)right)[i] = (result);                                                         \
        }                                                                                          \
    }

#define ARITHMETIC (op == MPI_SUM ? a + b : a * b)
#define EXTREME ((op == MPI_MAX) == (a > b) ? a : b)
#define IS_EXTREME (op == MPI_MAX || op == MPI_MIN)
#define LOCATED                                                                                    \
    ((a.value == b.value ? a.at < b.at : (op == MPI_MAXLOC) == (a.value > b.value)) ? a : b)
#define PAIR(Type)                                                                                 \
    struct {                                                                                       \
        Type value;                                                                                \
        int at;                                                                                    \
    }

// These give the same low bits for every width, with or without a sign.
static uint64_t combine_bits(MPI_Op op, uint64_t a, uint64_t b) {
    switch (op) {
    case MPI_LAND:
        return a && b;
    case MPI_LOR:
        return a || b;
    case MPI_LXOR:
        return !a != !b;
    case MPI_BAND:
        return a & b;
    case MPI_BOR:
        return a | b;
    case MPI_BXOR:
        return a ^ b;
    default:
        return ARITHMETIC;
    }
}

#define INTEGRAL (Item)(IS_EXTREME ? EXTREME : (Item)combine_bits(op, (uint64_t)a, (uint64_t)b))

typedef PAIR(short) ShortPair;
typedef PAIR(int) IntPair;
typedef PAIR(long) LongPair;
typedef PAIR(float) FloatPair;
typedef PAIR(double) DoublePair;
typedef PAIR(long double) LongDoublePair;

COMBINER(combine_int8, int8_t, INTEGRAL)
COMBINER(combine_int16, int16_t, INTEGRAL)
COMBINER(combine_int32, int32_t, INTEGRAL)
COMBINER(combine_int64, int64_t, INTEGRAL)
COMBINER(combine_long, long, INTEGRAL)
COMBINER(combine_uint8, uint8_t, INTEGRAL)
COMBINER(combine_uint16, uint16_t, INTEGRAL)
COMBINER(combine_uint32, uint32_t, INTEGRAL)
COMBINER(combine_uint64, uint64_t, INTEGRAL)
COMBINER(combine_ulong, unsigned long, INTEGRAL)
COMBINER(combine_float, float, IS_EXTREME ? EXTREME : ARITHMETIC)
COMBINER(combine_double, double, IS_EXTREME ? EXTREME : ARITHMETIC)
COMBINER(combine_long_double, long double, IS_EXTREME ? EXTREME : ARITHMETIC)
COMBINER(combine_float_complex, float _Complex, ARITHMETIC)
COMBINER(combine_double_complex, double _Complex, ARITHMETIC)
COMBINER(combine_short_pair, ShortPair, LOCATED)
COMBINER(combine_int_pair, IntPair, LOCATED)
COMBINER(combine_long_pair, LongPair, LOCATED)
COMBINER(combine_float_pair, FloatPair, LOCATED)
COMBINER(combine_double_pair, DoublePair, LOCATED)
COMBINER(combine_long_double_pair, LongDoublePair, LOCATED)

typedef struct {
    size_t extent;
    size_t size; // without padding
    Combiner *combine;
    MPI_Op first_op; // of those that are defined for it
    MPI_Op last_op;
} Datatype;

#define PLAIN(Type, combine, last_op)                                                              \
    { sizeof(Type), sizeof(Type), combine, MPI_SUM, last_op }
#define INTEGER(Type, combine) PLAIN(Type, combine, MPI_BXOR)
#define PAIRED(Pair, combine)                                                                      \
    { sizeof(Pair), sizeof((Pair){0}.value) + sizeof(int), combine, MPI_MAXLOC, MPI_MINLOC }

// In the order of mpi.h.
static const Datatype BASIC[] = {
    INTEGER(uint8_t, combine_uint8),
    INTEGER(char, combine_int8),
    INTEGER(signed char, combine_int8),
    INTEGER(unsigned char, combine_uint8),
    INTEGER(short, combine_int16),
    INTEGER(unsigned short, combine_uint16),
    INTEGER(int, combine_int32),
    INTEGER(unsigned, combine_uint32),
    INTEGER(long, combine_long),
    INTEGER(unsigned long, combine_ulong),
    INTEGER(long long, combine_int64),
    INTEGER(unsigned long long, combine_uint64),
    INTEGER(int8_t, combine_int8),
    INTEGER(int16_t, combine_int16),
    INTEGER(int32_t, combine_int32),
    INTEGER(int64_t, combine_int64),
    INTEGER(uint8_t, combine_uint8),
    INTEGER(uint16_t, combine_uint16),
    INTEGER(uint32_t, combine_uint32),
    INTEGER(uint64_t, combine_uint64),
    {sizeof(bool), sizeof(bool), combine_uint8, MPI_LAND, MPI_LXOR},
    PLAIN(float, combine_float, MPI_MIN),
    PLAIN(double, combine_double, MPI_MIN),
    PLAIN(long double, combine_long_double, MPI_MIN),
    PLAIN(float _Complex, combine_float_complex, MPI_PROD),
    PLAIN(double _Complex, combine_double_complex, MPI_PROD),
    PAIRED(ShortPair, combine_short_pair),
    PAIRED(IntPair, combine_int_pair),
    PAIRED(LongPair, combine_long_pair),
    PAIRED(FloatPair, combine_float_pair),
    PAIRED(DoublePair, combine_double_pair),
    PAIRED(LongDoublePair, combine_long_double_pair),
};

_Static_assert(sizeof BASIC / sizeof *BASIC == FIRST_MADE_TYPE - MPI_BYTE, "one for each handle");

typedef struct {
    MPI_User_function *function;
    bool commutes;
} Operation;

static Handles made_types;
static Handles made_operations;

static const Datatype *type_of(MPI_Datatype handle) {
    if (handle >= MPI_BYTE && handle < FIRST_MADE_TYPE)
        return &BASIC[handle - MPI_BYTE];
    const Datatype *type = mgen_handle_find(&made_types, (long)handle - FIRST_MADE_TYPE);
    if (!type)
        mgen_fail("what it was given as a datatype is none");
    return type;
}

static const Operation *made_operation(MPI_Op handle) {
    const Operation *operation = mgen_handle_find(&made_operations, (long)handle - FIRST_MADE_OP);
    if (!operation)
        mgen_fail("what it was given as an operation is none");
    return operation;
}

size_t mgen_bytes_of(int count, MPI_Datatype type) {
    if (count < 0)
        mgen_fail("its count is %d, below 0", count);
    return (size_t)count * type_of(type)->extent;
}

Reduction mgen_reduction(MPI_Datatype type, MPI_Op op) {
    const Datatype *found = type_of(type);
    const bool is_made = op < MPI_SUM || op >= FIRST_MADE_OP;
    if (!is_made && (op < found->first_op || op > found->last_op))
        mgen_fail("its operation is not defined for its datatype");
    return (Reduction){type, op, found->extent, !is_made || made_operation(op)->commutes};
}

void mgen_combine(const Reduction *reduction, const void *left, void *right, size_t bytes) {
    if (!right || bytes == 0)
        return;
    int count = (int)(bytes / reduction->item_bytes);
    MPI_Datatype type = reduction->type;
    if (reduction->op < FIRST_MADE_OP)
        type_of(type)->combine(reduction->op, left, right, (size_t)count);
    else
        made_operation(reduction->op)->function((void *)left, right, &count, &type);
}

int MPI_Type_size(MPI_Datatype type, int *size) {
    mgen_enter(__func__);
    *size = (int)type_of(type)->size;
    return MPI_SUCCESS;
}

int MPI_Type_contiguous(int count, MPI_Datatype type, MPI_Datatype *made) {
    mgen_enter(__func__);
    const size_t extent = mgen_bytes_of(count, type);
    if (extent > INT_MAX)
        mgen_fail("a datatype has at most %d bytes", INT_MAX);
    Datatype *row = mgen_allocate(sizeof *row);
    *row = (Datatype){.extent = extent, .size = (size_t)count * type_of(type)->size};
    *made = FIRST_MADE_TYPE + mgen_handle_add(&made_types, row);
    return MPI_SUCCESS;
}

// NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the type
int MPI_Type_commit(MPI_Datatype *type) {
    mgen_enter(__func__);
    type_of(*type);
    return MPI_SUCCESS;
}

int MPI_Type_free(MPI_Datatype *type) {
    mgen_enter(__func__);
    type_of(*type);
    if (*type < FIRST_MADE_TYPE)
        mgen_fail("a basic datatype cannot be freed");
    mgen_free(made_types.items[*type - FIRST_MADE_TYPE], sizeof(Datatype));
    made_types.items[*type - FIRST_MADE_TYPE] = NULL;
    *type = MPI_DATATYPE_NULL;
    return MPI_SUCCESS;
}

int MPI_Op_create(MPI_User_function *function, int commutes, MPI_Op *op) {
    mgen_enter(__func__);
    Operation *operation = mgen_allocate(sizeof *operation);
    *operation = (Operation){function, commutes != 0};
    *op = FIRST_MADE_OP + mgen_handle_add(&made_operations, operation);
    return MPI_SUCCESS;
}

int MPI_Op_free(MPI_Op *op) {
    mgen_enter(__func__);
    mgen_free((void *)made_operation(*op), sizeof(Operation));
    made_operations.items[*op - FIRST_MADE_OP] = NULL;
    *op = MPI_OP_NULL;
    return MPI_SUCCESS;
}

int MPI_Get_count(const MPI_Status *status, MPI_Datatype type, int *count) {
    mgen_enter(__func__);
    const size_t extent = type_of(type)->extent;
    if (extent == 0)
        *count = 0;
    else
        *count = status->bytes % extent == 0 ? (int)(status->bytes / extent) : MPI_UNDEFINED;
    return MPI_SUCCESS;
}
