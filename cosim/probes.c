#include "cosim/probes.h"

#include "cosim/part_probes.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define PRINT_INTO(buffer, ...) snprintf(buffer, sizeof(buffer), __VA_ARGS__)

static void write_probe(Text *text, uint32_t replica, const char *name, bool is_signed) {
    const char *path = arena_printf(text->arena, "dut.g_replica[%u].u_replica.%s", replica, name);
    // Padding with copies of the sign leaves the host no need to know the width.
    if (is_signed)
        text_printf(text, "$fwrite(STDOUT, \" %%h\", $signed(%s) + 64'sd0);\n", path);
    else
        text_printf(text, "$fwrite(STDOUT, \" %%h\", %s);\n", path);
}

typedef struct {
    Text *text;
    const Model *model;
    const VerilogDesign *design;
    uint32_t replica;
} Writing;

static bool write_part_probe(PartProbe probe, void *context) {
    const Writing *writing = context;
    Arena *arena = writing->text->arena;
    const char *name = arena_printf(arena, "%s.%s", writing->design->part_names[probe.part],
                                    part_probe_path(arena, writing->model, probe));
    write_probe(writing->text, writing->replica, name, false);
    return true;
}

static void write_replica_probes(Text *text, const Model *model, const VerilogDesign *design,
                                 uint32_t replica) {
    for (uint32_t i = 0; i < model->elements.count; i++)
        write_probe(text, replica, design->state_names[i], false);
    for (uint32_t i = 0; i < model->variables.count; i++)
        write_probe(text, replica, design->variable_names[i], model->variables.items[i].low < 0);
    Writing writing = {text, model, design, replica};
    part_probes_visit(model, write_part_probe, &writing);
    for (uint32_t i = 0; i < model->draws.count; i++)
        write_probe(text, replica, design->draw_names[i], false);
    for (uint32_t i = 0; i < model->counters.count; i++)
        write_probe(text, replica, design->counter_names[i], false);
}

const char *probes_write(Arena *arena, const Model *model, const VerilogDesign *design,
                         uint32_t replicas) {
    Text text = text_make(arena);
    for (uint32_t replica = 0; replica < replicas; replica++)
        write_replica_probes(&text, model, design, replica);
    return text.data;
}

// The index of the field's only set bit, or NO_ID if it has none, several or unknown ones.
static uint32_t one_hot_index(const char *field) {
    static const char ONE_BIT[] = "1248";
    const char *digit = field + strspn(field, "0");
    const char *bit = *digit ? strchr(ONE_BIT, *digit) : NULL;
    if (!bit || digit[1 + strspn(digit + 1, "0")] != '\0')
        return NO_ID;
    return (uint32_t)(4 * strlen(digit + 1) + (size_t)(bit - ONE_BIT));
}

static bool state_matches(const Replica *replica, uint32_t index, const char *field,
                          Mismatch *mismatch) {
    const Element *element = &replica->model->elements.items[index];
    const uint32_t state = one_hot_index(field);
    if (state == replica->states[index])
        return true;
    PRINT_INTO(mismatch->subject, "the state of element '%s'", element->name);
    PRINT_INTO(mismatch->reference, "%s", element->state_names[replica->states[index]]);
    if (state < element->state_count)
        PRINT_INTO(mismatch->circuit, "%s", element->state_names[state]);
    else
        PRINT_INTO(mismatch->circuit, "no single state ('h%s)", field);
    return false;
}

// Fills in both values if they differ.
static bool number_matches(const char *field, uint64_t expected, bool is_signed,
                           Mismatch *mismatch) {
    uint64_t found = 0;
    const bool is_known = field_number(field, &found);
    if (is_known && found == expected)
        return true;
    if (is_signed) {
        PRINT_INTO(mismatch->reference, "%" PRId64, (int64_t)expected);
        PRINT_INTO(mismatch->circuit, "%" PRId64, (int64_t)found);
    } else {
        PRINT_INTO(mismatch->reference, "%" PRIu64, expected);
        PRINT_INTO(mismatch->circuit, "%" PRIu64, found);
    }
    if (!is_known)
        PRINT_INTO(mismatch->circuit, "unknown bits ('h%s)", field);
    return false;
}

static bool variable_matches(const Replica *replica, uint32_t index, const char *field,
                             Mismatch *mismatch) {
    const Variable *variable = &replica->model->variables.items[index];
    if (number_matches(field, (uint64_t)replica->variables[index], true, mismatch))
        return true;
    PRINT_INTO(mismatch->subject, "variable '%s' of element '%s'", variable->name,
               replica->model->elements.items[variable->element].name);
    return false;
}

typedef struct {
    const Replica *replica;
    Report *report;
    Mismatch *mismatch;
} Reading;

static bool part_probe_matches(PartProbe probe, void *context) {
    const Reading *reading = context;
    Mismatch *mismatch = reading->mismatch;
    const char *field = report_field(reading->report);
    uint64_t found = 0;
    field_number(field, &found);
    if (number_matches(field, part_probe_expected(reading->replica, probe, found), false, mismatch))
        return true;
    part_probe_describe(reading->replica->model, probe, mismatch->subject,
                        sizeof mismatch->subject);
    return false;
}

static bool draw_matches(const Replica *replica, uint32_t index, const char *field,
                         Mismatch *mismatch) {
    const Draw *draw = &replica->model->draws.items[index];
    if (number_matches(field, replica_draw(replica, index), false, mismatch))
        return true;
    PRINT_INTO(mismatch->subject, "the random draw of %s'%s'",
               draw->element == NO_ID ? "" : "element ", draw->name);
    return false;
}

bool counter_matches(const Replica *replica, uint32_t counter, const char *field,
                     Mismatch *mismatch) {
    const Model *model = replica->model;
    if (number_matches(field, replica->counters[counter], false, mismatch))
        return true;
    PRINT_INTO(mismatch->subject, "the counter of measure '%s'",
               model->measures.items[model->counters.items[counter].measure].name);
    return false;
}

bool flag_matches(const char *port, const char *field, bool expected, Mismatch *mismatch) {
    if (number_matches(field, expected, false, mismatch))
        return true;
    PRINT_INTO(mismatch->subject, "the output %s", port);
    return false;
}

bool probes_match(const Replica *replica, Report *report, Mismatch *mismatch) {
    const Model *model = replica->model;
    bool match = true;
    for (uint32_t i = 0; match && i < model->elements.count; i++)
        match = state_matches(replica, i, report_field(report), mismatch);
    for (uint32_t i = 0; match && i < model->variables.count; i++)
        match = variable_matches(replica, i, report_field(report), mismatch);
    Reading reading = {replica, report, mismatch};
    match = match && part_probes_visit(model, part_probe_matches, &reading);
    for (uint32_t i = 0; match && i < model->draws.count; i++)
        match = draw_matches(replica, i, report_field(report), mismatch);
    for (uint32_t i = 0; match && i < model->counters.count; i++)
        match = counter_matches(replica, i, report_field(report), mismatch);
    return match;
}
