#include "models/markov/reference_network.h"

#include "models/markov/faults.h"
#include "translator/model/limits.h"

#include <math.h>
#include <stdlib.h>

bool line_add(Line *line, uint32_t item) {
    const uint32_t stored = line->count - line->unstored;
    if (stored == line->size) {
        uint32_t *ring = malloc(sizeof *ring * 2 * (stored + 1));
        if (!ring)
            return false;
        for (uint32_t i = 0; i < stored; i++)
            ring[i] = line_at(line, line->unstored + i);
        free(line->ring);
        *line = (Line){ring, 2 * (stored + 1), 0, line->count, line->unstored, line->filler};
    }
    line->ring[(line->first + stored) % line->size] = item;
    line->count++;
    return true;
}

static uint32_t line_take(Line *line) {
    const uint32_t item = line_at(line, 0);
    if (line->unstored > 0)
        line->unstored--;
    else
        line->first = (line->first + 1) % line->size;
    line->count--;
    return item;
}

static const Part *part_of(const Replica *replica, uint32_t index) {
    return model_part(replica->model, index);
}

static SenderState *senders_of(const Replica *replica, const Worker *worker) {
    return replica->senders + worker->first_sender;
}

static void begin_part(Replica *replica, uint32_t index) {
    const Part *part = part_of(replica, index);
    const Worker *worker = &part->worker;
    PartState *state = &replica->parts[index];
    for (uint32_t i = 0; i < worker->sender_count; i++) {
        const bool is_source = part->kind == PART_SOURCE;
        senders_of(replica, worker)[i] = (SenderState){
            .serving = worker->is_pool ? worker->initial : i < worker->initial,
            .type = is_source ? worker->type : part_of(replica, worker->queue)->queue.initial_type,
            .held_by = NO_ID};
    }
    state->waiting.count = state->waiting.unstored = part->queue.initial;
    state->waiting.filler = part->queue.initial_type;
    state->offers.count = 0;
    state->accepted = 0;
}

bool network_begin(Replica *replica) {
    const Network *network = &replica->model->network;
    replica->senders = calloc(network->senders.count + 1, sizeof *replica->senders);
    replica->parts = calloc(network->parts.count + 1, sizeof *replica->parts);
    if (!replica->senders || !replica->parts)
        return false;
    for (uint32_t i = 0; i < network->parts.count; i++)
        begin_part(replica, i);
    return true;
}

static bool restarts(const Replica *replica, uint32_t part) {
    return replica->model->restarts.count > 0 &&
           replica_restarts(replica, part_restart(replica->model, part));
}

void network_end(Replica *replica) {
    for (uint32_t i = 0; replica->parts && i < replica->model->network.parts.count; i++) {
        free(replica->parts[i].waiting.ring);
        free(replica->parts[i].offers.ring);
    }
    free(replica->senders);
    free(replica->parts);
}

uint32_t network_quantity(const Replica *replica, uint32_t part, Quantity quantity) {
    const Worker *worker = &part_of(replica, part)->worker;
    if (quantity == QUANTITY_LENGTH)
        return replica->parts[part].waiting.count;
    if (quantity_is_flow(quantity))
        return replica->parts[part].calls[quantity];
    uint32_t units = 0;
    for (uint32_t i = 0; i < worker->sender_count; i++) {
        const SenderState *sender = &senders_of(replica, worker)[i];
        units += quantity == QUANTITY_BUSY ? sender->serving : sender->held_by != NO_ID;
    }
    return units;
}

static uint32_t free_units(const Worker *server, const SenderState *sender) {
    if (server->is_pool)
        return server->units - sender->serving;
    return !sender->serving && !sender->is_sending && sender->held_by == NO_ID;
}

// How many more calls the queue and its servers can take.
static uint32_t room_of(const Replica *replica, uint32_t index) {
    const Queue *queue = &part_of(replica, index)->queue;
    uint32_t places = queue->capacity;
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &part_of(replica, queue->servers.items[i])->worker;
        for (uint32_t unit = 0; unit < server->sender_count; unit++)
            places += free_units(server, &senders_of(replica, server)[unit]);
    }
    return queue->is_bounded ? places - replica->parts[index].waiting.count : UINT32_MAX;
}

bool network_is_settled(const Replica *replica) {
    for (uint32_t i = 0; i < replica->model->network.parts.count; i++) {
        if (replica->parts[i].offers.count > 0 && room_of(replica, i) > 0)
            return false;
    }
    return true;
}

static bool waits_only_for(const Replica *replica, const Queue *queue, const bool *is_stuck) {
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &part_of(replica, queue->servers.items[i])->worker;
        for (uint32_t unit = 0; unit < server->sender_count; unit++) {
            const uint32_t holder = senders_of(replica, server)[unit].held_by;
            if (holder == NO_ID || !is_stuck[holder])
                return false;
        }
    }
    return true;
}

bool network_find_deadlock(const Replica *replica, bool *is_stuck) {
    const uint32_t count = replica->model->network.parts.count;
    uint32_t stuck = 0;
    for (uint32_t i = 0; i < count; i++) {
        is_stuck[i] =
            part_of(replica, i)->queue.blocks && room_of(replica, i) == 0 && !restarts(replica, i);
        stuck += is_stuck[i];
    }
    for (uint32_t before = 0; stuck != before;) {
        before = stuck;
        for (uint32_t i = 0; i < count; i++) {
            const bool can_move =
                is_stuck[i] && !waits_only_for(replica, &part_of(replica, i)->queue, is_stuck);
            is_stuck[i] &= !can_move;
            stuck -= can_move;
        }
    }
    return stuck > 0;
}

// NO_ID if the weights are wrong.
static uint32_t choose_outlet(const Replica *replica, const Part *branch, uint32_t track,
                              Error *error) {
    double weights[MAX_CHOICES];
    for (uint32_t i = 0; i < branch->fork.choices; i++)
        weights[i] = replica->values[branch->outlets.items[i].weight];
    const WeightsCheck check = weights_check(weights, branch->fork.choices);
    if (check.verdict != WEIGHTS_VALID) {
        fault_in_branch(replica, branch, check, error);
        return NO_ID;
    }
    if (replica->chooser)
        return replica->chooser->route(replica->chooser->context, weights, branch->fork.choices);
    const uint32_t draw =
        branch->fork.draws ? branch->fork.draws[ids_find(&branch->tracks, track)] : NO_ID;
    return replica_choose(replica, draw, weights, branch->fork.choices);
}

// Takes the sender's call to a queue, or out of the network.
static bool send(Replica *replica, uint32_t index, Error *error) {
    const Sender *sender = &replica->model->network.senders.items[index];
    SenderState *state = &replica->senders[index];
    uint32_t at = sender->part;
    replica->parts[at].calls[QUANTITY_SENT]++;
    while (at != NO_ID && part_of(replica, at)->kind != PART_QUEUE) {
        const Part *part = part_of(replica, at);
        uint32_t outlet = 0;
        if (part->kind == PART_BRANCH)
            outlet = part->fork.is_by_type ? outlet_for_type(part, state->type)
                                           : choose_outlet(replica, part, sender->track, error);
        if (outlet == NO_ID)
            return false;
        at = part->outlets.items[outlet].reader;
    }
    if (at == NO_ID)
        return true;
    state->is_sending = part_of(replica, at)->queue.blocks;
    replica->parts[at].calls[QUANTITY_OFFERED]++;
    return line_add(&replica->parts[at].offers, index) || error_out_of_memory(error);
}

static bool phase_ends(const Replica *replica, uint32_t sender, uint32_t working) {
    const Chance chance = replica->model->network.senders.items[sender].chance;
    if (chance.draw == NO_ID)
        return true;
    if (replica->chooser)
        return replica->chooser->fires[sender];
    const uint64_t draw = replica_draw(replica, chance.draw);
    return draw >= chance.first && draw < chance.first + working * chance.size;
}

static bool work(Replica *replica, uint32_t index, Error *error) {
    const Part *part = part_of(replica, replica->model->network.senders.items[index].part);
    SenderState *state = &replica->senders[index];
    const double enable = replica->values[part->worker.enable];
    if (isnan(enable))
        return fault_in_enable(replica, part, error);
    const uint32_t working = part->kind == PART_SOURCE ? 1 : state->serving;
    if (enable == 0 || working == 0 || !replica->time_passes)
        return true;
    if (!phase_ends(replica, index, working) || ++state->phase < part->worker.timing.phases)
        return true;
    state->phase = 0;
    state->serving -= part->kind == PART_SERVER;
    return send(replica, index, error);
}

static bool decide(Replica *replica, uint32_t index, Error *error) {
    PartState *queue = &replica->parts[index];
    uint32_t room = room_of(replica, index);
    for (uint32_t left = queue->offers.count; left > 0; left--) {
        const uint32_t from = line_take(&queue->offers);
        SenderState *sender = &replica->senders[from];
        const bool can_wait =
            part_of(replica, index)->queue.blocks &&
            part_of(replica, replica->model->network.senders.items[from].part)->kind == PART_SERVER;
        bool has_memory = true;
        sender->is_sending = false;
        sender->held_by = room == 0 && can_wait ? index : NO_ID;
        if (room > 0) {
            room--;
            queue->accepted++;
            queue->calls[QUANTITY_ACCEPTED]++;
            has_memory = line_add(&queue->waiting, sender->type);
        } else if (can_wait) {
            has_memory = line_add(&queue->offers, from);
        } else {
            queue->calls[QUANTITY_DROPPED]++;
        }
        if (!has_memory)
            return error_out_of_memory(error);
    }
    return true;
}

static bool hand_out(Replica *replica, uint32_t index, Error *error) {
    const Queue *queue = &part_of(replica, index)->queue;
    Line *waiting = &replica->parts[index].waiting;
    for (uint32_t i = 0; i < queue->servers.count; i++) {
        const Worker *server = &part_of(replica, queue->servers.items[i])->worker;
        for (uint32_t unit = 0; unit < server->sender_count; unit++) {
            SenderState *state = &senders_of(replica, server)[unit];
            for (; waiting->count > 0 && free_units(server, state) > 0; state->serving++)
                state->type = line_take(waiting);
        }
    }
    if (queue->servers.count == 0)
        waiting->count = 0;
    return waiting->count <= queue->capacity || fault_in_length(replica, index, error);
}

bool network_pass_calls(Replica *replica, Error *error) {
    const IdList *queues = &replica->model->network.queues;
    bool is_right = true;
    for (uint32_t i = 0; is_right && i < queues->count; i++) {
        if (replica->parts[queues->items[i]].offers.count > 0)
            is_right = decide(replica, queues->items[i], error);
    }
    for (uint32_t i = 0; is_right && i < queues->count; i++)
        is_right = hand_out(replica, queues->items[i], error);
    return is_right;
}

bool network_step(Replica *replica, Error *error) {
    const Network *network = &replica->model->network;
    bool is_right = true;
    for (uint32_t i = 0; i < network->parts.count; i++) {
        for (Quantity quantity = QUANTITY_SENT; quantity < QUANTITY_COUNT; quantity++)
            replica->parts[i].calls[quantity] = 0;
    }
    for (uint32_t i = 0; is_right && i < network->senders.count; i++)
        is_right = restarts(replica, network->senders.items[i].part) || work(replica, i, error);
    is_right = is_right && network_pass_calls(replica, error);
    for (uint32_t i = 0; i < network->parts.count; i++) {
        if (restarts(replica, i))
            begin_part(replica, i);
    }
    return is_right;
}
