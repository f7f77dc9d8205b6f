#include "tests/unit/testing.h"
#include "translator/model/weights.h"

#include <math.h>

// The share of 64-bit draws that take one of three choices.
static double share_of(const double weights[3], int choice) {
    uint64_t thresholds[2];
    weights_to_thresholds(weights, 3, 64, thresholds);
    const uint64_t from = choice == 0 ? 0 : thresholds[choice - 1];
    const uint64_t to = choice == 2 ? 0 : thresholds[choice]; // 2^64 wraps to 0
    return (double)(to - from) * 0x1p-64;
}

TEST(a_tiny_weight_is_kept_wherever_it_stands) {
    for (int tenth = 10; tenth < 1000; tenth++) {
        const double tiny = tenth * 1e-16;
        for (int position = 0; position < 3; position++) {
            double weights[3];
            weights[position] = tiny;
            weights[(position + 1) % 3] = 0.3;
            weights[(position + 2) % 3] = 0.7 - tiny;
            assert_false(weight_fits_one_word(tiny));
            assert_true(fabs(share_of(weights, position) / tiny - 1) < 1e-4);
        }
    }
}

TEST(the_heaviest_weight_takes_up_the_slack) {
    const double weights[] = {0.25, 0.625 - 8e-6, 0.125};
    assert_int_equal(weights_check(weights, 3).verdict, WEIGHTS_VALID);
    assert_true(share_of(weights, 0) == 0.25);
    assert_true(share_of(weights, 1) == 0.625);
    assert_true(share_of(weights, 2) == 0.125);
}

TEST(one_word_is_used_where_it_is_enough) {
    const double weights[] = {0.75, 0.25};
    uint64_t threshold = 0;
    weights_to_thresholds(weights, 2, 32, &threshold);
    assert_int_equal(threshold, 0xC0000000);
    assert_true(weight_fits_one_word(0.02));
    assert_true(weight_fits_one_word(0x1p-30));
    assert_false(weight_fits_one_word(1e-9));
}

TEST(a_weight_of_zero_gets_one_draw_at_most) {
    const double first[] = {0, 1, 0};
    assert_true(share_of(first, 0) == 0);
    assert_true(share_of(first, 2) <= 0x1p-64);
}

TEST(wrong_weights_are_told_apart) {
    const double thirds[] = {1.0 / 3, 1.0 / 3};
    const double rounded[] = {0.33333, 0.33333, 0.33333};
    const double negative[] = {1.5, -0.5};
    const double undefined[] = {0.5, NAN};
    assert_int_equal(weights_check(thirds, 2).verdict, WEIGHTS_WRONG_SUM);
    assert_int_equal(weights_check(rounded, 3).verdict, WEIGHTS_VALID);
    assert_int_equal(weights_check(negative, 2).verdict, WEIGHTS_NEGATIVE);
    assert_int_equal(weights_check(negative, 2).culprit, 1);
    assert_int_equal(weights_check(undefined, 2).verdict, WEIGHTS_UNDEFINED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tiny_weight_is_kept_wherever_it_stands),
        cmocka_unit_test(the_heaviest_weight_takes_up_the_slack),
        cmocka_unit_test(one_word_is_used_where_it_is_enough),
        cmocka_unit_test(a_weight_of_zero_gets_one_draw_at_most),
        cmocka_unit_test(wrong_weights_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
