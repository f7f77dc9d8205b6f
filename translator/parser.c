#include "translator/parser.h"

#include "support/near.h"
#include "support/text.h"
#include "translator/model/limits.h"

#include <string.h>
#include <strings.h>

Parser parser_start(Arena *arena, const Dialect *dialect, void *tree, const Source *source) {
    return (Parser){.arena = arena, .tree = tree, .lexer = {arena, dialect, source, 0}};
}

const Token *peek(Parser *parser, uint32_t distance) {
    while (parser->ahead_count <= distance)
        parser->ahead[parser->ahead_count++] = lexer_next(&parser->lexer);
    return &parser->ahead[distance];
}

Token take(Parser *parser) {
    parser->previous = *peek(parser, 0);
    parser->ahead_count--;
    for (uint32_t i = 0; i < parser->ahead_count; i++)
        parser->ahead[i] = parser->ahead[i + 1];
    return parser->previous;
}

bool sees(Parser *parser, uint32_t distance, const char *text) {
    const char *found = peek(parser, distance)->text;
    if (!parser->lexer.dialect->ignores_case)
        return found[0] == text[0] && strcmp(found, text) == 0;
    return (found[0] | ' ') == (text[0] | ' ') && strcasecmp(found, text) == 0;
}

bool accept(Parser *parser, const char *text) {
    if (!sees(parser, 0, text))
        return false;
    take(parser);
    return true;
}

// Something missing at the end of a line is shown there, and not at the start of the next.
static Place place_of_gap(Parser *parser) {
    const Token *next = peek(parser, 0);
    const Place after = {next->place.source, parser->previous.end};
    const bool is_on_later_line =
        memchr(after.source->text + after.offset, '\n', next->place.offset - after.offset);
    return after.offset > 0 && is_on_later_line ? after : next->place;
}

static _Noreturn void fail_expecting_at(Parser *parser, Place place, const char *what) {
    const Token *found = peek(parser, 0);
    if (found->kind == TOKEN_END)
        fail_at(parser->arena, place_of_gap(parser), "expected %s, but the text ends", what);
    fail_at(parser->arena, place, "expected %s, but found '%.200s'", what, found->text);
}

void fail_expecting(Parser *parser, const char *what) {
    fail_expecting_at(parser, peek(parser, 0)->place, what);
}

void expect(Parser *parser, const char *text, const char *purpose) {
    if (accept(parser, text))
        return;
    if (parser->lexer.dialect->equals_assigns && text[0] == ')' && sees(parser, 0, "="))
        fail_at(parser->arena, peek(parser, 0)->place, "'=' assigns; to compare, write '=='");
    const char *what = arena_printf(parser->arena, "'%s' %s", text, purpose);
    fail_expecting_at(parser, place_of_gap(parser), what);
}

Name expect_name(Parser *parser, const char *what) {
    if (peek(parser, 0)->kind != TOKEN_NAME)
        fail_expecting(parser, what);
    const Token token = take(parser);
    return (Name){token.text, token.place};
}

void fail_wanting_keyword(Parser *parser, const char *what, const char *const *keywords,
                          size_t count) {
    const Token *found = peek(parser, 0);
    Near near = near_start(found->text);
    for (size_t i = 0; i < count; i++)
        near_offer(&near, keywords[i]);
    if (!near.best)
        fail_expecting(parser, what);
    fail_at(parser->arena, found->place, "expected %s, but found '%s'%s", what, found->text,
            near_hint(&near));
}

void parser_enter(Parser *parser) {
    if (++parser->nesting > MAX_NESTING) {
        fail_at(parser->arena, peek(parser, 0)->place,
                "this expression is nested deeper than the limit of %d", MAX_NESTING);
    }
}

const char *text_since(Parser *parser, Place start, const char *gap) {
    Lexer lexer = {parser->arena, parser->lexer.dialect, start.source, start.offset};
    Text text = text_make(parser->arena);
    while (lexer.at < parser->previous.end) {
        const uint32_t end_of_last = lexer.at;
        const Token token = lexer_next(&lexer);
        text_printf(&text, "%s%s", token.place.offset > end_of_last ? gap : "", token.text);
    }
    return text.data;
}
