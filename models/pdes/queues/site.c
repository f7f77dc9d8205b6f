#include "models/pdes/queues/site.h"

#include "models/pdes/queues/elements.h"
#include "models/pdes/queues/formulas.h"
#include "models/pdes/queues/parts.h"
#include "models/pdes/queues/routes.h"
#include "models/pdes/queues/waits.h"

#include <string.h>

// An event stores at most one more call, so room for it is made here.
static Visit visit_of(TaicoProcess *self, SiteState *state) {
    const Schedule *schedule = taico_constants(self);
    const Layout *layout = schedule->layout;
    const Site *site = &layout->sites.items[taico_id(self)];
    const size_t size = (state->calls_end > 0 ? state->calls_end : site->size) + sizeof(Call);
    return (Visit){self, state,          taico_read(self, 0, size), schedule, layout, layout->model,
                   site, taico_now(self)};
}

static void start(TaicoProcess *self, void *state) {
    const Visit visit = visit_of(self, state);
    const Site *site = visit.site;
    *visit.state = (SiteState){site->size, .first_stale = NO_ID, .minds_ties = site->minds_ties,
                               .has_formulas = site->formulas.count > 0};
    for (uint32_t i = 0; i < site->parts.count; i++)
        part_begin(&visit, site->parts.items[i]);
    for (uint32_t i = 0; i < site->elements.count; i++)
        element_begin(&visit, site->elements.items[i]);
    formulas_begin(&visit);
    for (uint32_t i = 0; i < site->parts.count; i++)
        part_start(&visit, site->parts.items[i]);
    for (uint32_t i = 0; i < site->elements.count; i++)
        element_start(&visit, site->elements.items[i]);
    visit_remind(&visit, visit.schedule->warmup, (Message){.kind = MESSAGE_READING});
}

static void take_readings(const Visit *visit) {
    const Site *site = visit->site;
    const size_t size = sizeof(Report) + readings_of(site) * sizeof(double);
    Report *report = taico_edit(visit->self, site->report, size);
    double *readings = (double *)(report + 1);
    const bool ends_warmup = visit->state->readings == 0;
    for (uint32_t i = 0; i < site->counters.count; i++)
        *readings++ = counter_read(visit, site->counters.items[i]);
    for (uint32_t i = 0; i < site->timed_queues.count; i++, readings += 1 + PERCENTILES) {
        const uint32_t queue = site->timed_queues.items[i];
        Waits *waits = EDIT_AT(visit, Waits, visit->layout->parts[queue].waits);
        memcpy(readings, waits->readings, sizeof waits->readings);
        memset(waits->readings, 0, sizeof waits->readings);
        if (ends_warmup || visit->state->readings == visit->schedule->marking)
            waits_mark(visit, queue, ends_warmup);
    }
    if (has_blocking_loop(&visit->model->network))
        visit->state->suspects_deadlock = true;
    *report = (Report){REPORT_READINGS, visit->state->readings++ - 1};
    if (!ends_warmup)
        taico_output(visit->self, report, size);
    visit_remind(visit, visit->schedule->batch, (Message){.kind = MESSAGE_READING});
}

static void settle(const Visit *visit) {
    queues_settle(visit);
    formulas_update(visit);
    if (visit->state->suspects_deadlock)
        queues_look_for_deadlock(visit);
    visit->state->suspects_deadlock = false;
}

// A reminder with no delay comes after the timers of this time. After a second one, the calls
// that those timers sent from other sites have come too.
static void settle_later(const Visit *visit) {
    if (!visit->state->will_settle)
        visit_remind(visit, 0, (Message){MESSAGE_SETTLE, .to = visit->layout->has_late_ties});
    visit->state->will_settle = true;
}

static void handle_move(const Visit *visit, const Message *message) {
    if (!element_move(visit, message))
        return;
    if (visit->model->clocking.is_continuous)
        formulas_update(visit);
    else
        settle_later(visit);
    element_start(visit, message->from);
}

static void handle(TaicoProcess *self, void *state, const TaicoEvent *event) {
    const Visit visit = visit_of(self, state);
    const Message *message = event->data;
    if (visit.state->is_broken)
        return;
    if (message->kind == MESSAGE_DUE || message->kind == MESSAGE_CALL) {
        if (message->kind == MESSAGE_DUE)
            worker_handle_due(&visit, message);
        else
            offer_call(&visit, message->to,
                       (Call){visit.now, .sender = message->from, .type = message->type},
                       is_tied(&visit, message));
        (is_tied(&visit, message) ? settle_later : settle)(&visit);
    } else if (message->kind == MESSAGE_MOVE) {
        handle_move(&visit, message);
    } else if (message->kind == MESSAGE_READING) {
        take_readings(&visit);
        if (visit.state->suspects_deadlock)
            settle_later(&visit);
    } else if (message->to > 0) {
        visit_remind(&visit, 0, (Message){.kind = MESSAGE_SETTLE});
    } else {
        visit.state->will_settle = false;
        settle(&visit);
    }
}

// The report takes the place of what lies just before the bins.
static void finish(TaicoProcess *self, const void *state) {
    SiteState copy = *(const SiteState *)state;
    const Visit visit = visit_of(self, &copy);
    const size_t size = sizeof(Report) + waits_bin_count(visit.layout) * sizeof(double);
    for (uint32_t i = 0; i < visit.site->timed_queues.count; i++) {
        const uint32_t offset = visit.layout->parts[visit.site->timed_queues.items[i]].waits;
        Report *report = taico_edit(self, offset + sizeof(Waits) - sizeof(Report), size);
        *report = (Report){REPORT_WAITS, i};
        taico_output(self, report, size);
    }
}

static const char *name_of(const Model *model, const Site *site) {
    for (uint32_t i = 0; i < site->parts.count; i++) {
        if (model_part(model, site->parts.items[i])->kind == PART_QUEUE)
            return model_part(model, site->parts.items[i])->name;
    }
    return site->parts.count > 0 ? model_part(model, site->parts.items[0])->name
                                 : model->elements.items[site->elements.items[0]].name;
}

void sites_add(const Schedule *schedule, TaicoModel *processes) {
    const Layout *layout = schedule->layout;
    const TaicoKind kind = {NULL, sizeof(SiteState), start, handle, finish, .constants = schedule};
    taico_add(processes, &kind, layout->sites.count);
    for (uint32_t i = 0; i < layout->sites.count; i++)
        taico_name(processes, i, name_of(layout->model, &layout->sites.items[i]));
    routes_link(layout, processes);
}
