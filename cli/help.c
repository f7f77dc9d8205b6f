#include "cli/help.h"

#include "cli/commands.h"
#include "support/embedded.h"

#include <string.h>

enum { HELP_COLUMN = 28 };

void help_print_overview(void) {
    printf("taico answers questions about parallel systems by simulating them very fast.\n\n"
           "Usage: taico COMMAND MODEL... [OPTIONS]\n\nCommands:\n");
    for (size_t i = 0; COMMANDS[i]; i++)
        printf("  %-12s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    printf("\n'taico COMMAND --help' lists a command's options, and 'taico --version' gives the "
           "version.\n'run' can also --sweep parameters, --trace one replica's path, write a "
           "--report, and keep a\n--checkpoint.\n\nExample:\n  %s\n",
           RUN_COMMAND.example);
}

static const char *usage_of(Arena *arena, const CliCommand *command) {
    static const char *const OPERANDS[] = {" MODEL...", " DIR", " phold|torus|graph|FILE.hncc",
                                           " PROGRAM.c...", ""};
    const Option *option = NULL;
    Text usage = text_make(arena);
    text_printf(&usage, "taico %s%s", command->name, OPERANDS[command->takes]);
    for (size_t i = 0; (option = option_at(command, i)); i++) {
        if (option->is_required)
            text_printf(&usage, " %s %s", option->flag, option->value);
    }
    text_add(&usage, command->takes == TAKES_PROGRAM ? " [OPTIONS] [-- ARGS]" : " [OPTIONS]");
    return usage.data;
}

void help_print(Arena *arena, const CliCommand *command) {
    const Option *option = NULL;
    printf("Usage: %s\n%s.\n\nOptions:\n", usage_of(arena, command), command->summary);
    for (size_t i = 0; (option = option_at(command, i)); i++) {
        const int used = printf("  %s %s", option->flag, option->value ? option->value : "");
        if (used >= HELP_COLUMN)
            printf("\n%*s%s\n", HELP_COLUMN, "", option->help);
        else
            printf("%*s%s\n", HELP_COLUMN - used, "", option->help);
    }
    printf("\nExample:\n  %s\n", command->example);
}

// Otherwise roff would set a hyphen or a curly quote, which a shell does not take.
static const char *roff_of(Arena *arena, const char *plain) {
    Text text = text_make(arena);
    text_add(&text, "\\&");
    for (; *plain; plain++) {
        if (*plain == '-')
            text_add(&text, "\\-");
        else if (*plain == '\'')
            text_add(&text, "\\(aq");
        else
            text_printf(&text, *plain == '|' ? "%c\\:" : "%c", *plain);
    }
    return text.data;
}

static void add_command(Text *text, const CliCommand *command) {
    Arena *arena = text->arena;
    const Option *option = NULL;
    text_printf(text, ".SS %s\n%s.\n", roff_of(arena, usage_of(arena, command)),
                roff_of(arena, command->summary));
    for (size_t i = 0; (option = option_at(command, i)); i++) {
        if (strcmp(option->flag, "--help") != 0 && strcmp(option->flag, "--json") != 0)
            text_printf(text, ".TP\n\\fB%s\\fR %s\n%s\n", roff_of(arena, option->flag),
                        roff_of(arena, option->value ? option->value : ""),
                        roff_of(arena, option->help));
    }
    text_printf(text, ".PP\nExample: %s\n", roff_of(arena, command->example));
}

const char *help_manual(Arena *arena) {
    Text commands = text_make(arena);
    for (size_t i = 0; COMMANDS[i]; i++)
        add_command(&commands, COMMANDS[i]);
    const TemplateField fields[] = {{"version", TAICO_VERSION}, {"commands", commands.data}};
    return embedded_fill(arena, "cli/taico.1.in", fields, COUNT_OF(fields));
}
