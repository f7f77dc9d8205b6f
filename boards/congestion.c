#include "boards/congestion.h"

#include <stdlib.h>
#include <string.h>

// The router reports every 1,000 tries. A sound design gains an arc in two or three tries, and one
// that is too tight gains an arc in ten, and ever fewer.
enum { REPORTS = 40, MOST_TRIES_LEFT = 1000000 };

typedef struct {
    double tries;
    double arcs_left;
} Report;

// "Info:     101000 |    22000      78000 |  400   600 |    223075|      14.2     1200.3|"
static bool read_report(const char *line, Report *report) {
    static const char *const BEFORE[] = {"Info:", " |", " ", " |", " ", " |"};
    double numbers[6];
    for (size_t i = 0; i < 6; i++) {
        const size_t length = strlen(BEFORE[i]);
        char *end = NULL;
        if (strncmp(line, BEFORE[i], length) != 0)
            return false;
        numbers[i] = (double)strtoul(line + length, &end, 10);
        if (end == line + length)
            return false;
        line = end;
    }
    *report = (Report){numbers[0], numbers[5]};
    return *line == '|';
}

bool routing_may_finish(const char *log_end, Error *error) {
    Report latest[REPORTS];
    size_t count = 0;
    for (const char *end = strchr(log_end, '\n'); end; end = strchr(end + 1, '\n')) {
        Report report;
        if (read_report(end + 1, &report))
            latest[count++ % REPORTS] = report;
    }
    if (count < REPORTS)
        return true;
    const Report first = latest[count % REPORTS];
    const Report last = latest[(count - 1) % REPORTS];
    const double gain = (first.arcs_left - last.arcs_left) / (last.tries - first.tries);
    return last.arcs_left <= gain * MOST_TRIES_LEFT ||
           error_set(error, ERROR_STALLED,
                     "the design is too tight to route: nextpnr had %.0f connections left, and "
                     "%.0f after %.0f more tries",
                     first.arcs_left, last.arcs_left, last.tries - first.tries);
}
