#include "models/markov/estimate.h"

#include <math.h>
#include <string.h>

const char *const DOUBT_NAMES[] = {
    [DOUBT_NONE] = "",
    [DOUBT_RARE] = "few events",
    [DOUBT_NO_SPREAD] = "no spread",
    [DOUBT_NEVER_CHANGED] = "never changed",
    [DOUBT_NO_CALLS] = "no calls",
    [DOUBT_NEVER_HIT] = "never reached",
    [DOUBT_TIMED] = "timed",
    [DOUBT_CUT] = "trials cut short",
    [DOUBT_UNDECIDED] = "paths cut",
    [DOUBT_RANGE] = "several states",
    [DOUBT_WARMUP] = "warm-up too short",
    [DOUBT_DRIFTING] = "not settled",
    [DOUBT_SPLIT_ROUGH] = "few paths",
    [DOUBT_SPLIT_UNSETTLED] = "paths not settled",
    [DOUBT_FEW_DIGITS] = "few digits",
    [DOUBT_INFINITE] = "infinite",
};

const char *const METHOD_NAMES[] = {
    [METHOD_PLAIN] = "plain", [METHOD_SPLITTING] = "splitting", [METHOD_SOLVED] = "numerical"};

const char *const TRUTH_NAMES[] = {"", "false", "true", "undecided"};

Truth truth_within(double low, double high) {
    if (low > 0)
        return TRUTH_TRUE;
    return high < 1 ? TRUTH_FALSE : TRUTH_UNDECIDED;
}

double estimate_spread(const Estimate *estimate) {
    if (estimate->low == estimate->high)
        return 0;
    return estimate->value == 0 || isinf(estimate->value)
               ? INFINITY
               : (estimate->high - estimate->low) / 2 / fabs(estimate->value);
}

void estimate_take_in(Estimate *estimate, double value) {
    estimate->low = fmin(estimate->low, value);
    estimate->high = fmax(estimate->high, value);
}

void course_add(Course *course, CoursePoint point) {
    if (course->count < COURSE_POINTS)
        course->count++;
    course->points[course->count - 1] = point;
}

void course_thin(Course *course, double share) {
    const uint32_t kept = (uint32_t)(share * course->count);
    for (uint32_t i = 0; i < kept; i++)
        course->points[i] = course->points[(i + 1) * course->count / kept - 1];
    course->count = kept;
}

void course_archive(Archive *archive, Course *course) {
    archive_u32(archive, &course->count);
    archive_require(archive, course->count <= COURSE_POINTS);
    for (CoursePoint *point = course->points; point < course->points + course->count; point++) {
        double *const members[] = {&point->work, &point->value, &point->low, &point->high};
        for (size_t i = 0; i < COUNT_OF(members); i++)
            archive_double(archive, members[i]);
    }
}

static uint32_t archive_name(Archive *archive, uint32_t index, const char *const *names,
                             uint32_t count) {
    const char *name = names[index];
    archive_string(archive, &name);
    for (index = 0; index < count && strcmp(names[index], name ? name : "") != 0;)
        index++;
    archive_require(archive, index < count);
    return index;
}

void estimate_archive(Archive *archive, Estimate *estimate) {
    double *const numbers[] = {&estimate->value,   &estimate->low,           &estimate->high,
                               &estimate->divisor, &estimate->divisor_error, &estimate->memory};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        archive_double(archive, numbers[i]);
    archive_bool(archive, &estimate->has_count);
    archive_u64(archive, (uint64_t *)&estimate->count);
    archive_u64(archive, &estimate->trials);
    estimate->doubt = (Doubt)archive_name(archive, estimate->doubt, DOUBT_NAMES, DOUBT_COUNT);
    estimate->method =
        (Method)archive_name(archive, estimate->method, METHOD_NAMES, COUNT_OF(METHOD_NAMES));
    if (estimate->doubt == DOUBT_UNDECIDED)
        archive_u32(archive, &estimate->cut);
    bool has_course = estimate->course != NULL;
    archive_bool(archive, &has_course);
    if (has_course && !estimate->course)
        estimate->course = NEW(archive->arena, Course);
    if (has_course)
        course_archive(archive, estimate->course);
}
