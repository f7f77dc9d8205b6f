#include "models/pdes/sync/sync.h"

static const Synchroniser *const SYNCHRONISERS[] = {
    [TAICO_SEQUENTIAL] = &SEQUENTIAL,      [TAICO_TIME_DRIVEN] = &TIME_DRIVEN,
    [TAICO_TIME_BUCKETS] = &TIME_BUCKETS,  [TAICO_MOVING_WINDOW] = &MOVING_WINDOW,
    [TAICO_BTB] = &BREATHING_TIME_BUCKETS, [TAICO_BSTB] = &BREATHING_SPACE_TIME_BUCKETS,
    [TAICO_TIME_WARP] = &TIME_WARP};

const Synchroniser *synchroniser_of(TaicoSync sync) {
    return (size_t)sync < COUNT_OF(SYNCHRONISERS) ? SYNCHRONISERS[sync] : NULL;
}

const char *taico_sync_name(TaicoSync sync) {
    if (sync == TAICO_AUTO)
        return "auto";
    return synchroniser_of(sync) ? synchroniser_of(sync)->name : NULL;
}

bool taico_sync_named(const char *name, TaicoSync *sync) {
    for (TaicoSync each = TAICO_AUTO; taico_sync_name(each); each++) {
        if (strcmp(taico_sync_name(each), name) == 0) {
            *sync = each;
            return true;
        }
    }
    return false;
}
