// The command line: what each command takes, and parsing it.
#ifndef TAICO_CLI_OPTIONS_H
#define TAICO_CLI_OPTIONS_H

#include "models/eos/design.h"
#include "models/markov/plan.h"
#include "models/nsim/config.h"
#include "models/pdes/workloads/workloads.h"
#include "support/parallel.h"
#include "translator/load.h"

typedef struct {
    ConfigRequest config;
    const char *map;
    uint64_t ranks;
    bool drops_payloads;
    StringList flags;
    const char *timeline;
    const char *interval;
    const char *history;
    const char *router;
    const char *history_from;
    const char *history_to;
    const char *until;
    StringList words; // for the program
} NetArguments;

typedef struct {
    ModelRequest model;
    const char *folder; // in place of a model
    const char *workload;
    double knobs[KNOB_COUNT]; // NAN unless given
    EosDesign design;
    NetArguments net;
    uint64_t steps; // counts are 0 unless given
    double time;
    double timeout;
    double precision;
    double checkpoint_interval;
    uint64_t max_states;
    uint64_t trace_rows;
    uint64_t trace_from;
    StringList sweeps;
    const char *method;
    const char *checkpoint;
    const char *csv;
    const char *report;
    const char *trace;
    uint64_t replicas;
    uint64_t threads;
    uint64_t warmup; // PLAN_DEFAULT_WARMUP unless given
    uint64_t seed;
    uint64_t split;
    uint64_t number;
    uint64_t memory;
    uint64_t batch;
    double tick;
    StringList tunables;
    StringList ports;
    const char *engine; // texts are NULL unless given
    const char *rng;
    const char *vectors;
    const char *simulator;
    const char *board;
    const char *output;
    const char *vcd;
    const char *verilog;
    const char *serial;
    const char *sync;
    const char *tree;
    const char *microcode;
    bool shows_profile;
    bool balances;
    bool has_hot_spot;
    bool has_no_throttle;
    bool has_jitter;
    bool is_virtual;
    bool from_sources;
    bool is_permanent;
    bool json;
    bool help;
    StringList words; // all after the command's name
} Arguments;

typedef enum {
    OPTION_FLAG,
    OPTION_COUNT,
    OPTION_AMOUNT,
    OPTION_WHOLE_KNOB, // both are kept as a double
    OPTION_KNOB,
    OPTION_TEXT,
    OPTION_CHOICE,
    OPTION_LIST
} OptionKind;

typedef struct {
    const char *flag;
    const char *value; // as the help shows it; for a choice, the words with '|' between them
    size_t offset;     // in Arguments
    const char *help;
    uint64_t least; // of a count or a knob
    uint64_t most;
    OptionKind kind;
    bool is_required;
} Option;

#define COUNT_OPTION(flag, value, member, least, most, help)                                       \
    { flag, value, offsetof(Arguments, member), help, least, most, OPTION_COUNT, false }
#define KNOB_OPTION(flag, value, kind, knob, least, most, help)                                    \
    { flag, value, offsetof(Arguments, knobs[knob]), help, least, most, kind, false }
#define OTHER_OPTION(flag, value, kind, member, help, is_required)                                 \
    { flag, value, offsetof(Arguments, member), help, 0, 0, kind, is_required }

// Those that several commands have.
#define SEED_OPTION COUNT_OPTION("--seed", "S", seed, 0, INT64_MAX, "the random seed (default 1)")
#define THREADS_OPTION                                                                             \
    COUNT_OPTION("--threads", "N", threads, 1, MAX_THREADS, "default: one for each processor")
#define RNG_OPTION                                                                                 \
    OTHER_OPTION("--rng", "mixed|paper", OPTION_CHOICE, rng,                                       \
                 "'paper' uses the M-sequence's raw words", false)
#define DEFINITION_OPTION                                                                          \
    OTHER_OPTION("-D", "NAME=VALUE", OPTION_LIST, model.definitions,                               \
                 "set a parameter; repeats, or takes a=1,b=2", false)
#define STEPS_OPTION                                                                               \
    COUNT_OPTION("--steps", "N", steps, 1, MAX_STEPS,                                              \
                 "measured steps, over all replicas (default: about a second's)")
#define TIME_OPTION                                                                                \
    OTHER_OPTION("--time", "T", OPTION_AMOUNT, time, "the same, in the model's units of time",     \
                 false)
#define WARMUP_OPTION                                                                              \
    COUNT_OPTION("--warmup", "N", warmup, 0, MAX_STEPS,                                            \
                 "steps of each replica left out first (default: from the data)")
#define PRECISION_OPTION                                                                           \
    OTHER_OPTION("--precision", "R", OPTION_AMOUNT, precision,                                     \
                 "go on until each half-interval is within R of its value, as in 0.01", false)
#define METHOD_OPTION                                                                              \
    OTHER_OPTION("--method", "auto|plain|splitting", OPTION_CHOICE, method,                        \
                 "by default, splitting takes over where an event is rare", false)
#define SWEEP_OPTION                                                                               \
    OTHER_OPTION("--sweep", "NAME=FROM:TO:STEP", OPTION_LIST, sweeps,                              \
                 "answer for each value; also FROM:TO:xFACTOR or A,B,C; repeats", false)
#define CSV_OPTION                                                                                 \
    OTHER_OPTION("--csv", "FILE", OPTION_TEXT, csv, "write the measures as a table", false)
#define REPORT_OPTION                                                                              \
    OTHER_OPTION("--report", "FILE.html", OPTION_TEXT, report,                                     \
                 "write a page with the model's picture, the measures and plots", false)
#define SYNC_OPTION                                                                                \
    OTHER_OPTION("--sync",                                                                         \
                 "sequential|time-driven|time-buckets|moving-window|btb|bstb|time-warp|auto",      \
                 OPTION_CHOICE, sync, "the event kernel's synchroniser (default auto)", false)
#define BALANCE_OPTION                                                                             \
    OTHER_OPTION("--balance", NULL, OPTION_FLAG, balances,                                         \
                 "the event kernel moves processes from busy workers to waiting ones", false)
#define MICROCODE_OPTION                                                                           \
    OTHER_OPTION("--microcode", "DIR", OPTION_TEXT, microcode,                                     \
                 "its .mic files take the place of taico's own", false)
#define OUTPUT_OPTION OTHER_OPTION("-o", "DIR", OPTION_TEXT, output, "the folder to write", true)

enum { USUAL_TRACE_ROWS = 10000 };

typedef struct Session Session;

typedef enum { TAKES_MODEL, TAKES_FOLDER, TAKES_WORKLOAD, TAKES_PROGRAM, TAKES_NOTHING } Operand;

typedef struct {
    const char *name; // one word, or two
    Operand takes;
    const char *summary;
    const char *example;
    const Option *options; // beside those of every command
    size_t option_count;
    bool (*run)(Session *session, Error *error);
    bool (*run_hncc)(Session *session, Error *error); // if its model may be an HNCC program
    bool watches_for_stop;                            // otherwise Ctrl-C ends the program at once
    bool needs_long_run;   // otherwise an overloaded queue gets only a warning
    bool skips_simulation; // so it takes any property of a PRISM model
    bool uses_team;        // otherwise, under mpirun, the first rank does all
} CliCommand;

// Parses the words after the command's name. Fails with ERROR_USAGE.
Arguments options_parse(Arena *arena, const CliCommand *command, char **words, int count);

// The command's own options and then the common ones; NULL past the last.
const Option *option_at(const CliCommand *command, size_t index);

#endif
