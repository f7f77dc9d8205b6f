// Functions, which may leave out their types as the C of 1987 did.
#include "translator/hncc/writer.h"

static const char *const RESERVED[] = {"send",     "receive", "wait", "currenttime",
                                       "nodename", "port",    "rand"};

void write_parameters(Writer *writer, Span span) {
    const Words *words = writer->words;
    for (uint32_t first = span.first; first < span.end;) {
        const uint32_t end = span_find(words, (Span){first, span.end}, ",");
        if (end == first + 1 && word_at(words, first)->is_name)
            text_add(&writer->text, first == span.first ? "int " : " int ");
        for (; first <= end && first < span.end; first++)
            write_word(writer, first);
    }
}

static bool returns_value(const Words *words, Span body) {
    for (uint32_t at = body.first; at < body.end; at++) {
        if (word_is(words, at, "return") && !word_is(words, at + 1, ";"))
            return true;
    }
    return false;
}

static bool is_program(const Writer *writer, const char *name) {
    for (uint32_t i = 0; i < writer->outline->types.count; i++) {
        const NodeType *type = &writer->outline->types.items[i];
        if (!type->is_set && name_at(writer->outline, type->program) == name)
            return true;
    }
    return false;
}

static bool has_finally(const Writer *writer, Span body) {
    const Words *words = writer->words;
    for (uint32_t at = body.first; at < body.end; at++) {
        if (!word_is(words, at, "finally") || !word_is(words, at + 1, ":"))
            continue;
        if (!writer->scope.program || span_find(words, body, "finally") != at)
            writer_fail(writer, at,
                        "'finally' belongs in the outermost block of an atom's program");
        return true;
    }
    return false;
}

static void write_head(Writer *writer, const CPiece *function, bool ends_finally) {
    const Words *words = writer->words;
    const Span parameters = parameters_within(words, function->name + 1);
    const uint32_t before = function->name - function->span.first;
    const bool is_untyped =
        before == 0 || (before == 1 && word_is(words, function->span.first, "static"));
    write_instead(writer, function->span.first, ends_finally ? "HNCC_HAS_FINALLY " : "");
    if (is_untyped)
        text_add(&writer->text,
                 returns_value(words, span_within(words, function->body)) ? "int " : "void ");
    text_add(&writer->text, name_at(writer->outline, function->span.first));
    for (uint32_t at = function->span.first + 1; at <= function->name + 1; at++)
        write_word(writer, at);
    write_parameters(writer, parameters);
    text_add(&writer->text, parameters.first == parameters.end ? "void)" : ")");
}

static void write_function(Writer *writer, const CPiece *function) {
    const char *name = name_at(writer->outline, function->name);
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++) {
        if (strcmp(name, RESERVED[i]) == 0)
            writer_fail(writer, function->name, "'%s' is a name of HNCC's own", name);
    }
    writer->scope = (Scope){NULL, is_program(writer, name) ? name : NULL, function->span};
    const bool ends_finally = has_finally(writer, span_within(writer->words, function->body));
    write_head(writer, function, ends_finally);
    if (ends_finally)
        text_add(&writer->text, " { HNCC_ARM_FINALLY;");
    write_block(writer, function->body);
    if (ends_finally)
        text_add(&writer->text, " }");
}

void write_piece(Writer *writer, const CPiece *piece) {
    if (piece->name != NO_ID) {
        write_function(writer, piece);
        return;
    }
    for (uint32_t at = piece->span.first; at < piece->span.end; at++)
        write_word(writer, at);
}
