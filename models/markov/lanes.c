#include "models/markov/lanes.h"

#include "support/bits.h"
#include "translator/vector/runtime/planes.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORD_LANES = 64,
    CACHE_LINE = 64,
    BLOCK_COUNTERS = 16,
    STREAM_PLANES = STREAM_WORDS * WORD_PLANES
};

enum { STATE, STREAMS, FIFOS, COUNTERS, TAPS, TALLIES, WIRES, IN_USE, REGION_COUNT };

// Where each region starts, in planes, and then where the last one ends.
typedef struct {
    uint64_t starts[REGION_COUNT + 1];
} Layout;

static Layout layout_of(const VectorProgram *program) {
    const Model *model = program->circuit->model;
    const uint64_t sizes[REGION_COUNT] = {
        [STATE] = 2 * (uint64_t)program->plan.state_planes,
        [STREAMS] = (uint64_t)STREAM_PLANES * model->stream_keys.count,
        [FIFOS] = program->plan.fifos[program->circuit->fifos.count].first_plane,
        [COUNTERS] = (uint64_t)COUNTER_PLANES * model->counters.count,
        [TAPS] = (uint64_t)KERNEL_BATCH * program->plan.tap_count,
        [TALLIES] = KERNEL_BATCH * tally_row(&program->plan),
        [WIRES] = program->plan.wire_count,
        [IN_USE] = 1,
    };
    Layout layout = {{0}};
    for (int region = 0; region < REGION_COUNT; region++)
        layout.starts[region + 1] = layout.starts[region] + sizes[region];
    return layout;
}

uint64_t lanes_bytes(const VectorProgram *program, uint32_t lane_count) {
    return layout_of(program).starts[REGION_COUNT] * lane_count / 8;
}

// Stores 64 replicas' numbers as one word of each of 64 planes.
static void scatter(uint64_t numbers[WORD_LANES], uint64_t *planes, size_t plane_words) {
    transpose(numbers);
    for (size_t bit = 0; bit < WORD_LANES; bit++)
        planes[bit * plane_words] = numbers[bit];
}

static void seed_stream(const Lanes *lanes, const Group *group, uint64_t key, uint64_t *planes) {
    for (uint32_t word = 0; word * WORD_LANES < group->count; word++) {
        uint64_t older[WORD_LANES];
        uint64_t newer[WORD_LANES];
        for (uint32_t lane = 0; lane < WORD_LANES; lane++) {
            const uint32_t replica = group->first + word * WORD_LANES + lane;
            const Mseq stream = mseq_start(mseq_seed(group->seed, replica, key));
            older[lane] = (uint64_t)stream.middle << 32 | stream.oldest;
            newer[lane] = (uint64_t)stream.mixed << 32 | stream.newest;
        }
        scatter(older, planes + word, lanes->plane_words);
        scatter(newer, planes + (size_t)WORD_LANES * lanes->plane_words + word, lanes->plane_words);
    }
}

static void set_initial_state(const Lanes *lanes, const VectorProgram *program) {
    const size_t plane_bytes = lanes->plane_words * sizeof(uint64_t);
    for (uint32_t i = 0; i < program->circuit->registers.count; i++) {
        const Register *held = &program->circuit->registers.items[i];
        char *planes = (char *)lanes->kernel.state + program->first_planes[i] * plane_bytes;
        for (uint32_t bit = 0; bit < held->width; bit++)
            memset(planes + bit * plane_bytes, held->initial >> bit & 1 ? 0xFF : 0, plane_bytes);
    }
}

// Only the lanes in use get the entries, since only they take them out again.
static void fill_fifo(const Lanes *lanes, const Fifo *fifo, uint64_t first_plane) {
    const size_t words = lanes->plane_words;
    uint64_t *planes = (uint64_t *)lanes->kernel.fifos + first_plane * words;
    const uint64_t filled_slot = (uint64_t)fifo->initial_value << 1 | 1;
    *planes = fifo->initial;
    for (size_t i = 0; i < (size_t)fifo->initial * (fifo->width + 1); i++) {
        if (filled_slot >> i % (fifo->width + 1) & 1)
            memcpy(planes + (1 + i) * words, lanes->kernel.in_use, words * sizeof *planes);
    }
}

static void place_regions(Lanes *lanes, const Layout *layout) {
    const size_t misalignment = (uintptr_t)lanes->memory % CACHE_LINE;
    uint64_t *first = (uint64_t *)lanes->memory + (CACHE_LINE - misalignment) / sizeof(uint64_t);
    KernelGroup *kernel = &lanes->kernel;
    void **const regions[REGION_COUNT] = {
        [STATE] = &kernel->state, [STREAMS] = &kernel->streams, [COUNTERS] = &kernel->counters,
        [TAPS] = &kernel->taps,   [TALLIES] = &kernel->tallies, [WIRES] = &kernel->wires,
        [FIFOS] = &kernel->fifos, [IN_USE] = &kernel->in_use};
    for (int region = 0; region < REGION_COUNT; region++)
        *regions[region] = first + layout->starts[region] * lanes->plane_words;
}

Lanes *lanes_new(const VectorProgram *program, uint32_t lane_count, Rng rng, const Group *group) {
    const Model *model = program->circuit->model;
    const Layout layout = layout_of(program);
    Lanes *lanes = calloc(1, sizeof *lanes);
    if (!lanes)
        return NULL;
    // A line before, for alignment, and one after, so that threads share none.
    lanes->memory = calloc(1, lanes_bytes(program, lane_count) + (size_t)2 * CACHE_LINE);
    if (!lanes->memory) {
        free(lanes);
        return NULL;
    }
    prefer_huge_pages(lanes->memory, lanes_bytes(program, lane_count));
    lanes->plane_words = lane_count / WORD_LANES;
    lanes->kernel.raw_words = rng == RNG_PAPER;
    place_regions(lanes, &layout);
    set_initial_state(lanes, program);
    for (size_t i = 0; i < model->stream_keys.count; i++) {
        uint64_t *planes =
            (uint64_t *)lanes->kernel.streams + i * STREAM_PLANES * lanes->plane_words;
        seed_stream(lanes, group, model->stream_keys.items[i], planes);
    }
    for (uint32_t lane = 0; lane < group->count; lane++)
        ((uint64_t *)lanes->kernel.in_use)[lane / WORD_LANES] |= UINT64_C(1) << lane % WORD_LANES;
    for (uint32_t i = 0; i < program->circuit->fifos.count; i++)
        fill_fifo(lanes, &program->circuit->fifos.items[i], program->plan.fifos[i].first_plane);
    return lanes;
}

void lanes_free(Lanes *lanes) {
    if (lanes)
        free(lanes->memory);
    free(lanes);
}

// Several counters at a time, so that each replica's fill a line of the cache.
static void read_block(const uint64_t *planes, size_t stride, size_t count, uint32_t replicas,
                       uint64_t *counters, size_t counter_count) {
    uint64_t numbers[BLOCK_COUNTERS][WORD_LANES];
    for (size_t i = 0; i < count; i++) {
        for (size_t bit = 0; bit < COUNTER_PLANES; bit++)
            numbers[i][bit] = planes[(i * COUNTER_PLANES + bit) * stride];
        transpose(numbers[i]);
    }
    for (size_t lane = 0; lane < replicas; lane++) {
        for (size_t i = 0; i < count; i++)
            counters[lane * counter_count + i] = numbers[i][lane];
    }
}

void lanes_read(const Lanes *lanes, uint32_t counter_count, uint32_t replicas, uint64_t *counters) {
    const size_t stride = lanes->plane_words;
    for (size_t counter = 0; counter < counter_count; counter += BLOCK_COUNTERS) {
        const uint64_t *planes =
            (uint64_t *)lanes->kernel.counters + counter * COUNTER_PLANES * stride;
        for (uint32_t first = 0; first < replicas; first += WORD_LANES)
            read_block(planes + first / WORD_LANES, stride,
                       min_u64(BLOCK_COUNTERS, counter_count - counter),
                       min_u32(WORD_LANES, replicas - first),
                       counters + (size_t)first * counter_count + counter, counter_count);
    }
}
