#include "models/nsim/probe.h"

#include "models/nsim/record.h"
#include "models/nsim/router.h"

typedef struct {
    uint64_t bytes;
    double waited;
} PortSums;

struct Probe {
    PortSums *before; // of each port, at the last sample
    Calendar active;  // marks the routers that may have done something since
};

Probe *probe_make(Region *region) {
    const size_t ports = (size_t)region->router_count * region->world->topology.ports;
    Probe *probe = NEW(&region->arena, Probe);
    *probe = (Probe){NEW_ARRAY(&region->arena, PortSums, ports),
                     calendar_make(&region->arena, region->router_count)};
    return probe;
}

void probe_notice(Probe *probe, uint32_t place) {
    calendar_mark(&probe->active, place);
}

// A packet that is under way counts by the share of its time that has passed.
static uint64_t bytes_sent_by(const Outlet *outlet, Picoseconds time) {
    if (outlet->free_at <= time)
        return outlet->bytes;
    return outlet->bytes - outlet->last_size * (outlet->free_at - time) / outlet->last_duration;
}

static double waited_by(const Lane *lane, Picoseconds time) {
    double waited = lane->waited;
    for (uint32_t i = lane->head; i != lane->tail && packet_at(lane, i)->time < time; i++)
        waited += (double)(time - packet_at(lane, i)->time) * packet_at(lane, i)->size;
    return waited;
}

static bool sample_router(Region *region, uint32_t place, Picoseconds time) {
    const Topology *topology = &region->world->topology;
    bool is_busy = router_at(region, place)->busy_count > 0;
    for (uint32_t port = 0; port < topology->ports; port++) {
        const Outlet *outlet = &outlets_at(region, place)[port];
        const Lane *lanes = &lanes_at(region, place)[(size_t)port * topology->channels];
        PortSums *before = &region->probe->before[(size_t)place * topology->ports + port];
        PortSums now = {bytes_sent_by(outlet, time), 0};
        for (uint32_t channel = 0; channel < topology->channels; channel++)
            now.waited += waited_by(&lanes[channel], time);
        if (now.bytes > before->bytes || now.waited > before->waited)
            *(PortSample *)record_add(region, sizeof(PortSample)) =
                (PortSample){port, now.bytes - before->bytes, now.waited - before->waited};
        is_busy |= outlet->free_at > time;
        *before = now;
    }
    if (region->record.size > 0)
        record_send(region, (NetRecord){time, RECORD_SAMPLE, router_at(region, place)->number});
    return is_busy;
}

bool probe_sample(Region *region, Picoseconds time) {
    Calendar *active = &region->probe->active;
    const uint32_t count = calendar_take(active, 0, 0);
    for (uint32_t i = 0; i < count; i++) {
        if (sample_router(region, active->due[i], time))
            calendar_mark(active, active->due[i]);
    }
    return calendar_next(active) != NET_NEVER;
}

void probe_passage(Region *region, const Bid *bid) {
    const NetJob *job = region->world->job;
    const uint32_t channels = region->world->topology.channels;
    const Lane *lane = bid->lane;
    const uint32_t index = (uint32_t)(lane - lanes_at(region, region->recorded));
    if (bid->start < job->history_from || bid->start >= job->history_to)
        return;
    Passage *passage = record_add(region, sizeof *passage);
    *passage = (Passage){*packet_at(lane, lane->head), index / channels, index % channels,
                         (uint32_t)(bid->outlet - outlets_at(region, region->recorded)), 0};
    for (uint32_t i = lane->head + 1; i != lane->tail && packet_at(lane, i)->time <= bid->start;
         i++)
        passage->behind += packet_at(lane, i)->size;
    record_send(region, (NetRecord){bid->start, RECORD_PASSAGE, job->router});
}

static bool is_busier(LinkLoad a, LinkLoad b) {
    if (a.bytes != b.bytes)
        return a.bytes > b.bytes;
    if (a.socket.router != b.socket.router)
        return a.socket.router < b.socket.router;
    return a.socket.port < b.socket.port;
}

void totals_offer_link(NetTotals *totals, LinkLoad link) {
    for (uint32_t i = NET_BUSIEST_LINKS; i-- > 0 && is_busier(link, totals->busiest[i]);) {
        if (i + 1 < NET_BUSIEST_LINKS)
            totals->busiest[i + 1] = totals->busiest[i];
        totals->busiest[i] = link;
    }
}

void probe_total(Region *region) {
    for (uint32_t place = 0; place < region->router_count; place++) {
        for (uint32_t port = 0; port < region->world->topology.ports; port++) {
            const Outlet *outlet = &outlets_at(region, place)[port];
            const Socket socket = {router_at(region, place)->number, port};
            region->totals.link_bytes += outlet->lanes ? outlet->bytes : 0;
            if (outlet->bytes > 0)
                totals_offer_link(&region->totals, (LinkLoad){socket, outlet->bytes});
        }
    }
}
