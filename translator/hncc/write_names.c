// The names of ports and nodes, which are no names of C's, and count only where one is expected.
#include "support/near.h"
#include "translator/hncc/writer.h"

// "name[i][j]".
typedef struct {
    uint32_t name;
    uint32_t indices;
    uint32_t end;
} Mention;

static Mention mention_at(const Writer *writer, uint32_t name) {
    Mention mention = {name, 0, name + 1};
    for (; word_is(writer->words, mention.end, "["); mention.indices++)
        mention.end = word_after(writer->words, mention.end);
    return mention;
}

static void write_mention(Writer *writer, Mention mention, const Declaration *declaration) {
    const char *name = name_at(writer->outline, mention.name);
    const uint32_t wanted = declaration->dimension_count;
    if (mention.indices != wanted)
        writer_fail(writer, mention.name, "'%s' takes %u %s, not %u", name, wanted,
                    wanted == 1 ? "index" : "indices", mention.indices);
    write_instead(writer, mention.name, "HNCC_AT(");
    text_printf(&writer->text, "%s, %u", name,
                writer_add_site(writer, SITE_USE, mention.name, wanted));
    for (uint32_t at = mention.name + 1; at < mention.end; at = word_after(writer->words, at)) {
        if (word_is(writer->words, at + 1, "]"))
            word_refuse(writer->words, at + 1, "an index");
        text_add(&writer->text, ", (");
        write_expression(writer, span_within(writer->words, at));
        text_add(&writer->text, ")");
    }
    text_add(&writer->text, wanted == 0 ? ", 0)" : ")");
}

static const Declaration *find_in(const Writer *writer, const NodeType *type, bool is_port,
                                  Near *near) {
    for (uint32_t i = 0; i < type->declarations.count; i++) {
        const Declaration *declaration = &type->declarations.items[i];
        const char *name = name_at(writer->outline, declaration->name);
        if (declares_ports(declaration) == is_port && name == near->wanted)
            return declaration;
    }
    for (uint32_t i = 0; i < type->declarations.count; i++) {
        if (declares_ports(&type->declarations.items[i]) == is_port)
            near_offer(near, name_at(writer->outline, type->declarations.items[i].name));
    }
    return NULL;
}

static bool is_port_variable(const Writer *writer, const char *name) {
    const Words *words = writer->words;
    bool is_declaring = false;
    for (uint32_t at = writer->scope.span.first + 1; at < writer->scope.span.end; at++) {
        const char *before = word_at(words, at - 1)->text;
        if (strcmp(before, "port") == 0 && !word_is(words, at, "("))
            is_declaring = true;
        else if (strchr(";{", before[0]))
            is_declaring = false;
        const bool is_declared = strcmp(before, "port") == 0 || strchr(",*", before[0]);
        if (is_declaring && is_declared && word_at(words, at)->text == name)
            return true;
        if (is_declaring && word_is(words, at, "("))
            at = word_at(words, at)->partner;
    }
    return false;
}

static bool goes_the_way(const Declaration *port, SiteKind direction) {
    return direction == SITE_USE || port->kind == direction;
}

// Of the atoms whose code this may be, the port that fits best.
static const Declaration *find_port(const Writer *writer, Mention mention, SiteKind direction) {
    const Outline *outline = writer->outline;
    const Declaration *best = NULL;
    Near near = near_start(name_at(outline, mention.name));
    const char *owner = NULL;
    for (const NodeType *atom = outline->types.items;
         atom < outline->types.items + outline->types.count; atom++) {
        const char *program = atom->is_set ? NULL : name_at(outline, atom->program);
        if (!program || (writer->scope.program && program != writer->scope.program))
            continue;
        const Declaration *port = find_in(writer, atom, true, &near);
        owner = name_at(outline, atom->name);
        if (port && goes_the_way(port, direction) && port->dimension_count == mention.indices)
            return port;
        best = port ? port : best;
    }
    if (!best && writer->scope.program)
        writer_fail(writer, mention.name, "'%s' has no port '%s'%s", owner, near.wanted,
                    near_hint(&near));
    if (!best)
        writer_fail(writer, mention.name, "no atom has a port '%s'%s", near.wanted,
                    near_hint(&near));
    if (!goes_the_way(best, direction))
        writer_fail(writer, mention.name, "'%s' is an %s", near.wanted,
                    direction == SITE_INPORT ? "outport, so nothing can be received on it"
                                             : "inport, so nothing can be sent on it");
    return best;
}

void write_port(Writer *writer, Span span, SiteKind direction) {
    const Word *first = word_at(writer->words, span.first);
    if (span.first == span.end)
        word_refuse(writer->words, span.first, "a port");
    const Mention mention = mention_at(writer, span.first);
    if (first->is_name && mention.end == span.end && !is_port_variable(writer, first->text))
        write_mention(writer, mention, find_port(writer, mention, direction));
    else
        write_expression(writer, span);
}

static const Declaration *write_member(Writer *writer, const NodeType *type, Mention mention,
                                       bool is_port) {
    if (!word_at(writer->words, mention.name)->is_name)
        word_refuse(writer->words, mention.name, "a port, as in 'node.port'");
    Near near = near_start(name_at(writer->outline, mention.name));
    const Declaration *declaration = find_in(writer, type, is_port, &near);
    if (!declaration)
        writer_fail(writer, mention.name, "'%s' has no %s '%s'%s",
                    name_at(writer->outline, type->name), is_port ? "port" : "node", near.wanted,
                    near_hint(&near));
    write_mention(writer, mention, declaration);
    return declaration;
}

bool write_end(Writer *writer, Span span) {
    const NodeType *owner = writer->scope.set;
    Mention mention = mention_at(writer, span.first);
    const bool is_own = span.first == span.end || !word_is(writer->words, mention.end, ".");
    text_add(&writer->text, is_own ? "{HNCC_OWN" : "{");
    if (!is_own) {
        const Declaration *node = write_member(writer, owner, mention, false);
        owner = outline_type(writer->outline, name_at(writer->outline, node->type));
        mention = mention_at(writer, mention.end + 1);
    }
    text_add(&writer->text, ", ");
    const Declaration *port = write_member(writer, owner, mention, true);
    text_add(&writer->text, "}");
    if (mention.end != span.end)
        word_refuse(writer->words, mention.end, "',' or ')' after the port");
    return is_own == (port->kind == SITE_INPORT);
}
