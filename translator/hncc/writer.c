#include "translator/hncc/writer.h"

void write_origin(Writer *writer, uint32_t word) {
    LIST_PUSH(writer->arena, writer->program->origins,
              (Origin){writer->text.length, word_at(writer->words, word)->place});
}

void write_instead(Writer *writer, uint32_t word, const char *text) {
    text_add(&writer->text, word_at(writer->words, word)->gap);
    write_origin(writer, word);
    text_add(&writer->text, text);
}

void write_word(Writer *writer, uint32_t word) {
    write_instead(writer, word, word_at(writer->words, word)->text);
}

uint32_t writer_add_site(Writer *writer, SiteKind kind, uint32_t word, uint32_t indices) {
    const Word *name = word_at(writer->words, word);
    LIST_PUSH(writer->arena, writer->program->sites,
              (HnccSite){kind, name->text, indices, name->place});
    return writer->program->sites.count - 1;
}

void writer_fail(const Writer *writer, uint32_t word, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_set_list(writer->arena->error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    error_locate(writer->arena->error, word_at(writer->words, word)->place);
    arena_escape(writer->arena);
}
