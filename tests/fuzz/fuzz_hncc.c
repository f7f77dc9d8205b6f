// The input stands for what the C preprocessor gives, which would be far too slow to start.
#include "tests/fuzz/fuzz.h"
#include "translator/hncc/program.h"

void attempt(const Input *input) {
    Arena *arena = input->arena;
    const Source *source = source_decode(arena, "program.hncc", input->bytes, input->size);
    const char *text = arena_printf(arena, "# 1 \"%s\"\n%s\n", PREPROCESSED_NAME, source->text);
    hncc_translate_text(arena, &(Preprocessed){.source = source, .text = text});
}
