#include "models/eos/message.h"

#include <xxhash.h>

enum { WORD = sizeof(uint64_t) };

// A token's words. Its stamp has, from the top: the sender's serial number, 16 bits of check, the
// bytes of its last word that are unused, and a 1.
enum { TOKEN_TIME = 1, TOKEN_ORDER, TOKEN_STAMP, TOKEN_CAUSE, TOKEN_SENT };
enum { SERIAL_SHIFT = 20, CHECK_BITS = 0xFFFF0 };

// After a state's header. The process's state follows, and then its memory.
typedef struct {
    uint64_t check;
    NodeTally tally;
    Random random;
    uint64_t digest;
    double time;
    uint32_t depth;
    uint32_t has_failed;
} StateHead;

enum { STATE_WORDS = 1 + sizeof(StateHead) / WORD };

static size_t words_for(size_t bytes) {
    return (bytes + WORD - 1) / WORD;
}

bool message_add(Arena *arena, Message *message, uint64_t word) {
    LIST_PUSH(arena, *message, word);
    return message->count >= header_decode(message->items[0]).words;
}

static uint64_t *begin(Arena *arena, Message *message, Header header, size_t words) {
    if (words > MESSAGE_MOST_WORDS)
        arena_fail(arena, ERROR_FAILED, "a node's state or token has over %d words",
                   MESSAGE_MOST_WORDS);
    while (message->capacity < words)
        message->items = list_enlarge(arena, message->items, &message->capacity, WORD);
    message->count = header.words = (uint32_t)words;
    memset(message->items, 0, words * WORD);
    message->items[0] = header_encode(header);
    return message->items;
}

static uint64_t token_check(const Message *message, TaicoId target) {
    const uint64_t *words = message->items;
    uint64_t check = digest_mix(target, header_decode(words[0]).kind);
    check = digest_mix(digest_mix(check, words[TOKEN_TIME]), words[TOKEN_ORDER]);
    check = digest_mix(check, words[TOKEN_STAMP] & ~(uint64_t)CHECK_BITS);
    return XXH3_64bits_withSeed(words + TOKEN_WORDS, (size_t)(message->count - TOKEN_WORDS) * WORD,
                                check) &
           CHECK_BITS;
}

void token_pack(Arena *arena, Message *message, Header header, const Event *event, double now) {
    const Role role = event_role(event);
    const size_t data_words = words_for(event->size);
    header.kind = role == ROLE_OUTPUT ? MESSAGE_LETTER : MESSAGE_FAILURE;
    header.kind = role == ROLE_EVENT ? MESSAGE_TOKEN : header.kind;
    uint64_t *words = begin(arena, message, header, TOKEN_WORDS + data_words);
    words[TOKEN_TIME] = word_of_time(event->time);
    words[TOKEN_ORDER] = (uint64_t)event->depth << 32 | event->source;
    words[TOKEN_STAMP] =
        event->stamp >> ROLE_BITS << SERIAL_SHIFT | (data_words * WORD - event->size) << 1 | 1;
    words[TOKEN_SENT] = word_of_time(now);
    memcpy(words + TOKEN_WORDS, event_data(event), event->size);
    words[TOKEN_STAMP] |= token_check(message, event->target);
}

Event *token_unpack(Worker *worker, const Message *message, TaicoId target) {
    const uint64_t *words = message->items;
    if (message->count < TOKEN_WORDS)
        return NULL;
    const uint32_t kind = header_decode(words[0]).kind;
    const uint32_t bytes = (message->count - TOKEN_WORDS) * WORD;
    const uint32_t unused = words[TOKEN_STAMP] >> 1 & (WORD - 1);
    const TaicoId source = (TaicoId)words[TOKEN_ORDER];
    const Role role_of_letter = kind == MESSAGE_LETTER ? ROLE_OUTPUT : ROLE_FAILURE;
    const Event event = {time_of_word(words[TOKEN_TIME]),
                         (uint32_t)(words[TOKEN_ORDER] >> 32),
                         target == NO_ID ? source : target,
                         event_stamp(words[TOKEN_STAMP] >> SERIAL_SHIFT,
                                     target == NO_ID ? role_of_letter : ROLE_EVENT),
                         source,
                         bytes - unused};
    if ((words[TOKEN_STAMP] & CHECK_BITS) != token_check(message, event.target) || unused > bytes ||
        source >= process_count(worker->kernel->model) || !(event.time >= 0))
        return NULL;
    return event_new(&worker->blocks, &event, words + TOKEN_WORDS);
}

static uint64_t state_check(const Message *message, TaicoId id) {
    return XXH3_64bits_withSeed(message->items + 2, (size_t)(message->count - 2) * WORD, id);
}

// Memory that is missing counts as zeros, so those at its end need not be saved.
static size_t bytes_in_use(const Memory *memory) {
    size_t size = memory ? memory->size : 0;
    while (size > 0 && memory->bytes[size - 1] == 0)
        size--;
    return size;
}

void snapshot_pack(Worker *worker, Message *message, Header header, TaicoId id, NodeTally tally) {
    const Process *process = process_at(worker, id);
    const Progress *progress = &process->progress;
    const size_t state_size = kind_of(worker->kernel, process)->state_size;
    const size_t memory_at = STATE_WORDS + words_for(state_size);
    const size_t memory_size = bytes_in_use(process->memory);
    const StateHead head = {0,
                            tally,
                            progress->random,
                            progress->digest,
                            progress->time,
                            progress->depth,
                            progress->has_failed};
    header.kind = MESSAGE_STATE;
    uint64_t *words = begin(&worker->arena, message, header, memory_at + words_for(memory_size));
    memcpy(words + 1, &head, sizeof head);
    memcpy(words + STATE_WORDS, process->state, state_size);
    if (memory_size > 0)
        memcpy(words + memory_at, process->memory->bytes, memory_size);
    words[1] = state_check(message, id);
}

bool snapshot_unpack(Worker *worker, const Message *message, TaicoId id, NodeTally *tally) {
    Process *process = process_at(worker, id);
    const size_t state_size = kind_of(worker->kernel, process)->state_size;
    const size_t memory_at = STATE_WORDS + words_for(state_size);
    StateHead head;
    if (message->count < memory_at || message->items[1] != state_check(message, id))
        return false;
    memcpy(&head, message->items + 1, sizeof head);
    *tally = head.tally;
    process->progress = (Progress){head.random,
                                   head.digest,
                                   NULL,
                                   head.time,
                                   head.depth,
                                   process->progress.kind,
                                   .has_failed = head.has_failed};
    memcpy(process->state, message->items + STATE_WORDS, state_size);
    // A process's memory never shrinks, so it has room for what it once held.
    if (process->memory) {
        memset(process->memory->bytes, 0, process->memory->size);
        memcpy(process->memory->bytes, message->items + memory_at,
               (message->count - memory_at) * WORD);
    }
    return true;
}
