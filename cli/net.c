#include "cli/commands.h"
#include "cli/last_words.h"
#include "cli/net_report.h"
#include "models/nsim/program.h"
#include "models/nsim/quantity.h"
#include "support/files.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>

#define NET_TEXT(flag, value, member, help)                                                        \
    OTHER_OPTION(flag, value, OPTION_TEXT, member, help, false)

static const Option OPTIONS[] = {
    NET_TEXT("--topology", "SHAPE", net.config.topology,
             "torus:8x8x8, mesh:4x4 or fattree:PORTS,LEVELS (default torus:2x2x2)"),
    NET_TEXT("--config", "FILE", net.config.file,
             "the machine: a file, or the preset table2 or table3 (the default)"),
    OTHER_OPTION("--set", "KEY=VALUE", OPTION_LIST, net.config.settings,
                 "change one setting, as in cable_delay=50ns; repeats", false),
    NET_TEXT("--map", "FILE", net.map, "a line for each rank, with its node"),
    COUNT_OPTION("--ranks", "N", net.ranks, 1, NET_MAX_NODES,
                 "default: those of the map, or one on each node"),
    OTHER_OPTION("--no-payload", NULL, OPTION_FLAG, net.drops_payloads,
                 "move no data, so that buffers may be NULL", false),
    OTHER_OPTION("-D", "NAME=VALUE", OPTION_LIST, model.definitions, "define a macro; repeats",
                 false),
    OTHER_OPTION("--cflag", "FLAG", OPTION_LIST, net.flags,
                 "give the compiler one word, as in -Iinclude or -lz; repeats", false),
    NET_TEXT("--report", "FILE.html", report, "write a page with heat maps of links and buffers"),
    NET_TEXT("--timeline", "FILE.csv", net.timeline,
             "write each link's use in each interval, while the run goes on"),
    NET_TEXT("--interval", "TIME", net.interval,
             "of both, as in 10us (default: it grows with the time)"),
    NET_TEXT("--history", "FILE.csv", net.history, "write each packet that passes the --router"),
    NET_TEXT("--router", "R", net.router, "its number, or its coordinates, as in 3,0,1"),
    NET_TEXT("--history-from", "TIME", net.history_from, "leave out what is earlier"),
    NET_TEXT("--history-to", "TIME", net.history_to, "leave out what is later"),
    NET_TEXT("--until", "TIME", net.until,
             "fail at this simulated time, and say where the ranks are"),
    OTHER_OPTION("--timeout", "SECONDS", OPTION_AMOUNT, timeout,
                 "fail if a rank computes for so long at a stretch", false),
    COUNT_OPTION("--threads", "N", threads, 1, NET_MAX_THREADS,
                 "of each host rank (default: as many as there is use for)"),
};

static Picoseconds time_for(Arena *arena, const char *flag, const char *text, double least,
                            Picoseconds otherwise) {
    const QuantityRange range = {UNIT_TIME, least, (double)NET_LAST_TIME, false};
    return text ? (Picoseconds)quantity_parse(arena, span_of_option(arena, flag, text), range, "it")
                : otherwise;
}

static void require(Arena *arena, const void *given, const char *flag, bool has_other,
                    const char *other) {
    if (given && !has_other)
        arena_fail(arena, ERROR_USAGE, "%s needs %s", flag, other);
}

static void choose_outputs(Arena *arena, const Arguments *arguments, NetJob *job) {
    const NetArguments *net = &arguments->net;
    require(arena, net->history, "--history", net->router, "--router");
    require(arena, net->router, "--router", net->history, "--history");
    require(arena, net->history_from, "--history-from", net->history, "--history");
    require(arena, net->history_to, "--history-to", net->history, "--history");
    require(arena, net->interval, "--interval", net->timeline || arguments->report,
            "--timeline or --report");
    job->wants_heat = arguments->report;
    job->timeline = net->timeline;
    job->interval = time_for(arena, "--interval", net->interval, 1000, 0);
    job->history = net->history;
    job->history_from = time_for(arena, "--history-from", net->history_from, 0, 0);
    job->history_to =
        time_for(arena, "--history-to", net->history_to, (double)job->history_from + 1, NET_NEVER);
    if (net->router)
        job->router =
            topology_parse_place(arena, &job->config->topology,
                                 span_of_option(arena, "--router", net->router), "router");
}

static void clear_progress(void *session) {
    session_clear_progress(session);
}

static NetJob job_of(Session *session, const NetConfig *config) {
    Arena *arena = &session->arena;
    const Arguments *arguments = &session->arguments;
    const NetArguments *net = &arguments->net;
    const NetProgram program = {arguments->model.paths, arguments->model.definitions, net->flags};
    NetJob job = {.config = config,
                  .placement =
                      placement_load(arena, &config->topology, net->map, (uint32_t)net->ranks),
                  .drops_payloads = net->drops_payloads,
                  .timeout = arguments->timeout > 0 ? arguments->timeout : INFINITY,
                  .until = time_for(arena, "--until", net->until, 1, NET_NEVER),
                  .threads = (uint32_t)arguments->threads,
                  .has_json = arguments->json,
                  .team = session->team,
                  .monitor = &session->monitor,
                  .before_printing = clear_progress,
                  .note_rank = last_words_note};
    choose_outputs(arena, arguments, &job);
    session_check_output(session, arguments->report);
    session_check_output(session, net->timeline);
    session_check_output(session, net->history);
    LIST_PUSH(arena, job.arguments, program.paths.items[0]);
    for (uint32_t i = 0; i < net->words.count; i++)
        LIST_PUSH(arena, job.arguments, net->words.items[i]);
    job.library = net_compile(arena, &program, &session->monitor);
    return job;
}

// All ranks' files count against one process.
static void allow_many_files(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static void warn_of_loose_ends(Session *session, const NetTotals *totals) {
    Arena *arena = &session->arena;
    if (totals->unreceived > 0)
        monitor_warn(&session->monitor, "no receive took %s",
                     format_count(arena, totals->unreceived, "message"));
    if (totals->unfinished > 0)
        monitor_warn(&session->monitor, "no wait or test finished %s, so no data came for them",
                     format_count(arena, totals->unfinished, "receive"));
    if (totals->unfinalized > 0)
        monitor_warn(&session->monitor, "%s ended without MPI_Finalize",
                     format_count(arena, totals->unfinalized, "rank"));
}

static bool net(Session *session, Error *error) {
    Arena *arena = &session->arena;
    NetConfig *config = NEW(arena, NetConfig);
    *config = config_load(arena, &session->arguments.net.config, &session->monitor);
    const NetJob job = job_of(session, config);
    allow_many_files();
    last_words_prepare();
    const double start = seconds_now();
    NetOutcome outcome = {session, &job, net_run(arena, &job), 0};
    outcome.seconds = seconds_now() - start;
    if (!team_leads(session->team))
        return true;
    warn_of_loose_ends(session, &outcome.result.totals);
    if (session->arguments.report) {
        const char *page = net_page(&outcome);
        arena_require(arena, file_write(session->arguments.report, page, strlen(page), error));
    }
    if (session->arguments.json)
        return session_print_json(session, net_facts(&outcome), error);
    net_print(&outcome);
    return true;
}

const CliCommand NET_COMMAND = {
    .name = "net",
    .takes = TAKES_PROGRAM,
    .summary = "Run an MPI program on a simulated interconnect",
    .example = "taico net examples/net/alltoall.c --topology torus:8x4x4 -- 64",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .run = net,
    .watches_for_stop = true,
    .uses_team = true,
};
