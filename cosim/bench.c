#include "cosim/bench.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { ACTION_WAIT, ACTION_RESET, ACTION_SEED, ACTION_STEP } Action;

enum { READ_CLOCKS = 3 }; // see taico_top

typedef struct {
    Action action;
    uint64_t clocks;
    uint32_t replica;
    uint32_t index;
    uint32_t word;
    Reporting reporting;
} Order;

static bool send_order(Child *child, Order order, Error *error) {
    char line[96];
    snprintf(line, sizeof line, "%x %" PRIx64 " %x %x %x %x\n", order.action, order.clocks,
             order.replica, order.index, order.word, order.reporting);
    return child_write(child, line, error);
}

static bool seed_stream(Child *child, uint32_t replica, uint32_t stream, MseqSeed seed,
                        Error *error) {
    for (int i = 0; i < MSEQ_SEED_WORDS; i++) {
        const Order order = {ACTION_SEED, 1, replica, stream, seed.words[i], REPORT_NOTHING};
        if (!send_order(child, order, error))
            return false;
    }
    return true;
}

bool bench_start(const Simulation *simulation, Child *child, uint64_t seed, uint32_t first,
                 Error *error) {
    const Model *model = simulation->model;
    if (!simulation_start(simulation, child, error) ||
        !send_order(child, (Order){.action = ACTION_RESET, .clocks = 1}, error))
        return false;
    for (uint32_t replica = 0; replica < simulation->options.verilog.replicas; replica++) {
        for (uint32_t stream = 0; stream < model->stream_keys.count; stream++) {
            const MseqSeed words =
                mseq_seed(seed, first + replica, model->stream_keys.items[stream]);
            if (!seed_stream(child, replica, stream, words, error))
                return false;
        }
    }
    return send_order(child, (Order){.action = ACTION_WAIT, .clocks = 1}, error);
}

bool bench_step(Child *child, uint64_t clocks, Reporting reporting, Error *error) {
    const Order order = {.action = ACTION_STEP, .clocks = clocks, .reporting = reporting};
    return send_order(child, order, error);
}

bool bench_look(Child *child, Error *error) {
    const Order order = {.action = ACTION_WAIT, .clocks = 1, .reporting = REPORT_EVERY_CLOCK};
    return send_order(child, order, error);
}

bool bench_read_counter(Child *child, uint32_t replica, uint32_t counter, Report *report,
                        Error *error) {
    const Order order = {ACTION_WAIT, READ_CLOCKS, replica, counter, 0, REPORT_END};
    return send_order(child, order, error) && bench_report(child, report, error);
}

const char *report_field(Report *report) {
    char *field = report->probes + strspn(report->probes, " ");
    char *end = field + strcspn(field, " ");
    report->probes = *end ? end + 1 : end;
    *end = '\0';
    return field;
}

bool field_number(const char *field, uint64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = strtoull(field, &end, 16);
    return errno == 0 && end != field && *end == '\0' && !strpbrk(field, "xX");
}

bool bench_report(Child *child, Report *report, Error *error) {
    // The simulators print notes of their own too.
    char *line = NULL;
    do {
        line = child_read_line(child, error);
    } while (line && line[0] != '=');
    if (!line)
        return false;
    report->probes = line + 1;
    const bool has_clocks = field_number(report_field(report), &report->clocks);
    report->fault = report_field(report);
    report->overflow = report_field(report);
    report->counter = report_field(report);
    return has_clocks || error_set(error, ERROR_FAILED, "the simulator's report makes no sense");
}
