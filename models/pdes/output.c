#include "models/pdes/output.h"

#include <float.h>
#include <stdio.h>

void output_hold(Worker *worker, const Event *letter) {
    agenda_add(&worker->outputs, event_new(&worker->blocks, letter, event_data(letter)));
    worker->output_bytes += event_bytes(letter);
}

static _Noreturn void report_failure(Worker *worker, const Event *letter) {
    const Kernel *kernel = worker->kernel;
    ProcessFailure *failure = kernel->failure;
    *failure = (ProcessFailure){true, letter->target, .when = "at the end"};
    if (letter->time < DBL_MAX)
        snprintf(failure->when, sizeof failure->when, "at time %.15g",
                 shown_time(kernel, letter->time));
    snprintf(failure->cause, sizeof failure->cause, "%s", (const char *)event_data(letter));
    arena_fail(&worker->arena, ERROR_FAILED, "%s, %s: %s",
               process_name(kernel->model, failure->process).text, failure->when, failure->cause);
}

static void let_out(Worker *worker, const Event *letter) {
    const TaicoOptions *options = &worker->kernel->options;
    if (event_role(letter) == ROLE_FAILURE)
        report_failure(worker, letter);
    if (options->output)
        options->output(options->context, letter->target, event_data(letter), letter->size);
    else
        fwrite(event_data(letter), 1, letter->size, stdout);
}

void output_release(Worker *worker, Instant bound) {
    for (Event *letter = NULL; (letter = agenda_take(&worker->outputs, bound));) {
        if (event_is_anti(letter)) {
            worker->output_bytes -= agenda_annihilate(&worker->outputs, &worker->blocks, letter);
        } else {
            let_out(worker, letter);
            worker->output_bytes -= event_bytes(letter);
            event_free(&worker->blocks, letter);
        }
    }
}
