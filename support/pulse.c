#include "support/pulse.h"

#include "support/monitor.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_PATIENCE = 120,
    // Fields of /proc/PID/stat, counted from 1. The times are its own and its dead children's.
    FIELD_STATE = 3,
    FIELD_GROUP = 5,
    FIELD_FIRST_TIME = 14,
    FIELD_LAST_TIME = 17,
};

// 0 unless it is of the group.
static uint64_t ticks_of(const char *pid, pid_t group) {
    char text[1024];
    snprintf(text, sizeof text, "/proc/%s/stat", pid);
    FILE *file = fopen(text, "re");
    if (!file)
        return 0;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    uint64_t ticks = 0;
    const char *field = strrchr(text, ')'); // its name may hold anything
    for (int number = FIELD_STATE; field && (field = strchr(field + 1, ' ')); number++) {
        const long long value = strtoll(field, NULL, 10);
        if (number == FIELD_GROUP && value != group)
            return 0;
        if (number >= FIELD_FIRST_TIME && number <= FIELD_LAST_TIME)
            ticks += (uint64_t)value;
    }
    return ticks + 1;
}

// 0 if there is no telling.
static uint64_t ticks_of_group(pid_t group) {
    DIR *processes = opendir("/proc");
    uint64_t ticks = 0;
    if (!processes)
        return 0;
    for (const struct dirent *entry = NULL; (entry = readdir(processes));) {
        if (entry->d_name[0] >= '1' && entry->d_name[0] <= '9')
            ticks += ticks_of(entry->d_name, group);
    }
    closedir(processes);
    return ticks;
}

static long patience(void) {
    const char *setting = getenv("TAICO_PATIENCE");
    const long seconds = setting ? strtol(setting, NULL, 10) : 0;
    return seconds > 0 ? seconds : USUAL_PATIENCE;
}

bool pulse_check(Pulse *pulse, pid_t group, const char *program, Error *error) {
    const bool is_first = pulse->next_check == 0;
    if (seconds_now() < pulse->next_check)
        return true;
    pulse->next_check = seconds_now() + 1;
    const uint64_t ticks = is_first ? 0 : ticks_of_group(group);
    pulse->idle_checks = ticks > 0 && ticks == pulse->ticks ? pulse->idle_checks + 1 : 0;
    pulse->ticks = ticks;
    return pulse->idle_checks < patience() ||
           error_set(error, ERROR_STALLED,
                     "%s seems to hang, and was stopped: it has not run for %ld seconds; "
                     "TAICO_PATIENCE=SECONDS waits longer",
                     program, patience());
}
