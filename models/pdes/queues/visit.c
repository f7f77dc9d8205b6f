#include "models/pdes/queues/visit.h"

#include "support/bits.h"
#include "translator/model/weights.h"

void visit_fail(const Visit *visit, const Place *place, const char *format, ...) {
    struct {
        Report report;
        Error error;
    } fault = {{REPORT_FAULT, 0}, {0}};
    Error what;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&what, ERROR_FAILED, format, arguments);
    va_end(arguments);
    error_set(&fault.error, ERROR_FAILED, "at time %.10g, %.4000s",
              visit->now / visit->layout->scale, what.message);
    error_locate(&fault.error, *place);
    if (!visit->state->is_broken)
        taico_output(visit->self, &fault, sizeof fault);
    visit->state->is_broken = true;
}

uint32_t visit_pick(const Visit *visit, const double *weights, uint32_t count, double sum) {
    double point = taico_uniform(visit->self) * sum;
    uint32_t chosen = NO_ID;
    for (uint32_t i = 0; i < count && point >= 0; i++) {
        chosen = weights[i] > 0 ? i : chosen;
        point -= weights[i];
    }
    return chosen;
}

uint32_t visit_choose(const Visit *visit, const double *weights, uint32_t count, const Place *place,
                      const char *owner) {
    const WeightsCheck check = weights_check(weights, count);
    if (check.verdict == WEIGHTS_VALID)
        return visit_pick(visit, weights, count, check.sum);
    if (check.verdict == WEIGHTS_WRONG_SUM)
        visit_fail(visit, place, "the weights of '%s' sum to %.10g, not 1", owner, check.sum);
    else
        visit_fail(visit, place, "weight %u of '%s' is %s", check.culprit + 1, owner,
                   check.verdict == WEIGHTS_NEGATIVE ? "negative" : "undefined");
    return NO_ID;
}

void visit_outdate(const Visit *visit, const IdList *formulas) {
    for (uint32_t i = 0; i < formulas->count; i++) {
        const uint32_t formula = formulas->items[i];
        const size_t offset = visit->site->stale + formula / 64 * sizeof(uint64_t);
        *EDIT_AT(visit, uint64_t, offset) |= UINT64_C(1) << formula % 64;
        visit->state->first_stale = min_u32(visit->state->first_stale, formula);
    }
}

void calls_insert(const Visit *visit, CallLine *line, uint32_t after, Call call) {
    SiteState *state = visit->state;
    const uint32_t offset = state->free_calls ? state->free_calls : state->calls_end;
    Call *room = EDIT_AT(visit, Call, offset);
    if (state->free_calls)
        state->free_calls = room->next;
    else
        state->calls_end += sizeof call;
    uint32_t *link = after ? &EDIT_AT(visit, Call, after)->next : &line->first;
    *room = call;
    room->next = *link;
    *link = offset;
    line->last = room->next ? line->last : offset;
}

Call calls_remove(const Visit *visit, CallLine *line, uint32_t after) {
    uint32_t *link = after ? &EDIT_AT(visit, Call, after)->next : &line->first;
    const uint32_t offset = *link;
    Call *room = EDIT_AT(visit, Call, offset);
    const Call call = *room;
    *link = call.next;
    line->last = call.next ? line->last : after;
    room->next = visit->state->free_calls;
    visit->state->free_calls = offset;
    return call;
}
