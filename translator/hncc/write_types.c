// Each type of node becomes a function that declares what is in it. A set has a second one, which
// goes down to one atom and calls its program, so that arguments of any type reach it.
#include "translator/hncc/writer.h"

static const char *variable_of(const Writer *writer, const Declaration *nodes, uint32_t dimension) {
    const uint32_t variable = nodes->dimensions[dimension].variable;
    return variable == NO_ID ? arena_printf(writer->arena, "hncc_index_%u", dimension)
                             : name_at(writer->outline, variable);
}

static void write_size(Writer *writer, const Dimension *dimension) {
    text_add(&writer->text, "(");
    write_expression(writer, dimension->size);
    text_add(&writer->text, ")");
}

static void write_signature(Writer *writer, const NodeType *type, bool starts) {
    const bool has_parameters = type->parameters.first < type->parameters.end;
    write_origin(writer, type->name);
    text_printf(&writer->text, "void hncc_%s_%s(", starts ? "start" : "build",
                name_at(writer->outline, type->name));
    if (starts)
        text_add(&writer->text, has_parameters ? "unsigned hncc_depth, " : "unsigned hncc_depth");
    write_parameters(writer, type->parameters);
    text_add(&writer->text, starts || has_parameters ? ")" : "void)");
}

// The name of the function, its opening bracket and any arguments of its own are in `call`.
static void write_call(Writer *writer, const Declaration *nodes, const char *call, Span arguments) {
    const bool needs_comma = !has_suffix(call, "(") && arguments.first < arguments.end;
    for (uint32_t at = arguments.first; at < arguments.end; at++) {
        if (word_is(writer->words, at, "rand"))
            writer_fail(writer, at,
                        "an argument is evaluated again for each atom, so it cannot call rand; "
                        "draw the number in the atom's program, or into a global in connect");
    }
    write_origin(writer, nodes->name);
    text_printf(&writer->text, "%s%s", call, needs_comma ? ", " : "");
    write_expression(writer, arguments);
    write_origin(writer, nodes->name);
    text_add(&writer->text, ");\n");
}

static void write_members(Writer *writer, const Declaration *nodes, uint32_t site) {
    Text *text = &writer->text;
    const char *name = name_at(writer->outline, nodes->name);
    for (uint32_t i = 0; i < nodes->dimension_count; i++) {
        const char *variable = variable_of(writer, nodes, i);
        text_printf(text, "    for (int %s = 0; %s < (int)", variable, variable);
        write_size(writer, &nodes->dimensions[i]);
        text_printf(text, "; %s++)\n", variable);
    }
    text_printf(text, "    {\n        hncc_enter(HNCC_AT(%s, %u", name, site);
    for (uint32_t i = 0; i < nodes->dimension_count; i++)
        text_printf(text, ", %s", variable_of(writer, nodes, i));
    text_printf(text, "%s));\n        ", nodes->dimension_count == 0 ? ", 0" : "");
    write_call(writer, nodes,
               arena_printf(writer->arena, "hncc_build_%s(", name_at(writer->outline, nodes->type)),
               nodes->kind == SITE_SETS ? nodes->arguments : (Span){0});
    text_add(text, "        hncc_leave();\n    }\n");
}

static uint32_t write_declaration(Writer *writer, const Declaration *declaration) {
    const uint32_t count = declaration->dimension_count;
    const uint32_t site = writer_add_site(writer, declaration->kind, declaration->name, count);
    write_origin(writer, declaration->name);
    text_printf(&writer->text, "    hncc_declare(HNCC_AT(%s, %u",
                name_at(writer->outline, declaration->name), site);
    for (uint32_t i = 0; i < count; i++) {
        text_add(&writer->text, ", ");
        write_size(writer, &declaration->dimensions[i]);
    }
    text_add(&writer->text, count == 0 ? ", 0));\n" : "));\n");
    if (!declares_ports(declaration))
        write_members(writer, declaration, site);
    return site;
}

// As in the paper's example, a program with no parameters may be given arguments.
static void write_start(Writer *writer, const Declaration *nodes, uint32_t site) {
    const Outline *outline = writer->outline;
    const char *type = name_at(outline, nodes->type);
    text_printf(&writer->text, "    if (hncc_node.site == %u) {\n", site);
    for (uint32_t i = 0; i < nodes->dimension_count; i++)
        text_printf(&writer->text, "        const int %s = (int)hncc_node.indices[%u];\n",
                    variable_of(writer, nodes, i), i);
    text_add(&writer->text, "        ");
    if (nodes->kind == SITE_SETS) {
        write_call(writer, nodes, arena_printf(writer->arena, "hncc_start_%s(hncc_depth + 1", type),
                   nodes->arguments);
    } else {
        const char *program = name_at(outline, outline_type(outline, type)->program);
        const Span taken =
            parameters_within(writer->words, outline_function(outline, program)->name + 1);
        write_call(writer, nodes, arena_printf(writer->arena, "%s(", program),
                   taken.first < taken.end ? nodes->arguments : (Span){0});
    }
    text_add(&writer->text, "    }\n");
}

static void write_type(Writer *writer, const NodeType *type) {
    const Declaration *declarations = type->declarations.items;
    uint32_t *sites = NEW_ARRAY(writer->arena, uint32_t, type->declarations.count);
    writer->scope = (Scope){0};
    text_add(&writer->text, "\n");
    write_signature(writer, type, false);
    text_add(&writer->text, " {\n");
    for (uint32_t i = 0; i < type->declarations.count; i++)
        sites[i] = write_declaration(writer, &declarations[i]);
    writer->scope.set = type;
    for (uint32_t i = 0; i < type->connects.count; i++) {
        text_add(&writer->text, "   ");
        write_block(writer, type->connects.items[i]);
        text_add(&writer->text, "\n");
    }
    writer->scope.set = NULL;
    text_add(&writer->text, "}\n");
    if (!type->is_set)
        return;
    text_add(&writer->text, "\n");
    write_signature(writer, type, true);
    text_add(&writer->text, " {\n    const HnccName hncc_node = hncc_step(hncc_depth);\n");
    for (uint32_t i = 0; i < type->declarations.count; i++) {
        if (!declares_ports(&declarations[i]))
            write_start(writer, &declarations[i], sites[i]);
    }
    text_add(&writer->text, "}\n");
}

void write_types(Writer *writer) {
    const Outline *outline = writer->outline;
    text_add(&writer->text, "\n\n");
    for (uint32_t i = 0; i < outline->types.count; i++) {
        for (int starts = 0; starts <= outline->types.items[i].is_set; starts++) {
            write_signature(writer, &outline->types.items[i], starts);
            text_add(&writer->text, ";\n");
        }
    }
    for (uint32_t i = 0; i < outline->types.count; i++)
        write_type(writer, &outline->types.items[i]);
}
