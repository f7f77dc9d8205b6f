// The sizes past which a model is refused. docs/language.md lists them.
#ifndef TAICO_TRANSLATOR_MODEL_LIMITS_H
#define TAICO_TRANSLATOR_MODEL_LIMITS_H

enum {
    MAX_NAME_BYTES = 1024,
    MAX_NESTING = 200,    // brackets, calls and prefix operators within one another
    MAX_DEPTH = 2000,     // operators applied to one another's results, through parameters too
    MAX_QUANTIFIERS = 16, // within one another

    MAX_ELEMENTS = 200000,
    MAX_ELEMENT_STATES = 4096,
    MAX_STATES = 2000000, // of all elements together
    MAX_VARIABLES = 1000000,
    MAX_CHOICES = 4096,  // under one guard
    MAX_RANGE = 1000000, // of a quantifier

    MAX_PARTS = 1000000,
    MAX_CALL_TYPES = 63,
    MAX_PHASES = 1000000,          // of an Erlang time
    MAX_FIXED_CLOCKS = 1000000000, // of a fixed time
    MAX_POOL_UNITS = 1000000,
    MAX_UNITS = 1024, // of a server that is no pool, and the inputs of a queue
    MAX_SENDERS = 1000000,
    MAX_LENGTH = 1000000000,      // of a queue, and the calls of a network at the start
    MAX_ORDERED_LENGTH = 1000000, // of a queue that keeps its calls' types in order

    // What Max_length Inf stands for, beyond the calls that the network starts with.
    UNBOUNDED_LENGTH = 1000000,
    UNBOUNDED_ORDERED_LENGTH = 4000,

    MAX_EXPRESSIONS = 4000000, // distinct ones, once arrays and quantifiers are written out
    MAX_WORK = 25000000,       // operations to write them out

    MAX_NODES = 30000000, // of a circuit

    MAX_CASES = 65536, // combinations of whole numbers behind one fractional expression
    MAX_TERMS = 4096,  // counters behind one measure
    MAX_TRANSIENT_MEASURES = 256,
    MAX_TRANSITIONS = 65536, // ways in which the commands of the modules can go together
};

// Whole numbers stay within this size, where a double holds each of them and their differences.
#define MAX_WHOLE 4503599627370496.0 // 2^52

// The least rate or mean time of a part, and the inverse of the most.
#define MIN_PARAM 1e-100

#endif
