#include "translator/hncc/align.h"

#include "support/text.h"
#include "translator/lexer.h"

#include <string.h>

enum { FARTHEST_SEARCH = 200 };

void aligner_go_to(Aligner *aligner, const Source *source, uint32_t line) {
    if (source == aligner->source && line == aligner->line)
        return;
    if (source != aligner->source || line < aligner->line)
        *aligner = (Aligner){source, .line = 1};
    for (; aligner->line < line; aligner->line++) {
        const char *end = strchr(source->text + aligner->line_start, '\n');
        if (!end)
            break;
        aligner->line_start = (uint32_t)(end + 1 - source->text);
    }
    aligner->at = aligner->macro = aligner->line_start;
}

static void skip_blanks(Aligner *aligner) {
    for (;;) {
        const char *here = aligner->source->text + aligner->at;
        const char *comment_end = has_prefix(here, "/*") ? strstr(here + 2, "*/") : NULL;
        int32_t code = 0;
        const uint32_t length = source_character(aligner->source, aligner->at, &code);
        if (comment_end)
            aligner->at += (uint32_t)(comment_end + 2 - here);
        else if (code != '\n' && character_is_space(code))
            aligner->at += length;
        else
            return;
    }
}

Place aligner_stray(Aligner *aligner) {
    skip_blanks(aligner);
    return (Place){aligner->source, aligner->at};
}

static bool continues_name(const Aligner *aligner, size_t distance) {
    int32_t code = 0;
    source_character(aligner->source, aligner->at + (uint32_t)distance, &code);
    return character_continues_name(code);
}

static bool is_at(const Aligner *aligner, const char *word) {
    const char *here = aligner->source->text + aligner->at;
    return has_prefix(here, word) &&
           !(is_c_name_byte(word[0]) && continues_name(aligner, strlen(word)));
}

// The words follow the line in step, but for those that a macro made.
Place aligner_find(Aligner *aligner, const char *word) {
    const char *text = aligner->source->text;
    skip_blanks(aligner);
    if (!is_at(aligner, word) && is_c_name_byte(text[aligner->at])) {
        aligner->macro = aligner->at;
        while (is_c_name_byte(text[aligner->at]))
            aligner->at++;
        return (Place){aligner->source, aligner->macro};
    }
    if (!is_at(aligner, word)) {
        const char *here = text + aligner->at;
        size_t length = 0;
        while (length < FARTHEST_SEARCH && here[length] && here[length] != '\n')
            length++;
        const char *found = is_c_name_byte(word[0]) ? find_c_name(here, length, word) : NULL;
        if (!found)
            return (Place){aligner->source, aligner->macro};
        aligner->at = (uint32_t)(found - text);
    }
    const Place place = {aligner->source, aligner->at};
    aligner->at += (uint32_t)strlen(word);
    return place;
}
