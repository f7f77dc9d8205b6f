#include "translator/verilog/replica.h"

#include "support/bits.h"
#include "support/embedded.h"
#include "translator/verilog/element.h"
#include "translator/verilog/replica_draft.h"

#include <string.h>

const char *replica_name(ReplicaDraft *draft, const char *prefix, const char *owner,
                         const char *part) {
    return identifier_for(&draft->printer.names, prefix,
                          arena_printf(draft->arena, "%s %s", owner, part));
}

void replica_use_module(ReplicaDraft *draft, const char *module) {
    const char *path = arena_printf(draft->arena, "rtl/%s.v", module);
    FileSet *files = &draft->design->files;
    for (uint32_t i = 0; i < files->count; i++) {
        if (strcmp(files->items[i].name, path + strlen("rtl/")) == 0)
            return;
    }
    embedded_add(draft->arena, files, path);
    if (strcmp(module, "taico_source") == 0 || strcmp(module, "taico_server") == 0)
        replica_use_module(draft, "taico_timer");
}

static void declare_outputs(ReplicaDraft *draft, uint32_t index) {
    const Element *element = &draft->model->elements.items[index];
    const uint32_t first = draft->circuit->blocks[index].first_register;
    const char **names = draft->printer.netlist->register_names + first;
    const char *state = replica_name(draft, "e_", element->name, "state");
    draft->design->state_names[index] = state;
    text_printf(&draft->state, "    wire [%u:0] %s;\n", element->state_count - 1, state);
    for (uint32_t i = 0; i < element->state_count; i++)
        names[i] = arena_printf(draft->arena, "%s[%u]", state, i);
    for (uint32_t i = 0; i < element->variable_count; i++) {
        const uint32_t variable = element->first_variable + i;
        const uint32_t width =
            draft->circuit->registers.items[first + element->state_count + i].width;
        const char *name =
            replica_name(draft, "e_", element->name, draft->model->variables.items[variable].name);
        draft->design->variable_names[variable] = names[element->state_count + i] = name;
        text_printf(&draft->state, "    wire %s%s;\n", verilog_range(draft->arena, width), name);
    }
}

// For each of the `count` registers or draws, whether the shared logic reads it.
static const bool *read_by_shared_logic(const ReplicaDraft *draft, NodeOp op, uint32_t count) {
    const Netlist *netlist = draft->printer.netlist;
    bool *is_read = NEW_ARRAY(draft->arena, bool, count);
    for (NodeId id = netlist->first_shared; id != NO_ID; id = netlist->nodes[id].next) {
        if (node_at(draft->circuit, id)->op == op)
            is_read[node_at(draft->circuit, id)->value] = true;
    }
    return is_read;
}

// Gives each state that the shared logic reads a wire that names it. The rest go to the sink.
static void name_what_is_read(ReplicaDraft *draft) {
    const Netlist *netlist = draft->printer.netlist;
    const Circuit *circuit = draft->circuit;
    const bool *is_read = read_by_shared_logic(draft, NODE_REGISTER, circuit->registers.count);
    const char *last_sunk = NULL;
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const Register *held = &circuit->registers.items[i];
        if (!portion_has_register(&draft->piece->portion, held))
            continue;
        const bool is_state = held->kind == REGISTER_STATE;
        const char *whole =
            is_state ? draft->design->state_names[held->block] : netlist->register_names[i];
        if (!is_read[i] && whole != last_sunk) {
            LIST_PUSH(draft->arena, draft->printer.unused, whole);
            last_sunk = whole;
        } else if (is_read[i] && is_state) {
            const Element *element = &draft->model->elements.items[held->block];
            const char *name =
                replica_name(draft, "e_", element->name, element->state_names[held->index]);
            text_printf(&draft->state, "    wire %s = %s;\n", name, netlist->register_names[i]);
            netlist->register_names[i] = name;
        }
    }
}

static void declare_history(ReplicaDraft *draft) {
    const Block *shared = &draft->circuit->shared;
    for (uint32_t i = shared->first_register; i < draft->circuit->registers.count; i++) {
        const uint32_t counter = draft->circuit->registers.items[i].index;
        if (!draft->piece->portion.has_counter[counter])
            continue;
        const char *name =
            replica_name(draft, "r_", counter_name(draft->arena, draft->model, counter), "before");
        draft->printer.netlist->register_names[i] = name;
        text_printf(&draft->state, "    reg %s;\n", name);
    }
}

static void update_history(ReplicaDraft *draft) {
    const Block *shared = &draft->circuit->shared;
    for (uint32_t i = shared->first_register; i < draft->circuit->registers.count; i++) {
        const Register *history = &draft->circuit->registers.items[i];
        const char *name = draft->printer.netlist->register_names[i];
        if (!portion_has_register(&draft->piece->portion, history))
            continue;
        text_printf(&draft->history_resets, "            %s <= %s;\n", name,
                    verilog_constant(draft->arena, history->width, history->initial));
        text_printf(&draft->history_updates, "            %s <= %s;\n", name,
                    printer_value(&draft->printer, history->next));
    }
}

static void connect(ReplicaDraft *draft, const char *port, const char *signal) {
    text_printf(&draft->instances, ",\n        .%s(%s)", port, signal);
}

static const char *load_signals(Arena *arena, const Draw *draw) {
    if (draw->stream_count == 1)
        return arena_printf(arena, "loads[%u]", draw->first_stream);
    return arena_printf(arena, "loads[%u:%u]", draw->first_stream + 1, draw->first_stream);
}

static void connect_ports(ReplicaDraft *draft, uint32_t index, const ElementPorts *ports) {
    const Element *element = &draft->model->elements.items[index];
    connect(draft, "i_reset", "i_reset");
    connect(draft, "i_step", "i_step");
    if (element->draw != NO_ID) {
        connect(draft, "i_load",
                load_signals(draft->arena, &draft->model->draws.items[element->draw]));
        connect(draft, "i_seed_word", "i_seed_word");
        if (draft->is_staged)
            connect(draft, "i_draw_step", "i_draw_step");
    }
    for (uint32_t i = 0; i < ports->inputs.count; i++) {
        const ElementInput *input = &ports->inputs.items[i];
        connect(draft, input->port, printer_value(&draft->printer, input->source));
    }
    connect(draft, "o_state", draft->design->state_names[index]);
    for (uint32_t i = 0; i < element->variable_count; i++) {
        connect(draft, ports->variables.items[i],
                draft->design->variable_names[element->first_variable + i]);
    }
}

static void instantiate(ReplicaDraft *draft, ElementModules *modules, uint32_t index) {
    const Element *element = &draft->model->elements.items[index];
    const ElementPorts ports = element_module_for(modules, index);
    const char *instance = replica_name(draft, "u_", element->name, "");
    const char *fault = NULL;
    text_printf(&draft->instances, "\n    // Element %s.\n", element->name);
    if (draft->circuit->blocks[index].fault != NODE_FALSE) {
        fault = replica_name(draft, "e_", element->name, "fault");
        text_printf(&draft->instances, "    wire %s;\n", fault);
        LIST_PUSH(draft->arena, draft->faults, fault);
    }
    text_printf(&draft->instances, "    %s %s (\n        .i_clk(i_clk)", ports.module, instance);
    connect_ports(draft, index, &ports);
    if (fault)
        connect(draft, "o_fault", fault);
    text_add(&draft->instances, "\n    );\n");
    if (element->draw != NO_ID)
        draft->design->draw_names[element->draw] = arena_printf(draft->arena, "%s.draw", instance);
}

// The draws that no element owns, less those that a piece has no use for.
static IdList find_shared_draws(const ReplicaDraft *draft) {
    const bool *is_read = read_by_shared_logic(draft, NODE_DRAW, draft->model->draws.count);
    IdList draws = {0};
    for (uint32_t i = 0; i < draft->model->draws.count; i++) {
        if (draft->model->draws.items[i].element == NO_ID && (is_read[i] || !draft->is_staged))
            LIST_PUSH(draft->arena, draws, i);
    }
    return draws;
}

static void declare_shared_draw(ReplicaDraft *draft, uint32_t draw) {
    const char *name = replica_name(draft, "d_", draft->model->draws.items[draw].name, "");
    draft->design->draw_names[draw] = draft->printer.netlist->draw_names[draw] = name;
    text_printf(&draft->state, "    wire [%u:0] %s;\n", model_draw_bits(draft->model, draw) - 1,
                name);
}

static void write_shared_draw(ReplicaDraft *draft, uint32_t index, Rng rng) {
    const Draw *draw = &draft->model->draws.items[index];
    text_printf(&draft->instances, "\n    // A fresh random number in each step, for %s.\n",
                draw->name);
    printer_write_draw(&draft->printer, &draft->instances, index, rng, draw->name, "loads",
                       draw->first_stream);
}

static const char *write_staged_ports(const ReplicaDraft *draft) {
    const uint32_t setting_bits = 32 * max_u32(circuit_setting_words(draft->circuit), 1);
    const TemplateField fields[] = {
        {"setting_bits", arena_printf(draft->arena, "%u", setting_bits)},
        {"laps", arena_printf(draft->arena, "%u", max_u32(draft->piece->lap_count, 1))},
    };
    Text text = text_make(draft->arena);
    if (draft->is_staged)
        text_fill(&text, embedded_text("translator/verilog/staged_ports.v.in"), fields,
                  COUNT_OF(fields));
    return text.data;
}

static const char *write_loads(const ReplicaDraft *draft) {
    const uint32_t count = draft->model->stream_keys.count;
    const TemplateField field = {"streams", arena_printf(draft->arena, "%u", count)};
    Text text = text_make(draft->arena);
    if (count > 0)
        text_fill(&text, embedded_text("translator/verilog/loads.v.in"), &field, 1);
    return text.data;
}

static const char *fill_template(ReplicaDraft *draft) {
    Arena *arena = draft->arena;
    const TemplateField fields[] = {
        {"counter_width", arena_printf(arena, "%u", draft->design->counter_width)},
        {"staged_ports", write_staged_ports(draft)},
        {"state", draft->state.data},
        {"logic", printer_logic(&draft->printer,
                                "What is between the elements and parts, and the measures.")},
        {"loads", write_loads(draft)},
        {"instances", draft->instances.data},
        {"counters", draft->counters.data},
        {"read_cases", draft->read_cases.data},
        // A host never asks a board for a counter that it lacks, so synthesis may give it anything.
        {"no_counter", draft->is_staged ? "x" : "0"},
        {"overflow",
         draft->overflows.count > 0 ? verilog_list(arena, &draft->overflows, " |") : "1'b0"},
        {"fault", verilog_list(arena, &draft->faults, " |")},
        {"history_resets", draft->history_resets.data},
        {"history_updates", draft->history_updates.data},
        {"unused", printer_unused(&draft->printer)},
    };
    Text text = text_make(arena);
    text_fill(&text, embedded_text("translator/verilog/replica.v.in"), fields, COUNT_OF(fields));
    return text.data;
}

static void sink_spare_ports(ReplicaDraft *draft) {
    const bool has_streams = draft->model->stream_keys.count > 0;
    if (!has_streams)
        LIST_PUSH(draft->arena, draft->printer.unused, "i_seed, i_seed_word");
    if (draft->is_staged)
        LIST_PUSH(draft->arena, draft->printer.unused,
                  "i_draw_step, i_count_step, i_settings, i_inbox");
    if (draft->is_staged && has_streams)
        LIST_PUSH(draft->arena, draft->printer.unused, "i_seed_word, loads");
}

static void write_shared_logic(ReplicaDraft *draft, Rng rng) {
    const Model *model = draft->model;
    text_add(&draft->state, model->elements.count > 0
                                ? "\n    // The state. An element's has one bit for each state, in "
                                  "the order of its declaration.\n"
                                : "\n");
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (draft->piece->portion.has_element[i])
            declare_outputs(draft, i);
    }
    declare_history(draft);
    name_what_is_read(draft);
    const IdList draws = find_shared_draws(draft);
    for (uint32_t i = 0; i < draws.count; i++)
        declare_shared_draw(draft, draws.items[i]);
    const CellNames *cells = cells_declare(draft);
    crossing_declare_imports(draft);
    printer_print_nodes(&draft->printer, draft->printer.netlist->first_shared);
    for (uint32_t i = 0; i < draws.count; i++)
        write_shared_draw(draft, draws.items[i], rng);
    cells_instantiate(draft, cells);
    update_history(draft);
    LIST_PUSH(draft->arena, draft->faults, "o_fault");
    if (draft->piece->portion.has_fault && draft->circuit->shared.fault != NODE_FALSE) {
        const char *fault = printer_value(&draft->printer, draft->circuit->shared.fault);
        LIST_PUSH(draft->arena, draft->faults, arena_printf(draft->arena, "(%s)", fault));
    }
    if (draft->is_staged)
        crossing_write_exports(draft);
    sink_spare_ports(draft);
}

void write_replica(Arena *arena, const Circuit *circuit, const Piece *staged, Rng rng,
                   VerilogDesign *design) {
    const Model *model = circuit->model;
    const Piece piece = staged ? *staged : piece_whole(arena, circuit);
    Netlist netlist = netlist_make(arena, circuit, &piece, staged != NULL);
    ReplicaDraft draft = {.arena = arena,
                          .circuit = circuit,
                          .model = model,
                          .piece = &piece,
                          .is_staged = staged != NULL,
                          .design = design,
                          .printer = printer_make(arena, &netlist)};
    Text *const texts[] = {&draft.state,      &draft.instances,      &draft.counters,
                           &draft.read_cases, &draft.history_resets, &draft.history_updates};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = text_make(arena);
    design->state_names = NEW_ARRAY(arena, const char *, model->elements.count);
    design->draw_names = NEW_ARRAY(arena, const char *, model->draws.count);
    design->part_names = NEW_ARRAY(arena, const char *, model->network.parts.count);
    design->variable_names = NEW_ARRAY(arena, const char *, model->variables.count);
    design->counter_names = NEW_ARRAY(arena, const char *, model->counters.count);
    // The shared logic goes first: each element's module renames its own registers.
    write_shared_logic(&draft, rng);
    ElementModules modules = element_modules(arena, &netlist, rng);
    for (uint32_t i = 0; i < model->elements.count; i++) {
        if (piece.portion.has_element[i])
            instantiate(&draft, &modules, i);
    }
    counters_write(&draft);
    if (model->stream_keys.count > 0)
        replica_use_module(&draft, "taico_mseq");
    LIST_PUSH(arena, design->files, ((NamedText){"taico_replica.v", fill_template(&draft)}));
    element_modules_write(&modules, &design->files);
}
