#include "support/fiber.h"

#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

// Boost.Context's switch, which unlike swapcontext makes no system call.
typedef struct {
    void *context;
    void *data;
} Transfer;
Transfer jump_fcontext(void *to, void *data);
void *make_fcontext(void *top, size_t size, void (*entry)(Transfer));

// The sanitizers know nothing of these stacks.
#define ON_FIBER __attribute__((no_sanitize("address", "thread"), noinline))

static const int SIGNALS[] = {SIGVTALRM, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};

enum { TICKS_A_SECOND = 10, MOST_TIMERS = 4096, SIGNAL_STACK_BYTES = 32 * 1024 };

struct FiberWatch {
    unsigned ticks;
    const atomic_int *stop;
    struct sigaction before[COUNT_OF(SIGNALS)];
    atomic_uint timer_count;
    timer_t timers[MOST_TIMERS];
    bool is_ticking[MOST_TIMERS];
};

// A signal handler can reach nothing else.
static _Thread_local struct {
    Fiber *volatile running;
    volatile unsigned ticks; // of this thread's processor time
    const FiberWatch *watch;
    _Alignas(16) char signal_stack[SIGNAL_STACK_BYTES];
} thread;

ON_FIBER static FiberOutcome verdict(const Fiber *fiber) {
    if (fiber->watch->stop && atomic_load(fiber->watch->stop))
        return FIBER_STOPPED;
    return thread.ticks > fiber->deadline ? FIBER_LATE : FIBER_YIELDED;
}

// The fiber may come back on another thread, so the address of `thread` is found anew.
ON_FIBER static Fiber *arrive(Transfer from) {
    Fiber *fiber = from.data;
    fiber->host = from.context;
    thread.running = fiber;
    return fiber;
}

ON_FIBER void fiber_yield(void *message) {
    Fiber *fiber = thread.running;
    thread.running = NULL;
    fiber->message = message;
    arrive(jump_fcontext(fiber->host, NULL));
}

ON_FIBER static void enter(Transfer from) {
    arrive(from)->entry();
}

// A crash outside a fiber goes to whoever had the signal before.
ON_FIBER static void pass_on(int number) {
    const struct sigaction *action = &(struct sigaction){.sa_handler = SIG_DFL};
    for (size_t i = 0; thread.watch && i < COUNT_OF(SIGNALS); i++)
        action = SIGNALS[i] == number ? &thread.watch->before[i] : action;
    sigaction(number, action, NULL);
    raise(number);
}

ON_FIBER static void catch_signal(int number, siginfo_t *info,
                                  void *unused __attribute__((unused))) {
    Fiber *fiber = thread.running;
    if (number == SIGVTALRM) {
        thread.ticks++;
        if (!fiber || verdict(fiber) == FIBER_YIELDED)
            return;
    } else if (!fiber) {
        pass_on(number);
        return;
    }
    fiber->outcome = number == SIGVTALRM ? verdict(fiber) : FIBER_CRASHED;
    fiber->signal = number;
    fiber_yield(info->si_addr);
}

static void end_watch(void *context) {
    FiberWatch *watch = context;
    for (unsigned i = 0; i < MOST_TIMERS; i++) {
        if (watch->is_ticking[i])
            timer_delete(watch->timers[i]);
    }
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &watch->before[i], NULL);
    thread.watch = NULL;
}

FiberWatch *fiber_watch(Arena *arena, double seconds, const atomic_int *stop) {
    // A handler that never returns must leave its signal unblocked.
    const struct sigaction action = {.sa_sigaction = catch_signal,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART};
    FiberWatch *watch = NEW(arena, FiberWatch);
    watch->ticks = (unsigned)fmin(ceil(seconds * TICKS_A_SECOND), 1e9);
    watch->stop = stop;
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &action, &watch->before[i]);
    return arena_own(arena, watch, end_watch);
}

// A stack that has overflowed has no room for the handler.
static void prepare_thread(FiberWatch *watch) {
    const struct timespec tick = {.tv_nsec = 1000000000 / TICKS_A_SECOND};
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGVTALRM};
    const unsigned index = atomic_fetch_add(&watch->timer_count, 1);
    stack_t stack;
    thread.watch = watch;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = thread.signal_stack, .ss_size = SIGNAL_STACK_BYTES}, NULL);
    event._sigev_un._tid = gettid();
    if (index < MOST_TIMERS &&
        timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &watch->timers[index]) == 0) {
        watch->is_ticking[index] = true;
        timer_settime(watch->timers[index], 0, &(struct itimerspec){tick, tick}, NULL);
    }
}

Fiber fiber_stay(FiberWatch *watch, void *context) {
    if (thread.watch != watch)
        prepare_thread(watch);
    return (Fiber){watch, thread.ticks + watch->ticks, .context = context};
}

void fiber_begin(Fiber *fiber, char *stack, size_t size, void (*entry)(void)) {
    fiber->context = make_fcontext(stack + size, size, enter);
    fiber->entry = entry;
}

FiberOutcome fiber_resume(Fiber *fiber) {
    // One that yields all the time may never be running when the timer ticks.
    if (thread.ticks > fiber->deadline)
        return FIBER_LATE;
    fiber->context = jump_fcontext(fiber->context, fiber).context;
    return fiber->outcome;
}
