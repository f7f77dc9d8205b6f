// A region as a process of the kernel, whose time counts windows.
#include "models/nsim/region.h"

#include "models/nsim/mail.h"
#include "models/nsim/matching.h"
#include "models/nsim/peers.h"
#include "models/nsim/probe.h"
#include "models/nsim/record.h"
#include "models/nsim/router.h"
#include "models/nsim/seats.h"
#include "models/nsim/serve.h"
#include "models/nsim/wiring.h"

typedef struct {
    Region *region;
    const TaicoEvent *event;
} Visit;

static Region *region_of(TaicoProcess *self) {
    const World *world = taico_constants(self);
    Region *region = world->regions[taico_id(self)];
    region->process = self;
    return region;
}

static void guard(TaicoProcess *self, void (*work)(void *), const TaicoEvent *event) {
    Visit visit = {region_of(self), event};
    if (!arena_try(&visit.region->arena, &visit.region->error, work, &visit))
        taico_fail(self, "%s", visit.region->error.message);
}

static void build(void *context) {
    Region *region = ((Visit *)context)->region;
    const World *world = region->world;
    const NetJob *job = world->job;
    const bool is_recorded = job->history && world->region_of[job->router] == region->index;
    region->rings.arena = region->blocks.arena = &region->arena;
    region->mailbags = NEW_ARRAY(&region->arena, Mailbag, world->region_count);
    region->peers = peers_make(&region->arena);
    region->recorded = is_recorded ? world->place_of[job->router] : NO_ID;
    region->failure = region->sample_time = NET_NEVER;
    region->last_window = -1;
    wiring_build(region);
    if (job->timeline || job->wants_heat)
        region->probe = probe_make(region);
    if (region->node_count > 0)
        seats_open(region);
    taico_send(region->process, region->index, 0, NULL, 0);
}

static void start(TaicoProcess *self, void *state __attribute__((unused))) {
    guard(self, build, NULL);
}

// Routers go first, since the last hop to a node takes less than a window.
static bool advance(Region *region, Picoseconds until) {
    const uint32_t visited = routers_advance(region, until);
    for (uint32_t i = 0; region->probe && i < visited; i++)
        probe_notice(region->probe, region->router_calendar.due[i]);
    nodes_advance(region, until);
    return visited > 0;
}

static void advance_and_sample(Region *region, Picoseconds from, Picoseconds until) {
    const NetJob *job = region->world->job;
    while (from < until) {
        const Picoseconds interval_end = interval_at(job, from).end;
        if (from == region->sample_time)
            region->sample_time = probe_sample(region, from) ? interval_end : NET_NEVER;
        from = min_u64(interval_end, until);
        if (advance(region, from))
            region->sample_time = interval_end;
    }
}

static Picoseconds next_time(const Region *region) {
    return min_u64(calendar_next(&region->router_calendar), calendar_next(&region->node_calendar));
}

static void set_alarm(Region *region, Picoseconds until) {
    Picoseconds next = max_u64(min_u64(next_time(region), region->sample_time), until);
    // The ledger ends the run once the failure's time has passed, and needs a round to see that.
    if (region->failure != NET_NEVER)
        next = min_u64(next, max_u64(region->failure, until));
    const Picoseconds window = next / region->world->hop;
    if (next >= region->world->job->until || (double)window == region->next_alarm)
        return;
    region->next_alarm = (double)window;
    taico_send_at(region->process, region->index, region->next_alarm, NULL, 0);
}

static void run_window(Region *region) {
    const Picoseconds from = (Picoseconds)region->last_window * region->world->hop;
    const Picoseconds until = min_u64(from + region->world->hop, region->world->job->until);
    region->printed = 0;
    if (from >= until)
        return;
    if (region->probe)
        advance_and_sample(region, from, until);
    else
        advance(region, until);
    mail_dispatch(region);
    set_alarm(region, until);
}

// A region sends itself empty alarms, and one byte to run a window. That comes after all of the
// window's mail and alarms, because the first of those sends it.
static void take_event(void *context) {
    const Visit *visit = context;
    Region *region = visit->region;
    const TaicoEvent *event = visit->event;
    if (event->source != region->index) {
        mail_read(region, event->data, event->size);
    } else if (event->size > 0) {
        run_window(region);
        return;
    }
    if (event->time > region->last_window)
        taico_send(region->process, region->index, 0, "", 1);
    region->last_window = event->time;
}

static void handle(TaicoProcess *self, void *state __attribute__((unused)),
                   const TaicoEvent *event) {
    guard(self, take_event, event);
}

static void conclude(void *context) {
    Region *region = ((Visit *)context)->region;
    for (const Node *node = region->nodes; node < region->nodes + region->node_count; node++) {
        region->totals.unreceived += matching_count_unreceived(node);
        if (!node->has_ended)
            serve_tell_wait(region, node);
    }
    region->totals.is_cut_short = next_time(region) != NET_NEVER;
    probe_total(region);
    memcpy(record_add(region, sizeof region->totals), &region->totals, sizeof region->totals);
    record_send(region, (NetRecord){NET_NEVER, RECORD_TOTALS, region->index});
}

static void finish(TaicoProcess *self, const void *state __attribute__((unused))) {
    guard(self, conclude, NULL);
}

const TaicoKind REGION_KIND = {"region", 0, start, handle, finish, .is_irreversible = true};
