// Writes the queueing parts out.
#include "support/near.h"
#include "translator/model/weights.h"
#include "translator/network/analysis.h"
#include "translator/taico/elaborator.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// The slot of the first range in a feed or an output.
enum { RANGE_SLOT = ELEMENT_SLOT + 1 };

typedef struct {
    Elaborator *elaborator;
    Evaluator *evaluator;
    Network *network;
    const AstFamily *family;
    const AstPart *written;
    Part *part;
    uint32_t index;
} Writer;

static void for_each_part(Writer *writer, void (*work)(Writer *)) {
    const AstModel *tree = writer->evaluator->tree;
    for (uint32_t i = 0; i < tree->families.count; i++) {
        const AstFamily *family = writer->family = &tree->families.items[i];
        writer->written = family->part;
        for (uint32_t position = 0; family->part && position < family->member_count; position++) {
            writer->index = family->first_member + position;
            writer->part = &writer->network->parts.items[writer->index];
            writer->evaluator->indexes[ELEMENT_SLOT] = position;
            writer->evaluator->member = family->size ? writer->part->name : NULL;
            work(writer);
        }
    }
    writer->evaluator->member = NULL;
}

static uint32_t find_type(const Network *network, const char *name) {
    for (uint32_t type = NO_TYPE + 1; type < network->type_names.count; type++) {
        if (strcmp(network->type_names.items[type], name) == 0)
            return type;
    }
    return NO_ID;
}

static void name_part(Writer *writer) {
    Arena *arena = writer->evaluator->arena;
    const Name *name = &writer->family->name;
    const Name type = writer->written->call_type;
    const uint32_t position = writer->index - writer->family->first_member;
    writer->part->kind = writer->written->kind;
    writer->part->place = &name->place;
    writer->part->name =
        writer->family->size ? arena_printf(arena, "%s[%u]", name->text, position) : name->text;
    if (!type.text || find_type(writer->network, type.text) != NO_ID)
        return;
    if (writer->network->type_names.count > MAX_CALL_TYPES)
        fail_at(arena, type.place, "the model has more than the limit of %d call types",
                MAX_CALL_TYPES);
    LIST_PUSH(arena, writer->network->type_names, type.text);
}

static uint32_t own_type(const Writer *writer) {
    const char *name = writer->written->call_type.text;
    return name ? find_type(writer->network, name) : NO_TYPE;
}

static void warn_of_unknown_type(const Writer *writer, const Name *name) {
    if (writer->index != writer->family->first_member)
        return;
    Near near = near_start(name->text);
    for (uint32_t i = NO_TYPE + 1; i < writer->network->type_names.count; i++)
        near_offer(&near, writer->network->type_names.items[i]);
    model_warn(writer->evaluator->model, &name->place, "no call has the type '%s'%s", name->text,
               near_hint(&near));
}

static uint32_t whole_attribute(const Writer *writer, Attribute attribute, uint32_t low,
                                uint32_t high) {
    Ast *value = writer->written->values[attribute];
    const char *name = writer->written->given[attribute].text;
    return value ? (uint32_t)evaluate_whole(writer->evaluator, value, name, low, high) : low;
}

static void declare_worker(const Writer *writer) {
    const AstPart *written = writer->written;
    const bool is_source = written->kind == PART_SOURCE;
    const Place *place = &written->value_places[ATTRIBUTE_PARAM];
    const ExprId id = evaluate(writer->evaluator, written->values[ATTRIBUTE_PARAM]);
    const double param = expr_at(&writer->evaluator->model->exprs, id)->constant;
    if (!(param >= MIN_PARAM && param <= 1 / MIN_PARAM)) {
        evaluator_fail(writer->evaluator, place, "a %s must be %s, not %.10g",
                       is_source ? "source's rate" : "server's mean time",
                       param > 0 ? "within the limits 1e-100..1e100" : "positive", param);
    }
    Worker *worker = &writer->part->worker;
    worker->timing =
        (Timing){written->is_fixed, written->phases, is_source ? 1 / param : param, place};
    worker->type = own_type(writer);
    worker->units = whole_attribute(writer, ATTRIBUTE_COUNT, 1, MAX_POOL_UNITS);
}

static void declare_queue(const Writer *writer) {
    Queue *queue = &writer->part->queue;
    queue->is_bounded = writer->written->values[ATTRIBUTE_MAX_LENGTH] != NULL;
    queue->capacity = whole_attribute(writer, ATTRIBUTE_MAX_LENGTH, 0, MAX_LENGTH);
    queue->initial = whole_attribute(writer, ATTRIBUTE_INITIAL, 0, MAX_LENGTH);
    queue->initial_type = own_type(writer);
    queue->asks_to_block = writer->written->blocks;
}

static TypeSet types_taken(const Writer *writer, const AstOutput *output) {
    TypeSet types = output->weight ? UINT64_MAX : 0;
    for (uint32_t i = 0; i < output->types.count; i++) {
        const Name name = output->types.items[i];
        const uint32_t type = find_type(writer->network, name.text);
        if (type == NO_ID) {
            warn_of_unknown_type(writer, &name);
            continue;
        }
        const uint32_t earlier = outlet_for_type(writer->part, type);
        if (earlier != NO_ID) {
            fail_at(writer->evaluator->arena, name.place, "output '%s' takes the type '%s' already",
                    writer->part->outlets.items[earlier].name, name.text);
        }
        types |= (TypeSet)1 << type;
    }
    return types;
}

static void declare_output(const Writer *writer, const AstOutput *output) {
    Arena *arena = writer->evaluator->arena;
    Ast *size = output->range.value;
    const int64_t count =
        size ? evaluate_whole(writer->evaluator, size, "the number of outputs", 1, MAX_CHOICES) : 1;
    if (writer->part->outlets.count + count > MAX_CHOICES)
        fail_at(arena, output->name.place, "this branch has more than the limit of %d outputs",
                MAX_CHOICES);
    Outlet outlet = {output->name.text, EXPR_TRUE, types_taken(writer, output), NO_ID,
                     &output->weight_place};
    for (int64_t i = 0; i < count; i++) {
        evaluator_spend_much(writer->evaluator, &output->name.place);
        if (size)
            outlet.name = arena_printf(arena, "%s[%" PRId64 "]", output->name.text, i);
        LIST_PUSH(arena, writer->part->outlets, outlet);
    }
}

static void declare_branch(const Writer *writer) {
    const AstPart *written = writer->written;
    uint32_t *firsts = NEW_ARRAY(writer->evaluator->arena, uint32_t, written->outputs.count + 1);
    for (uint32_t i = 0; i < written->outputs.count; i++) {
        declare_output(writer, &written->outputs.items[i]);
        firsts[i + 1] = writer->part->outlets.count;
    }
    writer->elaborator->first_outlets[writer->index] = firsts;
    writer->part->fork.is_by_type = !written->outputs.items[0].weight;
    writer->part->fork.choices = writer->part->outlets.count;
}

static void declare_part(Writer *writer) {
    const PartKind kind = writer->part->kind;
    const Outlet only = {NULL, EXPR_TRUE, UINT64_MAX, NO_ID, writer->part->place};
    if (kind == PART_QUEUE)
        declare_queue(writer);
    else if (kind == PART_BRANCH)
        declare_branch(writer);
    else
        LIST_PUSH(writer->evaluator->arena, writer->part->outlets, only);
    if (kind == PART_SOURCE || kind == PART_SERVER)
        declare_worker(writer);
}

// How often a subscript makes its feed repeat.
static uint32_t repeats(const Writer *writer, const AstSubscript *subscript) {
    if (!subscript->index.text)
        return 1;
    return (uint32_t)evaluate_whole(writer->evaluator, subscript->value, "the size of the range", 0,
                                    MAX_RANGE);
}

static uint32_t position_in(const Writer *writer, const Name *name, const AstSubscript *subscript,
                            uint32_t turn, uint32_t size) {
    const int64_t largest = (int64_t)MAX_WHOLE;
    int64_t position = turn;
    if (subscript->value && !subscript->index.text)
        position = evaluate_whole(writer->evaluator, subscript->value,
                                  "an index ('/' keeps the fraction, floor() drops it)", -largest,
                                  largest);
    if (position < 0 || position >= size) {
        evaluator_fail(writer->evaluator, &name->place,
                       "index %" PRId64 " is outside '%s', whose indexes are 0..%u", position,
                       name->text, size - 1);
    }
    return (uint32_t)position;
}

static void add_feed(const Writer *writer, const AstFeed *written, uint32_t turn,
                     uint32_t output_turn) {
    const AstFamily *from = &writer->evaluator->tree->families.items[written->family];
    evaluator_spend_much(writer->evaluator, &written->part.place);
    if (written->condition &&
        evaluate_condition(writer->evaluator, written->condition) == EXPR_FALSE)
        return;
    Feed feed = {from->first_member, 0, &written->part.place};
    feed.part += position_in(writer, &written->part, &written->member, turn, from->member_count);
    if (written->output.text) {
        const uint32_t *first =
            writer->elaborator->first_outlets[feed.part] + written->output_index;
        feed.outlet = first[0] + position_in(writer, &written->output, &written->output_member,
                                             output_turn, first[1] - first[0]);
    }
    LIST_PUSH(writer->evaluator->arena, writer->part->feeds, feed);
}

static void write_feed(const Writer *writer, const AstFeed *feed) {
    uint32_t *indexes = writer->evaluator->indexes;
    const uint32_t output_slot = RANGE_SLOT + (feed->member.index.text != NULL);
    const uint32_t members = repeats(writer, &feed->member);
    for (uint32_t turn = 0; turn < members; turn++) {
        indexes[RANGE_SLOT] = turn;
        const uint32_t outputs = repeats(writer, &feed->output_member);
        for (uint32_t output_turn = 0; output_turn < outputs; output_turn++) {
            indexes[output_slot] = output_turn;
            add_feed(writer, feed, turn, output_turn);
        }
    }
}

static void write_feeds(Writer *writer) {
    for (uint32_t i = 0; i < writer->written->feeds.count; i++)
        write_feed(writer, &writer->written->feeds.items[i]);
    if (writer->part->kind == PART_SERVER && writer->part->feeds.count == 0) {
        evaluator_fail(writer->evaluator, &writer->written->given[ATTRIBUTE_CALL_SOURCE].place,
                       "this leaves the server without a queue");
    }
}

static Writer writer_for(Elaborator *elaborator) {
    return (Writer){.elaborator = elaborator,
                    .evaluator = &elaborator->evaluator,
                    .network = &elaborator->model->network};
}

void elaborate_network(Elaborator *elaborator) {
    Model *model = elaborator->model;
    Writer writer = writer_for(elaborator);
    const uint32_t count = (uint32_t)elaborator->part_count;
    writer.network->parts.items = NEW_ARRAY(elaborator->arena, Part, count);
    writer.network->parts.count = writer.network->parts.capacity = count;
    elaborator->first_outlets = NEW_ARRAY(elaborator->arena, uint32_t *, count);
    LIST_PUSH(elaborator->arena, writer.network->type_names, "no type");
    for_each_part(&writer, name_part);
    for_each_part(&writer, declare_part);
    for_each_part(&writer, write_feeds);
    network_connect(model);
    network_trace_types(model);
    network_fill_queues(model);
    const bool is_continuous = writer.evaluator->tree->is_continuous;
    network_lay_tracks(model, network_find_blocking(model), is_continuous);
    network_order_queues(model, is_continuous);
}

// Weights that depend on the state are checked whenever a call comes instead.
static void check_constant_sum(const Writer *writer) {
    const Part *branch = writer->part;
    double *weights = writer->elaborator->weights;
    for (uint32_t i = 0; i < branch->outlets.count; i++) {
        const Expr *weight =
            expr_at(&writer->evaluator->model->exprs, branch->outlets.items[i].weight);
        if (weight->op != OP_CONSTANT)
            return;
        weights[i] = weight->constant;
    }
    const WeightsCheck check = weights_check(weights, branch->outlets.count);
    if (check.verdict == WEIGHTS_UNDEFINED)
        refuse_undefined_weight(writer->elaborator, branch->outlets.items[check.culprit].place);
    if (check.verdict != WEIGHTS_VALID) {
        fail_at(writer->evaluator->arena, *branch->outlets.items[0].place,
                "the weights of branch '%s' sum to %.10g, not 1", branch->name, check.sum);
    }
}

static void write_weights(const Writer *writer) {
    Part *branch = writer->part;
    const uint32_t *firsts = writer->elaborator->first_outlets[writer->index];
    for (uint32_t output = 0; output < writer->written->outputs.count; output++) {
        Ast *weight = writer->written->outputs.items[output].weight;
        for (uint32_t i = firsts[output]; i < firsts[output + 1]; i++) {
            Outlet *outlet = &branch->outlets.items[i];
            writer->evaluator->indexes[RANGE_SLOT] = i - firsts[output];
            outlet->weight =
                elaborate_weight(writer->elaborator, weight, outlet->name, outlet->place);
        }
    }
    check_constant_sum(writer);
    while (branch->outlets.items[branch->fork.choices - 1].weight == EXPR_FALSE)
        branch->fork.choices--;
}

static void write_expressions(Writer *writer) {
    Ast *enable = writer->written->values[ATTRIBUTE_ENABLE];
    writer->part->worker.enable =
        enable ? evaluate_condition(writer->evaluator, enable) : EXPR_TRUE;
    if (writer->part->kind == PART_BRANCH && !writer->part->fork.is_by_type)
        write_weights(writer);
}

void elaborate_network_expressions(Elaborator *elaborator) {
    Writer writer = writer_for(elaborator);
    for_each_part(&writer, write_expressions);
}
