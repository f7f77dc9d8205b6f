#include "models/nsim/record.h"

#include "models/nsim/mail.h"

enum { FIRST_INTERVAL = 20000 };

void *record_add(Region *region, size_t bytes) {
    if (region->record.size == 0)
        mailbag_add(region, &region->record, sizeof(NetRecord));
    return mailbag_add(region, &region->record, bytes);
}

void record_send(Region *region, NetRecord record) {
    record_add(region, 0);
    memcpy(region->record.bytes, &record, sizeof record);
    taico_output(region->process, region->record.bytes, region->record.size);
    region->record.size = 0;
}

TimeSpan interval_at(const NetJob *job, Picoseconds time) {
    Picoseconds length = job->interval > 0 ? job->interval : FIRST_INTERVAL;
    while (job->interval == 0 && time / length >= SAMPLED_SPAN)
        length *= 2;
    return (TimeSpan){time / length * length, (time / length + 1) * length};
}
