#include "models/pdes/round.h"

#include "models/pdes/balance.h"
#include "models/pdes/history.h"
#include "models/pdes/migrate.h"
#include "models/pdes/output.h"
#include "support/monitor.h"

void round_read_mail(Worker *worker) {
    for (const Event *letter = NULL; (letter = mailer_read(&worker->mailer));) {
        if (event_role(letter) <= ROLE_EVENT)
            agenda_add(&worker->agenda, event_new(&worker->blocks, letter, event_data(letter)));
        else if (event_role(letter) <= ROLE_FAILURE)
            output_hold(worker, letter);
        else
            migrate_receive(worker, letter);
    }
}

static const Tally *meet(Worker *worker, Tally own, Tally *total) {
    const double start = seconds_now();
    own.busy = start - worker->turn.began - worker->turn.waited;
    const Tally *tallies = mailer_meet(&worker->mailer, own);
    worker->turn.waited += seconds_now() - start;
    worker->earliest_sent = NEVER;
    *total = (Tally){.earliest = NEVER};
    for (uint32_t i = 0; i < worker->kernel->post.workers; i++) {
        total->earliest = instant_min(total->earliest, tallies[i].earliest);
        total->latest = instant_max(total->latest, tallies[i].latest);
        total->letters += tallies[i].letters;
        total->executed += tallies[i].executed;
        total->undone += tallies[i].undone;
    }
    return tallies;
}

Tally round_meet(Worker *worker, Instant earliest, Instant latest) {
    Tally total;
    meet(worker, (Tally){.earliest = earliest, .latest = latest}, &total);
    return total;
}

void round_deliver(Worker *worker) {
    round_meet(worker, NEVER, NEVER);
    round_read_mail(worker);
}

static void add_up_waits(Rounds *rounds, const Tally *tallies, uint32_t count) {
    double longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        longest = fmax(longest, tallies[i].waited);
        rounds->mean_waits += tallies[i].waited / count;
    }
    rounds->longest_waits += longest;
}

static void lead(Worker *worker) {
    const TaicoOptions *options = &worker->kernel->options;
    const Instant gvt = worker->rounds.gvt;
    output_release(worker, gvt);
    if (options->progress && !instant_is_never(gvt) &&
        !options->progress(options->context, gvt.time))
        arena_fail(&worker->arena, ERROR_INTERRUPTED, "stopped at time %g",
                   shown_time(worker->kernel, gvt.time));
}

bool round_next(Worker *worker) {
    Rounds *rounds = &worker->rounds;
    const Counts *counts = &worker->counts;
    // What is in transit counts for its sender.
    const Tally own = {.earliest =
                           instant_min(agenda_earliest(&worker->agenda), worker->earliest_sent),
                       .executed = counts->executed - worker->turn.executed,
                       .undone = counts->undone - worker->turn.undone,
                       .waited = worker->turn.waited_before,
                       .has_backlog = worker->output_bytes > worker->kernel->options.memory};
    Tally total;
    const Tally *tallies = meet(worker, own, &total);
    worker->turn = (Turn){seconds_now(), 0, worker->turn.waited, counts->executed, counts->undone};
    rounds->count += total.executed > 0;
    rounds->gvt = total.earliest;
    rounds->executed = total.executed;
    rounds->undone = total.undone;
    rounds->has_backlog = tallies[0].has_backlog;
    add_up_waits(rounds, tallies, worker->kernel->post.workers);
    round_read_mail(worker);
    history_commit(worker, rounds->gvt);
    if (worker->index == 0)
        lead(worker);
    if (instant_is_never(rounds->gvt))
        return false;
    if (worker->kernel->options.balance)
        balance_after_round(worker, tallies);
    return true;
}
