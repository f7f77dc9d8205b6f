#include "translator/model/network.h"

const char *const PART_KIND_NAMES[] = {
    [PART_SOURCE] = "source", [PART_QUEUE] = "queue", [PART_SERVER] = "server",
    [PART_BRANCH] = "branch", [PART_MERGE] = "merge",
};

const char *const QUANTITY_NAMES[] = {
    [QUANTITY_LENGTH] = "length",   [QUANTITY_BUSY] = "busy",
    [QUANTITY_BLOCKED] = "blocked", [QUANTITY_SENT] = "sent",
    [QUANTITY_OFFERED] = "offered", [QUANTITY_ACCEPTED] = "accepted",
    [QUANTITY_DROPPED] = "dropped",
};

static uint32_t most_sent(const Network *network, const Worker *worker) {
    const Sender *first = &network->senders.items[worker->first_sender];
    return first->track == first[worker->sender_count - 1].track ? 1 : worker->sender_count;
}

static uint32_t most_dropped(const Network *network, const Part *part) {
    if (!part->queue.is_bounded || part->queue.servers.count == 0)
        return 0;
    bool has_source = false;
    for (uint32_t i = 0; i < part->queue.senders.count; i++) {
        const uint32_t sender = network->senders.items[part->queue.senders.items[i]].part;
        has_source |= network->parts.items[sender].kind == PART_SOURCE;
    }
    return has_source || !part->queue.blocks ? part->tracks.count : 0;
}

uint32_t quantity_limit(const Network *network, uint32_t part, Quantity quantity) {
    const Part *own = &network->parts.items[part];
    switch (quantity) {
    case QUANTITY_LENGTH:
        return own->queue.capacity;
    case QUANTITY_BUSY:
        return own->worker.units;
    case QUANTITY_BLOCKED:
        return own->worker.can_block ? own->worker.units : 0;
    case QUANTITY_SENT:
        return most_sent(network, &own->worker);
    case QUANTITY_OFFERED:
        return own->tracks.count;
    case QUANTITY_ACCEPTED:
        return own->queue.blocks && !network->moves_singly ? own->queue.senders.count
                                                           : own->tracks.count;
    default:
        return most_dropped(network, own);
    }
}

ExprId expr_of_part(Exprs *exprs, const Network *network, uint32_t part, Quantity quantity) {
    const uint32_t limit = quantity_limit(network, part, quantity);
    return limit == 0 ? EXPR_FALSE : expr_quantity(exprs, part, quantity, limit);
}

uint32_t outlet_for_type(const Part *branch, uint32_t type) {
    for (uint32_t i = 0; i < branch->outlets.count; i++) {
        if (branch->outlets.items[i].takes >> type & 1)
            return i;
    }
    return NO_ID;
}
