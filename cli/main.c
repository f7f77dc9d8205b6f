#include "cli/commands.h"
#include "cli/help.h"
#include "cli/program.h"
#include "support/near.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_SIGNALLED = 128 };

// The first word of the commands that have two.
static const char GROUP[] = "board";

typedef struct {
    Session session;
    char **words;
    int word_count;
    const CliCommand *command;
} Program;

static const CliCommand *command_named(Arena *arena, const char *name) {
    Near near = near_start(name);
    for (size_t i = 0; COMMANDS[i]; i++) {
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
    } else if (strcmp(words[0], "--man") == 0) {
        if (speaks)
            fputs(help_manual(arena), stdout);
    } else if (asks_for_help(words[name_words - 1])) {
        if (speaks)
            help_print_overview();
    } else {
        program->command = command_named(
            arena, name_words == 1 ? words[0] : arena_printf(arena, "%s %s", words[0], words[1]));
        session->arguments = options_parse(arena, program->command, words + name_words,
                                           program->word_count - name_words);
        if (!session->arguments.help)
            run_command(session, program->command);
        else if (speaks)
            help_print(arena, program->command);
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
    // If it came ignored, no tool's exit status could be read.
    signal(SIGCHLD, SIG_DFL);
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
