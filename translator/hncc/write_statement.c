// C's statements, which are followed only to find entries and their guards.
#include "translator/hncc/writer.h"

// Where a statement stands.
typedef struct {
    uint32_t end;   // of its block
    uint32_t entry; // the number of the innermost, or 0
    bool is_guarded;
    bool loops_over_guards; // the innermost loop is within an entry, but outside its bodies
} Setting;

static uint32_t write_statement(Writer *writer, uint32_t at, Setting setting);

static bool is_guard(const Words *words, uint32_t at) {
    return word_is(words, at, "(") && word_is(words, word_after(words, at), ":");
}

static uint32_t write_braces(Writer *writer, uint32_t brace, Setting setting) {
    setting.end = span_within(writer->words, brace).end;
    write_word(writer, brace);
    for (uint32_t at = brace + 1; at < setting.end;)
        at = write_statement(writer, at, setting);
    write_word(writer, setting.end);
    return setting.end + 1;
}

static bool is_loop(const Words *words, uint32_t at) {
    return word_is(words, at, "for") || word_is(words, at, "while") || word_is(words, at, "do");
}

static bool is_controlling(const Words *words, uint32_t at) {
    return word_is(words, at + 1, "(") &&
           (word_is(words, at, "if") || word_is(words, at, "for") || word_is(words, at, "while") ||
            word_is(words, at, "switch"));
}

// Those of an entry within the statement do not count.
static bool holds_guard(const Words *words, uint32_t at) {
    while (is_controlling(words, at))
        at = word_after(words, at + 1);
    if (!word_is(words, at, "{"))
        return is_guard(words, at);
    bool starts_statement = true;
    for (uint32_t inner = at + 1; inner < span_within(words, at).end;
         inner = word_after(words, inner)) {
        if (starts_statement && holds_guard(words, inner))
            return true;
        starts_statement = word_is(words, inner, ";") || word_is(words, inner, "{") ||
                           word_is(words, inner, "else");
    }
    return false;
}

// The statements up to a break, an else, one that holds another guard, or the end of the block.
static uint32_t write_guarded(Writer *writer, uint32_t at, Setting setting) {
    const Words *words = writer->words;
    setting.is_guarded = true;
    for (uint32_t count = 0; at < setting.end && !word_is(words, at, "else"); count++) {
        const bool is_break = word_is(words, at, "break");
        const bool has_guard = holds_guard(words, at);
        if (has_guard && count > 1 && !is_guard(words, at))
            writer_fail(
                writer, at,
                "it is unclear where the guard's body before this ends; end it with 'break;'");
        if (has_guard)
            break;
        at = write_statement(writer, at, setting);
        if (is_break)
            break;
    }
    return at;
}

// Within the switch, a break leaves the body, and so the entry.
static uint32_t write_guard(Writer *writer, uint32_t bracket, Setting setting) {
    const Span arguments = span_within(writer->words, bracket);
    const uint32_t comma = span_find(writer->words, arguments, ",");
    if (setting.entry == 0)
        writer_fail(writer, bracket, "a guard belongs in an entry");
    if (setting.is_guarded)
        writer_fail(writer, bracket,
                    "this guard is in the body of another; end that with 'break;'");
    write_instead(writer, bracket, "{ if (hncc_guard(");
    text_printf(&writer->text, "&hncc_entry_%u, ", setting.entry);
    write_port(writer, (Span){arguments.first, comma}, SITE_INPORT);
    text_printf(&writer->text, ")) { %s(hncc_entry_%u.port",
                comma == arguments.end ? "HNCC_AWAIT" : "HNCC_RECEIVE", setting.entry);
    write_message(writer, (Span){comma, arguments.end});
    text_add(&writer->text, "; switch (0) { default:;");
    const uint32_t next = write_guarded(writer, arguments.end + 2, setting);
    text_printf(&writer->text, " } goto hncc_done_%u; } }", setting.entry);
    return next;
}

static uint32_t write_entry(Writer *writer, uint32_t keyword, Setting outer) {
    const uint32_t number = ++writer->entries;
    write_instead(writer, keyword, "{ ");
    text_printf(&writer->text, "HnccEntry hncc_entry_%u = {HNCC_OFFERING}; hncc_again_%u:", number,
                number);
    const uint32_t next =
        write_braces(writer, keyword + 1,
                     (Setting){.entry = number, .loops_over_guards = outer.loops_over_guards});
    text_printf(&writer->text,
                " if (hncc_choose(&hncc_entry_%u, %u)) goto hncc_again_%u; hncc_done_%u:; }",
                number, writer_add_site(writer, SITE_USE, keyword, 0), number, number);
    return next;
}

// Writes up to and with the first such word, and returns the next.
static uint32_t write_through(Writer *writer, uint32_t at, Setting setting, const char *last) {
    const uint32_t found = span_find(writer->words, (Span){at, setting.end}, last);
    const uint32_t next = found < setting.end ? found + 1 : setting.end;
    for (uint32_t word = at; word + 1 < next; word = word_after(writer->words, word)) {
        const bool is_declared = word > at && word_at(writer->words, word - 1)->is_name;
        if (word_is(writer->words, word, "entry") && word_is(writer->words, word + 1, "{") &&
            !is_declared)
            word_refuse(writer->words, word, "';'");
    }
    write_expression(writer, (Span){at, next});
    return next;
}

// A chain of "else if" takes no depth.
static uint32_t write_controlled(Writer *writer, uint32_t at, Setting setting) {
    const Words *words = writer->words;
    for (;;) {
        const bool is_if = word_is(words, at, "if");
        write_expression(writer, (Span){at, word_after(words, at + 1)});
        at = write_statement(writer, word_after(words, at + 1), setting);
        if (!is_if || !word_is(words, at, "else"))
            return at;
        write_word(writer, at++);
        if (!word_is(words, at, "if") || !word_is(words, at + 1, "("))
            return write_statement(writer, at, setting);
    }
}

static uint32_t write_label(Writer *writer, uint32_t at, Setting setting) {
    const uint32_t next = write_through(writer, at, setting, ":");
    if (word_is(writer->words, at, "finally"))
        text_add(&writer->text, " hncc_finally(0);");
    return next;
}

static void refuse_slips(const Writer *writer, uint32_t at, Setting setting) {
    const Words *words = writer->words;
    if (word_is(words, at, "continue") && setting.is_guarded && setting.loops_over_guards)
        writer_fail(writer, at,
                    "this would continue a loop over the entry's guards; 'break' leaves the entry");
    if (word_is(words, at, "(") && setting.entry > 0 && !setting.is_guarded &&
        !word_is(words, at + 1, "void"))
        word_refuse(words, word_after(words, at), "':' after the guard");
}

static uint32_t write_any(Writer *writer, uint32_t at, Setting setting) {
    const Words *words = writer->words;
    if (word_is(words, at, "{"))
        return write_braces(writer, at, setting);
    if (is_guard(words, at))
        return write_guard(writer, at, setting);
    if (word_is(words, at, "entry") && word_is(words, at + 1, "{"))
        return write_entry(writer, at, setting);
    refuse_slips(writer, at, setting);
    if (is_loop(words, at))
        setting.loops_over_guards = setting.entry > 0 && !setting.is_guarded;
    if (is_controlling(words, at))
        return write_controlled(writer, at, setting);
    if (word_is(words, at, "case") || (word_at(words, at)->is_name && word_is(words, at + 1, ":")))
        return write_label(writer, at, setting);
    if (word_is(words, at, "do")) {
        write_word(writer, at);
        at = write_statement(writer, at + 1, setting);
    }
    return write_through(writer, at, setting, ";");
}

static uint32_t write_statement(Writer *writer, uint32_t at, Setting setting) {
    if (at == setting.end)
        word_refuse(writer->words, at, "a statement");
    if (++writer->nesting > HNCC_MOST_NESTING)
        writer_fail(writer, at, "statements are nested deeper than the limit of %d",
                    HNCC_MOST_NESTING);
    const uint32_t next = write_any(writer, at, setting);
    writer->nesting--;
    return next;
}

void write_block(Writer *writer, uint32_t brace) {
    write_braces(writer, brace, (Setting){0});
}
