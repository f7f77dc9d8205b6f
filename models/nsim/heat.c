#include "models/nsim/heat.h"

static HeatMap rows_make(Arena *arena, uint32_t count) {
    return (HeatMap){count, NEW_ARRAY(arena, HeatRow, count)};
}

Heat *heat_make(Arena *arena, const NetJob *job) {
    const Topology *topology = &job->config->topology;
    const uint32_t in_row = (topology->routers - 1) / HEAT_MOST_ROWS + 1;
    const uint32_t rows = (topology->routers - 1) / in_row + 1;
    Heat *heat = NEW(arena, Heat);
    *heat = (Heat){.topology = topology,
                   .column_time = interval_at(job, 0).end,
                   .routers_in_row = in_row,
                   .links = rows_make(arena, rows),
                   .buffers = rows_make(arena, rows),
                   .directions = rows_make(arena, topology_direction_count(topology))};
    for (Socket socket = {0, 0}; socket.router < topology->routers; socket.router++) {
        heat->links.rows[socket.router / in_row].members++;
        heat->buffers.rows[socket.router / in_row].members++;
        for (socket.port = 0; socket.port < topology->ports; socket.port++) {
            if (topology_leads_to_node(topology, socket) ||
                topology_neighbour(topology, socket).router != NO_ID)
                heat->directions.rows[topology_direction_of(topology, socket)].members++;
        }
    }
    return heat;
}

static void merge_columns(const HeatMap *map) {
    for (HeatRow *row = map->rows; row < map->rows + map->count; row++) {
        for (size_t i = 0; i < HEAT_COLUMNS; i++)
            row->sums[i] = 2 * i < HEAT_COLUMNS ? row->sums[2 * i] + row->sums[2 * i + 1] : 0;
    }
}

// A column starts as long as an interval, and grows at least as fast, so it holds whole ones.
void heat_add(Heat *heat, TimeSpan span, uint32_t router, const PortUse *uses, size_t count) {
    for (; span.start / heat->column_time >= HEAT_COLUMNS; heat->column_time *= 2) {
        merge_columns(&heat->links);
        merge_columns(&heat->buffers);
        merge_columns(&heat->directions);
    }
    const uint32_t column = (uint32_t)(span.start / heat->column_time);
    const double length = (double)(span.end - span.start);
    PortUse busiest = {0};
    heat->columns = column + 1;
    for (const PortUse *use = uses; use < uses + count; use++) {
        const uint32_t direction =
            topology_direction_of(heat->topology, (Socket){router, use->port});
        heat->directions.rows[direction].sums[column] += use->link * length;
        busiest.link = fmax(busiest.link, use->link);
        busiest.buffer = fmax(busiest.buffer, use->buffer);
    }
    heat->links.rows[router / heat->routers_in_row].sums[column] += busiest.link * length;
    heat->buffers.rows[router / heat->routers_in_row].sums[column] += busiest.buffer * length;
}

double heat_at(const Heat *heat, const HeatRow *row, uint32_t column) {
    return row->sums[column] / row->members / (double)heat->column_time;
}
