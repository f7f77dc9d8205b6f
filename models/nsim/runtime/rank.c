// A rank's life, from its main to its end, and its calls to the simulator.
#include "rank.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_BYTES = 400 };

int program_main(int argc, char **argv, char **environment) __asm__("main");
_Noreturn void end_rank_now(int status) WRAPPED(_exit);
_Noreturn void end_rank_at_once(int status) WRAPPED(_Exit);
_Noreturn void end_rank_quickly(int status) WRAPPED(quick_exit);
int add_exit_handler(void (*handler)(void)) WRAPPED(atexit);
_Noreturn void abort_rank(void) WRAPPED(abort);
_Noreturn void fail_assertion(const char *condition, const char *file, unsigned line,
                              const char *function) WRAPPED(__assert_fail);
_Noreturn void refuse_thread(void) WRAPPED(pthread_create);
_Noreturn void refuse_folder(void) WRAPPED(chdir);
// rank.ld puts these one after another.
extern void (*const mgen_constructors[])(void);
extern void (*const mgen_destructors[])(void);
extern void (*const mgen_hooks_end[])(void);
extern char **environment __asm__("environ") __attribute__((visibility("default")));

NetCall *mgen_call;
static void (*yield_to_simulator)(void *);
static bool is_initialized;
static Handles exit_handlers;

void mgen_ask(NetVerb verb) {
    // The streams are shared with the ranks that may run next.
    if (verb >= CALL_CATCH_UP)
        mgen_streams_flush();
    mgen_call->verb = verb;
    yield_to_simulator(NULL);
}

static _Noreturn void leave(NetVerb verb, char *message) {
    mgen_streams_print_all();
    mgen_files_close();
    if (message)
        mgen_call->bytes = memcpy(mgen_allocate(MESSAGE_BYTES), message, MESSAGE_BYTES);
    for (;;)
        mgen_ask(verb);
}

void mgen_fail(const char *format, ...) {
    char message[MESSAGE_BYTES] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    leave(CALL_FAIL, message);
}

void mgen_called_at(const char *file, int line) {
    mgen_call->file = file;
    mgen_call->line = line;
}

void mgen_enter(const char *function) {
    mgen_call->function = function;
    if (!is_initialized || mgen_call->is_finalized)
        mgen_fail("it is called %s",
                  mgen_call->is_finalized ? "after MPI_Finalize" : "before MPI_Init");
}

void *mgen_allocate(size_t size) {
    mgen_call->size = size;
    mgen_ask(CALL_ALLOCATE);
    return mgen_call->bytes;
}

void mgen_free(void *memory, size_t size) {
    if (!memory)
        return;
    mgen_call->bytes = memory;
    mgen_call->size = size;
    mgen_ask(CALL_FREE);
}

int mgen_handle_add(Handles *handles, void *item) {
    int index = 0;
    while (index < handles->count && handles->items[index])
        index++;
    if (index == handles->count) {
        const size_t size = (size_t)index * sizeof(void *);
        void **items = memset(mgen_allocate(2 * size + sizeof item), 0, 2 * size + sizeof item);
        if (index > 0)
            memcpy(items, handles->items, size);
        mgen_free(handles->items, size);
        *handles = (Handles){items, 2 * index + 1};
    }
    handles->items[index] = item;
    return index;
}

void *mgen_handle_find(const Handles *handles, long index) {
    return index >= 0 && index < handles->count ? handles->items[index] : NULL;
}

int add_exit_handler(void (*handler)(void)) {
    mgen_handle_add(&exit_handlers,
                    memcpy(mgen_allocate(sizeof handler), &handler, sizeof handler));
    return 0;
}

void end_rank_now(int status) {
    mgen_call->function = NULL;
    if (status != 0)
        mgen_fail("it ended with the status %d", status);
    leave(CALL_END, NULL);
}

void end_rank_at_once(int status) {
    end_rank_now(status);
}

void end_rank_quickly(int status) {
    end_rank_now(status);
}

void end_rank(int status) {
    while (exit_handlers.count > 0) {
        void (**handler)(void) = exit_handlers.items[--exit_handlers.count];
        if (handler)
            (*handler)();
    }
    for (void (*const *hook)(void) = mgen_hooks_end; hook != mgen_destructors;)
        (*--hook)();
    end_rank_now(status);
}

void abort_rank(void) {
    mgen_call->function = NULL;
    mgen_fail("it called abort");
}

void fail_assertion(const char *condition, const char *file, unsigned line,
                    const char *function __attribute__((unused))) {
    mgen_call->function = "assert";
    mgen_called_at(file, (int)line);
    mgen_fail("'%s' does not hold", condition);
}

void refuse_thread(void) {
    mgen_call->function = NULL;
    mgen_fail("it called pthread_create, but a rank has one CPU and no threads");
}

void refuse_folder(void) {
    mgen_call->function = NULL;
    mgen_fail("it called chdir, but all ranks share one working folder; use paths instead");
}

// A program may change its arguments.
static void run(void) {
    const NetSetup *setup = mgen_call->setup;
    char **argv = mgen_allocate(((size_t)setup->argument_count + 1) * sizeof *argv);
    for (int i = 0; i < setup->argument_count; i++) {
        const size_t size = strlen(setup->arguments[i]) + 1;
        argv[i] = memcpy(mgen_allocate(size), setup->arguments[i], size);
    }
    argv[setup->argument_count] = NULL;
    mgen_requests_start();
    for (int descriptor = 0; descriptor < 3; descriptor++)
        *mgen_standard_stream(descriptor) = mgen_shared_stream(descriptor);
    for (void (*const *hook)(void) = mgen_constructors; hook != mgen_destructors; hook++)
        (*hook)();
    end_rank(program_main(setup->argument_count, argv, environment));
}

static bool open_library(void (*yield)(void *)) {
    yield_to_simulator = yield;
    return mgen_streams_open();
}

__attribute__((visibility("default"))) const NetLibrary MGEN_LIBRARY = {
    open_library, run, mgen_streams_forget, mgen_streams_close, &mgen_call};

int MPI_Init(int *argc __attribute__((unused)), char ***argv __attribute__((unused))) {
    mgen_call->function = __func__;
    if (is_initialized)
        mgen_fail("it is called a second time");
    is_initialized = true;
    return MPI_SUCCESS;
}

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
    *provided = required < MPI_THREAD_FUNNELED ? required : MPI_THREAD_FUNNELED;
    return MPI_Init(argc, argv);
}

int MPI_Initialized(int *flag) {
    *flag = is_initialized;
    return MPI_SUCCESS;
}

int MPI_Finalize(void) {
    mgen_enter(__func__);
    mgen_call->is_finalized = true;
    return MPI_SUCCESS;
}

int MPI_Finalized(int *flag) {
    *flag = mgen_call->is_finalized;
    return MPI_SUCCESS;
}

int MPI_Abort(MPI_Comm comm __attribute__((unused)), int code) {
    mgen_call->function = __func__;
    mgen_fail("the program gave up, with the code %d", code);
}

int MPI_Get_version(int *version, int *subversion) {
    *version = MPI_VERSION;
    *subversion = MPI_SUBVERSION;
    return MPI_SUCCESS;
}

int MPI_Get_processor_name(char *name, int *length) {
    *length = snprintf(name, MPI_MAX_PROCESSOR_NAME, "node%u", mgen_call->node);
    return MPI_SUCCESS;
}

int MPI_Error_string(int code, char *text, int *length) {
    *length = snprintf(text, MPI_MAX_ERROR_STRING, code == MPI_SUCCESS ? "no error" : "error");
    return MPI_SUCCESS;
}

int MPI_Comm_set_errhandler(MPI_Comm comm __attribute__((unused)),
                            MPI_Errhandler handler __attribute__((unused))) {
    mgen_enter(__func__);
    return MPI_SUCCESS;
}
