#include "models/nsim/link.h"
#include "models/nsim/matching.h"

enum { FULL_BAG = 1 << 20, LONGEST_PIECE = 1 << 20 };

typedef enum { ITEM_PACKET, ITEM_CREDIT, ITEM_ENVELOPE, ITEM_PIECE } ItemKind;

// Its body follows.
typedef struct {
    uint16_t kind;
    uint16_t lane;
    uint32_t place; // of a router, or the size of a piece of payload
} Item;

static size_t body_bytes(Item item) {
    static const size_t SIZES[] = {sizeof(Packet), sizeof(Picoseconds), sizeof(Envelope)};
    return item.kind == ITEM_PIECE ? (item.place + sizeof item - 1) / sizeof item * sizeof item
                                   : SIZES[item.kind];
}

void *mailbag_add(Region *region, Mailbag *bag, size_t bytes) {
    if (bag->size + bytes > bag->capacity) {
        const size_t capacity = 2 * (bag->size + bytes);
        bag->bytes = arena_grow(&region->arena, bag->bytes, bag->capacity, capacity);
        bag->capacity = capacity;
    }
    bag->size += bytes;
    return bag->bytes + bag->size - bytes;
}

static void send_bag(Region *region, uint32_t to) {
    Mailbag *bag = &region->mailbags[to];
    taico_send(region->process, to, 1, bag->bytes, bag->size);
    bag->size = 0;
}

static ALWAYS_INLINE void *add_item(Region *region, uint32_t to, Item item) {
    Mailbag *bag = &region->mailbags[to];
    if (bag->size == 0)
        LIST_PUSH(&region->arena, region->addressees, to);
    if (bag->size > FULL_BAG)
        send_bag(region, to);
    Item *room = mailbag_add(region, bag, sizeof item + body_bytes(item));
    *room = item;
    return room + 1;
}

void mail_packet(Region *region, FarEnd receiver, uint32_t lane, const Packet *packet) {
    const Item item = {ITEM_PACKET, (uint16_t)lane, receiver.place};
    *(Packet *)add_item(region, receiver.region, item) = *packet;
}

void mail_credit(Region *region, const Lane *lane, Picoseconds time) {
    const Item item = {ITEM_CREDIT, lane->sender_lane, lane->sender.place};
    *(Picoseconds *)add_item(region, lane->sender.region, item) = time;
}

void mail_message(Region *region, uint32_t to, const Envelope *envelope, const char *payload) {
    *(Envelope *)add_item(region, to, (Item){.kind = ITEM_ENVELOPE}) = *envelope;
    for (uint64_t at = 0; payload && at < envelope->bytes; at += LONGEST_PIECE) {
        const uint32_t size = (uint32_t)min_u64(envelope->bytes - at, LONGEST_PIECE);
        memcpy(add_item(region, to, (Item){ITEM_PIECE, 0, size}), payload + at, size);
    }
}

void mail_dispatch(Region *region) {
    for (uint32_t i = 0; i < region->addressees.count; i++)
        send_bag(region, region->addressees.items[i]);
    region->addressees.count = 0;
}

static void take_packet(Region *region, Item item, const Packet *packet) {
    Lane *lane = &lanes_at(region, item.place)[item.lane];
    lane_expect(region, item.place, item.lane, lane);
    *lane_add(region, lane) = *packet;
}

static void take_credit(Region *region, Item item, const Picoseconds *time) {
    const uint32_t channels = region->world->topology.channels;
    const Outlet *outlet = &outlets_at(region, item.place)[item.lane / channels];
    lane_credit(region, &outlet->lanes[item.lane % channels], *time);
}

static void take_envelope(Region *region, const Envelope *envelope) {
    region->payload_left =
        envelope->has_payload ? blocks_take(&region->blocks, envelope->bytes) : NULL;
    matching_expect(region, envelope, region->payload_left);
}

// The bags of one region come one after another, so a payload's pieces follow its envelope.
void mail_read(Region *region, const char *bytes, size_t size) {
    for (const char *end = bytes + size; bytes < end;) {
        const Item item = *(const Item *)bytes;
        const void *body = bytes + sizeof item;
        bytes += sizeof item + body_bytes(item);
        if (item.kind == ITEM_PACKET)
            take_packet(region, item, body);
        else if (item.kind == ITEM_CREDIT)
            take_credit(region, item, body);
        else if (item.kind == ITEM_ENVELOPE)
            take_envelope(region, body);
        else
            region->payload_left = mempcpy(region->payload_left, body, item.place);
    }
}
