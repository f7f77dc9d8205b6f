// A process is rolled back to GVT first, so it has no history to take along. The owners change
// between two meetings, when no worker sends by them.
#include "models/pdes/migrate.h"

#include "models/pdes/history.h"
#include "models/pdes/process.h"
#include "models/pdes/round.h"

// Its state and its memory follow.
typedef struct {
    Progress progress;
    uint64_t serial;
} Traveller;

typedef struct {
    Worker *worker;
    uint32_t to;
} Move;

static void send_to_other_rank(Worker *worker, TaicoId id, uint32_t to) {
    Process *process = process_at(worker, id);
    const size_t state_size = kind_of(worker->kernel, process)->state_size;
    const size_t memory_size = process->memory ? process->memory->size : 0;
    const Event header = {.target = id,
                          .stamp = ROLE_PROCESS,
                          .size = (uint32_t)(sizeof(Traveller) + state_size + memory_size)};
    Event *letter = mailer_reserve(&worker->mailer, to, event_bytes(&header));
    Traveller *traveller = (Traveller *)(letter + 1);
    char *state = (char *)(traveller + 1);
    *letter = header;
    *traveller = (Traveller){process->progress, process->serial};
    memcpy(state, process->state, state_size);
    if (process->memory)
        memcpy(state + state_size, process->memory->bytes, memory_size);
    process_drop_memory(worker, process);
}

void migrate_receive(Worker *worker, const Event *letter) {
    if (event_role(letter) == ROLE_OWNER) {
        worker->kernel->owners[letter->target] = letter->source;
        return;
    }
    Process *process = process_at(worker, letter->target);
    const Traveller *traveller = event_data(letter);
    const char *state = (const char *)(traveller + 1);
    process->progress = traveller->progress;
    process->serial = traveller->serial;
    const size_t state_size = kind_of(worker->kernel, process)->state_size;
    const size_t memory_size = letter->size - sizeof *traveller - state_size;
    memcpy(process->state, state, state_size);
    if (memory_size > 0) {
        process_grow_memory(worker, process, memory_size);
        memcpy(process->memory->bytes, state + state_size, memory_size);
    }
}

static bool send_event_along(void *context, const Entry *entry) {
    const Move *move = context;
    Worker *worker = move->worker;
    if (!process_at(worker, entry_target(entry))->progress.is_marked)
        return false;
    mailer_send(&worker->mailer, move->to, entry->event, event_data(entry->event));
    event_free(&worker->blocks, entry->event);
    return true;
}

static void send_process(Worker *worker, TaicoId id, uint32_t to) {
    const Post *post = &worker->kernel->post;
    const Event notice = {.target = id, .stamp = ROLE_OWNER, .source = to};
    Progress *progress = &process_at(worker, id)->progress;
    progress->is_marked = false;
    progress->record = NULL;
    if (to / post->threads != worker->index / post->threads)
        send_to_other_rank(worker, id, to);
    for (uint32_t leader = 0; leader < post->workers; leader += post->threads)
        mailer_send(&worker->mailer, leader, &notice, &notice);
    worker->counts.migrations++;
}

void migrate(Worker *worker, const IdList *processes, uint32_t to) {
    const Instant gvt = worker->rounds.gvt;
    for (uint32_t i = 0; i < processes->count; i++) {
        history_roll_back(worker, &(Event){gvt.time, gvt.depth, .target = processes->items[i]});
        process_at(worker, processes->items[i])->progress.is_marked = true;
    }
    round_deliver(worker);
    if (processes->count > 0)
        agenda_sift(&worker->agenda, send_event_along, &(Move){worker, to});
    for (uint32_t i = 0; i < processes->count; i++)
        send_process(worker, processes->items[i], to);
    round_deliver(worker);
    round_deliver(worker);
}
