// What pdes and eos run: one of the kernel's own workloads, or an HNCC program.
#ifndef TAICO_CLI_WORKLOAD_H
#define TAICO_CLI_WORKLOAD_H

#include "cli/program.h"

#define MOST_DELAY UINT64_C(1000000000000)

#define WORKLOAD_OPTIONS                                                                           \
    KNOB_OPTION("--lps", "N", OPTION_WHOLE_KNOB, KNOB_LPS, 1, TAICO_MAX_PROCESSES,                 \
                "logical processes (default 1024; torus: 256)"),                                   \
        OTHER_OPTION("--end", "T", OPTION_AMOUNT, knobs[KNOB_END],                                 \
                     "the time at which to stop (default 1000; HNCC: when nothing is left to do)", \
                     false),                                                                       \
        KNOB_OPTION("--events", "N", OPTION_WHOLE_KNOB, KNOB_EVENTS, 1, 1000000,                   \
                    "that each process starts with (default 1; torus: 3; graph: 2)"),              \
        KNOB_OPTION("--least-delay", "T", OPTION_KNOB, KNOB_LEAST_DELAY, 0, MOST_DELAY,            \
                    "the lookahead (default 1; torus: 6; graph: 0.5)"),                            \
        KNOB_OPTION("--mean-delay", "T", OPTION_KNOB, KNOB_MEAN_DELAY, 0, MOST_DELAY,              \
                    "with the least delay in it (default 2; torus: 10)"),                          \
        KNOB_OPTION("--work", "N", OPTION_WHOLE_KNOB, KNOB_WORK, 0, 10000000,                      \
                    "multiplications in each event (default 0; graph: 100)"),                      \
        KNOB_OPTION("--remote", "P", OPTION_KNOB, KNOB_REMOTE, 0, 1,                               \
                    "phold: the share of events sent to a random process (default 0.25)"),         \
        KNOB_OPTION("--degree", "N", OPTION_KNOB, KNOB_DEGREE, 0, 24,                              \
                    "graph: a node's links, on average (default 4)"),                              \
        OTHER_OPTION("--hot-spot", NULL, OPTION_FLAG, has_hot_spot,                                \
                     "graph: events in a moving disc take more work", false),                      \
        KNOB_OPTION("--hot-factor", "F", OPTION_KNOB, KNOB_HOT_FACTOR, 0, 1000,                    \
                    "so many times the work (default 20)"),                                        \
        OTHER_OPTION("--hot-lap", "T", OPTION_AMOUNT, knobs[KNOB_HOT_LAP],                         \
                     "the time in which it goes round once (default 1000)", false),                \
        OTHER_OPTION("-D", "NAME=VALUE", OPTION_LIST, model.definitions,                           \
                     "HNCC: define a macro, in place of its #define; repeats", false),             \
        OTHER_OPTION("--timeout", "SECONDS", OPTION_AMOUNT, timeout,                               \
                     "HNCC: how long a node may compute without waiting (default 10)", false)

typedef struct {
    Session *session;
    TaicoModel *model;
    double end;         // or 0
    HnccModel *program; // or NULL
    StringList waiting; // some of the program's nodes that still wait after the run
    uint32_t waiting_count;
} Simulation;

Simulation *simulation_load(Session *session, const CliCommand *command);

// Sets the end, the seed and the callbacks.
void simulation_equip(Simulation *simulation, TaicoOptions *options);

// After the run. Fails with the error, unless that is NULL, or with what lies behind it, and for a
// deadlock.
void simulation_conclude(Simulation *simulation, const Error *error);

// Sets what follows apart from the progress and from what the program has printed.
void simulation_begin_report(const Simulation *simulation);

// Both tell of the nodes that still wait. The facts may be NULL, and are returned.
json_t *simulation_add_facts(const Simulation *simulation, json_t *facts);
void simulation_print_waits(const Simulation *simulation);

#endif
