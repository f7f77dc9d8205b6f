#include "cli/commands.h"
#include "cli/kernel_run.h"
#include "cli/workload.h"

#include <stdio.h>

static const Option OPTIONS[] = {
    SYNC_OPTION,
    COUNT_OPTION("--threads", "N", threads, 1, TAICO_MAX_THREADS,
                 "of each rank (default: as many as there is use for)"),
    BALANCE_OPTION,
    SEED_OPTION,
    WORKLOAD_OPTIONS,
    COUNT_OPTION("--memory", "BYTES", memory, 1, INT64_MAX,
                 "of each rank, for events that may be undone (default 256 MiB)"),
    OTHER_OPTION("--tick", "T", OPTION_AMOUNT, tick,
                 "time-driven: the clock's step (default: the least delay)", false),
    COUNT_OPTION("--batch", "N", batch, 1, UINT32_MAX,
                 "time-warp: a worker's most events in a round (default 1024)"),
    OTHER_OPTION("--no-throttle", NULL, OPTION_FLAG, has_no_throttle,
                 "time-warp: let the workers drift apart in time", false),
    OTHER_OPTION("--jitter", NULL, OPTION_FLAG, has_jitter,
                 "for tests: delay messages, and balance, at random", false),
};

static void print_result(Arena *arena, const TaicoResult *result) {
    TextTable table = {arena, .columns = 2};
    table_add_count(&table, "events", result->events);
    table_add_pair(&table, "digest", format_digest(arena, result->digest));
    if (result->sync != TAICO_SEQUENTIAL) {
        table_add_count(&table, "executed", result->executed);
        table_add_count(&table, "sent to other workers", result->remote_events);
        table_add_count(&table, "rollbacks", result->rollbacks);
        table_add_count(&table, "anti-messages", result->anti_messages);
        table_add_count(&table, "migrations", result->migrations);
        table_add_count(&table, "rounds", result->rounds);
        table_add(&table,
                  (const char *[]){"waiting", arena_printf(arena, "%.3g s for a worker on average",
                                                           result->mean_waits)});
    }
    table_print(&table);
    printf("\n%.3g s, at %s events a second.\nRan %s.\n", result->seconds,
           format_amount(arena, (double)result->events / result->seconds),
           kernel_description(arena, result));
}

static bool pdes(Session *session, Error *error) {
    Arena *arena = &session->arena;
    Simulation *simulation = simulation_load(session, &PDES_COMMAND);
    TaicoOptions options = kernel_options(session);
    TaicoResult result;
    Error cause;
    simulation_equip(simulation, &options);
    team_any(session->team, arena, false); // none has failed so far
    const bool is_done = taico_run(simulation->model, &options, &result) ||
                         error_set(&cause, ERROR_FAILED, "%s", result.error);
    simulation_conclude(simulation, is_done ? NULL : &cause);
    if (!team_leads(session->team))
        return true;
    if (session->arguments.json)
        return session_print_json(
            session, simulation_add_facts(simulation, kernel_facts(arena, &result)), error);
    simulation_begin_report(simulation);
    print_result(arena, &result);
    simulation_print_waits(simulation);
    return true;
}

const CliCommand PDES_COMMAND = {
    .name = "pdes",
    .takes = TAKES_WORKLOAD,
    .summary = "Run a workload or an HNCC program on the parallel discrete-event kernel",
    .example = "taico pdes phold --lps 65536 --sync time-warp --threads 2",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = pdes,
    .watches_for_stop = true,
    .uses_team = true,
};
