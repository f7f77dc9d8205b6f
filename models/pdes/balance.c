// Time is cut into periods. While the workers wait about equally, nothing else is measured. After
// a period in which some waited for others, the next also times the events of each process. If it
// is as uneven, each busy worker gives half of its excess to an idle one.
#include "models/pdes/balance.h"

#include "models/pdes/migrate.h"
#include "models/pdes/round.h"
#include "support/monitor.h"

#include <float.h>

// In seconds. A period is long beside the time that moving takes, which bounds its cost.
static const double LEAST_PERIOD = 3e-3;
static const double PERIODS_PER_MOVE = 40;
static const double FIRST_COST_PER_PROCESS = 1e-7;
static const double WORK_PER_SAMPLE = 4e-6;

// Shares of the busiest worker's time: that make balancing start, and go on.
static const double EXCESS_NOTICED = 0.2;
static const double EXCESS_FOLLOWED = 0.08;

typedef struct {
    uint32_t id; // of a worker or a process
    double load;
    double priority;
} Weighed;

typedef struct {
    Worker *worker;
    bool is_uneven;
    uint32_t to;  // the worker that this one gives to
    double share; // of its load
} Plan;

static int by_falling_priority(const void *first, const void *second) {
    const Weighed *a = first;
    const Weighed *b = second;
    if (a->priority != b->priority)
        return a->priority > b->priority ? -1 : 1;
    return a->id < b->id ? -1 : 1;
}

// How many neighbouring workers may give processes to one another.
static uint32_t circle_size(const Kernel *kernel) {
    return kernel->model->holds_addresses ? kernel->post.threads : kernel->post.workers;
}

// The busiest goes with the least busy, and so on inwards.
static void pair_off(Plan *plan, Weighed *workers, uint32_t count) {
    const Worker *worker = plan->worker;
    qsort(workers, count, sizeof *workers, by_falling_priority);
    const double borne = worker->balancer.one_in > 0 ? EXCESS_FOLLOWED : EXCESS_NOTICED;
    for (uint32_t i = 0; i < count / 2; i++) {
        const Weighed *idle = &workers[count - 1 - i];
        const double excess = workers[i].load - idle->load;
        if (excess <= borne * workers[0].load)
            return;
        plan->is_uneven = true;
        if (workers[i].id == worker->index) {
            plan->to = idle->id;
            plan->share = excess / 2 / workers[i].load;
        }
    }
}

static void pair_workers(Arena *scratch, void *context) {
    Plan *plan = context;
    const Kernel *kernel = plan->worker->kernel;
    const double *busy = plan->worker->balancer.busy;
    Weighed *workers = NEW_ARRAY(scratch, Weighed, kernel->post.workers);
    for (uint32_t i = 0; i < kernel->post.workers; i++)
        workers[i] = (Weighed){i, busy[i], busy[i]};
    for (uint32_t first = 0; first < kernel->post.workers; first += circle_size(kernel))
        pair_off(plan, workers + first, circle_size(kernel));
}

static double share_of_links_to(const Kernel *kernel, TaicoId id, uint32_t owner) {
    const uint32_t *first = &kernel->model->first_link[id];
    uint32_t count = 0;
    for (uint32_t i = first[0]; i < first[1]; i++)
        count += kernel->owners[kernel->model->links.items[i].to] == owner;
    return count == 0 ? 0 : (double)count / (first[1] - first[0]);
}

// Heavy processes first, so that few move; and those with links to the other worker sooner, so
// that few links are cut.
static IdList choose_processes(Arena *scratch, const Plan *plan) {
    const Kernel *kernel = plan->worker->kernel;
    LIST(Weighed) own = {0};
    IdList chosen = {0};
    double wanted = 0;
    for (TaicoId id = 0; plan->share > 0 && id < process_count(kernel->model); id++) {
        if (kernel->owners[id] != plan->worker->index)
            continue;
        const float *samples = kernel->loads[id].samples;
        const double nearness = 1 + 3 * share_of_links_to(kernel, id, plan->to);
        LIST_PUSH(scratch, own, ((Weighed){id, samples[1], (samples[0] + FLT_MIN) * nearness}));
        wanted += samples[1] * plan->share;
    }
    if (own.count > 0)
        qsort(own.items, own.count, sizeof *own.items, by_falling_priority);
    double left = wanted;
    for (const Weighed *next = own.items; next < own.items + own.count && left > 0; next++) {
        // To move a process of twice the share would only turn the imbalance round.
        if (next->load >= 2 * wanted)
            continue;
        if (next->load >= 2 * left)
            break;
        LIST_PUSH(scratch, chosen, next->id);
        left -= next->load;
    }
    return chosen;
}

static void move_load(Arena *scratch, void *context) {
    const Plan *plan = context;
    const IdList chosen = choose_processes(scratch, plan);
    migrate(plan->worker, &chosen, plan->to);
}

static void move_at_random(Arena *scratch, void *context) {
    Worker *worker = context;
    const Kernel *kernel = worker->kernel;
    const uint32_t circle = circle_size(kernel);
    const uint32_t to = worker->index / circle * circle + random_below(&worker->jitter, circle);
    IdList chosen = {0};
    for (TaicoId id = 0; to != worker->index && id < process_count(kernel->model); id++) {
        if (kernel->owners[id] == worker->index && random_below(&worker->jitter, 3) == 0)
            LIST_PUSH(scratch, chosen, id);
    }
    migrate(worker, &chosen, to);
}

static void start_timing(Worker *worker) {
    const Kernel *kernel = worker->kernel;
    Balancer *balancer = &worker->balancer;
    const double events_a_second =
        (double)balancer->executed / kernel->post.workers / balancer->span;
    balancer->until_timed = balancer->one_in = 1 + (uint32_t)(WORK_PER_SAMPLE * events_a_second);
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] == worker->index)
            kernel->loads[id] = (Load){{0}};
    }
}

static void end_period(Worker *worker) {
    Balancer *balancer = &worker->balancer;
    Plan plan = {.worker = worker};
    arena_with_scratch(&worker->arena, pair_workers, &plan);
    if (plan.is_uneven && balancer->one_in > 0) {
        const double start = seconds_now();
        arena_with_scratch(&worker->arena, move_load, &plan);
        const Instant took = {seconds_now() - start, 0};
        balancer->rest = PERIODS_PER_MOVE * round_meet(worker, took, took).earliest.time;
        // Moving is no part of anyone's load.
        worker->turn.began = seconds_now() - worker->turn.waited;
    }
    balancer->one_in = 0;
    if (plan.is_uneven)
        start_timing(worker);
    balancer->executed = 0;
    balancer->span = 0;
    memset(balancer->busy, 0, worker->kernel->post.workers * sizeof *balancer->busy);
}

void balance_after_round(Worker *worker, const Tally *tallies) {
    Balancer *balancer = &worker->balancer;
    if (worker->kernel->options.jitter) {
        if (worker->rounds.count % 4 == 1)
            arena_with_scratch(&worker->arena, move_at_random, worker);
        return;
    }
    double longest = 0;
    for (uint32_t i = 0; i < worker->kernel->post.workers; i++) {
        balancer->busy[i] += tallies[i].busy;
        longest = fmax(longest, tallies[i].busy);
    }
    balancer->span += longest;
    balancer->executed += worker->rounds.executed;
    if (balancer->rest == 0)
        balancer->rest = PERIODS_PER_MOVE * FIRST_COST_PER_PROCESS *
                         process_count(worker->kernel->model) / worker->kernel->post.workers;
    if (balancer->span >= fmax(balancer->rest, LEAST_PERIOD))
        end_period(worker);
}
