// The messages that the node engine and the host exchange with the microcode, as in formats.mic.
//
// Each has a check value, so that faulty microcode gets an error, and no node is run on rubbish.
#ifndef TAICO_MODELS_EOS_MESSAGE_H
#define TAICO_MODELS_EOS_MESSAGE_H

#include "models/pdes/kernel.h"

typedef enum {
    MESSAGE_TOKEN = 1,
    MESSAGE_START,
    MESSAGE_LETTER,
    MESSAGE_FAILURE,
    MESSAGE_STATE,
    MESSAGE_DONE,
} MessageKind;

enum { TOKEN_WORDS = 6, MESSAGE_MOST_WORDS = (1 << 24) - 1 };

typedef struct {
    uint32_t kind;
    uint32_t words;
    uint32_t target;
    uint32_t origin;
    uint32_t node;
} Header;

static inline uint64_t header_encode(Header header) {
    return header.kind | (uint64_t)header.words << 4 | (uint64_t)header.target << 28 |
           (uint64_t)header.origin << 36 | (uint64_t)header.node << 44;
}

static inline Header header_decode(uint64_t word) {
    return (Header){word & 0xF, word >> 4 & 0xFFFFFF, word >> 28 & 0xFF, word >> 36 & 0xFF,
                    (uint32_t)(word >> 44)};
}

static inline uint64_t word_of_time(double time) {
    uint64_t word = 0;
    memcpy(&word, &time, sizeof word);
    return word;
}

static inline double time_of_word(uint64_t word) {
    double time = 0;
    memcpy(&time, &word, sizeof time);
    return time;
}

typedef LIST(uint64_t) Message;

// Adds a word that has come. Returns whether the message is whole.
bool message_add(Arena *arena, Message *message, uint64_t word);

// The header's kind and length are filled in. `now` is the time of the event that sent it.
void token_pack(Arena *arena, Message *message, Header header, const Event *event, double now);

// The caller frees the event. NULL if the token is not one that was sent to that node, which is
// NO_ID for a letter.
Event *token_unpack(Worker *worker, const Message *message, TaicoId target);

// What a node has done, leaving out what was undone.
typedef struct {
    uint64_t events;
    uint64_t cycles;
} NodeTally;

// The header has the node's address. Unpacking is false if the state is not one of that node.
void snapshot_pack(Worker *worker, Message *message, Header header, TaicoId id, NodeTally tally);
bool snapshot_unpack(Worker *worker, const Message *message, TaicoId id, NodeTally *tally);

#endif
