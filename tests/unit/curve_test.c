/* Curves, load lines and edges, against values worked out by hand. */
#include "checker/physics/edge.h"
#include "tests/support/support.h"

static const double EXACT = 1e-12;

/* 25 ohm up to 1 V, then saturated at 40 mA. */
static const Curve transistor = {3, (const double[]){0, 1, 3}, (const double[]){0, 0.04, 0.04},
                                 0.04, 0};

static void a_curve_is_linear_between_and_beyond_its_points(void **state) {
    (void)state;
    assert_near(curve_at(transistor, 0.25), 0.01, EXACT);
    assert_near(curve_at(transistor, -1), -0.04, EXACT);
    assert_near(curve_at(transistor, 9), 0.04, EXACT);
    assert_near(curve_at((Curve){0}, 9), 0, 0);
}

static void a_sum_has_the_points_of_both_curves(void **state) {
    (void)state;
    Curve diode = {2, (const double[]){2, 4}, (const double[]){0, 0.2}, 0, 0.1};
    Curve sum = curve_sum(test_arena(), transistor, diode);
    assert_int_equal(sum.count, 5);
    assert_near(curve_at(sum, 2), 0.04, EXACT);
    assert_near(curve_at(sum, 2.5), 0.09, EXACT);
    assert_near(curve_at(sum, 5), 0.34, EXACT);
    assert_int_equal(curve_sum(test_arena(), diode, transistor).count, 5);
    /* A voltage that both curves have gives one point, even if rounding has moved it by less than 1
     * nV. */
    Curve near = {2, (const double[]){1 + 0.9e-9, 3 + 1.1e-9}, (const double[]){0, 0}, 0, 0};
    assert_int_equal(curve_sum(test_arena(), transistor, near).count, 4);
}

static void curve_walk_gives_the_same_values_in_any_order(void **state) {
    (void)state;
    enum { POINTS = 40 };
    double x[POINTS];
    double y[POINTS];
    for (int i = 0; i < POINTS; i++) {
        x[i] = i;
        y[i] = i * i;
    }
    Curve squares = {POINTS, x, y, 0, 0};
    size_t near = 0;
    assert_near(curve_walk(&squares, 30.5, &near), (900 + 961) / 2.0, EXACT);
    assert_near(curve_walk(&squares, 2.5, &near), (4 + 9) / 2.0, EXACT);
}

static void a_supply_relative_table_is_mirrored(void **state) {
    (void)state;
    Curve mirrored = curve_moved(test_arena(), transistor, 3.3, -1);
    assert_near(curve_at(mirrored, 2.8), 0.02, EXACT);
    assert_near(curve_at(mirrored, 4.3), -0.04, EXACT);
}

static void the_load_line_meets_the_curve_where_ohms_law_says(void **state) {
    (void)state;
    assert_near(curve_meet_load(transistor, 50, 1.5, 0), 1.5 * 25 / 75, EXACT);
    assert_near(curve_meet_load(transistor, 50, 4, 0), 4 - 50 * 0.04, EXACT);
    assert_near(curve_meet_load(transistor, 50, 9, 0), 9 - 50 * 0.04, EXACT);
    assert_near(curve_meet_load(transistor, 50, -3, 0), -1, EXACT);
    assert_near(curve_meet_load((Curve){0}, 50, 1.2, 0), 1.2, 0);
}

/* With 100 ohm to 3 V, the excess current is -30, 20, -10 and 40 mA at the four points. */
static void the_nearest_of_several_operating_points_is_chosen(void **state) {
    (void)state;
    Curve keeper = {4, (const double[]){0, 1, 2, 3}, (const double[]){0, 0.04, 0, 0.04}, 0.04,
                    0.04};
    assert_near(curve_meet_load(keeper, 100, 3, 0), 0.6, EXACT);
    assert_near(curve_meet_load(keeper, 100, 3, 1.6), 1 + 2.0 / 3, EXACT);
    assert_near(curve_meet_load(keeper, 100, 3, 3), 2.2, EXACT);
    Reversal fall = curve_worst_fall(keeper, 0, 1.5);
    assert_near(fall.from, 1, EXACT);
    assert_near(fall.to, 1.5, EXACT);
    assert_near(fall.drop, 0.02, EXACT);
}

/* With 1 ohm to 0 V, the excess current is 1 A, except for -1 A at 20 V and at 170 V. So the
 * answers are half a volt to either side of those. */
static void the_nearest_operating_point_is_found_from_far_away(void **state) {
    (void)state;
    enum { POINTS = 200 };
    double x[POINTS];
    double y[POINTS];
    for (int i = 0; i < POINTS; i++) {
        x[i] = i;
        y[i] = (i == 20 || i == 170 ? -1 : 1) - x[i];
    }
    Curve curve = {POINTS, x, y, -1, -1};
    for (int guess = -50; guess < 250; guess++) {
        double nearest = guess <= 20 ? 19.5 : guess <= 95 ? 20.5 : guess <= 170 ? 169.5 : 170.5;
        assert_near(curve_meet_load(curve, 1, 0, guess), nearest, EXACT);
    }
    assert_near(curve_meet_load(curve, 1, 0, NAN), 19.5, EXACT);
}

static void a_curve_that_stays_above_the_load_line_has_no_operating_point(void **state) {
    (void)state;
    Curve valley = {3, (const double[]){-1, 0, 1}, (const double[]){2, 1, 2}, -1, 1};
    assert_false(is_known(curve_meet_load(valley, 50, 0, 0)));
}

static void crossings_are_interpolated_and_have_a_direction(void **state) {
    (void)state;
    assert_near(curve_crossing(transistor, 0.03, true), 0.75, EXACT);
    assert_false(is_known(curve_crossing(transistor, 0.03, false)));
}

static void a_curve_can_be_mirrored_at_zero_or_only_shifted(void **state) {
    (void)state;
    assert_near(curve_at(curve_moved(test_arena(), transistor, 0, -1), -0.5), 0.02, EXACT);
    assert_near(curve_at(curve_moved(test_arena(), transistor, 2, 1), 1), -0.04, EXACT);
}

static void the_slope_is_that_of_the_last_segment_walked_to(void **state) {
    (void)state;
    Curve curve = {3, (const double[]){0, 1, 2}, (const double[]){0, 2, 5}, 1, 4};
    size_t near = 0;
    for (int i = 3; i >= 0; i--) {
        double slope = NAN;
        curve_walk_with_slope(&curve, i - 0.5, &near, &slope);
        assert_near(slope, i + 1, EXACT);
    }
}

static void a_peak_is_at_a_point_or_at_an_end_of_the_interval(void **state) {
    (void)state;
    Curve curve = {4, (const double[]){0, 1, 2, 3}, (const double[]){0, -4, 2, 8}, 0, 0};
    assert_near(curve_peak(curve, 0, 2), 4, EXACT);
    assert_near(curve_peak(curve, 0, 2.5), 5, EXACT);
    assert_near(curve_peak(curve, 1.1, 2), 3.4, EXACT);
    /* The last tenth starts at 2.7. */
    assert_near(curve_final_drift(curve), 1.8, EXACT);
    assert_near(curve_crossing(curve, -1, false), 0.25, EXACT);
    assert_near(curve_crossing(curve, -1, true), 1.5, EXACT);
}

/* The edge falls by 1 V from 1 s to 2 s, overshoots by 0.1 V at 3 s, and is back at 4 s. */
static void an_edge_is_measured_between_its_first_and_last_level(void **state) {
    (void)state;
    Curve curve = {5, (const double[]){0, 1, 2, 3, 4}, (const double[]){1, 1, 0, -0.1, 0}, 0, 0};
    Edge edge = edge_of(curve);
    assert_near(edge.begins, 1.02, EXACT);
    assert_near(edge.from, 1.2, EXACT);
    assert_near(edge.middle, 1.5, EXACT);
    assert_near(edge.to, 1.8, EXACT);
    assert_near(edge.settles, 3.8, EXACT);
    assert_near(curve_leaves_start(curve, 2), 4, EXACT);
    assert_near(curve_settles(curve, 2), 0, EXACT);
}

static void an_edge_needs_a_finite_swing_of_a_millivolt(void **state) {
    (void)state;
    const double x[] = {0, 1};
    assert_near(edge_of((Curve){2, x, (const double[]){0, 1.1e-3}, 0, 0}).middle, 0.5, EXACT);
    assert_false(is_known(edge_of((Curve){2, x, (const double[]){0, 0.9e-3}, 0, 0}).middle));
    assert_false(is_known(edge_of((Curve){2, x, (const double[]){0, INFINITY}, 0, 0}).begins));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_curve_is_linear_between_and_beyond_its_points),
        TEST(a_sum_has_the_points_of_both_curves),
        TEST(curve_walk_gives_the_same_values_in_any_order),
        TEST(a_supply_relative_table_is_mirrored),
        TEST(the_load_line_meets_the_curve_where_ohms_law_says),
        TEST(the_nearest_of_several_operating_points_is_chosen),
        TEST(the_nearest_operating_point_is_found_from_far_away),
        TEST(a_curve_that_stays_above_the_load_line_has_no_operating_point),
        TEST(crossings_are_interpolated_and_have_a_direction),
        TEST(a_curve_can_be_mirrored_at_zero_or_only_shifted),
        TEST(the_slope_is_that_of_the_last_segment_walked_to),
        TEST(a_peak_is_at_a_point_or_at_an_end_of_the_interval),
        TEST(an_edge_is_measured_between_its_first_and_last_level),
        TEST(an_edge_needs_a_finite_swing_of_a_millivolt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
