#include "translator/model/model.h"

#include "support/mseq.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

Model *model_new(Error *error) {
    Model *model = calloc(1, sizeof *model);
    if (model)
        model->system = model;
    else
        error_out_of_memory(error);
    return model;
}

void model_free(Model *model) {
    if (model)
        arena_free(&model->arena);
    free(model);
}

static ExprId restart_of(const Model *model, uint32_t index, uint32_t in_each_copy) {
    const bool is_copy = index < in_each_copy * model->restarts.count;
    return is_copy ? model->restarts.items[index / in_each_copy] : EXPR_FALSE;
}

ExprId copy_restart(const Model *model, uint32_t copy) {
    return restart_of(model, copy, 1);
}

ExprId element_restart(const Model *model, uint32_t element) {
    return restart_of(model, element, model->system->elements.count);
}

ExprId part_restart(const Model *model, uint32_t part) {
    return restart_of(model, part, model->system->network.parts.count);
}

ExprId model_variable_value(Model *model, uint32_t index) {
    const Variable *variable = &model->variables.items[index];
    return expr_variable(&model->exprs, variable->element, index, variable->low, variable->high);
}

uint32_t model_add_draw(Model *model, const char *name, uint32_t element, uint32_t words) {
    LIST_PUSH(&model->arena, model->draws,
              ((Draw){name, element, model->stream_keys.count, words}));
    for (uint32_t word = 0; word < words; word++)
        LIST_PUSH(&model->arena, model->stream_keys, mseq_stream_key(name, word));
    return model->draws.count - 1;
}

uint32_t model_draw_bits(const Model *model, uint32_t draw) {
    return draw == NO_ID ? 0 : 32 * model->draws.items[draw].stream_count;
}

void describe_state(const Model *system, const int64_t *values, Error *text) {
    const size_t room = sizeof text->message / 2;
    uint32_t i = 0;
    error_append(text, "(");
    for (; i < system->variables.count && strlen(text->message) < room; i++) {
        const Variable *variable = &system->variables.items[i];
        error_append(text, "%s%s=", i > 0 ? ", " : "", variable->name);
        if (variable->is_boolean)
            error_append(text, "%s", values[i] ? "true" : "false");
        else
            error_append(text, "%" PRId64, values[i]);
    }
    error_append(text, "%s)", i < system->variables.count ? ", ..." : "");
}

const char *counter_name(Arena *arena, const Model *model, uint32_t counter) {
    const Counter *own = &model->counters.items[counter];
    const Expr *value = expr_at(&model->exprs, own->value);
    if (counter == model->clocking.counter)
        return "time";
    if (value->op != OP_QUANTITY || own->kind == COUNTER_RISES)
        return model->measures.items[own->measure].name;
    return arena_printf(arena, "%s.%s", model_part(model, value->operands[0])->name,
                        QUANTITY_NAMES[value->operands[1]]);
}

void model_warn(Model *model, const Place *place, const char *format, ...) {
    Error message;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&message, ERROR_NONE, format, arguments);
    va_end(arguments);
    const char *warning = arena_printf(&model->arena, "%s:%u: %s", place->source->name,
                                       place_line(*place), message.message);
    LIST_PUSH(&model->arena, model->warnings, warning);
}
