#include "translator/c/crash.h"

#include <signal.h>
#include <string.h>

bool crash_is_within(const Fiber *fiber, const char *start, size_t size) {
    return fiber->signal == SIGSEGV && (uintptr_t)fiber->message - (uintptr_t)start < size;
}

void crash_explain(const Fiber *fiber, Error *error) {
    if (fiber->signal == SIGFPE)
        error_set(error, ERROR_FAILED, "it crashed by dividing an integer by zero");
    else
        error_set(error, ERROR_FAILED, "it crashed: %s", strsignal(fiber->signal));
}
