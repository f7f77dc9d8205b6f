#include "models/pdes/crew.h"

#include "models/pdes/output.h"
#include "models/pdes/sync/choice.h"
#include "support/monitor.h"

typedef struct {
    Worker worker;
    Crew *crew;
    pthread_t thread;
} Member;

struct Crew {
    Kernel *kernel;
    Member *members;
    uint32_t started;     // threads, which are those of the members from 1 on
    pthread_mutex_t gate; // held until the work begins
    bool is_called_off;
    bool has_worked;
};

static void note_result(const Worker *worker, double seconds, uint32_t meetings, double last_time) {
    TaicoResult *result = worker->kernel->result;
    result->seconds = seconds;
    result->last_time = last_time;
    if (result->sync == TAICO_SEQUENTIAL)
        return;
    result->rounds = worker->rounds.count;
    result->meetings = meetings;
    result->longest_waits = worker->rounds.longest_waits;
    result->mean_waits = worker->rounds.mean_waits;
}

static void simulate(void *context) {
    Worker *worker = context;
    const Kernel *kernel = worker->kernel;
    worker->balancer.busy = NEW_ARRAY(&worker->arena, double, kernel->post.workers);
    mailer_open(&worker->mailer);
    execute_starts(worker);
    round_deliver(worker);
    const double start = seconds_now();
    worker->turn = (Turn){.began = start};
    choice_run(worker);
    const double seconds = seconds_now() - start;
    const uint32_t meetings = worker->mailer.meetings - 1;
    const double last_time = round_meet(worker, NEVER, execute_latest(worker)).latest.time;
    execute_finishes(worker, last_time);
    round_deliver(worker);
    output_release(worker, NEVER);
    if (worker->index == kernel->post.first)
        note_result(worker, seconds, meetings, last_time);
}

static void work(Worker *worker) {
    const bool is_done = arena_try(&worker->arena, &worker->error, simulate, worker);
    mailer_close(&worker->mailer, !is_done);
}

static void *work_when_let(void *context) {
    Member *member = context;
    pthread_mutex_lock(&member->crew->gate);
    pthread_mutex_unlock(&member->crew->gate);
    if (!member->crew->is_called_off)
        work(&member->worker);
    return NULL;
}

static void join_threads(const Crew *crew) {
    for (uint32_t i = 1; i <= crew->started; i++)
        pthread_join(crew->members[i].thread, NULL);
}

static void dismiss(void *context) {
    Crew *crew = context;
    if (!crew->has_worked) {
        crew->is_called_off = true;
        pthread_mutex_unlock(&crew->gate);
        join_threads(crew);
    }
    pthread_mutex_destroy(&crew->gate);
    for (uint32_t i = 0; i < crew->kernel->post.threads; i++)
        arena_free(&crew->members[i].worker.arena);
}

static void equip(Worker *worker, Kernel *kernel, uint32_t index) {
    const TaicoOptions *options = &kernel->options;
    Arena *arena = &worker->arena;
    worker_begin(worker, kernel, index);
    worker->history.budget = max_u64(options->memory / options->threads, 1);
    worker->jitter.state = seed_derive(~options->seed, index);
    worker->mailer =
        (Mailer){&kernel->post, arena, index, .jitter = options->jitter ? &worker->jitter : NULL};
}

Crew *crew_hire(Arena *arena, Kernel *kernel) {
    const Post *post = &kernel->post;
    Crew *crew = NEW(arena, Crew);
    *crew = (Crew){kernel, lines_alloc(arena, post->threads, sizeof(Member)),
                   .gate = PTHREAD_MUTEX_INITIALIZER};
    pthread_mutex_lock(&crew->gate);
    arena_own(arena, crew, dismiss);
    for (uint32_t i = 0; i < post->threads; i++) {
        Member *member = &crew->members[i];
        member->crew = crew;
        equip(&member->worker, kernel, post->first + i);
        const int cause = i == 0 ? 0 : pthread_create(&member->thread, NULL, work_when_let, member);
        if (cause != 0)
            arena_fail(arena, ERROR_FAILED, "cannot start %u threads: %s", post->threads,
                       strerror(cause));
        crew->started = i;
    }
    return crew;
}

static void add_counts(Counts *sum, const Counts *counts) {
    sum->digest += counts->digest;
    sum->executed += counts->executed;
    sum->undone += counts->undone;
    sum->rollbacks += counts->rollbacks;
    sum->anti_messages += counts->anti_messages;
    sum->remote_events += counts->remote_events;
    sum->migrations += counts->migrations;
    sum->peak_memory += counts->peak_memory;
}

Counts crew_work(Crew *crew, Error *error) {
    Counts sum = {0};
    crew->has_worked = true;
    pthread_mutex_unlock(&crew->gate);
    work(&crew->members[0].worker);
    join_threads(crew);
    for (uint32_t i = 0; i < crew->kernel->post.threads; i++) {
        const Worker *worker = &crew->members[i].worker;
        add_counts(&sum, &worker->counts);
        if (error->kind == ERROR_NONE)
            *error = worker->error;
    }
    return sum;
}
