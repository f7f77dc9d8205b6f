#include "translator/hncc/words.h"

#include "support/near.h"
#include "translator/c/macros.h"
#include "translator/hncc/align.h"
#include "translator/lexer.h"

#include <stdlib.h>
#include <utf8proc.h>

// A file that the preprocessor names. Only the user's have a source.
typedef struct {
    const char *name;
    const Source *source;
} File;

typedef struct {
    Words words;
    LIST(File) files;
    const Source *source; // of the line being read, or NULL
    uint32_t line;
    Aligner aligner;
    Text system;
    Text gap;
    Text word;
    Map spellings;
    StringList names;
    IdList open; // brackets
} Reader;

static const char *unquoted(Reader *reader, const char **at) {
    Text name = text_make(reader->words.arena);
    for (++*at; **at && **at != '"'; ++*at) {
        char byte = **at;
        if (byte == '\\' && (*at)[1] >= '0' && (*at)[1] <= '3' && strlen(*at) > 3) {
            byte = (char)(((*at)[1] - '0') * 64 + ((*at)[2] - '0') * 8 + (*at)[3] - '0');
            *at += 3;
        } else if (byte == '\\' && (*at)[1]) {
            byte = *++*at;
        }
        text_append(&name, &byte, 1);
    }
    return name.data;
}

// '# LINE "FILE" FLAGS', where 1 says that the file is being entered, and 3 that it is the
// system's.
static void follow_marker(Reader *reader, const char *marker) {
    Arena *arena = reader->words.arena;
    const char *flags = strchr(marker, '"');
    reader->line = (uint32_t)strtoul(marker + 1, NULL, 10);
    if (!flags)
        return;
    File file = {unquoted(reader, &flags), NULL};
    for (uint32_t i = 0; i < reader->files.count; i++) {
        if (strcmp(reader->files.items[i].name, file.name) == 0) {
            reader->source = reader->files.items[i].source;
            return;
        }
    }
    if (!strchr(flags, '1') && file.name[0] != '<') // a #line
        file.source = reader->source;
    else if (reader->source && file.name[0] == '/' && !strchr(flags, '3'))
        file.source = source_read(arena, file.name);
    LIST_PUSH(arena, reader->files, file);
    reader->source = file.source;
}

// The preprocessor writes a character beyond ASCII as \uXXXX or \UXXXXXXXX.
static size_t read_character(const char *text, int32_t *code) {
    const size_t digits =
        text[0] != '\\' ? 0 : (size_t)(4 * (text[1] == 'u') + 8 * (text[1] == 'U'));
    if (digits > 0 && strspn(text + 2, "0123456789abcdefABCDEF") >= digits) {
        char number[9] = "";
        *code = (int32_t)(strtoul(memcpy(number, text + 2, digits), NULL, 16) & 0x1FFFFF);
        return 2 + digits;
    }
    const utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)text, -1, code);
    *code = length > 0 ? *code : -1;
    return length > 0 ? (size_t)length : 1;
}

static const char *read_name(Reader *reader, const char *text) {
    for (;;) {
        int32_t code = 0;
        uint8_t bytes[4];
        const size_t length = read_character(text, &code);
        if (!character_continues_name(code) && code != '$')
            return text;
        text_append(&reader->word, (const char *)bytes, (size_t)utf8proc_encode_char(code, bytes));
        text += length;
    }
}

static const char *read_quoted(Reader *reader, const char *text) {
    const char *end = text + 1;
    while (*end && *end != *text)
        end += end[0] == '\\' && end[1] ? 2 : 1;
    if (!*end)
        fail_at(reader->words.arena, aligner_find(&reader->aligner, *text == '"' ? "\"" : "'"),
                "this quote is not closed on its line");
    text_append(&reader->word, text, (size_t)(end + 1 - text));
    return end + 1;
}

static const char *intern(Reader *reader, const Text *text) {
    Arena *arena = reader->words.arena;
    const uint32_t id = map_add(&reader->spellings, text->data, text->length, reader->names.count);
    if (id == reader->names.count)
        LIST_PUSH(arena, reader->names, arena_copy(arena, text->data, text->length));
    return reader->names.items[id];
}

static void pair_bracket(Reader *reader, uint32_t at) {
    static const char OPENERS[] = "([{";
    static const char CLOSERS[] = ")]}";
    Arena *arena = reader->words.arena;
    Word *words = reader->words.list.items;
    const char *closer = strchr(CLOSERS, words[at].text[0]);
    if (strchr(OPENERS, words[at].text[0]))
        LIST_PUSH(arena, reader->open, at);
    if (reader->open.count > HNCC_MOST_NESTING)
        fail_at(arena, words[at].place, "brackets are nested deeper than the limit of %d",
                HNCC_MOST_NESTING);
    if (!closer)
        return;
    if (reader->open.count == 0)
        fail_at(arena, words[at].place, "this '%c' closes nothing", *closer);
    const uint32_t opener = reader->open.items[--reader->open.count];
    if (words[opener].text[0] != OPENERS[closer - CLOSERS])
        fail_at(arena, words[at].place, "this '%c' comes before the '%s' of line %u is closed",
                *closer, words[opener].text, place_line(words[opener].place));
    words[opener].partner = at;
    words[at].partner = opener;
}

static void add_word(Reader *reader) {
    const char *text = intern(reader, &reader->word);
    const uint32_t at = reader->words.list.count;
    const bool is_name = is_c_name_byte(text[0]) && !(text[0] >= '0' && text[0] <= '9');
    const Word word = {text, intern(reader, &reader->gap), aligner_find(&reader->aligner, text), at,
                       is_name};
    LIST_PUSH(reader->words.arena, reader->words.list, word);
    text_clear(&reader->gap);
    text_clear(&reader->word);
    pair_bracket(reader, at);
}

// Keeps the user's lines and indentation, so that the generated C looks like the program.
static void begin_line(Reader *reader) {
    Aligner *aligner = &reader->aligner;
    const Aligner before = *aligner;
    aligner_go_to(aligner, reader->source, reader->line);
    if (aligner->source == before.source && aligner->line == before.line) {
        text_add(&reader->gap, " ");
        return;
    }
    const char *line = aligner->source->text + aligner->line_start;
    text_printf(&reader->gap, "\n%s%*s", aligner->line == before.line + 1 ? "" : "\n",
                (int)strspn(line, " \t"), "");
}

static void read_words(Reader *reader, const char *text) {
    text += strspn(text, " \t");
    if (*text)
        begin_line(reader);
    while (*text) {
        int32_t code = 0;
        const size_t length = read_character(text, &code);
        if (character_is_space(code)) {
            text_add(&reader->gap, reader->gap.length == 0 ? " " : "");
            text += length;
            continue;
        }
        if (code == '"' || code == '\'')
            text = read_quoted(reader, text);
        else if (character_continues_name(code) || code == '$')
            text = read_name(reader, text);
        else if (code > ' ' && code < 0x7F && !strchr("#@`\\", code))
            text_append(&reader->word, text++, 1);
        else
            character_refuse(reader->words.arena, aligner_stray(&reader->aligner));
        add_word(reader);
    }
}

static void read_line(Reader *reader, const char *line) {
    if (line[0] == '#' && line[1] == ' ') {
        follow_marker(reader, line);
        return;
    }
    if (!reader->source)
        text_printf(&reader->system, line[0] ? "%s\n" : "%s", line);
    else if (line[0] == '#')
        text_printf(&reader->gap, "\n%s\n", line);
    else
        read_words(reader, line);
    reader->line++;
}

static void offer_macros(Arena *arena, const Source *source, Near *near) {
    for (const char *line = source->text; *line;
         line += strcspn(line, "\n"), line += *line == '\n') {
        const char *name = macro_defined_in(line);
        if (name)
            near_offer(near, arena_copy(arena, name, strspn(name, C_NAME_CHARACTERS)));
    }
}

static void check_definition(const Reader *reader, const char *name) {
    Arena *arena = reader->words.arena;
    Near near = near_start(name);
    for (uint32_t i = 0; i < reader->files.count; i++) {
        const Source *source = reader->files.items[i].source;
        if (source && find_c_name(source->text, source->length, name))
            return;
        if (source)
            offer_macros(arena, source, &near);
    }
    arena_fail(arena, ERROR_USAGE, "-D %s: the program has no such name%s", name, near_hint(&near));
}

Words words_read(Arena *arena, const Preprocessed *preprocessed) {
    const Source *source = preprocessed->source;
    Reader reader = {{.arena = arena},
                     .system = text_make(arena),
                     text_make(arena),
                     text_make(arena),
                     map_make(arena)};
    Text line = text_make(arena);
    LIST_PUSH(arena, reader.files, (File){PREPROCESSED_NAME, source});
    for (const char *at = preprocessed->text; *at; at += line.length + (at[line.length] == '\n')) {
        text_clear(&line);
        text_append(&line, at, strcspn(at, "\n"));
        read_line(&reader, line.data);
    }
    for (uint32_t i = 0; i < preprocessed->defined.count; i++)
        check_definition(&reader, preprocessed->defined.items[i]);
    if (reader.open.count > 0) {
        const Word *opener = word_at(&reader.words, reader.open.items[reader.open.count - 1]);
        fail_at(arena, opener->place, "this '%s' is never closed", opener->text);
    }
    for (int i = 0; i < 2; i++) {
        const Word end = {"", "", {source, source->length}, reader.words.list.count, false};
        LIST_PUSH(arena, reader.words.list, end);
    }
    reader.words.system = reader.system.data;
    return reader.words;
}

uint32_t span_find(const Words *words, Span span, const char *text) {
    while (span.first < span.end && !word_is(words, span.first, text))
        span.first = word_after(words, span.first);
    return span.first;
}

void word_refuse(const Words *words, uint32_t at, const char *what) {
    const Word *word = word_at(words, at);
    if (!word->text[0])
        fail_at(words->arena, word->place, "expected %s, but the text ends", what);
    fail_at(words->arena, word->place, "expected %s, but found '%.200s'", what, word->text);
}
