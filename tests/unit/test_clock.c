#include "boards/clock.h"
#include "tests/unit/testing.h"

TEST(the_clock_never_exceeds_the_limit) {
    for (int tenths = 5; tenths < 3000; tenths++) {
        const double limit = tenths / 10.0;
        const Clock clock = clock_at_most(12, limit);
        assert_true(clock.mhz <= limit);
        if (clock.uses_pll) {
            const double fast = 12.0 * (clock.divf + 1) / (clock.divr + 1);
            assert_true(fast >= 533 && fast <= 1066);
            assert_true(clock.mhz == fast / (1U << clock.divq));
            assert_true(clock.mhz > 0.95 * limit || limit > 275);
        } else {
            assert_true(limit < 17);
            assert_true(clock.mhz * (1U << clock.halvings) == 12);
        }
    }
}

// What `icepll -i 12 -o 100.5` prints.
TEST(the_setting_is_icepll_s) {
    const Clock clock = clock_at_most(12, 100.6);
    assert_true(clock.mhz == 100.5);
    assert_int_equal(clock.divr, 0);
    assert_int_equal(clock.divf, 66);
    assert_int_equal(clock.divq, 3);
    assert_int_equal(clock.filter, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_clock_never_exceeds_the_limit),
                                       cmocka_unit_test(the_setting_is_icepll_s)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
