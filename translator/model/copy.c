// No measure reads two copies, so they may share random numbers. Only an element's own draw, which
// lies within its module, is made anew.
#include "translator/model/copy.h"

#include <string.h>

typedef struct {
    Model *model;
    Arena *arena;
    const char *suffix;
    // Where the copy starts in each list.
    uint32_t elements;
    uint32_t variables;
    uint32_t parts;
    uint32_t senders;
    uint32_t tracks;
    uint32_t turns;
    ExprId *exprs; // the copy of each
} Copier;

static void *duplicate(const Copier *copier, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(copier->arena, count, size);
    return count > 0 ? memcpy(copy, items, count * size) : copy;
}

#define DETACH(copier, list)                                                                       \
    ((list).items = duplicate(copier, (list).items, (list).count, sizeof *(list).items),           \
     (list).capacity = (list).count)

static const char *renamed(const Copier *copier, const char *name) {
    return arena_printf(copier->arena, "%s%s", name, copier->suffix);
}

static uint32_t shifted(uint32_t id, uint32_t by) {
    return id == NO_ID ? NO_ID : id + by;
}

static void shift_ids(const Copier *copier, IdList *ids, uint32_t by) {
    DETACH(copier, *ids);
    for (uint32_t i = 0; i < ids->count; i++)
        ids->items[i] += by;
}

static ExprId copy_expression(const Copier *copier, ExprId id) {
    Exprs *exprs = &copier->model->exprs;
    Expr expr = *expr_at(exprs, id);
    if (expr.op == OP_CONSTANT)
        return id;
    if (expr.op == OP_IN_STATE)
        expr.operands[0] += copier->elements;
    else if (expr.op == OP_VARIABLE)
        expr.operands[0] += copier->variables;
    else if (expr.op == OP_QUANTITY)
        expr.operands[0] += copier->parts;
    for (uint32_t i = 0; i < op_arity(expr.op); i++)
        expr.operands[i] = copier->exprs[expr.operands[i]];
    if (expr.reads < READS_SEVERAL)
        expr.reads += copier->elements;
    return pool_intern(&exprs->pool, &expr);
}

static void shift_choice(const Copier *copier, Choice *choice) {
    choice->weight = copier->exprs[choice->weight];
    DETACH(copier, choice->assignments);
    for (uint32_t i = 0; i < choice->assignments.count; i++) {
        Assignment *assignment = &choice->assignments.items[i];
        assignment->variable += copier->variables;
        assignment->value = copier->exprs[assignment->value];
    }
}

static void shift_rule(const Copier *copier, Rule *rule) {
    DETACH(copier, *rule);
    for (uint32_t i = 0; i < rule->count; i++) {
        Branch *branch = &rule->items[i];
        branch->guard = copier->exprs[branch->guard];
        DETACH(copier, branch->choices);
        for (uint32_t j = 0; j < branch->choices.count; j++)
            shift_choice(copier, &branch->choices.items[j]);
    }
}

static void copy_element(const Copier *copier, Element element) {
    Model *model = copier->model;
    element.name = renamed(copier, element.name);
    element.first_variable += copier->variables;
    element.rules = duplicate(copier, element.rules, element.state_count, sizeof(Rule));
    for (uint32_t state = 0; state < element.state_count; state++)
        shift_rule(copier, &element.rules[state]);
    if (element.draw != NO_ID) {
        element.draw = model_add_draw(model, element.name, model->elements.count,
                                      model->draws.items[element.draw].stream_count);
    }
    LIST_PUSH(copier->arena, model->elements, element);
}

static void shift_links(const Copier *copier, Part *part) {
    DETACH(copier, part->feeds);
    DETACH(copier, part->outlets);
    for (uint32_t i = 0; i < part->feeds.count; i++)
        part->feeds.items[i].part += copier->parts;
    for (uint32_t i = 0; i < part->outlets.count; i++) {
        Outlet *outlet = &part->outlets.items[i];
        outlet->weight = copier->exprs[outlet->weight];
        outlet->reader = shifted(outlet->reader, copier->parts);
    }
    shift_ids(copier, &part->tracks, copier->tracks);
}

static void copy_part(const Copier *copier, Part part) {
    part.name = renamed(copier, part.name);
    shift_links(copier, &part);
    part.worker.enable = copier->exprs[part.worker.enable];
    part.worker.first_sender += copier->senders;
    part.worker.queue = shifted(part.worker.queue, copier->parts);
    part.queue.turn += copier->turns;
    shift_ids(copier, &part.queue.servers, copier->parts);
    shift_ids(copier, &part.queue.senders, copier->senders);
    LIST_PUSH(copier->arena, copier->model->network.parts, part);
}

static void extend_order(const Copier *copier, IdList *order, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t part = order->items[i] + copier->parts;
        LIST_PUSH(copier->arena, *order, part);
    }
}

static void copy_network(const Copier *copier, const Network *original) {
    Network *network = &copier->model->network;
    for (uint32_t i = 0; i < original->parts.count; i++)
        copy_part(copier, network->parts.items[i]);
    for (uint32_t i = 0; i < original->senders.count; i++) {
        Sender sender = network->senders.items[i];
        sender.part += copier->parts;
        sender.track += copier->tracks;
        LIST_PUSH(copier->arena, network->senders, sender);
    }
    extend_order(copier, &network->junctions, original->junctions.count);
    extend_order(copier, &network->blocking_queues, original->blocking_queues.count);
    extend_order(copier, &network->queues, original->queues.count);
}

static void shift_transitions(const Copier *copier, Commands *commands) {
    DETACH(copier, commands->transitions);
    for (uint32_t i = 0; i < commands->transitions.count; i++) {
        Transition *transition = &commands->transitions.items[i];
        transition->enabled = copier->exprs[transition->enabled];
        transition->rate = copier->exprs[transition->rate];
        transition->share = copier->exprs[transition->share];
    }
}

static void copy_commands(const Copier *copier, Commands commands) {
    DETACH(copier, commands.bundles);
    for (uint32_t i = 0; i < commands.bundles.count; i++)
        shift_rule(copier, &commands.bundles.items[i].commands);
    shift_transitions(copier, &commands);
    DETACH(copier, commands.lanes);
    for (uint32_t i = 0; i < commands.lanes.count; i++)
        commands.lanes.items[i].end = copier->exprs[commands.lanes.items[i].end];
    commands.total = copier->exprs[commands.total];
    commands.is_deadlock = copier->exprs[commands.is_deadlock];
    commands.is_stuck = copier->exprs[commands.is_stuck];
    LIST_PUSH(copier->arena, copier->model->commands, commands);
}

const ExprId *model_add_copy(Model *model, const Model *original, const char *suffix) {
    const Network *network = &model->network;
    const uint32_t senders = network->senders.count;
    const Copier copier = {model,
                           &model->arena,
                           suffix,
                           .elements = model->elements.count,
                           .variables = model->variables.count,
                           .parts = network->parts.count,
                           .senders = senders,
                           .tracks =
                               senders > 0 ? network->senders.items[senders - 1].track + 1 : 0,
                           .turns = network->queues.count,
                           .exprs = NEW_ARRAY(&model->arena, ExprId, original->exprs.pool.count)};
    for (ExprId id = 0; id < original->exprs.pool.count; id++)
        copier.exprs[id] = copy_expression(&copier, id);
    for (uint32_t i = 0; i < original->elements.count; i++)
        copy_element(&copier, model->elements.items[i]);
    for (uint32_t i = 0; i < original->variables.count; i++) {
        Variable variable = model->variables.items[i];
        variable.element += copier.elements;
        LIST_PUSH(&model->arena, model->variables, variable);
    }
    copy_network(&copier, &original->network);
    if (model_has_commands(original))
        copy_commands(&copier, original->commands.items[0]);
    return copier.exprs;
}
