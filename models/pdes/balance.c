// Time is cut into periods. While the workers wait about equally, nothing else is measured. After
// a period in which some waited for others, the next also times the events of each process. If it
// is as uneven, each busy worker gives half of its excess to an idle one.
#include "models/pdes/balance.h"

#include "models/pdes/migrate.h"
#include "models/pdes/round.h"
#include "support/monitor.h"

static const double LEAST_PERIOD = 4e-3;   // seconds
static const double PERIODS_PER_MOVE = 10; // in the time that moving took
static const double EXCESS_BORNE = 0.2;    // of the busier worker's time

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

// The busiest goes with the least busy, and so on inwards.
static void pair_workers(Arena *scratch, void *context) {
    Plan *plan = context;
    const Worker *worker = plan->worker;
    const uint32_t count = worker->kernel->post.workers;
    Weighed *workers = NEW_ARRAY(scratch, Weighed, count);
    for (uint32_t i = 0; i < count; i++)
        workers[i] = (Weighed){i, worker->balancer.busy[i], worker->balancer.busy[i]};
    qsort(workers, count, sizeof *workers, by_falling_priority);
    for (uint32_t i = 0; i < count / 2; i++) {
        const Weighed *idle = &workers[count - 1 - i];
        const double excess = workers[i].load - idle->load;
        if (excess <= EXCESS_BORNE * workers[0].load)
            return;
        plan->is_uneven = true;
        if (workers[i].id == worker->index) {
            plan->to = idle->id;
            plan->share = excess / 2 / workers[i].load;
        }
    }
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
        if (kernel->owners[id] != plan->worker->index || kernel->loads[id] == 0)
            continue;
        const double load = kernel->loads[id];
        const double priority = load * (1 + 3 * share_of_links_to(kernel, id, plan->to));
        LIST_PUSH(scratch, own, ((Weighed){id, load, priority}));
        wanted += load * plan->share;
    }
    if (own.count > 0)
        qsort(own.items, own.count, sizeof *own.items, by_falling_priority);
    for (uint32_t i = 0; i < own.count; i++) {
        if (own.items[i].load > wanted)
            continue;
        LIST_PUSH(scratch, chosen, own.items[i].id);
        wanted -= own.items[i].load;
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
    const uint32_t to = random_below(&worker->jitter, kernel->post.workers);
    IdList chosen = {0};
    for (TaicoId id = 0; to != worker->index && id < process_count(kernel->model); id++) {
        if (kernel->owners[id] == worker->index && random_below(&worker->jitter, 3) == 0)
            LIST_PUSH(scratch, chosen, id);
    }
    migrate(worker, &chosen, to);
}

static void forget_loads(const Worker *worker) {
    const Kernel *kernel = worker->kernel;
    for (TaicoId id = 0; id < process_count(kernel->model); id++) {
        if (kernel->owners[id] == worker->index)
            kernel->loads[id] = 0;
    }
}

static void end_period(Worker *worker) {
    Balancer *balancer = &worker->balancer;
    Plan plan = {.worker = worker};
    arena_with_scratch(&worker->arena, pair_workers, &plan);
    if (plan.is_uneven && balancer->is_weighing) {
        const double start = seconds_now();
        arena_with_scratch(&worker->arena, move_load, &plan);
        const Instant took = {seconds_now() - start, 0};
        balancer->rest = PERIODS_PER_MOVE * round_meet(worker, took, took).earliest.time;
        // Moving is no part of anyone's load.
        worker->turn.began = seconds_now() - worker->turn.waited;
    }
    balancer->is_weighing = plan.is_uneven;
    if (plan.is_uneven)
        forget_loads(worker);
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
    if (balancer->span >= fmax(balancer->rest, LEAST_PERIOD))
        end_period(worker);
}
