// The textbook intervals cover at least as often as they say, counted exactly.
#include "models/markov/intervals.h"
#include "tests/unit/testing.h"

#include <gsl/gsl_randist.h>
#include <math.h>

static double binomial_coverage(double chance, unsigned trials) {
    const double mean = chance * trials;
    double covered = 0;
    for (unsigned hits = (unsigned)fmax(mean - 8 * sqrt(mean) - 8, 0);
         hits <= trials && hits < mean + 8 * sqrt(mean) + 8; hits++) {
        const Interval interval = binomial_interval(hits, trials);
        if (interval.low <= chance && chance <= interval.high)
            covered += gsl_ran_binomial_pdf(hits, chance, trials);
    }
    return covered;
}

TEST(test_binomial_intervals_cover) {
    static const unsigned TRIALS[] = {1, 7, 300, 9999, 10001, 1000000000};
    static const double MEANS[] = {0.01, 0.9, 4.2, 29, 99, 140, 4000};
    for (size_t i = 0; i < sizeof TRIALS / sizeof *TRIALS; i++) {
        for (size_t j = 0; j < sizeof MEANS / sizeof *MEANS && MEANS[j] < TRIALS[i]; j++) {
            const double covered = binomial_coverage(MEANS[j] / TRIALS[i], TRIALS[i]);
            assert_true(covered > 0.945 && (MEANS[j] < 29 || covered < 0.97));
        }
    }
}

TEST(test_no_hit_gives_the_rule_of_three) {
    assert_true(fabs(binomial_interval(0, 1e12).high * 1e12 + log(0.05)) < 1e-6);
    assert_true(binomial_interval(50, 50).high == 1);
}

TEST(test_no_trials_tell_nothing) {
    for (int trials = -1; trials <= 0; trials++)
        assert_true(binomial_interval(0, trials).low == 0 &&
                    binomial_interval(0, trials).high == 1);
}

// As hits go to 0, the upper bound is where no hit in n trials has a chance of 2.5%.
TEST(test_a_sliver_of_a_hit_stays_within_its_interval) {
    static const double HITS[] = {1e-20, 1e-300, 1e-315};
    for (size_t i = 0; i < sizeof HITS / sizeof *HITS; i++) {
        const Interval interval = binomial_interval(HITS[i], 500);
        assert_true(interval.low <= HITS[i] / 500);
        assert_true(fabs(interval.high - (1 - pow(0.025, 1.0 / 500))) < 1e-9);
    }
}

TEST(test_no_argument_aborts) {
    static const double ODD[] = {NAN, -INFINITY, -1, 0, 1e-320, 0.3, 1, 1e18, 1e300, INFINITY};
    for (size_t i = 0; i < sizeof ODD / sizeof *ODD; i++) {
        const double factor = student_factor(ODD[i]);
        assert_true(ODD[i] >= 1e18 ? fabs(factor - 1.959964) < 1e-6 : factor > 12.7);
        assert_true(poisson_interval(ODD[i]).low <= poisson_interval(ODD[i]).high);
        for (size_t j = 0; j < sizeof ODD / sizeof *ODD; j++) {
            const Interval interval = binomial_interval(ODD[i], ODD[j]);
            assert_true(0 <= interval.low && interval.low <= interval.high && interval.high <= 1);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_binomial_intervals_cover),
        cmocka_unit_test(test_no_hit_gives_the_rule_of_three),
        cmocka_unit_test(test_no_trials_tell_nothing),
        cmocka_unit_test(test_a_sliver_of_a_hit_stays_within_its_interval),
        cmocka_unit_test(test_no_argument_aborts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
