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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_binomial_intervals_cover),
                                       cmocka_unit_test(test_no_hit_gives_the_rule_of_three),
                                       cmocka_unit_test(test_no_trials_tell_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
