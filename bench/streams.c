// Writes random words for dieharder, from so many replicas times so many elements' streams in turn.
//   cc -O2 -I. bench/streams.c support/mseq.c -lxxhash -o streams
//   ./streams 8 8 | dieharder -g 200 -a
#include "../support/mseq.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_STREAMS = 1024, BLOCK_WORDS = 16384, SEED = 1 };

int main(int argc, char **argv) {
    static Mseq streams[MOST_STREAMS];
    static uint32_t block[BLOCK_WORDS];
    const unsigned long replicas = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    const unsigned long count = argc == 3 ? replicas * strtoul(argv[2], NULL, 10) : 0;
    if (count == 0 || count > MOST_STREAMS) {
        fprintf(stderr, "Usage: streams REPLICAS ELEMENTS, with up to %d in all\n", MOST_STREAMS);
        return 2;
    }
    for (unsigned long i = 0; i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "P[%lu]", i / replicas);
        streams[i] = mseq_start(mseq_seed(SEED, i % replicas, mseq_stream_key(name, 0)));
    }
    unsigned long turn = 0;
    do {
        for (size_t i = 0; i < BLOCK_WORDS; i++) {
            block[i] = mseq_word(&streams[turn], RNG_MIXED);
            mseq_advance(&streams[turn]);
            turn = turn + 1 == count ? 0 : turn + 1;
        }
    } while (fwrite(block, sizeof block, 1, stdout) == 1);
    return 0;
}
