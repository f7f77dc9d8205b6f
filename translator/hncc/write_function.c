// Functions, which may leave out their types as the C of 1987 did.
#include "translator/hncc/writer.h"

static const char *const RESERVED[] = {"send",     "receive", "wait", "currenttime",
                                       "nodename", "port",    "rand"};

static void write_words(Writer *writer, Span span) {
    for (uint32_t at = span.first; at < span.end; at++)
        write_word(writer, at);
}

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

// A parameter's type, from declarations such as "double a, *b;" after the brackets.
static void write_old_parameter(Writer *writer, const CPiece *function, uint32_t name) {
    const Words *words = writer->words;
    const Span names = span_within(words, function->name + 1);
    for (uint32_t first = names.end + 1; first < function->body;) {
        const uint32_t end = span_find(words, (Span){first, function->body}, ";");
        uint32_t at = first;
        while (word_at(words, at)->is_name &&
               span_find(words, names, word_at(words, at)->text) == names.end)
            at++;
        const Span type = {first, at};
        for (; at < end; at = span_find(words, (Span){at, end}, ",") + 1) {
            const Span declarator = {at, span_find(words, (Span){at, end}, ",")};
            while (at + 1 < declarator.end && !word_at(words, at)->is_name)
                at++;
            if (word_at(words, at)->text == word_at(words, name)->text) {
                write_words(writer, type);
                write_words(writer, declarator);
                return;
            }
            at = declarator.first;
        }
        first = end + 1;
    }
    text_printf(&writer->text, "int %s", name_at(writer->outline, name));
}

// They become a prototype, so that arguments are converted.
static void write_old_parameters(Writer *writer, const CPiece *function, Span names) {
    for (uint32_t name = names.first; name < names.end; name += 2) {
        write_old_parameter(writer, function, name);
        text_add(&writer->text, name + 1 < names.end ? "," : "");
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
    write_words(writer, (Span){function->span.first + 1, function->name + 2});
    if (word_after(words, function->name + 1) < function->body)
        write_old_parameters(writer, function, parameters);
    else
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

// Whether the name is new to the C so far.
static bool note_name(Writer *writer, uint32_t word) {
    const char *name = name_at(writer->outline, word);
    return map_add(&writer->first_mentions, name, strlen(name), word) == word;
}

// So that a function may be defined after its first use.
static void declare_functions_in(Writer *writer, const CPiece *piece) {
    if (piece->name != NO_ID)
        note_name(writer, piece->name);
    for (uint32_t at = piece->span.first; at < piece->span.end; at++) {
        const CPiece *function = outline_function(writer->outline, name_at(writer->outline, at));
        const bool is_called = function && word_is(writer->words, at + 1, "(");
        if (is_called && note_name(writer, at) && piece->name != NO_ID && function > piece) {
            write_head(writer, function, false);
            text_add(&writer->text, ";");
        }
    }
}

void write_piece(Writer *writer, const CPiece *piece) {
    declare_functions_in(writer, piece);
    if (piece->name != NO_ID) {
        write_function(writer, piece);
        return;
    }
    write_words(writer, piece->span);
}
