// The input is what a board says, as bursts. Each has a byte with its length, whose top bit asks
// for the rest to be sent as a frame with the right checksum.
#include "boards/link.h"
#include "support/bits.h"
#include "tests/fuzz/fuzz.h"

#include <assert.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_BURSTS = 40, MOST_UNITS = 128 / UNIT_BYTES, WORDS = 6 };

static void send_burst(int socket, const uint8_t *bytes, size_t size, bool is_frame) {
    FrameUnit units[MOST_UNITS];
    uint8_t frame[(MOST_UNITS + 1) * UNIT_BYTES];
    const size_t count = size / UNIT_BYTES;
    for (size_t i = 0; i < count; i++) {
        units[i] =
            (FrameUnit){bytes[i * UNIT_BYTES] % LINK_NUMBERS, bytes[i * UNIT_BYTES + 1] % 8, 0};
        memcpy(&units[i].word, bytes + i * UNIT_BYTES + 2, sizeof units[i].word);
    }
    frame_encode(units, count, frame);
    assert(frame_decode(frame, count, units));
    send(socket, is_frame ? frame : bytes, is_frame ? frame_size(count) : size, MSG_DONTWAIT);
}

static void converse(Link *link, size_t choice, Error *error) {
    FrameUnit units[WORDS] = {{0, LINK_SEED, 1}, {0, LINK_RUN, 2}};
    BoardStatus status;
    Identity identity;
    if (choice == 0)
        link_identify(link, &identity, error);
    else if (choice == 1)
        link_ring_status(link, &status, error);
    else if (choice == 2)
        link_order(link, units, 2, &status, error);
    else
        link_read(link, WORDS / 2, WORDS, units, error);
}

void attempt(const Input *input) {
    const uint8_t *bytes = (const uint8_t *)input->bytes;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) != 0)
        return;
    for (size_t at = 0, burst = 0; at < input->size && burst < MOST_BURSTS; burst++) {
        const uint8_t head = bytes[at++];
        const size_t size = min_u64(head % FRAME_START, input->size - at);
        send_burst(ends[1], bytes + at, size, head >= FRAME_START);
        at += size;
    }
    shutdown(ends[1], SHUT_WR);
    Link link = link_start((Serial){"port", ends[0], 1000000}, 1, false, NULL);
    converse(&link, input->size % 4, input->arena->error);
    close(ends[0]);
    close(ends[1]);
}
