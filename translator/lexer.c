#include "translator/lexer.h"

#include "translator/model/limits.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { END_OF_FILE_MARK = 0x1A, ZERO_WIDTH_SPACE = 0x200B, BYTE_ORDER_MARK = 0xFEFF };

static Place place_at(const Lexer *lexer, uint32_t offset) {
    return (Place){lexer->source, offset};
}

static const char *here(const Lexer *lexer) {
    return lexer->source->text + lexer->at;
}

static bool is_digit(int32_t code) {
    return code >= '0' && code <= '9';
}

bool character_is_space(int32_t code) {
    if (code < 0x80)
        return code == ' ' || (code >= '\t' && code <= '\r') || code == END_OF_FILE_MARK;
    return code == ZERO_WIDTH_SPACE || code == BYTE_ORDER_MARK ||
           utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

static bool starts_name(int32_t code) {
    if (code < 0x80)
        return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_';
    const utf8proc_category_t category = utf8proc_category(code);
    return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
           category == UTF8PROC_CATEGORY_NL;
}

bool character_continues_name(int32_t code) {
    if (code < 0x80)
        return starts_name(code) || is_digit(code);
    // The joiners belong to the spelling of Persian and Indic words, the dots to Catalan and kana.
    if (code == 0x200C || code == 0x200D || code == 0x00B7 || code == 0x30FB)
        return true;
    const utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_PC;
}

// The ASCII character that an input method or a word processor turned into this one, or 0.
static int32_t plain_form(int32_t code) {
    if (code >= 0xFF01 && code <= 0xFF5E)
        return code - 0xFF01 + '!';
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2015))
        return '-';
    if (code == 0x00D7)
        return '*';
    return code == 0x3001 ? ',' : 0;
}

void character_refuse(Arena *arena, Place place) {
    int32_t code = 0;
    source_character(place.source, place.offset, &code);
    if (code == 0) {
        fail_at(arena, place,
                "this is a zero byte: the file is not text, or its encoding is UTF-32, or UTF-16 "
                "with no byte-order mark; save it as UTF-8");
    }
    // ISO-2022-JP shifts to kanji with an escape and a dollar sign.
    const bool is_shift = code == '\x1B' && place.source->text[place.offset + 1] == '$';
    if (code < 0 || is_shift || (code >= 0x80 && !source_is_utf8(place.source))) {
        fail_at(arena, place,
                "these bytes are not UTF-8: the file's encoding is another, such as Shift_JIS or "
                "Windows-1252; save it as UTF-8");
    }
    if (plain_form(code)) {
        fail_at(arena, place, "the character U+%04X only looks like '%c'; type '%c'",
                (unsigned)code, plain_form(code), plain_form(code));
    }
    if (code > ' ' && code < 0x7F) {
        const char *advice = code == '#' ? "; a comment starts with '//'" : "";
        advice = code == '&' ? "; did you mean '&&'?" : advice;
        fail_at(arena, place, "unexpected character '%c'%s", code, advice);
    }
    fail_at(arena, place, "unexpected character U+%04X", (unsigned)code);
}

// Moves past the next `closer`. False if there is none.
static bool skip_past(Lexer *lexer, uint32_t from, const char *closer) {
    const Source *source = lexer->source;
    const char *found = memmem(source->text + from, source->length - from, closer, strlen(closer));
    // In UTF-16 read as bytes, a comment would hide the zero bytes that give the encoding away.
    const char *end = found ? found + strlen(closer) : source->text + source->length;
    const char *zero = memchr(here(lexer), '\0', (size_t)(end - here(lexer)));
    lexer->at = (uint32_t)((zero ? zero : end) - source->text);
    if (zero)
        character_refuse(lexer->arena, place_at(lexer, lexer->at));
    return found != NULL;
}

static void skip_blanks(Lexer *lexer) {
    for (;;) {
        const uint32_t start = lexer->at;
        int32_t code = 0;
        const uint32_t length = source_character(lexer->source, start, &code);
        if (character_is_space(code)) {
            lexer->at += length;
        } else if (code == '/' && here(lexer)[1] == '/') {
            skip_past(lexer, start + 2, "\n");
        } else if (code == '/' && here(lexer)[1] == '*') {
            if (!skip_past(lexer, start + 2, "*/"))
                fail_at(lexer->arena, place_at(lexer, start), "this comment is never closed");
        } else {
            return;
        }
    }
}

static bool at_name_character(const Lexer *lexer) {
    int32_t code = 0;
    source_character(lexer->source, lexer->at, &code);
    return character_continues_name(code);
}

static const char *composed(Arena *arena, const char *name) {
    uint8_t *normal = utf8proc_NFC((const uint8_t *)name);
    char copy[3 * MAX_NAME_BYTES + 1] = "";
    if (normal)
        snprintf(copy, sizeof copy, "%s", (const char *)normal);
    free(normal);
    return copy[0] ? arena_copy(arena, copy, strlen(copy)) : name;
}

static void lex_name(Lexer *lexer, Token *token) {
    bool is_ascii = true;
    int32_t code = 0;
    while (at_name_character(lexer)) {
        lexer->at += source_character(lexer->source, lexer->at, &code);
        is_ascii &= code < 0x80;
    }
    const uint32_t length = lexer->at - token->place.offset;
    if (length > MAX_NAME_BYTES) {
        fail_at(lexer->arena, token->place, "this name is longer than the limit of %d bytes",
                MAX_NAME_BYTES);
    }
    const char *name = arena_copy(lexer->arena, here(lexer) - length, length);
    token->kind = TOKEN_NAME;
    token->text = is_ascii ? name : composed(lexer->arena, name);
}

static void skip_digits(Lexer *lexer) {
    while (is_digit(*here(lexer)))
        lexer->at++;
}

static void skip_exponent(Lexer *lexer) {
    const char *text = here(lexer);
    if (text[0] != 'e' && text[0] != 'E')
        return;
    const uint32_t first_digit = text[1] == '+' || text[1] == '-' ? 2 : 1;
    if (is_digit(text[first_digit])) {
        lexer->at += first_digit;
        skip_digits(lexer);
    }
}

static void skip_number(Lexer *lexer) {
    const char *text = here(lexer);
    if (lexer->dialect->has_hexadecimals && text[0] == '0' && (text[1] == 'x' || text[1] == 'X')) {
        const uint32_t digits = (uint32_t)strspn(text + 2, "0123456789abcdefABCDEF");
        lexer->at += digits > 0 ? 2 + digits : 1;
        return;
    }
    skip_digits(lexer);
    if (here(lexer)[0] == '.' && here(lexer)[1] != '.') {
        lexer->at++;
        skip_digits(lexer);
    }
    skip_exponent(lexer);
}

static void lex_number(Lexer *lexer, Token *token) {
    skip_number(lexer);
    if (at_name_character(lexer))
        fail_at(lexer->arena, token->place, "this is neither a number nor a name");
    const uint32_t length = lexer->at - token->place.offset;
    token->kind = TOKEN_NUMBER;
    token->text = arena_copy(lexer->arena, here(lexer) - length, length);
    errno = 0;
    token->number = strtod(token->text, NULL);
    if (errno == ERANGE)
        fail_at(lexer->arena, token->place, "this number is too large or too small to hold");
}

static void lex_symbol(Lexer *lexer, Token *token) {
    const char *text = here(lexer);
    for (const char *const *symbol = lexer->dialect->symbols; *symbol; symbol++) {
        if (**symbol == *text && strncmp(*symbol, text, strlen(*symbol)) == 0) {
            lexer->at += (uint32_t)strlen(*symbol);
            token->kind = TOKEN_SYMBOL;
            token->text = *symbol;
            return;
        }
    }
    character_refuse(lexer->arena, place_at(lexer, lexer->at));
}

Token lexer_next(Lexer *lexer) {
    skip_blanks(lexer);
    Token token = {.kind = TOKEN_END, .text = "", .place = place_at(lexer, lexer->at)};
    int32_t code = 0;
    source_character(lexer->source, lexer->at, &code);
    if (starts_name(code))
        lex_name(lexer, &token);
    else if (is_digit(code) || (code == '.' && is_digit(here(lexer)[1])))
        lex_number(lexer, &token);
    else if (lexer->at < lexer->source->length)
        lex_symbol(lexer, &token);
    token.end = lexer->at;
    return token;
}
