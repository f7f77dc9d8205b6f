#include "boards/ice40.h"

#include "support/bits.h"
#include "support/embedded.h"
#include "support/process.h"

#include <jansson.h>
#include <math.h>

static const Tool YOSYS = {"yosys", "yosys"};
static const Tool NEXTPNR = {"nextpnr-ice40", "nextpnr-ice40"};
static const Tool ICEPACK = {"icepack", "fpga-icestorm"};

// In a device that is nearly full, nextpnr 0.4's placer can search for ever without a word.
// Otherwise it reports every few seconds.
static const double PLACER_SILENCE_SECONDS = 60;

enum { PORT_COUNTER_BITS = 61, PORT_INDEX_BITS = 12 }; // see rtl/taico_scan_port.v

const char *const ICE40_PRODUCTS[] = {"yosys.log", "nextpnr.log", "taico.asc", BITSTREAM_NAME,
                                      NULL};

bool ice40_find_tools(Error *error) {
    Path path;
    return tool_find(YOSYS, &path, error) && tool_find(NEXTPNR, &path, error) &&
           tool_find(ICEPACK, &path, error);
}

static const char *write_board_top(const Flow *flow, uint32_t counter_width, const Clock *clock) {
    Arena *arena = flow->arena;
    const Model *model = flow->circuit->model;
    const uint32_t indexes = max_u32(max_u32(model->stream_keys.count, model->counters.count), 1);
    const TemplateField fields[] = {
        {"counter_width", arena_printf(arena, "%u", min_u32(counter_width, PORT_COUNTER_BITS))},
        {"clock", clock_verilog(arena, clock)},
        {"replicas", arena_printf(arena, "%u", flow->replicas)},
        {"replica_bits", arena_printf(arena, "%u", bits_for(flow->replicas - 1))},
        {"index_bits", arena_printf(arena, "%u", min_u32(bits_for(indexes - 1), PORT_INDEX_BITS))},
    };
    Text text = text_make(arena);
    text_fill(&text, embedded_text("boards/ice40_top.v.in"), fields, COUNT_OF(fields));
    return text.data;
}

static const char *write_script(Arena *arena, const FileSet *verilog) {
    Text reads = text_make(arena);
    for (uint32_t i = 0; i < verilog->count; i++)
        text_printf(&reads, "read_verilog %s\n", verilog->items[i].name);
    const TemplateField field = {"reads", reads.data};
    Text text = text_make(arena);
    text_fill(&text, embedded_text("boards/ice40.ys.in"), &field, 1);
    return text.data;
}

static const char *write_pins(Arena *arena, const Board *board) {
    Text text = text_make(arena);
    for (uint32_t i = 0; i < board->pins.count; i++)
        text_printf(&text, "set_io %s %s\n", board->pins.items[i].port, board->pins.items[i].pin);
    return text.data;
}

static void write_sources(Flow *flow, const Clock *clock) {
    Arena *arena = flow->arena;
    const VerilogOptions options = {flow->rng, flow->replicas};
    const VerilogDesign design = verilog_design(arena, flow->circuit, options);
    const NamedText top = {"taico_board.v", write_board_top(flow, design.counter_width, clock)};
    flow->sources = design.files;
    embedded_add(arena, &flow->sources, "rtl/taico_scan_port.v");
    LIST_PUSH(arena, flow->sources, top);
    const NamedText script = {"taico.ys", write_script(arena, &flow->sources)};
    LIST_PUSH(arena, flow->sources, script);
    LIST_PUSH(arena, flow->sources, ((NamedText){"pins.pcf", write_pins(arena, flow->board)}));
    if (!file_set_write(&flow->sources, flow->folder, arena->error))
        arena_escape(arena);
}

static bool run_tool(const Flow *flow, Command command) {
    command.folder = flow->folder;
    command.activity = arena_printf(flow->arena, "%s %u replica%s", command.activity,
                                    flow->replicas, flow->replicas == 1 ? "" : "s");
    return command_run(&command, flow->monitor, flow->arena->error);
}

static bool run_nextpnr(const Flow *flow, const char *const *extra, const char *activity) {
    static const char *const COMMON[] = {"--json",   "netlist.json", "--pcf",
                                         "pins.pcf", "--report",     "report.json"};
    StringList arguments = {0};
    for (uint32_t i = 0; i < flow->board->nextpnr.count; i++)
        LIST_PUSH(flow->arena, arguments, flow->board->nextpnr.items[i]);
    for (size_t i = 0; i < COUNT_OF(COMMON); i++)
        LIST_PUSH(flow->arena, arguments, COMMON[i]);
    for (; *extra; extra++)
        LIST_PUSH(flow->arena, arguments, *extra);
    LIST_PUSH(flow->arena, arguments, NULL);
    return run_tool(flow, (Command){NEXTPNR, arguments.items, NULL, "nextpnr.log", activity,
                                    PLACER_SILENCE_SECONDS});
}

typedef struct {
    int cells;
    int rams;
    double fmax_mhz; // of the slowest clock; infinite before routing
} Figures;

static Figures read_report(const Flow *flow) {
    const char *path = arena_printf(flow->arena, "%s/report.json", flow->folder);
    json_t *report = json_load_file(path, 0, NULL);
    json_t *clocks = NULL;
    Figures figures = {0, 0, INFINITY};
    const int problem =
        json_unpack(report, "{s:o, s:{s:{s:i}, s:{s:i}}}", "fmax", &clocks, "utilization",
                    "ICESTORM_LC", "used", &figures.cells, "ICESTORM_RAM", "used", &figures.rams);
    for (void *at = json_object_iter(clocks); at; at = json_object_iter_next(clocks, at)) {
        const json_t *achieved = json_object_get(json_object_iter_value(at), "achieved");
        figures.fmax_mhz = fmin(figures.fmax_mhz, json_number_value(achieved));
    }
    json_decref(report);
    if (problem != 0 || figures.fmax_mhz <= 0)
        arena_fail(flow->arena, ERROR_FAILED, "nextpnr left no report that taico can read");
    return figures;
}

Footprint ice40_synthesise(Flow *flow, uint32_t replicas, const Clock *clock) {
    static const char *const SCRIPT[] = {"-s", "taico.ys", NULL};
    static const char *const PACK_ONLY[] = {"--pack-only", NULL};
    flow->replicas = replicas;
    write_sources(flow, clock);
    if (!run_tool(flow, (Command){YOSYS, SCRIPT, NULL, "yosys.log", "synthesising", 0}) ||
        !run_nextpnr(flow, PACK_ONLY, "sizing"))
        arena_escape(flow->arena);
    const Figures figures = read_report(flow);
    return (Footprint){(uint32_t)figures.cells, (uint32_t)figures.rams};
}

// The target only guides the placer. It is the same whatever the PLL makes, so that setting the
// PLL does not move the design.
bool ice40_route(Flow *flow, double *fmax_mhz) {
    static const char *const ROUTE[] = {"--asc", "taico.asc",           "--freq",
                                        "120",   "--timing-allow-fail", NULL};
    if (!run_nextpnr(flow, ROUTE, "placing and routing"))
        return false;
    *fmax_mhz = read_report(flow).fmax_mhz;
    if (isinf(*fmax_mhz))
        arena_fail(flow->arena, ERROR_FAILED, "nextpnr reported no clock");
    return true;
}

void ice40_pack(Flow *flow) {
    static const char *const FILES[] = {"taico.asc", BITSTREAM_NAME, NULL};
    if (!run_tool(flow, (Command){ICEPACK, FILES, NULL, "icepack.log", "packing", 0}))
        arena_escape(flow->arena);
}
