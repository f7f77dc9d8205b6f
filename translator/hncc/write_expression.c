// The calls that HNCC adds to C.
#include "translator/hncc/writer.h"

// Their results would differ from run to run, or could not be undone.
static const char *const REFUSED[] = {
    "fopen",     "freopen",        "fclose",      "fread",         "fwrite",  "fgets",
    "fgetc",     "getc",           "getchar",     "scanf",         "fscanf",  "perror",
    "remove",    "rename",         "tmpfile",     "system",        "time",    "clock",
    "srand",     "random",         "srandom",     "drand48",       "lrand48", "strtok",
    "atexit",    "signal",         "raise",       "_setjmp",       "longjmp", "sleep",
    "usleep",    "fork",           "strdup",      "aligned_alloc", "_Exit",   "quick_exit",
    "setlocale", "pthread_create", "thrd_create", "open",          "read",    "write"};

// These are told where they stand, for their errors.
static const char *const PLACED[][2] = {{"wait", "hncc_wait("},
                                        {"exit", "hncc_exit("},
                                        {"abort", "hncc_abort("},
                                        {"__assert_fail", "hncc_assert_fail("}};

static void write_transfer(Writer *writer, uint32_t name, bool sends) {
    const Span arguments = span_within(writer->words, name + 1);
    const uint32_t comma = span_find(writer->words, arguments, ",");
    if (!sends && word_is(writer->words, name - 1, "="))
        writer_fail(writer, name, "receive has no value; write 'receive(port, &variable)'");
    const char *const bare = sends ? "HNCC_SIGNAL(" : "HNCC_AWAIT(";
    const char *const valued = sends ? "HNCC_SEND(" : "HNCC_RECEIVE(";
    write_instead(writer, name, comma == arguments.end ? bare : valued);
    write_port(writer, (Span){arguments.first, comma}, sends ? SITE_OUTPORT : SITE_INPORT);
    write_message(writer, (Span){comma, arguments.end});
}

void write_message(Writer *writer, Span span) {
    if (span.first < span.end) {
        const uint32_t extra = span_find(writer->words, (Span){span.first + 1, span.end}, ",");
        if (extra < span.end)
            writer_fail(writer, extra, "a message is one value; put several in a struct");
        if (span.first + 1 == span.end)
            word_refuse(writer->words, span.end, "a value");
    }
    write_expression(writer, (Span){span.first, span.end + 1});
}

static void write_con(Writer *writer, uint32_t name, bool connects) {
    const Span arguments = span_within(writer->words, name + 1);
    write_instead(writer, name, connects ? "hncc_con(HNCC_ENDS(" : "hncc_unused(HNCC_ENDS(");
    for (uint32_t first = arguments.first, end = first; end < arguments.end || end == first;
         first = end + 1) {
        end = span_find(writer->words, (Span){first, arguments.end}, ",");
        const bool is_source = write_end(writer, (Span){first, end});
        const bool is_first = first == arguments.first;
        if (connects && is_source != is_first)
            writer_fail(writer, first,
                        "con goes from a node's outport, or the set's own inport, "
                        "to nodes' inports, or the set's own outports");
        if (connects && is_first && end == arguments.end)
            word_refuse(writer->words, end, "',' and the port to connect it to");
        text_add(&writer->text, end < arguments.end ? ", " : "))");
    }
}

static bool write_placed(Writer *writer, uint32_t name) {
    const Span arguments = span_within(writer->words, name + 1);
    for (size_t i = 0; i < COUNT_OF(PLACED); i++) {
        if (!word_is(writer->words, name, PLACED[i][0]))
            continue;
        write_instead(writer, name, PLACED[i][1]);
        text_printf(&writer->text, "%u%s", writer_add_site(writer, SITE_USE, name, 0),
                    arguments.first < arguments.end ? ", " : "");
        write_expression(writer, (Span){arguments.first, arguments.end + 1});
        return true;
    }
    return false;
}

static void check_allowed(const Writer *writer, uint32_t word) {
    const char *name = name_at(writer->outline, word);
    if (strcmp(name, "con") == 0 && !outline_function(writer->outline, name))
        writer_fail(writer, word, "con works only in a set's connect");
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++) {
        if (strcmp(name, REFUSED[i]) == 0 && !outline_function(writer->outline, name))
            writer_fail(writer, word,
                        "a program cannot call %s, since that could not be undone or repeated%s",
                        name, strstr(name, "rand") ? "; use rand, and --seed" : "");
    }
}

static bool is_member(const Words *words, uint32_t at) {
    return at >= 2 && (word_is(words, at - 1, ".") ||
                       (word_is(words, at - 1, ">") && word_is(words, at - 2, "-")));
}

// False if it is a call of C's.
static bool write_call(Writer *writer, uint32_t name) {
    const Words *words = writer->words;
    if (word_is(words, name, "send") || word_is(words, name, "receive")) {
        write_transfer(writer, name, word_is(words, name, "send"));
    } else if (word_is(words, name, "port")) {
        write_instead(writer, name, "(");
        write_port(writer, span_within(words, name + 1), SITE_USE);
        text_add(&writer->text, ")");
    } else if (writer->scope.set &&
               (word_is(words, name, "con") || word_is(words, name, "unused"))) {
        write_con(writer, name, word_is(words, name, "con"));
    } else {
        check_allowed(writer, name);
        return write_placed(writer, name);
    }
    return true;
}

void write_expression(Writer *writer, Span span) {
    const Words *words = writer->words;
    for (uint32_t at = span.first; at < span.end;) {
        const bool is_call = word_at(words, at)->is_name && at + 1 < span.end &&
                             word_is(words, at + 1, "(") && !is_member(words, at);
        if (is_call && write_call(writer, at))
            at = word_after(words, at + 1);
        else
            write_word(writer, at++);
    }
}
