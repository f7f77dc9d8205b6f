#include "cosim/lockstep.h"

#include "support/bits.h"

enum { CLOCKS_PER_ORDER = 256 };

typedef struct {
    const LockstepOptions *options;
    LockstepResult *result;
    Simulation simulation;
    Child child;
    Replica *replicas[VERILOG_MAX_REPLICAS];
    uint32_t replica_count;
    bool is_broken; // the reference has found a step that breaks a rule
    Error broken_rule;
} Lockstep;

static void note(Lockstep *lockstep, bool matches, uint32_t replica) {
    LockstepResult *result = lockstep->result;
    result->has_mismatch = !matches;
    result->mismatch.clock = result->clocks;
    result->mismatch.replica = replica;
}

static bool is_over(const Lockstep *lockstep) {
    return lockstep->result->has_mismatch || lockstep->is_broken;
}

static void compare(Lockstep *lockstep, Report *report) {
    Mismatch *mismatch = &lockstep->result->mismatch;
    // The state after a broken rule has no meaning, but the circuit must flag it in that clock.
    for (uint32_t i = 0; i < lockstep->replica_count && !is_over(lockstep); i++)
        note(lockstep, probes_match(lockstep->replicas[i], report, mismatch), i);
    if (lockstep->result->has_mismatch)
        return;
    note(lockstep,
         flag_matches("o_fault", report->fault, lockstep->is_broken, mismatch) &&
             (lockstep->is_broken || flag_matches("o_overflow", report->overflow, false, mismatch)),
         0);
}

static void step_references(Lockstep *lockstep) {
    for (uint32_t i = 0; i < lockstep->replica_count && !lockstep->is_broken; i++)
        lockstep->is_broken = !replica_step(lockstep->replicas[i], &lockstep->broken_rule);
    lockstep->result->clocks++;
}

// Reads the order's reports to the last, even past a mismatch, so that the simulator can finish.
static bool compare_clocks(Lockstep *lockstep, uint64_t clocks, Error *error) {
    Report report;
    if (!bench_step(&lockstep->child, clocks, REPORT_EVERY_CLOCK, error))
        return false;
    do {
        if (!bench_report(&lockstep->child, &report, error))
            return false;
        if (!is_over(lockstep)) {
            step_references(lockstep);
            compare(lockstep, &report);
        }
    } while (report.clocks < clocks && report.fault[0] != '1');
    return true;
}

static bool compare_read_port(Lockstep *lockstep, Error *error) {
    const uint32_t counters = lockstep->simulation.model->counters.count;
    for (uint32_t replica = 0; replica < lockstep->replica_count; replica++) {
        for (uint32_t i = 0; i < counters && !is_over(lockstep); i++) {
            Report report;
            if (!bench_read_counter(&lockstep->child, replica, i, &report, error))
                return false;
            Mismatch *mismatch = &lockstep->result->mismatch;
            note(lockstep,
                 counter_matches(lockstep->replicas[replica], i, report.counter, mismatch),
                 replica);
        }
    }
    return true;
}

static bool compare_all(Lockstep *lockstep, Error *error) {
    const Monitor *monitor = lockstep->simulation.monitor;
    const uint64_t clocks = lockstep->options->clocks;
    const LockstepResult *result = lockstep->result;
    Report initial;
    if (!bench_look(&lockstep->child, error) || !bench_report(&lockstep->child, &initial, error))
        return false;
    compare(lockstep, &initial);
    while (result->clocks < clocks && !is_over(lockstep)) {
        if (monitor_stopped(monitor))
            return error_interrupted(error);
        if (!compare_clocks(lockstep, min_u64(CLOCKS_PER_ORDER, clocks - result->clocks), error))
            return false;
        monitor_progress(monitor, "comparing", (double)result->clocks / (double)clocks);
    }
    return compare_read_port(lockstep, error);
}

static bool start_references(Lockstep *lockstep, const Model *model, Error *error) {
    const LockstepOptions *options = lockstep->options;
    for (uint32_t i = 0; i < options->verilog.replicas; i++) {
        lockstep->replicas[i] = replica_new(model, options->verilog.rng, options->seed, i, error);
        if (!lockstep->replicas[i])
            return false;
        lockstep->replica_count++;
    }
    return true;
}

static bool simulate(Lockstep *lockstep, Error *error) {
    const LockstepOptions *options = lockstep->options;
    const bool compared =
        bench_start(&lockstep->simulation, &lockstep->child, options->seed, 0, error) &&
        compare_all(lockstep, error);
    child_finish(&lockstep->child);
    if (!compared ||
        (options->vcd && !simulation_save_waves(&lockstep->simulation, options->vcd, error)))
        return false;
    if (!lockstep->is_broken || lockstep->result->has_mismatch)
        return true;
    *error = lockstep->broken_rule;
    return false;
}

bool lockstep_compare(const Model *model, const LockstepOptions *options, const Monitor *monitor,
                      LockstepResult *result, Error *error) {
    const SimulationOptions wanted = {options->simulator, options->verilog, options->own_verilog,
                                      .has_probes = true, .has_waves = options->vcd != NULL};
    Lockstep lockstep = {.options = options, .result = result};
    *result = (LockstepResult){0};
    const bool done = simulation_build(&lockstep.simulation, model, &wanted, monitor, error) &&
                      start_references(&lockstep, model, error) && simulate(&lockstep, error);
    for (uint32_t i = 0; i < lockstep.replica_count; i++)
        replica_free(lockstep.replicas[i]);
    simulation_free(&lockstep.simulation);
    return done;
}
