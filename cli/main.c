#include "cli/commands.h"
#include "support/near.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_SIGNALLED = 128 };

static const CliCommand *const COMMANDS[] = {&CHECK_COMMAND,   &RUN_COMMAND,   &C_COMMAND,
                                             &VERILOG_COMMAND, &COSIM_COMMAND, &SYNTH_COMMAND,
                                             &COMPARE_COMMAND};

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
        printf("  %-9s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    printf("\n'taico COMMAND --help' lists a command's options, and 'taico --version' gives the "
           "version.\n\nExample:\n  %s\n",
           RUN_COMMAND.example);
}

static const CliCommand *command_named(Arena *arena, const char *name) {
    Near near = near_start(name);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
        near_offer(&near, COMMANDS[i]->name);
    }
    arena_fail(arena, ERROR_USAGE, "there is no command '%s'%s", name, near_hint(&near));
}

static void run_command(Session *session, const CliCommand *command) {
    Error *error = session->arena.error;
    session->model = model_load(&session->arguments.model, error);
    if (!session->model)
        arena_escape(&session->arena);
    for (uint32_t i = 0; i < session->model->warnings.count; i++)
        monitor_warn(&session->monitor, "%s", session->model->warnings.items[i]);
    const Error *overload = session->model->overload;
    if (overload && command->needs_long_run) {
        *error = *overload;
        arena_escape(&session->arena);
    }
    if (overload)
        monitor_warn(&session->monitor, "%s: %s", overload->place, overload->message);
    if (command->watches_for_stop)
        session_catch_signals();
    if (!command->run(session, error))
        arena_escape(&session->arena);
}

static void dispatch(void *context) {
    Program *program = context;
    Session *session = &program->session;
    if (program->word_count == 0)
        arena_fail(&session->arena, ERROR_USAGE, "no command was given");
    const char *first = program->words[0];
    if (strcmp(first, "--version") == 0) {
        printf("taico %s\n", TAICO_VERSION);
    } else if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 ||
               strcmp(first, "help") == 0) {
        print_overview();
    } else {
        program->command = command_named(&session->arena, first);
        session->arguments = options_parse(&session->arena, program->command, program->words + 1,
                                           program->word_count - 1);
        if (session->arguments.help)
            options_print_help(program->command);
        else
            run_command(session, program->command);
    }
}

static int report(const Error *error, const CliCommand *command) {
    fprintf(stderr, "%s: error: %s\n", error->place[0] ? error->place : "taico", error->message);
    if (error->excerpt[0])
        fprintf(stderr, "%s\n", error->excerpt);
    if (error->kind != ERROR_USAGE)
        return EXIT_FAILED;
    fprintf(stderr, "Try 'taico %s%s--help'.\n", command ? command->name : "", command ? " " : "");
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    Program program = {.words = argv + 1, .word_count = argc - 1};
    Error error;
    session_start(&program.session);
    bool done = arena_try(&program.session.arena, &error, dispatch, &program);
    session_end(&program.session);
    if ((fflush(stdout) != 0 || ferror(stdout)) && done)
        done = error_set(&error, ERROR_FAILED, "cannot write the result: %s", strerror(errno));
    const int status = done ? 0 : report(&error, program.command);
    return session_signal() ? EXIT_SIGNALLED + session_signal() : status;
}
