#include "models/pdes/queues/routes.h"

#include "translator/model/limits.h"

// A sender that can reach more is linked to all sites.
enum { MOST_REACHED = 256 };

static void study_weights(const Layout *layout, const Part *branch, Spot *spot) {
    double sum = 0;
    spot->ends = NEW_ARRAY(layout->arena, double, branch->fork.choices);
    for (uint32_t i = 0; i < branch->fork.choices; i++) {
        const Expr *weight = expr_at(&layout->model->exprs, branch->outlets.items[i].weight);
        spot->ends[i] = sum += weight->constant;
        spot->reads_state |= weight->op != OP_CONSTANT;
    }
    if (spot->reads_state)
        spot->ends = NULL;
}

static void inherit(const Layout *layout, uint32_t index) {
    const Part *part = model_part(layout->model, index);
    for (uint32_t i = 0; i < part->outlets.count; i++) {
        const uint32_t reader = part->outlets.items[i].reader;
        layout->parts[index].reads_state |= reader != NO_ID && layout->parts[reader].reads_state;
    }
}

void routes_study(Layout *layout) {
    const Model *model = layout->model;
    for (uint32_t i = model->network.junctions.count; i-- > 0;) {
        const uint32_t index = model->network.junctions.items[i];
        const Part *part = model_part(model, index);
        if (part->kind == PART_BRANCH && !part->fork.is_by_type)
            study_weights(layout, part, &layout->parts[index]);
        inherit(layout, index);
    }
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (part->kind != PART_SOURCE && part->kind != PART_SERVER)
            continue;
        inherit(layout, i);
        layout->has_late_ties |= can_tie(model, &part->worker) && !routes_early(layout, i);
    }
}

static double least_delay(const Layout *layout, uint32_t part) {
    const Timing *timing = &model_part(layout->model, part)->worker.timing;
    if (!routes_early(layout, part))
        return 0;
    if (!layout->model->clocking.is_continuous)
        return timing->phases;
    return timing->is_fixed ? floor(fixed_time(layout, timing)) : 0;
}

static bool has_reached(const uint32_t *reached, uint32_t count, uint32_t part) {
    for (uint32_t i = 0; i < count; i++) {
        if (reached[i] == part)
            return true;
    }
    return false;
}

static void link_sender(const Layout *layout, uint32_t sender, TaicoModel *processes) {
    const uint32_t site = layout->parts[sender].site;
    uint32_t reached[MOST_REACHED];
    uint32_t count = 0;
    reached[count++] = sender;
    for (uint32_t at = 0; at < count; at++) {
        const Part *part = model_part(layout->model, reached[at]);
        if (part->kind == PART_QUEUE && layout->parts[reached[at]].site != site)
            taico_link(processes, site, layout->parts[reached[at]].site,
                       least_delay(layout, sender));
        for (uint32_t i = 0; i < part->outlets.count; i++) {
            const uint32_t reader = part->outlets.items[i].reader;
            if (count == MOST_REACHED) {
                taico_link_all(processes, least_delay(layout, sender));
                return;
            }
            if (reader != NO_ID && !has_reached(reached, count, reader))
                reached[count++] = reader;
        }
    }
}

void routes_link(const Layout *layout, TaicoModel *processes) {
    for (uint32_t i = 0; i < layout->model->network.parts.count; i++) {
        const PartKind kind = model_part(layout->model, i)->kind;
        if (kind == PART_SOURCE || kind == PART_SERVER)
            link_sender(layout, i, processes);
    }
}

static uint32_t draw_by_constants(const Visit *visit, const double *ends, uint32_t count) {
    const double point = taico_uniform(visit->self) * ends[count - 1];
    uint32_t first = 0;
    for (; count > 1; count -= count / 2)
        first += ends[first + count / 2 - 1] <= point ? count / 2 : 0;
    return first;
}

static uint32_t draw_by_state(const Visit *visit, uint32_t index) {
    const Part *branch = model_part(visit->model, index);
    double weights[MAX_CHOICES];
    for (uint32_t i = 0; i < branch->fork.choices; i++)
        weights[i] = value_of(visit, branch->outlets.items[i].weight);
    return visit_choose(visit, weights, branch->fork.choices, branch->place, branch->name);
}

static uint32_t draw_outlet(const Visit *visit, uint32_t index, uint32_t type) {
    const Part *branch = model_part(visit->model, index);
    const double *ends = visit->layout->parts[index].ends;
    if (branch->fork.is_by_type)
        return outlet_for_type(branch, type);
    return ends ? draw_by_constants(visit, ends, branch->fork.choices)
                : draw_by_state(visit, index);
}

static Way way_to(const Layout *layout, uint32_t queue, double end) {
    if (queue == NO_ID)
        return (Way){.end = end};
    return (Way){end, layout->parts[queue].site, layout->parts[queue].offset};
}

// Adds the ways from a part that calls reach by that chance. False if they cannot be listed.
static bool list_ways(const Layout *layout, uint32_t at, double chance, Way *ways, uint32_t *count,
                      uint32_t depth) {
    const Part *part = at == NO_ID ? NULL : model_part(layout->model, at);
    if (*count == MOST_WAYS || depth == MOST_WAYS)
        return false;
    if (!part || part->kind == PART_QUEUE) {
        ways[*count] = way_to(layout, at, chance + (*count > 0 ? ways[*count - 1].end : 0));
        ++*count;
        return true;
    }
    if (part->kind != PART_BRANCH)
        return list_ways(layout, part->outlets.items->reader, chance, ways, count, depth + 1);
    const double *ends = layout->parts[at].ends;
    for (uint32_t i = 0; ends && i < part->fork.choices; i++) {
        const double share = (ends[i] - (i > 0 ? ends[i - 1] : 0)) / ends[part->fork.choices - 1];
        if (share > 0 && !list_ways(layout, part->outlets.items[i].reader, chance * share, ways,
                                    count, depth + 1))
            return false;
    }
    return ends != NULL;
}

uint32_t routes_list_ways(const Layout *layout, uint32_t part, Way *ways) {
    uint32_t count = 0;
    return list_ways(layout, part, 1, ways, &count, 0) ? count : 0;
}

static Way lead_through_branches(const Visit *visit, uint32_t part, uint32_t type) {
    while (part != NO_ID && model_part(visit->model, part)->kind != PART_QUEUE) {
        const Part *own = model_part(visit->model, part);
        const uint32_t outlet = own->kind == PART_BRANCH ? draw_outlet(visit, part, type) : 0;
        part = outlet == NO_ID ? NO_ID : own->outlets.items[outlet].reader;
    }
    return way_to(visit->layout, part, 1);
}

Way route_draw(const Visit *visit, const WorkerRecord *worker, uint32_t type) {
    if (worker->way_count == 0)
        return lead_through_branches(visit, worker->part, type);
    const double point = worker->way_count > 1 ? taico_uniform(visit->self) : 0;
    uint32_t chosen = 0;
    for (uint32_t i = 0; i + 1 < worker->way_count; i++)
        chosen += worker->ways[i].end <= point;
    return worker->ways[chosen];
}
