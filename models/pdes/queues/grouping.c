#include "models/pdes/queues/grouping.h"

// Something that needs the value of an expression.
typedef struct {
    FormulaKind kind; // FORMULA_EXPR if it looks only when it acts
    uint32_t id;
    uint32_t member; // that it belongs to, or NO_ID for a counter
    ExprId expr;
} Need;

// A member is a part, or an element after all parts.
typedef struct {
    Layout *layout;
    Arena *scratch;
    LIST(Need) needs;
    IdList order;      // of the expressions that are needed
    uint32_t *homes;   // of each of those: a member that it reads
    uint32_t *leaders; // of each member, as in union-find
} Grouping;

static void add_need(Grouping *grouping, Need need) {
    if (!expr_is_constant(&grouping->layout->model->exprs, need.expr))
        LIST_PUSH(grouping->scratch, grouping->needs, need);
}

static void list_choice_needs(Grouping *grouping, Need need, const Choice *choice) {
    need.expr = choice->weight;
    add_need(grouping, need);
    need.kind = FORMULA_EXPR;
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        need.expr = choice->assignments.items[i].value;
        add_need(grouping, need);
    }
}

static void list_element_needs(Grouping *grouping, uint32_t index) {
    const Model *model = grouping->layout->model;
    const Element *element = &model->elements.items[index];
    Need need = {FORMULA_ELEMENT, index, model->network.parts.count + index, 0};
    for (uint32_t state = 0; state < element->state_count; state++) {
        for (uint32_t i = 0; i < element->rules[state].count; i++) {
            const Branch *branch = &element->rules[state].items[i];
            need.expr = branch->guard;
            add_need(grouping, need);
            for (uint32_t j = 0; j < branch->choices.count; j++)
                list_choice_needs(grouping, need, &branch->choices.items[j]);
        }
    }
}

static void list_needs(Grouping *grouping) {
    const Model *model = grouping->layout->model;
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (part->kind == PART_SOURCE || part->kind == PART_SERVER)
            add_need(grouping, (Need){FORMULA_ENABLE, i, i, part->worker.enable});
        for (uint32_t j = 0; !part->fork.is_by_type && j < part->fork.choices; j++)
            add_need(grouping, (Need){FORMULA_EXPR, i, i, part->outlets.items[j].weight});
    }
    for (uint32_t i = 0; i < model->elements.count; i++)
        list_element_needs(grouping, i);
    for (uint32_t i = 0; i < model->counters.count; i++) {
        if (!counted_quantity(model, i))
            add_need(grouping, (Need){FORMULA_COUNTER, i, NO_ID, model->counters.items[i].value});
    }
}

static uint32_t leader_of(const Grouping *grouping, uint32_t member) {
    uint32_t *leaders = grouping->leaders;
    while (leaders[member] != member)
        member = leaders[member] = leaders[leaders[member]];
    return member;
}

static void unite(const Grouping *grouping, uint32_t a, uint32_t b) {
    grouping->leaders[leader_of(grouping, a)] = leader_of(grouping, b);
}

// NO_ID unless it reads the state directly.
static uint32_t member_read_by(const Model *model, const Expr *expr) {
    if (expr->op == OP_IN_STATE)
        return model->network.parts.count + expr->operands[0];
    if (expr->op == OP_VARIABLE)
        return model->network.parts.count + model->variables.items[expr->operands[0]].element;
    return expr->op == OP_QUANTITY ? expr->operands[0] : NO_ID;
}

static void unite_by_reading(Grouping *grouping) {
    const Model *model = grouping->layout->model;
    IdList roots = {0};
    for (uint32_t i = 0; i < grouping->needs.count; i++)
        LIST_PUSH(grouping->scratch, roots, grouping->needs.items[i].expr);
    grouping->order = evaluation_order(grouping->scratch, &model->exprs, &roots);
    for (uint32_t i = 0; i < grouping->order.count; i++) {
        const Expr *expr = expr_at(&model->exprs, grouping->order.items[i]);
        uint32_t home = member_read_by(model, expr);
        for (uint32_t j = 0; j < op_arity(expr->op); j++) {
            if (expr_is_constant(&model->exprs, expr->operands[j]))
                continue;
            if (home != NO_ID)
                unite(grouping, home, grouping->homes[expr->operands[j]]);
            home = grouping->homes[expr->operands[j]];
        }
        grouping->homes[grouping->order.items[i]] = home;
    }
    for (uint32_t i = 0; i < grouping->needs.count; i++) {
        const Need *need = &grouping->needs.items[i];
        if (need->member != NO_ID)
            unite(grouping, need->member, grouping->homes[need->expr]);
    }
}

// A source that feeds one queue joins it, which spares a link.
static void unite_by_network(const Grouping *grouping) {
    const Model *model = grouping->layout->model;
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Part *part = model_part(model, i);
        if (part->kind == PART_SERVER)
            unite(grouping, i, part->worker.queue);
        for (uint32_t j = 0; part->queue.blocks && j < part->queue.senders.count; j++)
            unite(grouping, i, model->network.senders.items[part->queue.senders.items[j]].part);
        for (uint32_t j = 0; j < part->outlets.count; j++) {
            const uint32_t reader = part->outlets.items[j].reader;
            if (reader != NO_ID && grouping->layout->parts[reader].reads_state)
                unite(grouping, i, reader);
        }
        uint32_t next = part->kind == PART_SOURCE ? part->outlets.items->reader : NO_ID;
        while (next != NO_ID && model_part(model, next)->kind == PART_MERGE)
            next = model_part(model, next)->outlets.items->reader;
        if (next != NO_ID && model_part(model, next)->kind == PART_QUEUE)
            unite(grouping, i, next);
    }
}

static Spot *spot_of(const Layout *layout, uint32_t member) {
    const uint32_t parts = layout->model->network.parts.count;
    return member < parts ? &layout->parts[member] : &layout->elements[member - parts];
}

static void open_sites(const Grouping *grouping, uint32_t members) {
    Layout *layout = grouping->layout;
    const uint32_t parts = layout->model->network.parts.count;
    // Of each leader's site, plus 1.
    uint32_t *numbers = NEW_ARRAY(grouping->scratch, uint32_t, members);
    for (uint32_t member = 0; member < members; member++) {
        if (member < parts && part_is_junction(model_part(layout->model, member)))
            continue;
        uint32_t *number = &numbers[leader_of(grouping, member)];
        if (*number == 0) {
            LIST_PUSH(layout->arena, layout->sites, (Site){0});
            *number = layout->sites.count;
        }
        Site *site = &layout->sites.items[*number - 1];
        spot_of(layout, member)->site = *number - 1;
        if (member < parts)
            LIST_PUSH(layout->arena, site->parts, member);
        else
            LIST_PUSH(layout->arena, site->elements, member - parts);
    }
}

static Site *site_of_expr(const Grouping *grouping, ExprId expr) {
    return &grouping->layout->sites.items[spot_of(grouping->layout, grouping->homes[expr])->site];
}

// The site's newest formula reads the expression.
static void add_reader(Layout *layout, Site *site, ExprId expr) {
    if (layout->formula_of[expr] != NO_ID)
        LIST_PUSH(layout->arena, site->formulas.items[layout->formula_of[expr]].readers,
                  site->formulas.count - 1);
}

static void add_formulas(const Grouping *grouping) {
    Layout *layout = grouping->layout;
    for (uint32_t i = 0; i < grouping->order.count; i++) {
        const ExprId id = grouping->order.items[i];
        const Expr *expr = expr_at(&layout->model->exprs, id);
        Site *site = site_of_expr(grouping, id);
        layout->formula_of[id] = site->formulas.count;
        LIST_PUSH(layout->arena, site->formulas, ((Formula){FORMULA_EXPR, id, {0}}));
        for (uint32_t j = 0; j < op_arity(expr->op); j++)
            add_reader(layout, site, expr->operands[j]);
        if (member_read_by(layout->model, expr) != NO_ID)
            LIST_PUSH(layout->arena, spot_of(layout, grouping->homes[id])->leaves,
                      layout->formula_of[id]);
    }
    for (uint32_t i = 0; i < grouping->needs.count; i++) {
        const Need *need = &grouping->needs.items[i];
        Site *site = site_of_expr(grouping, need->expr);
        const Formula *last = &site->formulas.items[site->formulas.count - 1];
        if (need->kind == FORMULA_EXPR)
            continue;
        if (last->kind != need->kind || last->id != need->id)
            LIST_PUSH(layout->arena, site->formulas, ((Formula){need->kind, need->id, {0}}));
        add_reader(layout, site, need->expr);
        if (need->kind == FORMULA_COUNTER)
            LIST_PUSH(layout->arena, site->counters, need->id);
    }
}

static void group(Arena *scratch, void *context) {
    Layout *layout = context;
    const Model *model = layout->model;
    const uint32_t members = model->network.parts.count + model->elements.count;
    Grouping grouping = {layout, scratch,
                         .homes = NEW_ARRAY(scratch, uint32_t, model->exprs.pool.count),
                         .leaders = NEW_ARRAY(scratch, uint32_t, members)};
    for (uint32_t member = 0; member < members; member++)
        grouping.leaders[member] = member;
    list_needs(&grouping);
    unite_by_reading(&grouping);
    unite_by_network(&grouping);
    open_sites(&grouping, members);
    add_formulas(&grouping);
}

void group_into_sites(Layout *layout) {
    arena_with_scratch(layout->arena, group, layout);
}
