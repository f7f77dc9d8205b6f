#include "models/nsim/ledger.h"

#include "models/nsim/deadlock.h"
#include "models/nsim/probe.h"
#include "models/nsim/quantity.h"
#include "models/nsim/sheets.h"
#include "models/pdes/agenda.h"

#include <errno.h>

static const double FLUSH_SECONDS = 0.1;

struct Ledger {
    Arena *arena;
    const World *world;
    const NetJob *job;
    Blocks blocks;
    Agenda records; // as events, to borrow their order
    uint64_t count;
    Sheets sheets;
    double flushed; // when the files last were
    const Waiter **waiters;
    bool is_stuck;
    NetResult result;
    Error error; // of a callback, which must not escape through the kernel
    const void *heard;
    size_t heard_size;
    double settled; // the time before which all records have come
};

Ledger *ledger_open(Arena *arena, const World *world) {
    Ledger *ledger = NEW(arena, Ledger);
    *ledger = (Ledger){arena,
                       world,
                       world->job,
                       {.arena = arena},
                       agenda_make(arena),
                       .waiters = NEW_ARRAY(arena, const Waiter *, world->job->placement.ranks)};
    if (team_leads(world->job->team))
        ledger->sheets = sheets_open(arena, world->job);
    return ledger;
}

static void add_totals(NetTotals *sum, const void *bytes) {
    NetTotals part;
    memcpy(&part, bytes, sizeof part);
    sum->end = max_u64(sum->end, part.end);
    sum->drained = max_u64(sum->drained, part.drained);
    sum->messages += part.messages;
    sum->bytes += part.bytes;
    sum->packets += part.packets;
    sum->control_packets += part.control_packets;
    sum->hops += part.hops;
    sum->links += part.links;
    sum->link_bytes += part.link_bytes;
    sum->arrivals += part.arrivals;
    sum->unreceived += part.unreceived;
    sum->unfinished += part.unfinished;
    sum->unfinalized += part.unfinalized;
    sum->is_cut_short |= part.is_cut_short;
    sum->longest_latency = max_u64(sum->longest_latency, part.longest_latency);
    sum->latencies += part.latencies;
    sum->waits += part.waits;
    for (uint32_t i = 0; i < NET_BUSIEST_LINKS && part.busiest[i].bytes > 0; i++)
        totals_offer_link(sum, part.busiest[i]);
}

static void print(Ledger *ledger, const NetRecord *record, const char *text, size_t size) {
    const NetJob *job = ledger->job;
    const bool is_output = record->kind == RECORD_PRINT && !job->has_json;
    job->before_printing(job->monitor->context);
    if (!is_output)
        fflush(stdout);
    fwrite(text, 1, size, is_output ? stdout : stderr);
    if (is_output)
        ledger->result.last_printed = text[size - 1];
}

static _Noreturn void report_failure(Ledger *ledger, const NetRecord *record, const char *place) {
    Arena *arena = ledger->arena;
    error_set(arena->error, ERROR_FAILED, "rank %u, at %s: %s", record->place,
              record->time > 0 ? quantity_text(arena, UNIT_TIME, (double)record->time, 6)
                               : "the start",
              place + strlen(place) + 1);
    snprintf(arena->error->place, sizeof arena->error->place, "%s", place);
    arena_escape(arena);
}

static void act_on(Ledger *ledger, const NetRecord *record, size_t size) {
    const void *body = record + 1;
    switch ((RecordKind)record->kind) {
    case RECORD_SAMPLE:
        sheets_add_sample(&ledger->sheets, record, body, size / sizeof(PortSample));
        break;
    case RECORD_PASSAGE:
        sheets_add_passage(&ledger->sheets, record, body);
        break;
    case RECORD_PRINT:
    case RECORD_PRINT_ERROR:
        print(ledger, record, body, size);
        break;
    case RECORD_FAILURE:
        report_failure(ledger, record, body);
    case RECORD_WAITER:
        ledger->waiters[record->place] = memcpy(NEW(ledger->arena, Waiter), body, size);
        ledger->is_stuck = true;
        break;
    case RECORD_TOTALS:
        add_totals(&ledger->result.totals, body);
        break;
    }
}

static void keep_record(void *context) {
    Ledger *ledger = context;
    const NetRecord *record = ledger->heard;
    // A rank's two streams keep their order.
    const uint32_t kind = record->kind == RECORD_PRINT_ERROR ? RECORD_PRINT : record->kind;
    const Event header = {.time = (double)record->time,
                          .depth = kind,
                          .target = record->place,
                          .stamp = ledger->count++,
                          .size = (uint32_t)ledger->heard_size};
    agenda_add(&ledger->records, event_new(&ledger->blocks, &header, record));
}

static void hear(void *context, TaicoId region __attribute__((unused)), const void *data,
                 size_t size) {
    Ledger *ledger = context;
    ledger->heard = data;
    ledger->heard_size = size;
    if (ledger->error.kind == ERROR_NONE)
        arena_try(ledger->arena, &ledger->error, keep_record, ledger);
}

static void flush(Ledger *ledger) {
    ledger->flushed = seconds_now();
    sheets_flush(&ledger->sheets);
    if (fflush(stdout) != 0)
        arena_fail(ledger->arena, ERROR_FAILED, "cannot write the output: %s", strerror(errno));
}

static void settle(void *context) {
    Ledger *ledger = context;
    const Instant bound = {ledger->settled, 0};
    for (Event *event = NULL; (event = agenda_take(&ledger->records, bound));) {
        act_on(ledger, event_data(event), event->size - sizeof(NetRecord));
        event_free(&ledger->blocks, event);
    }
    if (isfinite(ledger->settled) && seconds_now() < ledger->flushed + FLUSH_SECONDS)
        return;
    char activity[64];
    flush(ledger);
    snprintf(activity, sizeof activity, "simulating, at %.3g s", seconds_of(ledger->settled));
    if (isfinite(ledger->settled))
        monitor_progress(ledger->job->monitor, activity, PROGRESS_UNKNOWN);
}

static bool go_on(void *context, double window) {
    Ledger *ledger = context;
    ledger->settled = window * (double)ledger->world->hop;
    return ledger->error.kind == ERROR_NONE && !monitor_stopped(ledger->job->monitor) &&
           arena_try(ledger->arena, &ledger->error, settle, ledger);
}

void ledger_equip(Ledger *ledger, TaicoOptions *options) {
    options->output = hear;
    options->progress = go_on;
    options->context = ledger;
}

NetResult ledger_close(Ledger *ledger, const char *error) {
    Arena *arena = ledger->arena;
    if (monitor_stopped(ledger->job->monitor))
        arena_fail(arena, ERROR_INTERRUPTED, "stopped at %s of simulated time",
                   quantity_text(arena, UNIT_TIME, ledger->settled, 3));
    if (ledger->error.kind != ERROR_NONE) {
        *arena->error = ledger->error;
        arena_escape(arena);
    }
    if (error)
        arena_fail(arena, ERROR_FAILED, "%s", error);
    ledger->settled = INFINITY;
    if (team_leads(ledger->job->team))
        settle(ledger);
    if (ledger->is_stuck)
        deadlock_report(arena, ledger->job, ledger->waiters, &ledger->result.totals);
    ledger->result.heat = ledger->sheets.heat;
    return ledger->result;
}
