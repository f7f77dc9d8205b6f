// Runs the engines in turn, each for a latency's worth of cycles, and skips those in which all
// wait.
#include "models/eos/machine.h"

#include "models/pdes/output.h"
#include "support/csv.h"

#include <inttypes.h>

enum { CYCLES_BETWEEN_LOOKS = 1 << 14, LONGEST_LEAD = 1000 };

static void add_row(EosTrace *trace, const MicroEngine *engine, uint32_t address, uint64_t cycle) {
    const MicroLine *line = &engine->program->lines.items[address];
    Text *csv = &trace->csv;
    text_printf(csv, "%" PRIu64 ",%s,%u", cycle, EOS_NAMES[engine->kind], engine->number);
    csv_add(csv, engine->program->routines.items[line->routine].name);
    csv_add(csv, line->place.source->name);
    text_printf(csv, ",%u", line->line);
    csv_add(csv, line->text);
    text_printf(csv, ",%" PRId64 "\n", (int64_t)engine->result);
    trace->rows--;
}

static void trace_cycle(Machine *machine, EosTrace *trace) {
    for (uint32_t i = 0; i < machine->count; i++) {
        MicroEngine *engine = &machine->engines[i];
        const uint32_t address = engine->address;
        const uint64_t runs = engine->steps[address].runs;
        machine->alarms[i] = micro_run(engine, machine->cycle + 1, machine->cycle + 1);
        if (engine->steps[address].runs > runs && trace->rows > 0)
            add_row(trace, engine, address, machine->cycle);
    }
}

static void advance(Machine *machine) {
    EosTrace *trace = machine->job->trace;
    uint64_t limit = machine->cycle + machine->job->design.latency;
    if (trace && trace->rows > 0 && machine->cycle >= trace->from) {
        trace_cycle(machine, trace);
        return;
    }
    uint64_t horizon = limit + LONGEST_LEAD;
    if (trace && trace->rows > 0)
        horizon = limit = min_u64(limit, trace->from);
    for (uint32_t i = 0; i < machine->count; i++) {
        if (machine->alarms[i] < limit)
            machine->alarms[i] = micro_run(&machine->engines[i], limit, horizon);
    }
}

// The host has all letters from before this time.
static double least_committed(const Machine *machine) {
    uint64_t least = word_of_time(INFINITY);
    for (uint32_t i = 0; i < machine->count; i++) {
        if (machine->engines[i].kind == EOS_MANAGER)
            least = min_u64(least, machine->engines[i].specials[SPECIAL_COMMITTED]);
    }
    return time_of_word(least);
}

static void serve_host(const Machine *machine) {
    const TaicoOptions *options = &machine->job->options;
    const double time = least_committed(machine);
    output_release(machine->nodes.worker, (Instant){time, 0});
    if (options->progress && !options->progress(options->context, time))
        arena_require(machine->arena, error_interrupted(machine->arena->error));
}

static uint64_t next_alarm(const Machine *machine) {
    uint64_t cycle = NO_CYCLE;
    for (uint32_t i = 0; i < machine->count; i++)
        cycle = min_u64(cycle, machine->alarms[i]);
    return cycle;
}

void machine_run(Machine *machine) {
    Watchdog watchdog = {.commands = NEW_ARRAY(machine->arena, uint64_t, machine->count)};
    uint64_t next_look = 0;
    if (machine->job->trace)
        text_add(&machine->job->trace->csv,
                 "cycle,engine,number,routine,file,line,instruction,result\n");
    for (uint64_t cycle = 0; cycle != NO_CYCLE; cycle = next_alarm(machine)) {
        machine->cycle = cycle;
        advance(machine);
        if (cycle >= next_look) {
            next_look = cycle + CYCLES_BETWEEN_LOOKS;
            serve_host(machine);
            watchdog_check(&watchdog, machine);
        }
    }
    serve_host(machine);
    watchdog_check_end(machine);
}
