#include "cli/options.h"

#include "support/near.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Option MODEL_OPTIONS[] = {
    DEFINITION_OPTION,
    OTHER_OPTION("--measure", "'NAME=stay(c)'", OPTION_LIST, model.measures,
                 "add a measure; repeats", false),
    OTHER_OPTION("--property", "'P=? [ F c ]'", OPTION_LIST, model.properties,
                 "for a PRISM model: add a property, named result; repeats", false),
    OTHER_OPTION("--initial", "CONDITION", OPTION_TEXT, model.initial,
                 "for a PRISM model: keep to these of its initial states", false),
    OTHER_OPTION("--only", "MEASURE", OPTION_LIST, model.only,
                 "leave the other measures out; repeats", false),
    OTHER_OPTION("--clock", "discrete|continuous", OPTION_CHOICE, model.clock,
                 "the time of a model of queueing parts alone", false),
    OTHER_OPTION("--tick", "T", OPTION_AMOUNT, model.tick,
                 "the longest step in which continuous time counts fixed times", false),
};

static const Option COMMON_OPTIONS[] = {
    OTHER_OPTION("--json", NULL, OPTION_FLAG, json, "print one JSON object", false),
    OTHER_OPTION("--help", NULL, OPTION_FLAG, help, "show this help", false),
};

typedef struct {
    Arena *arena;
    const CliCommand *command;
    Arguments arguments;
} Parsing;

const Option *option_at(const CliCommand *command, size_t index) {
    if (index < command->option_count)
        return &command->options[index];
    index -= command->option_count;
    const size_t model_options = command->takes == TAKES_MODEL ? COUNT_OF(MODEL_OPTIONS) : 0;
    if (index < model_options)
        return &MODEL_OPTIONS[index];
    index -= model_options;
    return index < COUNT_OF(COMMON_OPTIONS) ? &COMMON_OPTIONS[index] : NULL;
}

static const Option *option_named(const Parsing *parsing, const char *flag) {
    Near near = near_start(flag);
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(parsing->command, i)); i++) {
        if (strcmp(option->flag, flag) == 0)
            return option;
        if (strlen(flag) > 2)
            near_offer(&near, option->flag);
    }
    arena_fail(parsing->arena, ERROR_USAGE, "'%s' has no option '%s'%s", parsing->command->name,
               flag, near_hint(&near));
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

// Appends the digits at *text to the number, and returns how many there were. A number that grows
// too large becomes UINT64_MAX, which no option accepts.
static uint64_t take_digits(const char **text, uint64_t *number) {
    uint64_t count = 0;
    for (; is_digit(**text); ++*text, count++) {
        const uint64_t digit = (uint64_t)(**text - '0');
        *number = *number > (UINT64_MAX - digit) / 10 ? UINT64_MAX : *number * 10 + digit;
    }
    return count;
}

// Reads "1500", "1e9" or "2.5e6" exactly, which a double could not. False unless it is whole.
static bool parse_count(const char *text, uint64_t *count) {
    uint64_t decimals = 0;
    uint64_t exponent = 0;
    if (take_digits(&text, count) == 0)
        return false;
    if (*text == '.') {
        text++;
        decimals = take_digits(&text, count);
    }
    if (*text == 'e' || *text == 'E') {
        text += text[1] == '+' ? 2 : 1;
        if (take_digits(&text, &exponent) == 0)
            return false;
    }
    for (; decimals > exponent && *count % 10 == 0; decimals--)
        *count /= 10;
    for (; exponent > decimals && *count > 0 && *count <= UINT64_MAX / 10; exponent--)
        *count *= 10;
    return *text == '\0' && (decimals == exponent || *count == 0);
}

static uint64_t count_for(Arena *arena, const Option *option, const char *text) {
    uint64_t count = 0;
    if (!parse_count(text, &count) || count < option->least || count > option->most) {
        arena_fail(arena, ERROR_USAGE,
                   "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                   option->flag, option->least, option->most, text);
    }
    return count;
}

static double amount_for(Arena *arena, const Option *option, const char *text) {
    char *end = NULL;
    const double amount = strtod(text, &end);
    if (*end != '\0' || !(amount > 0) || isinf(amount))
        arena_fail(arena, ERROR_USAGE, "%s takes a number above 0, not '%s'", option->flag, text);
    return amount;
}

static double knob_for(Arena *arena, const Option *option, const char *text) {
    char *end = NULL;
    const double value = strtod(text, &end);
    if (*end != '\0' || !(value >= (double)option->least && value <= (double)option->most))
        arena_fail(arena, ERROR_USAGE, "%s takes a number from %g to %g, not '%s'", option->flag,
                   (double)option->least, (double)option->most, text);
    return value;
}

static void check_choice(Arena *arena, const Option *option, const char *text) {
    Near near = near_start(text);
    for (const char *words = option->value; *words;) {
        const size_t length = strcspn(words, "|");
        const char *word = arena_copy(arena, words, length);
        if (strcmp(word, text) == 0)
            return;
        near_offer(&near, word);
        words += length + (words[length] == '|');
    }
    arena_fail(arena, ERROR_USAGE, "%s takes %s, not '%s'%s", option->flag, option->value, text,
               near_hint(&near));
}

static void store(Parsing *parsing, const Option *option, const char *text) {
    void *member = (char *)&parsing->arguments + option->offset;
    if (option->kind == OPTION_FLAG && text)
        arena_fail(parsing->arena, ERROR_USAGE, "%s takes no value", option->flag);
    if (option->kind != OPTION_FLAG && (!text || !text[0]))
        arena_fail(parsing->arena, ERROR_USAGE, "%s needs a value: %s", option->flag,
                   option->value);
    if (option->kind == OPTION_CHOICE)
        check_choice(parsing->arena, option, text);
    if (option->kind == OPTION_FLAG)
        *(bool *)member = true;
    else if (option->kind == OPTION_COUNT)
        *(uint64_t *)member = count_for(parsing->arena, option, text);
    else if (option->kind == OPTION_AMOUNT)
        *(double *)member = amount_for(parsing->arena, option, text);
    else if (option->kind == OPTION_WHOLE_KNOB)
        *(double *)member = (double)count_for(parsing->arena, option, text);
    else if (option->kind == OPTION_KNOB)
        *(double *)member = knob_for(parsing->arena, option, text);
    else if (option->kind == OPTION_LIST)
        LIST_PUSH(parsing->arena, *(StringList *)member, text);
    else
        *(const char **)member = text;
}

// Takes "--flag value", "--flag=value", "-D value" or "-Dvalue". Returns the words used.
static int parse_option(Parsing *parsing, const char *word, const char *next) {
    word = strcmp(word, "-h") == 0 ? "--help" : word;
    const bool is_long = word[1] == '-';
    const size_t length = is_long ? strcspn(word, "=") : 2;
    const Option *option = option_named(parsing, arena_copy(parsing->arena, word, length));
    const char *attached = word[length] ? word + length + is_long : NULL;
    const bool takes_next = !attached && option->kind != OPTION_FLAG;
    const bool next_is_option = next && strncmp(next, "--", 2) == 0;
    store(parsing, option, takes_next && !next_is_option ? next : attached);
    return takes_next ? 2 : 1;
}

static void store_operand(Parsing *parsing, const char *word) {
    const CliCommand *command = parsing->command;
    if (command->takes == TAKES_MODEL || command->takes == TAKES_PROGRAM)
        LIST_PUSH(parsing->arena, parsing->arguments.model.paths, word);
    else if (command->takes == TAKES_FOLDER && !parsing->arguments.folder && word[0])
        parsing->arguments.folder = word;
    else if (command->takes == TAKES_WORKLOAD && !parsing->arguments.workload)
        parsing->arguments.workload = word;
    else
        arena_fail(parsing->arena, ERROR_USAGE, "'%s' has no use for '%s'", command->name, word);
}

static void check_complete(const Parsing *parsing) {
    const char *name = parsing->command->name;
    if (parsing->command->takes == TAKES_MODEL && parsing->arguments.model.paths.count == 0)
        arena_fail(parsing->arena, ERROR_USAGE, "'%s' needs a model file", name);
    if (parsing->command->takes == TAKES_PROGRAM && parsing->arguments.model.paths.count == 0)
        arena_fail(parsing->arena, ERROR_USAGE, "'%s' needs a C file", name);
    if (parsing->command->takes == TAKES_FOLDER && !parsing->arguments.folder)
        arena_fail(parsing->arena, ERROR_USAGE, "'%s' needs the folder that synth wrote", name);
    if (parsing->command->takes == TAKES_WORKLOAD && !parsing->arguments.workload)
        arena_fail(parsing->arena, ERROR_USAGE, "'%s' needs phold, torus, graph or a .hncc file",
                   name);
    const Option *option = NULL;
    for (size_t i = 0; (option = option_at(parsing->command, i)); i++) {
        const void *member = (const char *)&parsing->arguments + option->offset;
        if (option->is_required && !*(const char *const *)member) {
            arena_fail(parsing->arena, ERROR_USAGE, "'%s' needs %s %s", name, option->flag,
                       option->value);
        }
    }
}

Arguments options_parse(Arena *arena, const CliCommand *command, char **words, int count) {
    Parsing parsing = {
        arena, command, {.design = EOS_DEFAULT_DESIGN, .seed = 1, .warmup = PLAN_DEFAULT_WARMUP}};
    bool options_have_ended = false;
    parsing.arguments.model.skips_simulation = command->skips_simulation;
    for (Knob knob = 0; knob < KNOB_COUNT; knob++)
        parsing.arguments.knobs[knob] = NAN;
    for (int at = 0; at < count; at++)
        LIST_PUSH(arena, parsing.arguments.words, words[at]);
    for (int at = 0; at < count && !parsing.arguments.help;) {
        const char *word = words[at];
        if (options_have_ended && command->takes == TAKES_PROGRAM) {
            LIST_PUSH(arena, parsing.arguments.net.words, word);
            at++;
        } else if (options_have_ended || word[0] != '-' || !word[1]) {
            store_operand(&parsing, word);
            at++;
        } else if (strcmp(word, "--") == 0) {
            options_have_ended = true;
            at++;
        } else {
            at += parse_option(&parsing, word, at + 1 < count ? words[at + 1] : NULL);
        }
    }
    if (!parsing.arguments.help)
        check_complete(&parsing);
    const char *engine = parsing.arguments.engine;
    parsing.arguments.model.has_exact_times = engine && strcmp(engine, "events") == 0;
    return parsing.arguments;
}
