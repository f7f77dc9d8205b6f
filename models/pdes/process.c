// What handlers call.
#include "models/pdes/process.h"

#include "models/pdes/history.h"
#include "models/pdes/work.h"

#include <float.h>
#include <stdio.h>

enum { SHORT_TEXT = 512 };

TaicoId taico_id(const TaicoProcess *self) {
    return self->id;
}

double taico_now(const TaicoProcess *self) {
    return self->now.time;
}

const void *taico_constants(const TaicoProcess *self) {
    return kind_of(self->worker->kernel, self->process)->constants;
}

uint64_t taico_random(TaicoProcess *self) {
    return random_word(&self->process->progress.random);
}

double taico_uniform(TaicoProcess *self) {
    return random_share(&self->process->progress.random);
}

uint32_t taico_below(TaicoProcess *self, uint32_t count) {
    return random_below(&self->process->progress.random, count);
}

double taico_exponential(TaicoProcess *self, double mean) {
    return mean * random_exponential(&self->process->progress.random);
}

static ALWAYS_INLINE void emit(TaicoProcess *self, Role role, Instant instant, TaicoId target,
                               const void *data, size_t size) {
    const uint64_t stamp = event_stamp(self->process->serial++, role);
    const Event header = {instant.time, instant.depth, target, stamp, self->id, (uint32_t)size};
    if (self->record)
        history_send(self, &header, data);
    else
        worker_send(self->worker, &header, data);
}

// What the finishes say comes after all else.
static void say(TaicoProcess *self, Role role, const void *data, size_t size) {
    const Instant instant = self->sending == SENDS_REFUSED ? (Instant){DBL_MAX, 0} : self->now;
    if (role == ROLE_FAILURE && !self->record)
        self->worker->failure = instant_min(self->worker->failure, instant);
    self->worker->said += role == ROLE_FAILURE ? MOST_SAID : size;
    if (!self->process->progress.has_failed)
        emit(self, role, instant, self->id, data, size);
}

void taico_fail(TaicoProcess *self, const char *format, ...) {
    char message[FAILURE_CAUSE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    say(self, ROLE_FAILURE, message, strlen(message) + 1);
    self->process->progress.has_failed = true;
}

void taico_output(TaicoProcess *self, const void *data, size_t size) {
    if (size > TAICO_MAX_BYTES)
        taico_fail(self, "its output has more than %d bytes", TAICO_MAX_BYTES);
    else
        say(self, ROLE_OUTPUT, data, size);
}

void taico_printf(TaicoProcess *self, const char *format, ...) {
    char short_text[SHORT_TEXT];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(short_text, sizeof short_text, format, arguments);
    va_end(arguments);
    if (length < sizeof short_text || length > TAICO_MAX_BYTES) {
        taico_output(self, short_text, length);
        return;
    }
    char *text = blocks_take(&self->worker->blocks, length + 1);
    va_start(arguments, format);
    vsnprintf(text, length + 1, format, arguments);
    va_end(arguments);
    taico_output(self, text, length);
    blocks_give(&self->worker->blocks, text, length + 1);
}

static void refuse_target(TaicoProcess *self, TaicoId target, double time) {
    const Kernel *kernel = self->worker->kernel;
    const TaicoModel *model = kernel->model;
    const double least = least_delay_between(model, self->id, target);
    const ProcessName name = process_name(model, target);
    if (time < self->now.time)
        taico_fail(self, "it sent %s an event in the past, for time %.15g", name.text,
                   shown_time(kernel, time));
    else if (isinf(least))
        taico_fail(self, "it sent an event to %s, but has no link to it", name.text);
    else if (time < self->now.time + least)
        taico_fail(
            self, "it sent %s an event with a delay of %.12g, below the least of their link, %.12g",
            name.text, shown_time(kernel, time - self->now.time), shown_time(kernel, least));
    else
        taico_fail(self, "%d events have caused one another with no delay, so time stands still",
                   TAICO_MAX_CHAIN);
}

static __attribute__((noinline)) void refuse(TaicoProcess *self, TaicoId target, double time,
                                             size_t size) {
    const uint32_t count = process_count(self->worker->kernel->model);
    if (self->sending == SENDS_REFUSED)
        taico_fail(self, "it sent an event from its finish");
    else if (target >= count)
        taico_fail(self, "it sent an event to process %u, but the last is %u", target, count - 1);
    else if (size > TAICO_MAX_BYTES)
        taico_fail(self, "it sent an event of more than %d bytes", TAICO_MAX_BYTES);
    else if (isnan(time))
        taico_fail(self, "it sent an event whose time is not a number");
    else
        refuse_target(self, target, time);
}

void taico_send_at(TaicoProcess *self, TaicoId target, double time, const void *data, size_t size) {
    const Kernel *kernel = self->worker->kernel;
    const Instant instant = instant_at(self->now, time);
    const bool is_sound =
        self->sending != SENDS_REFUSED && target < process_count(kernel->model) &&
        size <= TAICO_MAX_BYTES && instant.depth <= TAICO_MAX_CHAIN &&
        time >= self->now.time + least_delay_between(kernel->model, self->id, target);
    if (!is_sound)
        refuse(self, target, time, size);
    else if (time < kernel->options.end)
        emit(self, ROLE_EVENT, instant, target, data, size);
}

void taico_send(TaicoProcess *self, TaicoId target, double delay, const void *data, size_t size) {
    taico_send_at(self, target, self->now.time + delay, data, size);
}

void process_note_work(TaicoProcess *self, uint64_t steps) {
    self->worker->work += steps;
}

void process_drop_memory(Worker *worker, Process *process) {
    if (process->memory)
        blocks_give(&worker->blocks, process->memory, sizeof(Memory) + process->memory->size);
    process->memory = NULL;
}

// A worker's blocks outlast the run, so one may be given back to another worker.
void process_grow_memory(Worker *worker, Process *process, size_t size) {
    const size_t old_size = process->memory ? process->memory->size : 0;
    const size_t bytes = (size_t)1 << bits_for(sizeof(Memory) + size - 1);
    Memory *memory = blocks_take(&worker->blocks, bytes);
    memory->size = min_u64(bytes - sizeof *memory, TAICO_MAX_BYTES);
    if (old_size > 0)
        memcpy(memory->bytes, process->memory->bytes, old_size);
    memset(memory->bytes + old_size, 0, memory->size - old_size);
    process_drop_memory(worker, process);
    process->memory = memory;
}

static char *reach(Worker *worker, Process *process, size_t offset, size_t size) {
    if (!process->memory || offset + size > process->memory->size)
        process_grow_memory(worker, process, offset + size);
    return process->memory->bytes + offset;
}

static bool is_within_limit(size_t offset, size_t size) {
    return offset <= TAICO_MAX_BYTES && size <= TAICO_MAX_BYTES - offset;
}

// The handler goes on with bytes that belong to nobody. If even the size is past the limit, there
// is no pointer to return, so the run ends though the event may be uncertain.
static __attribute__((noinline)) char *refuse_memory(TaicoProcess *self, size_t size) {
    Worker *worker = self->worker;
    if (size > TAICO_MAX_BYTES) {
        arena_fail(&worker->arena, ERROR_FAILED,
                   "%s, at time %.15g: it asked for more than %d bytes at once",
                   process_name(worker->kernel->model, self->id).text,
                   shown_time(worker->kernel, self->now.time), TAICO_MAX_BYTES);
    }
    taico_fail(self, "it needs more than %d bytes of memory", TAICO_MAX_BYTES);
    return memset(reach(worker, &worker->nobody, 0, size), 0, size);
}

// Growth need not be undone, since bytes that are missing count as zeros.
const void *taico_read(TaicoProcess *self, size_t offset, size_t size) {
    if (!is_within_limit(offset, size))
        return refuse_memory(self, size);
    return reach(self->worker, self->process, offset, size);
}

void *taico_edit(TaicoProcess *self, size_t offset, size_t size) {
    if (!is_within_limit(offset, size))
        return refuse_memory(self, size);
    char *bytes = reach(self->worker, self->process, offset, size);
    if (self->record)
        history_save_memory(self, offset, size);
    return bytes;
}
