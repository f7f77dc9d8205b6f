#include "models/nsim/link.h"

enum { LEAST_RING = 4 };

void lane_grow(Region *region, Lane *lane) {
    const Lane old = *lane;
    lane->capacity = max_u32(2 * old.capacity, LEAST_RING);
    lane->ring = blocks_take(&region->rings, lane->capacity * sizeof(Packet));
    for (uint32_t index = old.counted; index != old.tail; index++)
        *packet_at(lane, index) = *packet_at(&old, index);
    if (old.ring)
        blocks_give(&region->rings, old.ring, old.capacity * sizeof(Packet));
}
