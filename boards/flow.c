#include "boards/flow.h"

#include "boards/congestion.h"
#include "boards/pll_patch.h"
#include "boards/tools.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

Flow flow_start(Arena *arena, const Board *board, const char *folder, const Monitor *monitor) {
    const Family *family = board->family;
    Flow flow = {arena, board, monitor, .folder = folder, .subject = ""};
    // A missing Yosys is the likeliest, but asking one for its version can take a minute.
    tools_find(arena, &family->yosys);
    flow.nextpnr = tools_find(arena, &family->nextpnr);
    flow.packer = tools_find(arena, &family->packer);
    flow.yosys = tools_find_yosys(arena, family, folder, monitor);
    return flow;
}

static const char *path_of(const Flow *flow, const char *name) {
    return path_in(flow->arena, flow->folder, name);
}

static void add_words(const Flow *flow, StringList *arguments, const char *const *words) {
    for (; *words; words++)
        LIST_PUSH(flow->arena, *arguments, *words);
}

static StringList copy_of(const Flow *flow, const StringList *words) {
    StringList copy = {0};
    for (uint32_t i = 0; i < words->count; i++)
        LIST_PUSH(flow->arena, copy, words->items[i]);
    return copy;
}

// The tools get names within their folder, since the YoWASP builds do not see all of the disk.
static bool run_tool(const Flow *flow, Command command) {
    command.folder = flow->folder;
    command.activity = arena_printf(flow->arena, "%s %s", command.activity, flow->subject);
    return command_run(&command, flow->monitor, flow->arena->error);
}

static bool run_nextpnr(const Flow *flow, const char *const *words, const char *activity) {
    const Family *family = flow->board->family;
    StringList arguments = copy_of(flow, &flow->board->nextpnr);
    add_words(flow, &arguments, family->pins_arguments);
    add_words(flow, &arguments, words);
    LIST_PUSH(flow->arena, arguments, NULL);
    return run_tool(flow, (Command){flow->nextpnr, arguments.items, NULL, "nextpnr.log", activity,
                                    family->silence_seconds, routing_may_finish});
}

static json_t *read_report(const Flow *flow, const char *part) {
    json_t *report = json_load_file(path_of(flow, "report.json"), 0, NULL);
    if (!report || !json_object_get(json_own(flow->arena, report), part))
        arena_fail(flow->arena, ERROR_FAILED, "nextpnr left no report that taico can read");
    return json_object_get(report, part);
}

// The ABC within Yosys now and then aborts on a design that it maps well the next time.
static void run_yosys(const Flow *flow) {
    static const char *const SCRIPT[] = {"-s", "taico.ys", NULL};
    enum { TRIES = 3 };
    const Command command = {flow->yosys, SCRIPT, NULL, "yosys.log", .activity = "synthesising"};
    for (int tries = 1; !run_tool(flow, command); tries++) {
        if (tries == TRIES || !strstr(flow->arena->error->message, "ABC: execution of command"))
            arena_escape(flow->arena);
    }
}

Footprint flow_synthesise(const Flow *flow, const FileSet *sources) {
    static const char *const SIZE[] = {"--json",      "netlist.json", "--report",
                                       "report.json", "--pack-only",  NULL};
    Arena *arena = flow->arena;
    arena_require(arena, file_set_write(sources, flow->folder, arena->error));
    run_yosys(flow);
    arena_require(arena, run_nextpnr(flow, SIZE, "sizing"));
    const json_t *utilization = read_report(flow, "utilization");
    Footprint footprint = {0};
    for (Resource i = 0; i < RESOURCE_COUNT; i++) {
        const json_t *entry = json_object_get(utilization, flow->board->family->resources[i]);
        footprint.used[i] = (uint32_t)json_integer_value(json_object_get(entry, "used"));
        footprint.available[i] = (uint32_t)json_integer_value(json_object_get(entry, "available"));
    }
    if (footprint.used[RESOURCE_CELLS] == 0)
        arena_fail(arena, ERROR_FAILED, "nextpnr's report counts no logic cells");
    // A small device can be a large one in disguise, of which the board's file knows better.
    footprint.available[RESOURCE_CELLS] = flow->board->cells;
    footprint.available[RESOURCE_RAMS] = flow->board->rams;
    return footprint;
}

// The tools name a clock after any wire that carries it, and add to that name.
static bool is_link_clock(const char *name) {
    return strstr(name, "link") || strstr(name, "oscillator");
}

static bool judge_clocks(const Flow *flow, double *fmax_mhz) {
    json_t *clocks = read_report(flow, "fmax");
    double link_mhz = INFINITY;
    *fmax_mhz = INFINITY;
    for (void *at = json_object_iter(clocks); at; at = json_object_iter_next(clocks, at)) {
        double *least = is_link_clock(json_object_iter_key(at)) ? &link_mhz : fmax_mhz;
        *least = fmin(*least,
                      json_number_value(json_object_get(json_object_iter_value(at), "achieved")));
    }
    if (isinf(*fmax_mhz) || *fmax_mhz <= 0)
        arena_fail(flow->arena, ERROR_FAILED, "nextpnr reported no clock for the model");
    return link_mhz >= flow->board->oscillator_mhz ||
           error_set(flow->arena->error, ERROR_FAILED,
                     "the host link meets only %.1f MHz, and the oscillator has %g", link_mhz,
                     flow->board->oscillator_mhz);
}

bool flow_route(const Flow *flow, uint32_t seed, double *fmax_mhz) {
    const Family *family = flow->board->family;
    const char *const words[] = {"--json",
                                 "netlist.json",
                                 "--report",
                                 "report.json",
                                 "--timing-allow-fail",
                                 "--seed",
                                 arena_printf(flow->arena, "%u", seed),
                                 "--freq",
                                 arena_printf(flow->arena, "%g", family->aimed_mhz),
                                 family->routed_flag,
                                 family->routed_file,
                                 NULL};
    return run_nextpnr(flow, words, "placing and routing") && judge_clocks(flow, fmax_mhz);
}

bool flow_set_pll(const Flow *flow, const Clock *clock) {
    return pll_patch(flow->arena, path_of(flow, flow->board->family->routed_file), clock);
}

void flow_pack(const Flow *flow) {
    static const char *const SPENT[] = {"netlist.json", "routed.json", "taico.config",
                                        "version.log"};
    const Family *family = flow->board->family;
    StringList arguments = copy_of(flow, &flow->board->pack);
    add_words(flow, &arguments, family->pack_arguments);
    LIST_PUSH(flow->arena, arguments, NULL);
    const Command command = {flow->packer, arguments.items, NULL, "pack.log",
                             .activity = "packing"};
    arena_require(flow->arena, run_tool(flow, command));
    if (access(path_of(flow, family->bitstream), R_OK) != 0)
        arena_fail(flow->arena, ERROR_FAILED, "%s wrote no bitstream", flow->packer.program);
    for (size_t i = 0; i < COUNT_OF(SPENT); i++)
        unlink(path_of(flow, SPENT[i]));
}
