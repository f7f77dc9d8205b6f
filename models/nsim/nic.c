#include "models/nsim/nic.h"

#include "models/nsim/link.h"

void nic_queue(Region *region, Node *node, const Envelope *envelope, PacketKind kind,
               Picoseconds gap, NetRequest *request) {
    const Topology *topology = &region->world->topology;
    const bool is_answer = kind == PACKET_CLEARANCE;
    const bool is_handshake = is_answer || kind == PACKET_REQUEST;
    const uint32_t target =
        region->world->job->placement.node_of[is_answer ? envelope->source : envelope->target];
    Nic *nic = &node->nics[envelope->nic];
    Transfer *transfer = blocks_take(&region->blocks, sizeof *transfer);
    *transfer = (Transfer){.packet = {.address = topology_address(topology, target),
                                      .source = (uint32_t)node->call.rank,
                                      .ticket = envelope->ticket,
                                      .nic = envelope->nic,
                                      .channel = route_channel_for(topology, target),
                                      .kind = (uint8_t)kind},
                           .left = is_handshake ? 0 : envelope->bytes,
                           .gap = gap,
                           .request = request,
                           .is_control = is_handshake || envelope->is_control};
    Transfers *queue = is_answer ? &nic->clearances : &nic->messages;
    STAILQ_INSERT_TAIL(queue, transfer, link);
}

static Transfers *queue_in_turn(Nic *nic) {
    return STAILQ_EMPTY(&nic->clearances) ? &nic->messages : &nic->clearances;
}

// Even an empty packet takes a byte.
static uint32_t next_size(const World *world, const Transfer *transfer) {
    return max_u32((uint32_t)min_u64(transfer->left, world->mtu) + world->header, 1);
}

Picoseconds nic_next_start(const Region *region, const Node *node, Nic *nic) {
    const Transfer *transfer = STAILQ_FIRST(queue_in_turn(nic));
    if (!transfer)
        return NET_NEVER;
    return max_u64(max_u64(node->now, nic->rested_at),
                   lane_room_time(nic->outlet.lanes, next_size(region->world, transfer)));
}

void nic_inject(Region *region, Node *node, Nic *nic) {
    const World *world = region->world;
    Transfers *queue = queue_in_turn(nic);
    Transfer *transfer = STAILQ_FIRST(queue);
    const bool is_last = transfer->left <= world->mtu;
    Packet packet = transfer->packet;
    packet.size = next_size(world, transfer);
    packet.kind = is_last ? packet.kind : PACKET_PART;
    const Picoseconds finish = node->now + time_on_wire(packet.size, world->nic_time);
    outlet_send(region, &nic->outlet, 0, &packet, node->now, finish);
    nic->rested_at = finish + transfer->gap;
    region->totals.packets++;
    region->totals.control_packets += transfer->is_control;
    if (!is_last) {
        transfer->left -= world->mtu;
        return;
    }
    STAILQ_REMOVE_HEAD(queue, link);
    if (transfer->request)
        node_complete(region, node, transfer->request, finish);
    blocks_give(&region->blocks, transfer, sizeof *transfer);
}
