#include "models/nsim/sheets.h"

#include "support/files.h"

#include <inttypes.h>

static const char TIMELINE_HEADING[] = "start,end,router,port,bytes,link_use,buffer_use\n";
static const char HISTORY_HEADING[] =
    "ready,left,entry,channel,exit,source,target,bytes,bytes_behind\n";

static void close_file(void *file) {
    fclose(file);
}

static FILE *open_sheet(Arena *arena, const char *path, const char *heading) {
    return path ? arena_own(arena, file_start(path, heading, arena->error), close_file) : NULL;
}

Sheets sheets_open(Arena *arena, const NetJob *job) {
    Sheets sheets = {arena, job, .uses = NEW_ARRAY(arena, PortUse, job->config->topology.ports)};
    sheets.timeline = open_sheet(arena, job->timeline, TIMELINE_HEADING);
    sheets.history = open_sheet(arena, job->history, HISTORY_HEADING);
    sheets.heat = job->wants_heat ? heat_make(arena, job) : NULL;
    return sheets;
}

// A port to a node has one buffer, and any other has one for each virtual channel.
static PortUse use_of(const NetConfig *config, uint32_t router, const PortSample *sample,
                      double length) {
    const Socket socket = {router, (uint32_t)sample->port};
    const bool is_to_node = topology_leads_to_node(&config->topology, socket);
    const double buffer = config->buffer_packets * (config->mtu + config->header) *
                          (is_to_node ? 1 : config->virtual_channels);
    const double carried = config_link_rate(config, socket) * seconds_of(length);
    return (PortUse){socket.port, fmin((double)sample->bytes / carried, 1),
                     fmax(sample->waited, 0) / length / buffer};
}

void sheets_add_sample(Sheets *sheets, const NetRecord *record, const PortSample *samples,
                       size_t count) {
    const NetConfig *config = sheets->job->config;
    const TimeSpan span = interval_at(sheets->job, record->time - 1);
    for (size_t i = 0; i < count; i++) {
        const PortUse use = sheets->uses[i] =
            use_of(config, record->place, &samples[i], (double)(span.end - span.start));
        if (!sheets->timeline)
            continue;
        fprintf(sheets->timeline, "%.13g,%.13g,%u,%s,%" PRIu64 ",%.4g,%.4g\n",
                seconds_of((double)span.start), seconds_of((double)span.end), record->place,
                topology_port_label(&config->topology, (Socket){record->place, use.port}).text,
                samples[i].bytes, use.link, use.buffer);
    }
    if (sheets->heat)
        heat_add(sheets->heat, span, record->place, sheets->uses, count);
}

void sheets_add_passage(const Sheets *sheets, const NetRecord *record, const Passage *passage) {
    const Topology *topology = &sheets->job->config->topology;
    const Packet *packet = &passage->packet;
    fprintf(sheets->history, "%.15g,%.15g,%s,%u,%s,%u,%u,%u,%u\n", seconds_of((double)packet->time),
            seconds_of((double)record->time),
            topology_port_label(topology, (Socket){record->place, passage->entry}).text,
            passage->channel,
            topology_port_label(topology, (Socket){record->place, passage->exit}).text,
            packet->source,
            sheets->job->placement.rank_on[topology_node_at(topology, packet->address)],
            packet->size, passage->behind);
}

static void flush_sheet(Arena *arena, FILE *file, const char *path) {
    if (file && (fflush(file) != 0 || ferror(file)))
        arena_require(arena, error_of_system(arena->error, "write", path));
}

void sheets_flush(const Sheets *sheets) {
    flush_sheet(sheets->arena, sheets->timeline, sheets->job->timeline);
    flush_sheet(sheets->arena, sheets->history, sheets->job->history);
}
