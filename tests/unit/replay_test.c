/* Compares a model with golden tables and recordings. The driver is 50 ohm on 2 V, so the near end
 * of a matched line moves by 1 V in 1 ns, which is an edge time of 0.6 ns. */
#include "checker/golden/replay.h"
#include "tests/support/support.h"

#define LINE "Td=1n Zo=50 Rp1_far=50 V_term1=0"
#define RESISTOR "Rp1_near=50 V_term1=0"
#define PAIR "Td=1n Zo=50 R_diff_far=100"

static const double NS = 1e-9;

static const char *waveform(const char *edge, int fixture, double from, double to) {
    return arena_format(test_arena(),
                        "[%s Waveform]\nR_fixture = 50\nV_fixture = %d\n"
                        "0 %g NA NA\n1n %g NA NA\n3n %g NA NA\n",
                        edge, fixture, from, to, to);
}

static const Document *document_with(const char *more) {
    const char *text = replaced(driver_file("a.ibs", more), "C_comp 1pF", "C_comp 0");
    char *bytes = NEW_ARRAY(test_arena(), char, strlen(text) + SOURCE_PADDING);
    memcpy(bytes, text, strlen(text) + 1);
    return document_read(test_arena(), NULL, FILE_IBS, (Content){bytes, .size = strlen(text)});
}

static Golden golden_into(const char *load) {
    const Document *document = document_with(arena_format(
        test_arena(), "%s%s%s%s", waveform("Rising", 0, 0, 1), waveform("Rising", 2, 1, 2),
        waveform("Falling", 0, 1, 0), waveform("Falling", 2, 2, 1)));
    return (Golden){{document->models.items},
                    .load = load_of_words(test_arena(), document, str_of(load))};
}

/* `points` has a time in nanoseconds and a voltage for each point. */
static Curve curve_through(const double *points, size_t count) {
    double *x = NEW_ARRAY(test_arena(), double, count);
    double *y = NEW_ARRAY(test_arena(), double, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = points[2 * i] * NS;
        y[i] = points[2 * i + 1];
    }
    return (Curve){count, x, y, 0, 0};
}

#define CURVE(...)                                                                                 \
    curve_through((double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double) / 2)

static Replay replay_of(const Golden *golden) {
    size_t work = SIZE_MAX;
    return replay_golden(&(ReplayContext){test_arena(), &work, true}, golden);
}

static Agreement rising_near(const char *load, Curve table) {
    Golden golden = golden_into(load);
    golden.tables[RISING][PROBE_NEAR] = table;
    return replay_of(&golden).of[RISING][PROBE_NEAR];
}

static const char *or_none(const char *text) {
    return text ? text : "none";
}

static void the_last_level_counts_if_only_it_is_wrong_and_both_curves_have_settled(void **state) {
    (void)state;
    const struct {
        const char *load;
        Curve table;
        bool is_at_end;
        double error;
    } cases[] = {
        {RESISTOR, CURVE(0, 0.01, 1, 1.04, 3, 1.04), false, -0.01},
        {RESISTOR, CURVE(0, 0.01, 1, 1.06, 3, 1.06), true, -0.06},
        {RESISTOR, CURVE(0, 0.07, 1, 1.2, 3, 1.2), false, -0.07},
        /* The table may move by 1% of the swing in its last third. */
        {RESISTOR, CURVE(0, 0, 1, 1.2, 2.5, 1.19, 3, 1.2), true, -0.2},
        {RESISTOR, CURVE(0, 0, 1, 1.2, 2.5, 1.18, 3, 1.2), false, 0},
        /* With a time constant of 5 ns, the simulation is still rising. */
        {RESISTOR " C1_near=200p", CURVE(0, 0, 4, 0.6, 5, 0.7, 9, 0.7), false, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Agreement agreement = rising_near(cases[i].load, cases[i].table);
        assert_int_equal(agreement.is_level_at_end, cases[i].is_at_end);
        assert_near(agreement.level_error, cases[i].error, 1e-3);
    }
}

static double last_ns(Curve curve) {
    return curve.x[curve.count - 1] / NS;
}

/* The table is within 1% of its end after 1 ns. A line counts if it is longer than the edge. */
static void a_table_is_compared_for_four_times_as_long_as_it_moves(void **state) {
    (void)state;
    Curve table = CURVE(0, 0, 0.99, 0.989, 1, 1, 50, 1);
    assert_near(last_ns(rising_near(RESISTOR, table).golden), 4, 0.05);
    assert_near(last_ns(rising_near(LINE, table).golden), 8, 0.05);
    assert_near(last_ns(rising_near("Td=0.5n Zo=50 Rp1_far=50 V_term1=0", table).golden), 4, 0.05);
    assert_near(last_ns(rising_near(LINE, CURVE(0, 0, 1, 1, 3, 1)).golden), 3, 1e-6);
}

/* 40 pF and 25 ohm make the simulated edge slower than the driver's own. */
static void a_flat_table_takes_the_edge_time_of_the_simulation(void **state) {
    (void)state;
    Curve flat = CURVE(5, 0, 15, 0);
    Agreement agreement = rising_near(RESISTOR " C1_near=40p", flat);
    assert_near(agreement.edge_time, log(4) * NS, 0.1 * NS);
    assert_near(agreement.shift, 5 * NS, 1e-15);
    assert_near(last_ns(agreement.golden), 15, 1e-6);
    assert_near(rising_near("Rp1_near=0 V_term1=0", flat).edge_time, 0.6 * NS, 1e-15);
}

static void the_fixture_must_have_less_than_ten_times_the_impedance_of_the_load(void **state) {
    (void)state;
    Golden golden = golden_into("Rp1_near=5.1 V_term1=0");
    assert_null(replay_of(&golden).limits[RISING]);
    golden = golden_into("Rp1_near=4.9 V_term1=0");
    assert_contains(or_none(replay_of(&golden).limits[RISING]), "far lighter");
}

/* The inverting driver falls when the pair rises, and it has only rising waveforms. */
static void a_pair_has_the_limits_of_both_drivers(void **state) {
    (void)state;
    Golden golden = golden_into(PAIR);
    golden.drivers[1] =
        document_with(arena_format(test_arena(), "%s%s", waveform("Rising", 0, 0, 1),
                                   waveform("Rising", 2, 1, 2)))
            ->models.items;
    Replay replay = replay_of(&golden);
    assert_contains(or_none(replay.limits[RISING]), "only [Ramp]");
    assert_null(replay.limits[FALLING]);
}

/* The golden line takes 1.2 ns, and the simulated one 1 ns. */
static void the_delay_of_a_pair_is_measured_between_its_differences(void **state) {
    (void)state;
    Golden golden = golden_into(PAIR);
    golden.tables[RISING][PROBE_DIFF_NEAR] = CURVE(0, -1, 1, 1, 5, 1);
    golden.tables[RISING][PROBE_DIFF_FAR] = CURVE(0, -1, 1.2, -1, 2.2, 1, 5, 1);
    golden.tables[RISING][PROBE_FAR] = CURVE(0, 0.5, 1.2, 0.5, 2.2, 1.5, 5, 1.5);
    Replay replay = replay_of(&golden);
    assert_near(replay.of[RISING][PROBE_DIFF_FAR].delay_error, -0.2 * NS, 0.01 * NS);
    assert_false(is_known(replay.of[RISING][PROBE_DIFF_NEAR].delay_error));
    assert_false(is_known(replay.of[RISING][PROBE_FAR].delay_error));
    golden.load = golden_into(LINE).load;
    assert_near(replay_of(&golden).of[RISING][PROBE_DIFF_FAR].swing, 0, 0);
}

/* A swing of 0.4 V about 1 V makes the driver current-mode. */
static void only_the_level_of_one_line_of_a_current_mode_pair_is_certain(void **state) {
    (void)state;
    static const struct {
        const char *load;
        bool is_current_mode;
        Probe probe;
        Grade shape;
    } cases[] = {{PAIR, true, PROBE_FAR, GRADE_DOUBTFUL},
                 {PAIR, true, PROBE_DIFF_NEAR, GRADE_DISAGREES},
                 {PAIR, false, PROBE_FAR, GRADE_DISAGREES},
                 {LINE, true, PROBE_FAR, GRADE_DISAGREES}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Golden golden = golden_into(cases[i].load);
        if (cases[i].is_current_mode)
            golden.drivers[0] = document_with(waveform("Rising", 1, 0.8, 1.2))->models.items;
        Replay replay = {0};
        Agreement *agreement = &replay.of[RISING][cases[i].probe];
        *agreement = (Agreement){
            .probe = cases[i].probe, .swing = 1, .level_error = 0.5, .shape_error = 0.5};
        replay_set_grades(&replay, &golden);
        assert_int_equal(agreement->grades[ASPECT_LEVEL], GRADE_DISAGREES);
        assert_int_equal(agreement->grades[ASPECT_SHAPE], cases[i].shape);
    }
}

static Replay recorded_near(const char *load, Curve recording) {
    Golden golden = golden_into(load);
    golden.recorded[PROBE_NEAR] = recording;
    return replay_of(&golden);
}

/* A recording from time 0 must be flat within 0.5%. Any other must be flat within 10%, for the
 * round trip and an edge time, which is 2.6 ns. An edge begins 0.2 ns after its foot. */
static void a_recording_starts_at_rest_if_it_is_flat_for_long_enough(void **state) {
    (void)state;
    const struct {
        Curve recording;
        bool is_at_rest;
    } cases[] = {
        {CURVE(0, 0, 0.1, 0.004, 0.15, 0, 1, 0, 2, 1, 9, 1), true},
        {CURVE(0, 0, 0.1, 0.006, 0.15, 0, 1, 0, 2, 1, 9, 1), false},
        {CURVE(10, 0, 12.3, 0, 13.3, 1, 20, 1), false},
        {CURVE(10, 0, 12.5, 0, 13.5, 1, 20, 1), true},
        {CURVE(10, 0, 12, 0.09, 12.1, 0, 13, 0, 14, 1, 20, 1), true},
        {CURVE(10, 0, 12, 0.11, 12.1, 0, 13, 0, 14, 1, 20, 1), false},
        /* After a long wait, only the first half must be flat. */
        {CURVE(10, 0, 18, 0.11, 18.1, 0, 30, 0, 31, 1, 40, 1), false},
        {CURVE(10, 0, 21, 0.11, 21.1, 0, 30, 0, 31, 1, 40, 1), true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Replay replay = recorded_near(LINE, cases[i].recording);
        assert_string_equal(or_none(replay.limits[RISING]),
                            cases[i].is_at_rest ? "none" : "the run does not start at rest");
    }
}

/* The first edge starts `wait` after the recording, and the recording lasts for `tail` after the
 * last edge. */
static Curve clock_of(size_t edges, double wait, double spacing, double tail) {
    const double start = 10;
    double *points = NEW_ARRAY(test_arena(), double, 4 * edges + 4);
    points[0] = start;
    for (size_t i = 0; i < edges; i++) {
        double foot = start + wait + spacing * (double)i;
        double level = (double)(i % 2);
        memcpy(points + 2 + 4 * i,
               (double[]){foot, level, foot + 1, 1 - level, foot + 1 + tail, 1 - level},
               6 * sizeof(double));
    }
    return curve_through(points, 2 * edges + 2);
}

static void the_first_edges_of_a_running_clock_are_not_compared(void **state) {
    (void)state;
    static const struct {
        size_t edges;
        double wait, tail;
        size_t compared;
    } cases[] = {{5, 3, 5, 5},   {2, 0.1, 5, 2}, {3, 0.1, 5, 2}, {4, 0.1, 5, 3},
                 {5, 0.1, 5, 3}, {40, 3, 5, 32}, {3, 3, 0.1, 2}, {2, 3, 0.1, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Replay replay =
            recorded_near(RESISTOR, clock_of(cases[i].edges, cases[i].wait, 5, cases[i].tail));
        assert_int_equal(replay.edges_found, cases[i].edges);
        assert_int_equal(replay.edges_compared, cases[i].compared);
        assert_int_equal(replay_grade(&replay), GRADE_AGREES);
    }
}

static void edges_within_two_edge_times_overclock_the_driver(void **state) {
    (void)state;
    assert_null(recorded_near(RESISTOR, clock_of(2, 3, 1.25, 5)).limits[FALLING]);
    Replay replay = recorded_near(RESISTOR, clock_of(2, 3, 1.15, 5));
    assert_contains(or_none(replay.limits[FALLING]), "before the driver has finished");
    assert_null(replay.limits[RISING]);
}

/* Of three rising edges, the second is followed by a bump of 0.15 V. */
static void the_worst_edge_of_each_direction_is_kept(void **state) {
    (void)state;
    Replay replay =
        recorded_near(RESISTOR, CURVE(0, 0, 2, 0, 3, 1, 7, 1, 8, 0, 12, 0, 13, 1, 13.5, 1, 14, 1.15,
                                      14.5, 1, 17, 1, 18, 0, 22, 0, 23, 1, 30, 1));
    const Agreement *rising = &replay.of[RISING][PROBE_NEAR];
    assert_near(rising->shape_error, -0.15, 0.005);
    assert_near(rising->shape_time, 14 * NS, 0.02 * NS);
    assert_near(curve_at(rising->golden, 14 * NS), 1.15, 0.005);
    assert_near(replay.of[FALLING][PROBE_NEAR].shape_error, 0, 0.005);
}

static void the_larger_level_error_before_or_after_the_last_edge_is_kept(void **state) {
    (void)state;
    Replay replay = recorded_near(RESISTOR, CURVE(0, 0.02, 2, 0.02, 3, 1.08, 12, 1.08));
    assert_true(replay.of[RISING][PROBE_NEAR].is_level_at_end);
    assert_near(replay.of[RISING][PROBE_NEAR].level_error, -0.08, 1e-3);
    assert_near(replay.of[RISING][PROBE_NEAR].golden_level, 1.08, 1e-3);
    replay = recorded_near(RESISTOR, CURVE(0, 0.08, 2, 0.08, 3, 1.02, 12, 1.02));
    assert_false(replay.of[RISING][PROBE_NEAR].is_level_at_end);
    assert_near(replay.of[RISING][PROBE_NEAR].level_error, -0.08, 1e-3);
}

static void a_recording_of_a_pair_is_compared_as_its_difference(void **state) {
    (void)state;
    Golden golden = golden_into(PAIR);
    golden.recorded[PROBE_DIFF_NEAR] = CURVE(0, 1, 2, 1, 3, -1, 12, -1);
    golden.recorded[PROBE_DIFF_FAR] = CURVE(0, 1, 3.3, 1, 4.3, -1, 12, -1);
    Replay replay = replay_of(&golden);
    assert_null(replay.missed);
    assert_near(replay.of[FALLING][PROBE_DIFF_FAR].swing, 2, 0.01);
    assert_near(replay.of[FALLING][PROBE_DIFF_FAR].delay_error, -0.3 * NS, 0.01 * NS);
    assert_near(replay.of[RISING][PROBE_DIFF_FAR].swing, 0, 0);
}

static void the_reason_is_given_when_a_recording_is_not_compared(void **state) {
    (void)state;
    assert_string_equal(or_none(recorded_near(LINE, CURVE(0, 1, 9, 1)).failure),
                        "the waveform has no edge");
    Golden golden = golden_into("Td=8n Zo=50 Rp1_far=50 V_term1=0");
    golden.recorded[PROBE_NEAR] = CURVE(0, 0, 2, 0, 3, 1, 9, 1);
    golden.recorded[PROBE_FAR] = CURVE(0, 0, 3, 0, 4, 1, 9, 1);
    assert_contains(or_none(replay_of(&golden).missed), "ends before a simulated edge reaches");
    for (size_t budget = 0; budget <= 100; budget += 100) {
        size_t work = budget;
        Replay replay = replay_golden(&(ReplayContext){test_arena(), &work, false}, &golden);
        assert_string_equal(or_none(replay.failure), out_of_work);
        assert_int_equal(work, 0);
    }
}

static void one_edge_in_either_direction_is_a_whole_comparison(void **state) {
    (void)state;
    assert_null(recorded_near(RESISTOR, CURVE(0, 0, 2, 0, 3, 1, 9, 1)).missed);
    assert_null(recorded_near(RESISTOR, CURVE(0, 1, 2, 1, 3, 0, 9, 0)).missed);
}

/* The recording moves by 1.2 V, and the simulation by 1 V. */
static void the_swing_of_a_recording_is_the_larger_of_the_two(void **state) {
    (void)state;
    Replay replay = recorded_near(RESISTOR, CURVE(0, 0, 2, 0, 3, 1.2, 9, 1.2));
    assert_near(replay.of[RISING][PROBE_NEAR].swing, 1.2, 1e-3);
}

/* 120 pF and 25 ohm give a simulated edge time of 4.2 ns. */
static void a_slow_simulation_is_allowed_twice_the_recorded_edge_time(void **state) {
    (void)state;
    Replay replay = recorded_near(RESISTOR " C1_near=120p", CURVE(0, 0, 2, 0, 3, 1, 40, 1));
    assert_near(replay.of[RISING][PROBE_NEAR].edge_time, 1.2 * NS, 0.01 * NS);
    /* It is always allowed the driver's own edge time. */
    replay = recorded_near(RESISTOR " C1_near=120p", CURVE(0, 0, 2, 0, 2.1, 1, 40, 1));
    assert_near(replay.of[RISING][PROBE_NEAR].edge_time, 0.6 * NS, 0.01 * NS);
}

/* Nothing pulls the open drain up, so it keeps the voltage with which the recording starts. */
static void a_floating_net_starts_at_the_recorded_level(void **state) {
    (void)state;
    Golden golden = golden_into("C1_near=10p");
    const char *open = "[Model] open\nModel_type Open_drain\nC_comp 0 NA NA\n"
                       "[Voltage Range] 2 NA NA\n[Pulldown]\n0 0 NA NA\n50 1 NA NA\n"
                       "[Ramp]\ndV/dt_r 1/0.6n NA NA\ndV/dt_f 1/0.6n NA NA\n";
    golden.drivers[0] = &document_with(open)->models.items[1];
    golden.recorded[PROBE_NEAR] = CURVE(0, 1.7, 2, 1.7, 3.5, 0, 12, 0);
    assert_near(replay_of(&golden).of[FALLING][PROBE_NEAR].simulated.y[0], 1.7, 0.01);
}

/* 25 ohm and 200 pF take 5 ns, so after 3 ns the model is still on its way to the right 1 V. */
static void a_simulation_that_is_still_rising_has_no_wrong_level(void **state) {
    (void)state;
    Agreement agreement = rising_near(RESISTOR " C1_near=200p", CURVE(0, 0, 1, 1, 3, 1));
    assert_false(agreement.is_level_at_end);
    assert_true(fabs(agreement.level_error) < 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_simulation_that_is_still_rising_has_no_wrong_level),
        TEST(the_last_level_counts_if_only_it_is_wrong_and_both_curves_have_settled),
        TEST(a_table_is_compared_for_four_times_as_long_as_it_moves),
        TEST(a_flat_table_takes_the_edge_time_of_the_simulation),
        TEST(the_fixture_must_have_less_than_ten_times_the_impedance_of_the_load),
        TEST(a_pair_has_the_limits_of_both_drivers),
        TEST(the_delay_of_a_pair_is_measured_between_its_differences),
        TEST(only_the_level_of_one_line_of_a_current_mode_pair_is_certain),
        TEST(a_recording_starts_at_rest_if_it_is_flat_for_long_enough),
        TEST(the_first_edges_of_a_running_clock_are_not_compared),
        TEST(edges_within_two_edge_times_overclock_the_driver),
        TEST(the_worst_edge_of_each_direction_is_kept),
        TEST(the_larger_level_error_before_or_after_the_last_edge_is_kept),
        TEST(a_recording_of_a_pair_is_compared_as_its_difference),
        TEST(the_reason_is_given_when_a_recording_is_not_compared),
        TEST(one_edge_in_either_direction_is_a_whole_comparison),
        TEST(the_swing_of_a_recording_is_the_larger_of_the_two),
        TEST(a_slow_simulation_is_allowed_twice_the_recorded_edge_time),
        TEST(a_floating_net_starts_at_the_recorded_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
