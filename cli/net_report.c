#include "cli/net_report.h"

#include "cli/heat_map.h"
#include "cli/page.h"
#include "cli/table.h"
#include "models/nsim/quantity.h"
#include "support/bits.h"
#include "support/embedded.h"
#include "support/markup.h"

// Times are in picoseconds.
typedef struct {
    double mean_latency;
    double waiting_share;
    double mean_hops;
    double link_rate; // bytes a second
    double link_use;
} Means;

static double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

// Packets that nobody receives may outlast the ranks.
static Picoseconds span_of(const NetTotals *totals) {
    return max_u64(totals->end, totals->drained);
}

static Means means_of(const NetOutcome *outcome) {
    const NetTotals *totals = &outcome->result.totals;
    const double link_rate = ratio((double)totals->link_bytes,
                                   (double)totals->links * seconds_of((double)span_of(totals)));
    return (Means){
        ratio((double)totals->latencies, (double)totals->arrivals),
        ratio((double)totals->waits, (double)totals->end * outcome->job->placement.ranks),
        ratio((double)totals->hops, (double)totals->packets),
        link_rate,
        link_rate / outcome->job->config->link_bandwidth,
    };
}

static double use_of(const NetOutcome *outcome, LinkLoad link) {
    return (double)link.bytes / config_link_rate(outcome->job->config, link.socket) /
           seconds_of((double)span_of(&outcome->result.totals));
}

static uint32_t busiest_count(const NetTotals *totals) {
    uint32_t count = 0;
    while (count < NET_BUSIEST_LINKS && totals->busiest[count].bytes > 0)
        count++;
    return count;
}

static const char *time_text(Arena *arena, double time) {
    return quantity_text(arena, UNIT_TIME, time, 4);
}

static const char *share_text(Arena *arena, double share) {
    return arena_printf(arena, "%.3g%%", 100 * share);
}

static void add_network_lines(const NetOutcome *outcome, TextTable *table) {
    Arena *arena = table->arena;
    const Topology *topology = &outcome->job->config->topology;
    const NetTotals *totals = &outcome->result.totals;
    const Means means = means_of(outcome);
    const LinkLoad busiest = totals->busiest[0];
    table_add_pair(table, "message latency",
                   arena_printf(arena, "%s on average, %s at most",
                                time_text(arena, means.mean_latency),
                                time_text(arena, (double)totals->longest_latency)));
    table_add_pair(table, "hops of a packet",
                   arena_printf(arena, "%.3g on average", means.mean_hops));
    table_add_pair(table, "link use",
                   arena_printf(arena, "%s on average, or %s", share_text(arena, means.link_use),
                                quantity_text(arena, UNIT_RATE, means.link_rate, 3)));
    table_add_pair(table, "busiest link",
                   arena_printf(arena, "%s, from router %s by port %s",
                                share_text(arena, use_of(outcome, busiest)),
                                topology_router_label(topology, busiest.socket.router).text,
                                topology_port_label(topology, busiest.socket).text));
}

static TextTable table_of(const NetOutcome *outcome) {
    Arena *arena = &outcome->session->arena;
    const NetTotals *totals = &outcome->result.totals;
    TextTable table = {arena, .columns = 2};
    table_add_pair(&table, "simulated time",
                   quantity_text(arena, UNIT_TIME, (double)totals->end, 7));
    table_add_pair(
        &table, "ranks waiting",
        arena_printf(arena, "%s of it", share_text(arena, means_of(outcome).waiting_share)));
    table_add_count(&table, "messages", totals->messages);
    table_add_count(&table, "bytes", totals->bytes);
    table_add_count(&table, "packets", totals->packets);
    if (totals->control_packets > 0)
        table_add_count(&table, "for control", totals->control_packets);
    if (totals->packets > 0)
        add_network_lines(outcome, &table);
    return table;
}

static const char *summary_of(const NetOutcome *outcome) {
    Arena *arena = &outcome->session->arena;
    const TaicoResult *kernel = &outcome->result.kernel;
    return arena_printf(arena, "%s on %s. Simulated in %.3g s, on %s%s.",
                        format_count(arena, outcome->job->placement.ranks, "rank"),
                        topology_name(arena, &outcome->job->config->topology), outcome->seconds,
                        kernel->ranks > 1 ? arena_printf(arena, "%u host ranks of ", kernel->ranks)
                                          : "",
                        format_count(arena, kernel->threads, "thread"));
}

void net_print(const NetOutcome *outcome) {
    const TextTable table = table_of(outcome);
    const char last = outcome->result.last_printed;
    session_clear_progress(outcome->session);
    if (last)
        printf(last == '\n' ? "\n" : "\n\n");
    table_print(&table);
    printf("\n%s\n", summary_of(outcome));
}

static json_t *busiest_facts(const NetOutcome *outcome) {
    const NetTotals *totals = &outcome->result.totals;
    json_t *links = json_array();
    for (uint32_t i = 0; i < busiest_count(totals); i++) {
        const LinkLoad link = totals->busiest[i];
        const Caption port = topology_port_label(&outcome->job->config->topology, link.socket);
        json_array_append_new(links, json_pack("{s:i, s:s, s:I, s:f}", "router", link.socket.router,
                                               "port", port.text, "bytes", (json_int_t)link.bytes,
                                               "use", use_of(outcome, link)));
    }
    return links;
}

json_t *net_facts(const NetOutcome *outcome) {
    const Topology *topology = &outcome->job->config->topology;
    const NetTotals *totals = &outcome->result.totals;
    const Means means = means_of(outcome);
    return json_pack("{s:i, s:s, s:f, s:I, s:I, s:I, s:I, s:I, s:f, s:f, s:f, s:f, s:f, s:o, s:i, "
                     "s:i, s:f}",
                     "ranks", outcome->job->placement.ranks,                         //
                     "topology", topology_name(&outcome->session->arena, topology),  //
                     "simulated_seconds", seconds_of((double)totals->end),           //
                     "messages", (json_int_t)totals->messages,                       //
                     "bytes", (json_int_t)totals->bytes,                             //
                     "packets", (json_int_t)totals->packets,                         //
                     "control_packets", (json_int_t)totals->control_packets,         //
                     "hops", (json_int_t)totals->hops,                               //
                     "waiting_share", means.waiting_share,                           //
                     "mean_latency", seconds_of(means.mean_latency),                 //
                     "longest_latency", seconds_of((double)totals->longest_latency), //
                     "mean_link_bandwidth", means.link_rate,                         //
                     "mean_link_use", means.link_use,                                //
                     "busiest_links", busiest_facts(outcome),                        //
                     "threads", outcome->result.kernel.threads,                      //
                     "host_ranks", outcome->result.kernel.ranks,                     //
                     "seconds", outcome->seconds);
}

static const char *rows_of(const TextTable *table) {
    Text rows = text_make(table->arena);
    for (uint32_t first = 0; first < table->cells.count; first += table->columns) {
        Text cells = text_make(table->arena);
        for (uint32_t i = first; i < first + table->columns; i++)
            markup_add_text(&cells, "td", table->cells.items[i]);
        markup_add(&rows, "tr", cells.data);
    }
    return rows.data;
}

static const char *busiest_rows(const NetOutcome *outcome) {
    Arena *arena = &outcome->session->arena;
    const Topology *topology = &outcome->job->config->topology;
    TextTable table = {arena, .columns = 4};
    for (uint32_t i = 0; i < busiest_count(&outcome->result.totals); i++) {
        const LinkLoad link = outcome->result.totals.busiest[i];
        const char *const row[] = {
            arena_printf(arena, "%s", topology_router_label(topology, link.socket.router).text),
            arena_printf(arena, "%s", topology_port_label(topology, link.socket).text),
            quantity_text(arena, UNIT_BYTES, (double)link.bytes, 4),
            share_text(arena, use_of(outcome, link))};
        table_add(&table, row);
    }
    return rows_of(&table);
}

const char *net_page(const NetOutcome *outcome) {
    Arena *arena = &outcome->session->arena;
    const TextTable totals = table_of(outcome);
    const TemplateField fields[] = {
        {"totals", rows_of(&totals)},
        {"maps", heat_maps(arena, outcome->result.heat, span_of(&outcome->result.totals))},
        {"links", busiest_rows(outcome)},
        {"config", markup_escape(arena, config_text(arena, outcome->job->config))},
    };
    const Page page = {"net", outcome->job->arguments.items[0], summary_of(outcome),
                       embedded_fill(arena, "cli/report/net.html.in", fields, COUNT_OF(fields))};
    return page_text(outcome->session, &page);
}
