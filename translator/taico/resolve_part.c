// Finds what the names in a queueing part mean. The ranges of a feed or an output take the slots
// after the part's own index, in the order in which they are written.
#include "translator/taico/resolver.h"

#include <strings.h>

Quantity resolve_quantity(const Resolver *resolver, const Ast *reference) {
    const PartKind kind = resolver->model->families.items[reference->binding].part->kind;
    const Quantity first = kind == PART_QUEUE ? QUANTITY_LENGTH : QUANTITY_BUSY;
    const Quantity last = kind == PART_QUEUE ? QUANTITY_LENGTH : QUANTITY_BLOCKED;
    const bool has_state =
        reference->kind == AST_MEMBER && (kind == PART_QUEUE || kind == PART_SERVER);
    for (Quantity quantity = first; has_state && quantity <= last; quantity++) {
        if (strcasecmp(reference->b->name, QUANTITY_NAMES[quantity]) == 0)
            return quantity;
    }
    fail_at(resolver->arena, reference->b->place,
            "an expression cannot read '%s' of %s '%s'; it can read a queue's .length, and a "
            "server's .busy and .blocked",
            reference->b->name, PART_KIND_NAMES[kind], reference->name);
}

static void resolve_subscript(Resolver *resolver, const AstSubscript *subscript) {
    resolve_as(resolver, subscript->value, ALLOW_CONSTANTS);
    if (subscript->index.text)
        resolver->indexes[resolver->slot_count++] = subscript->index.text;
}

static void check_subscript(const Resolver *resolver, Name name, bool is_array,
                            const AstSubscript *subscript) {
    if (is_array && !subscript->value) {
        fail_at(resolver->arena, name.place,
                "'%s' is an array: say which one, as in %s[0], or take all, as in %s[j : N]",
                name.text, name.text, name.text);
    }
    if (!is_array && subscript->value)
        fail_at(resolver->arena, name.place, "'%s' is not an array", name.text);
}

static void resolve_output_of(Resolver *resolver, AstFeed *feed, const AstPart *from) {
    if (from->kind == PART_BRANCH && !feed->output.text) {
        fail_at(resolver->arena, feed->part.place,
                "'%s' is a branch: say which of its outputs, such as .%s", feed->part.text,
                from->outputs.items[0].name.text);
    }
    if (!feed->output.text)
        return;
    if (from->kind != PART_BRANCH) {
        fail_at(resolver->arena, feed->output.place, "only a branch has outputs, and '%s' is a %s",
                feed->part.text, PART_KIND_NAMES[from->kind]);
    }
    const Scope outputs = {SYMBOL_OUTPUT, feed->family};
    feed->output_index = symbols_require(&resolver->symbols, outputs, feed->output);
    const bool is_array = from->outputs.items[feed->output_index].range.value != NULL;
    check_subscript(resolver, feed->output, is_array, &feed->output_member);
}

static void resolve_feed(Resolver *resolver, AstFeed *feed) {
    const uint32_t slot_count = resolver->slot_count;
    feed->family = symbols_require(&resolver->symbols, FAMILIES, feed->part);
    const AstFamily *from = &resolver->model->families.items[feed->family];
    if (!from->part) {
        fail_at(resolver->arena, feed->part.place,
                "calls cannot come from element '%s'; an element can Enable a source",
                feed->part.text);
    }
    check_subscript(resolver, feed->part, from->size != NULL, &feed->member);
    resolve_output_of(resolver, feed, from->part);
    resolve_subscript(resolver, &feed->member);
    resolve_subscript(resolver, &feed->output_member);
    resolve_as(resolver, feed->condition, ALLOW_CONSTANTS);
    resolver->slot_count = slot_count;
}

void resolve_part(Resolver *resolver, AstPart *part) {
    for (Attribute attribute = 0; attribute < ATTRIBUTE_TOTAL; attribute++) {
        resolve_as(resolver, part->values[attribute],
                   attribute == ATTRIBUTE_ENABLE ? ALLOW_STATE : ALLOW_CONSTANTS);
    }
    for (uint32_t i = 0; i < part->feeds.count; i++)
        resolve_feed(resolver, &part->feeds.items[i]);
    for (uint32_t i = 0; i < part->outputs.count; i++) {
        const uint32_t slot_count = resolver->slot_count;
        resolve_subscript(resolver, &part->outputs.items[i].range);
        resolve_as(resolver, part->outputs.items[i].weight, ALLOW_STATE);
        resolver->slot_count = slot_count;
    }
}
