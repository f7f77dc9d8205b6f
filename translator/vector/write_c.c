#include "translator/vector/write_c.h"

#include "support/embedded.h"
#include "translator/identifier.h"
#include "translator/vector/statements.h"
#include "translator/vector/walk.h"

#include <inttypes.h>

enum {
    ONE_PART_GATES = 800,
    PART_GATES = 200, // of a larger circuit: compilers take more than linear time on a function
    MAX_COMPILED_OPERATIONS = 20000,
    MAX_PATTERN_GATES = 8000,
    MAX_FORM_OPERATIONS = 4000, // beside patterns
};

typedef struct {
    uint32_t count;
    uint64_t operations;
} Forms;

// The first forms, as far as they take no more operations than that.
static Forms forms_within(const KernelPlan *plan, uint64_t most_operations) {
    Forms forms = {0};
    for (uint32_t i = 0; i < plan->draw_count; i++) {
        const KernelDraw *draw = &plan->draws[i];
        if (draw->form < forms.count)
            continue;
        uint64_t operations = forms.operations;
        for (uint32_t tap = draw->ranked_count; tap < draw->tap_count; tap++)
            operations +=
                plan->taps[draw->first_tap + tap].is_bit ? 1 : WORD_PLANES * draw->stream_count;
        if (operations > most_operations)
            break;
        forms = (Forms){forms.count + 1, operations};
    }
    return forms;
}

bool vector_is_compilable(const VectorProgram *program) {
    const uint64_t operations = forms_within(&program->plan, UINT64_MAX).operations;
    return operations + program->plan.gate_count <= MAX_COMPILED_OPERATIONS;
}

static const char *register_name(Arena *arena, const Circuit *circuit, const Register *held) {
    const Model *model = circuit->model;
    if (held->kind == REGISTER_CELL)
        return arena_printf(arena, "%s %s", circuit->cells.items[held->index].name, held->name);
    if (held->kind == REGISTER_HISTORY) {
        const uint32_t measure = model->counters.items[held->index].measure;
        return arena_printf(arena, "%s before", model->measures.items[measure].name);
    }
    const Element *element = &model->elements.items[held->block];
    const char *member = held->kind == REGISTER_STATE ? element->state_names[held->index]
                                                      : model->variables.items[held->index].name;
    return arena_printf(arena, "%s %s", element->name, member);
}

// Returns the members of their enum.
static const char *name_planes(Arena *arena, const VectorProgram *program, const char **names) {
    const Circuit *circuit = program->circuit;
    Identifiers scope = identifiers_make(arena);
    Text text = text_make(arena);
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const Register *held = &circuit->registers.items[i];
        const char *name =
            identifier_for(&scope, held->kind == REGISTER_VARIABLE || held->width > 1 ? "V_" : "S_",
                           register_name(arena, circuit, held));
        const uint32_t first = program->first_planes[i];
        text_printf(&text, "    %s = %u,\n", name, first);
        for (uint32_t bit = 0; bit < held->width; bit++) {
            names[first + bit] =
                held->width == 1 ? name : arena_printf(arena, "%s + %u", name, bit);
        }
    }
    return text.data;
}

static void write_tap(Text *text, const KernelDraw *draw, const KernelTap *tap) {
    const double share = (double)tap->value * (draw->stream_count == 1 ? 0x1p-32 : 0x1p-64);
    if (tap->is_bit) {
        text_printf(text, "%s[%u];\n", tap->value < WORD_PLANES ? "low" : "high",
                    (unsigned)(tap->value % WORD_PLANES));
    } else if (draw->stream_count == 1) {
        text_printf(text, "below_32(high, %" PRIu64 "U); // %.6g\n", tap->value, share);
    } else {
        text_printf(text, "below_64(high, low, %" PRIu64 "U); // %.6g\n", tap->value, share);
    }
}

static const char *write_forms(Arena *arena, const VectorProgram *program,
                               uint64_t most_operations) {
    const KernelPlan *plan = &program->plan;
    const Model *model = program->circuit->model;
    const uint32_t count = forms_within(plan, most_operations).count;
    Text text = text_make(arena);
    uint32_t forms_written = 0;
    for (uint32_t i = 0; forms_written < count; i++) {
        const KernelDraw *draw = &plan->draws[i];
        if (draw->form < forms_written)
            continue;
        const KernelTap *taps = plan->taps + draw->first_tap;
        text_printf(&text, "    case %u: // as in %s\n", forms_written++,
                    model->draws.items[taps[0].draw].name);
        if (draw->ranked_count > 0)
            text_add(&text, "        tap_by_rank(plan, draw, high, low, taps);\n");
        for (uint32_t tap = draw->ranked_count; tap < draw->tap_count; tap++) {
            text_printf(&text, "        taps[%u] = ", tap);
            write_tap(&text, draw, &taps[tap]);
        }
        text_add(&text, "        break;\n");
    }
    return text.data;
}

static const char *const *note_tallies(Arena *arena, const VectorProgram *program) {
    const char **notes = NEW_ARRAY(arena, const char *, program->plan.tally_count);
    notes[FAULT_TALLY] = "a rule of the model is broken";
    for (uint32_t i = FAULT_TALLY + 1; i < program->plan.tally_count; i++) {
        const KernelTally *tally = &program->plan.tallies[i];
        notes[i] = arena_printf(arena, "bit %u for '%s'", tally->bit,
                                counter_name(arena, program->circuit->model, tally->counter));
    }
    return notes;
}

static void write_parts(Statements *statements, Text *calls) {
    statements_plan(statements);
    for (uint32_t first = 0; first < statements->gate_count; first += statements->part_gates) {
        const uint32_t part = first / statements->part_gates + 1;
        text_printf(calls, "    logic_%u(plan, now, taps, wires, next, tallies);\n", part);
        text_printf(statements->out, "\nPART(logic_%u) {\n", part);
        statements_write(statements, first);
        text_add(statements->out, "}\n");
    }
}

static void add_headers(Arena *arena, FileSet *files) {
    embedded_add(arena, files, "translator/vector/runtime/driver.h");
    embedded_add(arena, files, "translator/vector/runtime/fifo.h");
    embedded_add(arena, files, "translator/vector/runtime/ranking.h");
    embedded_add(arena, files, "translator/vector/runtime/planes.h");
    embedded_add(arena, files, "translator/vector/runtime/kernel.h");
}

static FileSet fill_source(Arena *arena, const char *template, const TemplateField *fields,
                           size_t field_count) {
    Text source = text_make(arena);
    text_fill(&source, embedded_text(template), fields, field_count);
    FileSet files = {0};
    LIST_PUSH(arena, files, ((NamedText){"model.c", source.data}));
    add_headers(arena, &files);
    return files;
}

FileSet vector_write_c(Arena *arena, const VectorProgram *program, bool has_thresholds) {
    const KernelPlan *plan = &program->plan;
    const char **plane_names = NEW_ARRAY(arena, const char *, plan->state_planes);
    const char *planes = name_planes(arena, program, plane_names);
    Text parts = text_make(arena);
    Text calls = text_make(arena);
    Statements statements = {.gates = plan->gates,
                             .gate_count = plan->gate_count,
                             .part_gates =
                                 plan->gate_count <= ONE_PART_GATES ? ONE_PART_GATES : PART_GATES,
                             .plane_names = plane_names,
                             .tally_notes = note_tallies(arena, program),
                             .out = &parts};
    write_parts(&statements, &calls);
    const TemplateField fields[] = {
        {"planes", planes},
        {"plane_count", arena_printf(arena, "%u", plan->state_planes)},
        {"forms", has_thresholds ? write_forms(arena, program, UINT64_MAX) : ""},
        {"parts", parts.data},
        {"calls", calls.data}};
    return fill_source(arena, "translator/vector/runtime/model.c.in", fields, COUNT_OF(fields));
}

static void write_pattern(Text *text, Text *cases, const Pattern *pattern, uint32_t number) {
    Statements statements = {.gates = pattern->gates.items,
                             .gate_count = pattern->gates.count,
                             .part_gates = pattern->gates.count,
                             .out = text};
    statements_plan(&statements);
    text_printf(text, "\nPATTERN(pattern_%u) {\n", number);
    statements_write(&statements, 0);
    text_add(text, "}\n");
    text_printf(cases, "        CASE(%u);\n", number);
}

FileSet vector_write_patterns_c(Arena *arena, VectorProgram *program, bool has_thresholds) {
    const Patterns found = patterns_find(arena, &program->plan, MAX_PATTERN_GATES);
    walk_plan(arena, &program->plan, &found);
    Text patterns = text_make(arena);
    Text cases = text_make(arena);
    for (uint32_t i = 0; i < found.patterns.count; i++)
        write_pattern(&patterns, &cases, &found.patterns.items[i], i);
    const TemplateField fields[] = {
        {"forms", has_thresholds ? write_forms(arena, program, MAX_FORM_OPERATIONS) : ""},
        {"patterns", patterns.data},
        {"cases", cases.data}};
    FileSet files =
        fill_source(arena, "translator/vector/runtime/patterns.c.in", fields, COUNT_OF(fields));
    embedded_add(arena, &files, "translator/vector/runtime/walker.h");
    return files;
}

FileSet vector_gate_list_c(Arena *arena, VectorProgram *program) {
    walk_plan(arena, &program->plan, &(Patterns){0});
    FileSet files = {0};
    embedded_add(arena, &files, "translator/vector/runtime/gate_list.c");
    embedded_add(arena, &files, "translator/vector/runtime/walker.h");
    add_headers(arena, &files);
    return files;
}
