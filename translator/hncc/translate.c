#include "support/embedded.h"
#include "translator/hncc/writer.h"

#include <strings.h>

static const char *const RUNTIME[] = {"hncc.h", "calls.h",   "requests.h",
                                      "ask.h",  "network.c", "library.c"};

bool is_hncc_path(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".hncc") == 0;
}

static Place check_top(const Writer *writer, const Source *source) {
    const NodeType *top = outline_type(writer->outline, "main");
    if (!top || !top->is_set)
        fail_at(writer->arena, (Place){source, 0}, "the program has no nodeset named main");
    if (top->parameters.first < top->parameters.end)
        writer_fail(writer, top->parameters.first, "main takes no parameters; use #define and -D");
    for (uint32_t i = 0; i < top->declarations.count; i++) {
        if (declares_ports(&top->declarations.items[i]))
            writer_fail(writer, top->declarations.items[i].name,
                        "main can have no ports, since nothing is outside it");
    }
    return word_at(writer->words, top->name)->place;
}

static void refuse_thread_variables(const Writer *writer) {
    for (uint32_t at = 0; at < writer->words->list.count; at++) {
        if (word_is(writer->words, at, "_Thread_local") || word_is(writer->words, at, "__thread"))
            writer_fail(writer, at,
                        "a thread's variable would not roll back; keep it in a local one");
    }
}

HnccProgram *hncc_translate_text(Arena *arena, const Preprocessed *text) {
    HnccProgram *program = NEW(arena, HnccProgram);
    const Outline outline = outline_parse(words_read(arena, text));
    Writer writer = {arena,
                     &outline,
                     &outline.words,
                     program,
                     .text = text_make(arena),
                     .first_mentions = map_make(arena)};
    LIST_PUSH(arena, program->sites, (HnccSite){0});
    program->top = check_top(&writer, text->source);
    refuse_thread_variables(&writer);
    program->clears_locals = strstr(outline.words.system, "hncc_compiler_clears_locals") != NULL;
    text_add(&writer.text, embedded_text("translator/hncc/runtime/model.c.in"));
    for (uint32_t i = 0; i < outline.pieces.count; i++)
        write_piece(&writer, &outline.pieces.items[i]);
    write_types(&writer);
    LIST_PUSH(arena, program->files, (NamedText){HNCC_GENERATED, writer.text.data});
    LIST_PUSH(arena, program->files, (NamedText){"system.h", outline.words.system});
    for (size_t i = 0; i < COUNT_OF(RUNTIME); i++)
        embedded_add(arena, &program->files, path_in(arena, "translator/hncc/runtime", RUNTIME[i]));
    return program;
}

const HnccProgram *hncc_translate(Arena *arena, const char *path, const StringList *definitions,
                                  const Monitor *monitor) {
    const Source *source = source_read(arena, path);
    Compiler compiler;
    arena_require(arena, compiler_find(&compiler, arena->error));
    const Preprocessed text = hncc_preprocess(arena, source, definitions, &compiler, monitor);
    HnccProgram *program = hncc_translate_text(arena, &text);
    program->compiler = compiler;
    return program;
}
