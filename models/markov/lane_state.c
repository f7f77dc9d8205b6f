#include "models/markov/lane_state.h"

#include "support/bits.h"

enum { WORD_LANES = 64, RING_WORDS = 3 };

typedef struct {
    const Lanes *lanes;
    const VectorProgram *program;
    const Circuit *circuit;
    uint32_t lane;
} LanePlace;

static uint64_t *word_of(const LanePlace *at, void *region, size_t plane) {
    return (uint64_t *)region + plane * at->lanes->plane_words + at->lane / WORD_LANES;
}

static uint64_t read_planes(const LanePlace *at, void *region, size_t first, uint32_t width) {
    uint64_t value = 0;
    for (uint32_t bit = 0; bit < width; bit++)
        value |= (*word_of(at, region, first + bit) >> at->lane % WORD_LANES & 1) << bit;
    return value;
}

static void write_planes(const LanePlace *at, void *region, size_t first, uint32_t width,
                         uint64_t value) {
    const uint32_t shift = at->lane % WORD_LANES;
    for (uint32_t bit = 0; bit < width; bit++) {
        uint64_t *word = word_of(at, region, first + bit);
        *word = (*word & ~(UINT64_C(1) << shift)) | (value >> bit & 1) << shift;
    }
}

// The planes of the oldest, middle, newest and mixed word. They take turns, as driver.h says.
static size_t stream_plane(const LanePlace *at, uint32_t stream, uint32_t word) {
    const uint64_t steps = at->lanes->kernel.steps;
    const uint64_t place = word < RING_WORDS ? (steps + word) % RING_WORDS : RING_WORDS + steps % 2;
    return ((size_t)stream * STREAM_WORDS + place) * WORD_PLANES;
}

static uint32_t part_number(const LanePlace *at, const Part *part) {
    return (uint32_t)(part - at->circuit->model->network.parts.items);
}

static uint64_t read_register(const LanePlace *at, uint32_t index) {
    const size_t present = at->lanes->kernel.steps % 2 * at->program->plan.state_planes;
    return read_planes(at, at->lanes->kernel.state, present + at->program->first_planes[index],
                       at->circuit->registers.items[index].width);
}

static bool hold_call(Replica *replica, uint32_t queue, uint32_t sender, uint32_t rank) {
    Line *offers = &replica->parts[queue].offers;
    while (offers->count <= rank) {
        if (!line_add(offers, sender))
            return false;
    }
    offers->ring[(offers->first + rank) % offers->size] = sender;
    replica->senders[sender].held_by = queue;
    return true;
}

// A queue's length is its first register, and each rank follows its held flag.
static bool save_cell_register(const LanePlace *at, uint32_t index, Replica *replica) {
    const Register *held = &at->circuit->registers.items[index];
    const Part *part = at->circuit->cells.items[held->index].part;
    const uint32_t value = (uint32_t)read_register(at, index);
    PartState *state = &replica->parts[part_number(at, part)];
    if (held->role == ROLE_LENGTH) {
        state->waiting.count = state->waiting.unstored = part->queue.keeps_order ? 0 : value;
        state->offers.count = 0;
    }
    if (held->role == ROLE_HELD && value)
        return hold_call(replica, part_number(at, part), part->queue.senders.items[held->member],
                         (uint32_t)read_register(at, index + 1));
    if (held->role < ROLE_SERVING || held->role == ROLE_BLOCKED)
        return true;
    SenderState *sender = &replica->senders[part->worker.first_sender + held->member];
    *(held->role == ROLE_SERVING ? &sender->serving
      : held->role == ROLE_TYPE  ? &sender->type
                                 : &sender->phase) = value;
    return true;
}

static bool save_register(const LanePlace *at, uint32_t index, Replica *replica) {
    const Register *held = &at->circuit->registers.items[index];
    if (held->kind == REGISTER_CELL)
        return held->role == ROLE_NONE || save_cell_register(at, index, replica);
    const uint64_t value = read_register(at, index);
    if (held->kind == REGISTER_HISTORY)
        replica->held[held->index] = value;
    else if (held->kind == REGISTER_VARIABLE)
        replica->variables[held->index] = replica->model->variables.items[held->index].low < 0
                                              ? bits_signed(value, held->width)
                                              : (int64_t)value;
    else if (value)
        replica->states[held->block] = held->index;
    return true;
}

// A slot is a plane that says whether it is filled, and then the type.
static size_t slot_plane(const KernelFifo *fifo, uint32_t slot) {
    return fifo->first_plane + 1 + (size_t)slot * (fifo->width + 1);
}

static bool save_fifo(const LanePlace *at, uint32_t index, Replica *replica) {
    const KernelFifo *fifo = &at->program->plan.fifos[index];
    Line *waiting = &replica->parts[part_number(at, at->circuit->fifos.items[index].queue)].waiting;
    for (uint32_t slot = 0;; slot++) {
        const uint64_t bits =
            read_planes(at, at->lanes->kernel.fifos, slot_plane(fifo, slot), fifo->width + 1);
        if (!(bits & 1))
            return true;
        if (!line_add(waiting, (uint32_t)(bits >> 1)))
            return false;
    }
}

bool lane_save(const Lanes *lanes, const VectorProgram *program, uint32_t lane, Replica *replica) {
    const LanePlace at = {lanes, program, program->circuit, lane};
    const Model *model = replica->model;
    bool has_memory = true;
    for (uint32_t i = 0; i < model->network.senders.count; i++)
        replica->senders[i].held_by = NO_ID;
    for (uint32_t i = 0; i < at.circuit->registers.count; i++)
        has_memory &= save_register(&at, i, replica);
    for (uint32_t i = 0; i < at.circuit->fifos.count; i++)
        has_memory &= save_fifo(&at, i, replica);
    for (uint32_t i = 0; i < model->stream_keys.count; i++) {
        Mseq *stream = &replica->streams[i];
        uint32_t *const words[] = {&stream->oldest, &stream->middle, &stream->newest,
                                   &stream->mixed};
        for (uint32_t word = 0; word < COUNT_OF(words); word++)
            *words[word] = (uint32_t)read_planes(&at, lanes->kernel.streams,
                                                 stream_plane(&at, i, word), WORD_PLANES);
    }
    return has_memory;
}

static uint64_t value_of_input(const Register *held, const Part *part, const Line *offers) {
    for (uint32_t rank = 0; rank < offers->count; rank++) {
        if (line_at(offers, rank) == part->queue.senders.items[held->member])
            return held->role == ROLE_HELD ? 1 : rank;
    }
    return 0;
}

static uint64_t value_in_cell(const LanePlace *at, const Register *held, const Replica *replica) {
    const Part *part = at->circuit->cells.items[held->index].part;
    const PartState *state = &replica->parts[part_number(at, part)];
    if (held->role < ROLE_SERVING)
        return held->role == ROLE_LENGTH ? state->waiting.count
                                         : value_of_input(held, part, &state->offers);
    const SenderState *sender = &replica->senders[part->worker.first_sender + held->member];
    if (held->role == ROLE_BLOCKED)
        return sender->held_by != NO_ID;
    return held->role == ROLE_SERVING ? sender->serving
           : held->role == ROLE_TYPE  ? sender->type
                                      : sender->phase;
}

static uint64_t value_of(const LanePlace *at, const Register *held, const Replica *replica) {
    switch (held->kind) {
    case REGISTER_STATE:
        return replica->states[held->block] == held->index;
    case REGISTER_VARIABLE:
        return (uint64_t)replica->variables[held->index];
    case REGISTER_HISTORY:
        return replica->held[held->index];
    default:
        return held->role == ROLE_NONE ? 0 : value_in_cell(at, held, replica);
    }
}

static void load_fifo(const LanePlace *at, uint32_t index, const Replica *replica) {
    const KernelFifo *fifo = &at->program->plan.fifos[index];
    const Line *waiting =
        &replica->parts[part_number(at, at->circuit->fifos.items[index].queue)].waiting;
    uint64_t *used =
        (uint64_t *)at->lanes->kernel.fifos + fifo->first_plane * at->lanes->plane_words;
    *used = max_u64(*used, waiting->count);
    for (uint32_t slot = 0; slot < max_u32(waiting->count, fifo->initial); slot++) {
        const uint64_t bits = slot < waiting->count ? (uint64_t)line_at(waiting, slot) << 1 | 1 : 0;
        write_planes(at, at->lanes->kernel.fifos, slot_plane(fifo, slot), fifo->width + 1, bits);
    }
}

void lane_load(Lanes *lanes, const VectorProgram *program, uint32_t lane, const Replica *replica) {
    const LanePlace at = {lanes, program, program->circuit, lane};
    for (uint32_t i = 0; i < at.circuit->registers.count; i++) {
        const Register *held = &at.circuit->registers.items[i];
        write_planes(&at, lanes->kernel.state, program->first_planes[i], held->width,
                     value_of(&at, held, replica));
    }
    for (uint32_t i = 0; i < at.circuit->fifos.count; i++)
        load_fifo(&at, i, replica);
    for (uint32_t i = 0; i < replica->model->stream_keys.count; i++) {
        const Mseq *stream = &replica->streams[i];
        const uint32_t words[] = {stream->oldest, stream->middle, stream->newest, stream->mixed};
        for (uint32_t word = 0; word < COUNT_OF(words); word++)
            write_planes(&at, lanes->kernel.streams, stream_plane(&at, i, word), WORD_PLANES,
                         words[word]);
    }
}
