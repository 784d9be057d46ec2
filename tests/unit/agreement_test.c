/* Measures and grades the difference between curves of a few straight pieces. The measurements do
 * not depend on the unit of time, so the times are small whole numbers. */
#include "checker/golden/correlation.h"
#include "checker/golden/replay.h"
#include "checker/golden/transitions.h"
#include "tests/support/support.h"

/* `points` has a time and a voltage for each point. */
static Curve curve_through(const double *points, size_t count) {
    double *x = NEW_ARRAY(test_arena(), double, count);
    double *y = NEW_ARRAY(test_arena(), double, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = points[2 * i];
        y[i] = points[2 * i + 1];
    }
    return (Curve){count, x, y, 0, 0};
}

#define CURVE(...)                                                                                 \
    curve_through((double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double) / 2)

/* From 0 to 10, with an edge from 2 to 3. No shift is searched for. */
static Window window_with(Curve golden, Curve simulated) {
    return (Window){golden, simulated, .to = 10, .edge_from = 2, .edge_to = 3, .edge_time = 1};
}

static Agreement measured(Curve golden, Curve simulated) {
    Window window = window_with(golden, simulated);
    return agreement_measure(&window);
}

/* The error is a triangle of 0.4 V by 2, so its mean over 10 is 0.04 V. */
static void a_bump_gives_the_peak_the_mean_and_the_shape_error(void **state) {
    (void)state;
    Curve step = CURVE(0, 0, 2, 0, 3, 1, 10, 1);
    Agreement over = measured(CURVE(0, 0, 2, 0, 3, 1, 6, 1, 7, 1.4, 8, 1, 10, 1), step);
    assert_near(over.peak, 0.4, 1e-6);
    assert_near(over.mean, 0.04, 1e-6);
    assert_near(over.swing, 1.4, 1e-6);
    assert_near(over.shape_error, -0.4, 1e-6);
    assert_near(over.shape_time, 7, 1e-6);
    assert_near(agreement_merit(&over), 100 * (1 - 0.04 / 1.4), 1e-3);
    Agreement under = measured(CURVE(0, 0, 2, 0, 3, 1, 6, 1, 7, 0.6, 8, 1, 10, 1), step);
    assert_near(under.shape_error, 0.4, 1e-6);
    assert_near(under.swing, 1, 1e-6);
    assert_near(agreement_merit(&(Agreement){.mean = 3, .swing = 1}), 0, 0);
}

static void the_swing_is_the_larger_of_the_two_and_at_least_a_millivolt(void **state) {
    (void)state;
    Curve flat = CURVE(0, 1, 10, 1);
    Curve step = CURVE(0, 1, 2, 1, 3, 3, 10, 3);
    assert_near(measured(flat, step).swing, 2, 1e-9);
    assert_near(measured(step, flat).swing, 2, 1e-9);
    assert_near(measured(flat, flat).swing, 1e-3, 1e-9);
}

/* The slope is 1 V in an edge time, so a quarter of an edge time excuses 0.25 V. */
static void a_quarter_of_an_edge_time_is_no_error_of_shape(void **state) {
    (void)state;
    static const double cases[][2] = {{0.24, 0}, {-0.24, 0}, {0.4, -0.15}, {-0.4, 0.15}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double late = cases[i][0];
        Curve simulated = CURVE(2 + late, 0, 3 + late, 1);
        assert_near(measured(CURVE(2, 0, 3, 1), simulated).shape_error, cases[i][1], 1e-6);
        simulated = CURVE(2 + late, 1, 3 + late, 0);
        assert_near(measured(CURVE(2, 1, 3, 0), simulated).shape_error, -cases[i][1], 1e-6);
    }
}

static void the_shift_is_found_anywhere_in_its_range(void **state) {
    (void)state;
    static const double shifts[] = {-1.437, -0.31, 0.777, 1.913};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        Window window = window_with(CURVE(2, 0, 3, 1), CURVE(2 - shifts[i], 0, 3 - shifts[i], 1));
        window.min_shift = -1.5;
        window.max_shift = 2;
        Agreement agreement = agreement_measure(&window);
        assert_near(agreement.shift, shifts[i], 1e-4);
        assert_near(agreement.first_shift, shifts[i], 1e-4);
        assert_near(agreement.peak, 0, 1e-4);
    }
}

/* The first waves coincide, and the larger reflection is 0.5 later in the golden waveform. The
 * first wave is taken to last for 1.5 line delays. */
static void the_first_wave_is_aligned_without_its_reflection(void **state) {
    (void)state;
    static const double cases[][2] = {{2, 0}, {0, 0.5}, {6, 0.5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Window window =
            window_with(CURVE(2, 0, 3, 1, 6.5, 1, 7.5, 4), CURVE(2, 0, 3, 1, 6, 1, 7, 4));
        window.min_shift = -1;
        window.max_shift = 1;
        window.line_delay = cases[i][0];
        Agreement agreement = agreement_measure(&window);
        assert_near(agreement.shift, 0.5, 0.01);
        assert_near(agreement.first_shift, cases[i][1], 0.01);
    }
}

static void a_short_edge_in_a_long_window_is_sampled_closely(void **state) {
    (void)state;
    Window window = window_with(CURVE(502, 0, 503, 1.5, 504, 1), CURVE(502, 0, 503, 1));
    window.to = 1e5;
    window.edge_from = 502;
    window.edge_to = 503;
    assert_near(agreement_measure(&window).peak, 0.5, 0.01);
}

static void nothing_outside_the_window_is_measured(void **state) {
    (void)state;
    static const double edges[] = {-5, 0, 9.5, 15};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        Window window = window_with(CURVE(-1, 9, 0, 1, 10, 1, 11, 9), CURVE(0, 0.75, 10, 0.75));
        window.edge_from = edges[i];
        window.edge_to = edges[i] + 1;
        Agreement agreement = agreement_measure(&window);
        assert_near(agreement.peak, 0.25, 1e-9);
        assert_near(agreement.mean, 0.25, 1e-9);
    }
    Window instant = window_with(CURVE(0, 1, 10, 2), CURVE(0, 0.75, 10, 0.75));
    instant.to = 0;
    assert_near(agreement_measure(&instant).mean, 0.25, 1e-9);
    assert_near(mean_between(CURVE(0, 0, 10, 10), 2, 6), 4, 1e-9);
    assert_near(mean_between(CURVE(0, 0, 10, 10), 6, 2), 6, 1e-9);
}

static void the_spacing_of_rows_is_taken_in_the_middle_of_the_edge(void **state) {
    (void)state;
    Curve step = CURVE(2, 0, 3, 1);
    assert_near(measured(CURVE(0, 0, 2.4, 0.4, 2.7, 0.7, 10, 1), step).row_spacing, 0.3, 1e-9);
    assert_near(measured(CURVE(0, 0, 1, 1), step).row_spacing, 0, 0);
    assert_near(measured(CURVE(4, 0, 5, 1), step).row_spacing, 0, 0);
}

static void the_drawn_curves_share_rising_times_after_the_shift(void **state) {
    (void)state;
    Window window = window_with(CURVE(2, 0, 3, 1), CURVE(1, 0, 2, 2));
    Agreement agreement = {.shift = 1};
    agreement_keep_curves(test_arena(), &agreement, &window);
    /* 300 steps over the window, and at most 75 more over the edge. */
    assert_in_range(agreement.golden.count, 301, 377);
    for (size_t i = 1; i < agreement.golden.count; i++)
        assert_true(agreement.golden.x[i] > agreement.golden.x[i - 1]);
    assert_near(curve_at(agreement.golden, 2.5), 0.5, 1e-9);
    assert_near(curve_at(agreement.simulated, 2.5), 1, 1e-9);
}

/* Adds an edge with a swing of 2 V and an edge time of 4, which is off by `share` of them. */
static Agreement *add_error(Replay *replay, EdgeKind edge, Probe probe, Aspect aspect,
                            double share) {
    Agreement *added = &replay->of[edge][probe];
    *added = (Agreement){.edge = edge, .probe = probe, .swing = 2, .edge_time = 4};
    added->level_error = aspect == ASPECT_LEVEL ? 2 * share : NAN;
    added->delay_error = aspect == ASPECT_DELAY ? 4 * share : NAN;
    added->shape_error = aspect == ASPECT_SHAPE ? 2 * share : 0;
    return added;
}

/* `expected` is "agrees", "disagrees", or a part of the reason for doubt. */
static void assert_graded(Replay *replay, Golden golden, Probe probe, const char *expected) {
    replay_set_grades(replay, &golden);
    const Agreement *rising = &replay->of[RISING][probe];
    if (agreement_grade(rising) == GRADE_DOUBTFUL)
        assert_contains(rising->doubt, expected);
    else
        assert_string_equal(grade_name(agreement_grade(rising)), expected);
}

/* The limits are 5% for a level, and 10% for a delay or a shape. One edge alone must have twice
 * that delay or three times that shape error, and in min and max both edges must have twice. */
static void the_grade_depends_on_the_size_the_corner_and_the_other_edge(void **state) {
    (void)state;
    static const struct {
        Aspect aspect;
        Corner corner;
        double rising, falling;
        const char *expected;
    } cases[] = {
        {ASPECT_LEVEL, TYP, 0.049, 0, "agrees"},
        {ASPECT_LEVEL, TYP, -0.051, 0, "disagrees"},
        {ASPECT_LEVEL, MIN, 0.051, 0, "disagrees"},
        {ASPECT_DELAY, TYP, 0.099, 0.5, "agrees"},
        {ASPECT_DELAY, TYP, 0.101, 0.099, "only one edge"},
        {ASPECT_DELAY, TYP, -0.101, 0.101, "disagrees"},
        {ASPECT_DELAY, TYP, 0.199, 0, "only one edge"},
        {ASPECT_DELAY, TYP, 0.201, 0, "disagrees"},
        {ASPECT_DELAY, MAX, 0.199, 0.199, "less exact in min and max"},
        {ASPECT_SHAPE, TYP, 0.099, 0.5, "agrees"},
        {ASPECT_SHAPE, TYP, 0.101, -0.101, "disagrees"},
        {ASPECT_SHAPE, TYP, 0.299, 0.099, "only one edge"},
        {ASPECT_SHAPE, TYP, -0.301, 0, "disagrees"},
        {ASPECT_SHAPE, MIN, 0.199, 0.5, "less exact in min and max"},
        {ASPECT_SHAPE, MIN, 0.201, 0.199, "only one edge"},
        {ASPECT_SHAPE, MIN, 0.201, 0.201, "disagrees"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Replay replay = {0};
        add_error(&replay, RISING, PROBE_FAR, cases[i].aspect, cases[i].rising);
        add_error(&replay, FALLING, PROBE_NEAR, cases[i].aspect, cases[i].falling);
        add_error(&replay, FALLING, PROBE_FAR, cases[i].aspect, 0);
        assert_graded(&replay, (Golden){.corner = cases[i].corner}, PROBE_FAR, cases[i].expected);
    }
}

static void a_limit_of_the_model_excuses_all_but_a_level_or_a_gross_shape(void **state) {
    (void)state;
    static const struct {
        Aspect aspect;
        double share;
        const char *expected;
    } cases[] = {{ASPECT_SHAPE, 0.74, "a ramp"},
                 {ASPECT_SHAPE, 0.76, "disagrees"},
                 {ASPECT_DELAY, 5, "a ramp"},
                 {ASPECT_LEVEL, 0.06, "disagrees"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Replay replay = {.limits = {[RISING] = "a ramp"}};
        add_error(&replay, RISING, PROBE_FAR, cases[i].aspect, cases[i].share);
        assert_graded(&replay, (Golden){0}, PROBE_FAR, cases[i].expected);
    }
    Replay replay = {0};
    add_error(&replay, RISING, PROBE_FAR, ASPECT_LEVEL, 0.9);
    assert_graded(&replay, (Golden){.ignores_level = true}, PROBE_FAR, "agrees");
    assert_graded(&replay, (Golden){.doubt = "a fixture"}, PROBE_FAR, "a fixture");
}

/* Half of the edge time is a delay of 2. */
static void a_delay_within_half_a_row_is_doubtful(void **state) {
    (void)state;
    Replay replay = {0};
    add_error(&replay, RISING, PROBE_FAR, ASPECT_DELAY, 0.5)->row_spacing = 4.1;
    assert_graded(&replay, (Golden){0}, PROBE_FAR, "too far apart");
    add_error(&replay, RISING, PROBE_FAR, ASPECT_DELAY, 0.5)->row_spacing = 3.9;
    assert_graded(&replay, (Golden){0}, PROBE_FAR, "disagrees");
    Agreement *shape = add_error(&replay, RISING, PROBE_FAR, ASPECT_SHAPE, 0.5);
    shape->row_spacing = 4.1;
    shape->delay_error = 0;
    assert_graded(&replay, (Golden){0}, PROBE_FAR, "disagrees");
}

static void one_line_of_a_pair_is_doubtful_beside_the_difference(void **state) {
    (void)state;
    static const struct {
        Probe probe;
        Aspect aspect;
        double share;
        const char *expected;
    } cases[] = {{PROBE_FAR, ASPECT_LEVEL, 0.99, "common mode"},
                 {PROBE_FAR, ASPECT_LEVEL, 1.01, "disagrees"},
                 {PROBE_NEAR, ASPECT_SHAPE, 0.99, "common mode"},
                 {PROBE_FAR, ASPECT_DELAY, 3, "common mode"},
                 {PROBE_DIFF_FAR, ASPECT_SHAPE, 0.5, "disagrees"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Replay replay = {0};
        add_error(&replay, FALLING, PROBE_DIFF_NEAR, ASPECT_SHAPE, 0);
        add_error(&replay, RISING, cases[i].probe, cases[i].aspect, cases[i].share);
        assert_graded(&replay, (Golden){0}, cases[i].probe, cases[i].expected);
    }
    /* The line does not count as a second edge, nor for the largest error. */
    Replay replay = {0};
    add_error(&replay, RISING, PROBE_DIFF_FAR, ASPECT_SHAPE, 0.15);
    add_error(&replay, FALLING, PROBE_DIFF_FAR, ASPECT_SHAPE, 0.05);
    add_error(&replay, FALLING, PROBE_FAR, ASPECT_SHAPE, 0.9);
    assert_graded(&replay, (Golden){0}, PROBE_DIFF_FAR, "only one edge");
    assert_near(replay_excess(&replay), 1.5, 1e-9);
}

static void a_disagreement_outweighs_a_failure_in_the_verdict(void **state) {
    (void)state;
    static const char *const verdicts[][2] = {
        {"agrees", "not-compared"}, {"doubtful", "not-compared"}, {"disagrees", "disagrees"}};
    for (Grade grade = GRADE_AGREES; grade <= GRADE_DISAGREES; grade++) {
        Correlation correlation = {0};
        LIST_ADD(test_arena(), correlation.agreements)->grades[ASPECT_DELAY] = grade;
        LIST_ADD(test_arena(), correlation.agreements)->grades[ASPECT_DELAY] = GRADE_AGREES;
        assert_string_equal(correlation_verdict(&correlation), verdicts[grade][0]);
        correlation.failure = "no solution";
        assert_string_equal(correlation_verdict(&correlation), verdicts[grade][1]);
    }
}

static void g_needs_test_data_with_a_line_and_s_any_simulation(void **state) {
    (void)state;
    static const struct {
        Correlation correlation;
        bool confirms[DESIGNATOR_COUNT]; /* G and S */
    } cases[] = {{{SOURCE_TEST_DATA, .has_line = true}, {true, true}},
                 {{SOURCE_TEST_DATA, .has_line = false}, {false, true}},
                 {{SOURCE_TEST_DATA, .has_line = true, .failure = "x"}, {false, false}},
                 {{SOURCE_RUN, .has_line = true}, {false, true}},
                 {{SOURCE_WAVEFORM, .has_line = true}, {false, false}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Correlations all = {0};
        *LIST_ADD(test_arena(), all) = cases[i].correlation;
        for (Designator each = DESIGNATOR_G; each < DESIGNATOR_COUNT; each++)
            assert_int_equal(designator_status(all, each),
                             cases[i].confirms[each] ? DESIGNATOR_CONFIRMED : DESIGNATOR_NO_DATA);
    }
}

static void assert_levels(Curve curve, double low, double high) {
    assert_near(levels_of(curve).low, low, 1e-4);
    assert_near(levels_of(curve).high, high, 1e-4);
}

static void the_levels_leave_out_overshoot_and_a_start_within_an_edge(void **state) {
    (void)state;
    assert_levels(CURVE(0, 1, 2, 1, 3, 3.5, 4, 3, 10, 3), 1, 3);
    assert_levels(CURVE(0, 3, 2, 3, 3, 0.5, 4, 1, 10, 1), 1, 3);
    assert_levels(CURVE(0, 1.5, 1, 3, 5, 3, 6, 1, 10, 1), 1, 3);
    /* The net does not return all the way to the level at which it started. */
    assert_levels(CURVE(0, 1, 1, 3, 5, 3, 6, 1.2, 10, 1.2), 1, 3);
}

static void assert_edge(Transition found, Transition expected) {
    assert_int_equal(found.edge, expected.edge);
    assert_near(found.begins, expected.begins, 1e-9);
    assert_near(found.arrives, expected.arrives, 1e-9);
    assert_near(found.from, expected.from, 1e-9);
    assert_near(found.to, expected.to, 1e-9);
}

static void an_edge_passes_both_20_and_80_per_cent(void **state) {
    (void)state;
    Curve curve = CURVE(0, 0, 1, 0.79, 2, 0, 3, 1, 4, 0.21, 5, 1, 6, 0.5, 7, 0);
    Transitions found = transitions_of(test_arena(), curve, (Levels){0, 1});
    assert_int_equal(found.count, 2);
    assert_edge(found.items[0], (Transition){RISING, 2.2, 2.8, 0, 1});
    assert_edge(found.items[1], (Transition){FALLING, 5.4, 6.6, 1, 0});
    assert_int_equal(transitions_of(test_arena(), curve, (Levels){0.5, 0.5}).count, 0);
}

/* The dip of 0.3 V is two more edges only if such a move is enough. */
static void a_move_is_an_edge_from_any_level(void **state) {
    (void)state;
    Curve curve = CURVE(0, 0, 1, 0, 2, 0.5, 3, 1, 4, 0.7, 5, 1, 6, 0.4);
    Transitions found = moves_of(test_arena(), curve, 0.31);
    assert_int_equal(found.count, 2);
    assert_edge(found.items[0], (Transition){RISING, 1.4, 2.6, 0, 1});
    assert_edge(found.items[1], (Transition){FALLING, 5.2, 5.8, 1, 0.4});
    found = moves_of(test_arena(), curve, 0.29);
    assert_int_equal(found.count, 4);
    assert_edge(found.items[1], (Transition){FALLING, 3.2, 3.8, 1, 0.7});
    assert_int_equal(moves_of(test_arena(), curve, 0.61).count, 1);
    assert_int_equal(moves_of(test_arena(), curve, 1.01).count, 0);
    assert_int_equal(moves_of(test_arena(), curve, 0).count, 0);
    /* A small move the wrong way is no edge, but the edge starts from it. */
    found = moves_of(test_arena(), CURVE(0, 0.1, 1, 0, 2, 1), 0.5);
    assert_int_equal(found.count, 1);
    assert_edge(found.items[0], (Transition){RISING, 1.2, 1.8, 0, 1});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_bump_gives_the_peak_the_mean_and_the_shape_error),
        TEST(the_swing_is_the_larger_of_the_two_and_at_least_a_millivolt),
        TEST(a_quarter_of_an_edge_time_is_no_error_of_shape),
        TEST(the_shift_is_found_anywhere_in_its_range),
        TEST(the_first_wave_is_aligned_without_its_reflection),
        TEST(a_short_edge_in_a_long_window_is_sampled_closely),
        TEST(nothing_outside_the_window_is_measured),
        TEST(the_spacing_of_rows_is_taken_in_the_middle_of_the_edge),
        TEST(the_drawn_curves_share_rising_times_after_the_shift),
        TEST(the_grade_depends_on_the_size_the_corner_and_the_other_edge),
        TEST(a_limit_of_the_model_excuses_all_but_a_level_or_a_gross_shape),
        TEST(a_delay_within_half_a_row_is_doubtful),
        TEST(one_line_of_a_pair_is_doubtful_beside_the_difference),
        TEST(a_disagreement_outweighs_a_failure_in_the_verdict),
        TEST(g_needs_test_data_with_a_line_and_s_any_simulation),
        TEST(the_levels_leave_out_overshoot_and_a_start_within_an_edge),
        TEST(an_edge_passes_both_20_and_80_per_cent),
        TEST(a_move_is_an_edge_from_any_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
