#include "cli/commands.h"
#include "cli/program.h"
#include "support/near.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_SIGNALLED = 128 };

static const CliCommand *const COMMANDS[] = {
    &CHECK_COMMAND,      &RUN_COMMAND,         &SOLVE_COMMAND,     &DRAW_COMMAND,
    &C_COMMAND,          &VERILOG_COMMAND,     &COSIM_COMMAND,     &SYNTH_COMMAND,
    &BOARD_LIST_COMMAND, &BOARD_FLASH_COMMAND, &BOARD_RUN_COMMAND, &BOARD_SERVE_COMMAND,
    &COMPARE_COMMAND,    &PDES_COMMAND,        &EOS_COMMAND,       &MICROCODE_COMMAND,
    &NET_COMMAND};

// The first word of the commands that have two.
static const char GROUP[] = "board";

typedef struct {
    Session session;
    char **words;
    int word_count;
    const CliCommand *command;
} Program;

static void print_overview(void) {
    printf("taico answers questions about parallel systems by simulating them very fast.\n\n"
           "Usage: taico COMMAND MODEL... [OPTIONS]\n\nCommands:\n");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        printf("  %-12s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    printf("\n'taico COMMAND --help' lists a command's options, and 'taico --version' gives the "
           "version.\n'run' can also --sweep parameters, --trace one replica's path, write a "
           "--report, and keep a\n--checkpoint.\n\nExample:\n  %s\n",
           RUN_COMMAND.example);
}

static const CliCommand *command_named(Arena *arena, const char *name) {
    Near near = near_start(name);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
        near_offer(&near, COMMANDS[i]->name);
    }
    near_offer(&near, GROUP);
    arena_fail(arena, ERROR_USAGE, "there is no command '%s'%s", name, near_hint(&near));
}

static void run_command(Session *session, const CliCommand *command) {
    Arena *arena = &session->arena;
    if (!command->uses_team && !team_leads(session->team))
        return;
    if (command->takes == TAKES_MODEL && program_is_named(session, command)) {
        session_catch_signals();
        arena_require(arena, command->run_hncc(session, arena->error));
        return;
    }
    if (command->takes == TAKES_MODEL && session->arguments.sweeps.count == 0)
        session_adopt_model(session, model_load_into(arena, &session->arguments.model),
                            command->needs_long_run);
    if (command->watches_for_stop)
        session_catch_signals();
    arena_require(arena, command->run(session, arena->error));
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static void dispatch(void *context) {
    Program *program = context;
    Session *session = &program->session;
    Arena *arena = &session->arena;
    char **words = program->words;
    const int name_words = program->word_count > 0 && strcmp(words[0], GROUP) == 0 ? 2 : 1;
    if (program->word_count < name_words)
        arena_fail(arena, ERROR_USAGE,
                   name_words == 1 ? "no command was given"
                                   : "'board' needs list, flash, run or serve");
    const bool speaks = team_leads(session->team);
    if (strcmp(words[0], "--version") == 0) {
        if (speaks)
            printf("taico %s\n", TAICO_VERSION);
    } else if (asks_for_help(words[name_words - 1])) {
        if (speaks)
            print_overview();
    } else {
        program->command = command_named(
            arena, name_words == 1 ? words[0] : arena_printf(arena, "%s %s", words[0], words[1]));
        session->arguments = options_parse(arena, program->command, words + name_words,
                                           program->word_count - name_words);
        if (!session->arguments.help)
            run_command(session, program->command);
        else if (speaks)
            options_print_help(program->command);
    }
}

static void report(const Error *error, const CliCommand *command) {
    fprintf(stderr, "%s: error: %s\n", error->place[0] ? error->place : "taico", error->message);
    if (error->excerpt[0])
        fprintf(stderr, "%s\n", error->excerpt);
    if (error->kind == ERROR_USAGE)
        fprintf(stderr, "Try 'taico %s%s--help'.\n", command ? command->name : "",
                command ? " " : "");
}

int main(int argc, char **argv) {
    Program program = {.words = argv + 1, .word_count = argc - 1};
    Error error;
    Team team;
    const bool has_team = team_join(&team);
    session_start(&program.session, has_team ? &team : NULL);
    bool done = arena_try(&program.session.arena, &error, dispatch, &program);
    session_end(&program.session);
    if ((fflush(stdout) != 0 || ferror(stdout)) && done)
        done = error_set(&error, ERROR_FAILED, "cannot write the result: %s", strerror(errno));
    if (has_team)
        done = !team_part(&team, !done, &error);
    if (!done && (!has_team || team_leads(&team)))
        report(&error, program.command);
    if (has_team)
        team_leave();
    const int status = done ? 0 : error.kind == ERROR_USAGE ? EXIT_USAGE : EXIT_FAILED;
    return session_signal() ? EXIT_SIGNALLED + session_signal() : status;
}
