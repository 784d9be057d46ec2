/* Compares the simulator with closed-form solutions. The driver has two 50 ohm tables and ramps of
 * 1 ns, so it acts as a source that rises to 2 V in 1 ns, in series with 50 ohm. */
#include "checker/simulation/transient.h"
#include "tests/support/support.h"

static const double RAMP = 1e-9;
static const double SUPPLY = 2;
static const double TOLERANCE = 0.001; /* of the swing */

static const Document *document_with(const char *more) {
    const char *text = replaced(driver_file("a.ibs", more), "C_comp 1pF", "C_comp 0");
    char *bytes = NEW_ARRAY(test_arena(), char, strlen(text) + SOURCE_PADDING);
    memcpy(bytes, text, strlen(text) + 1);
    return document_read(test_arena(), NULL, FILE_IBS, (Content){bytes, .size = strlen(text)});
}

static Net net_of(const char *more, const char *load, Corner corner) {
    const Document *document = document_with(more);
    Circuit circuit;
    circuit_build(&circuit, test_arena(), document->models.items);
    return net_build(test_arena(), &circuit, NULL,
                     load_of_words(test_arena(), document, str_of(load)), corner);
}

static Transient edge_into(const char *more, const char *load, EdgeKind edge, double duration) {
    Net net = net_of(more, load, TYP);
    size_t work = SIZE_MAX;
    Transient transient = simulate_edge(test_arena(), &net, edge, duration, NAN, &work);
    assert_null(transient.failure);
    return transient;
}

static double source(double time) {
    return SUPPLY * fmax(0, fmin(time / RAMP, 1));
}

/* The source after a first-order low-pass filter. */
static double filtered(double time, double tau) {
    double ramps[] = {fmax(time, 0), fmax(time - RAMP, 0)};
    for (size_t i = 0; i < COUNT_OF(ramps); i++)
        ramps[i] -= tau * (1 - exp(-ramps[i] / tau));
    return SUPPLY * (ramps[0] - ramps[1]) / RAMP;
}

/* Checks the curve at each time step. `expected` is an expression in the time t. */
#define ASSERT_CURVE(curve, duration, swing, expected)                                             \
    for (size_t step = 0; step < (curve).count; step++) {                                          \
        double t = (curve).x[step];                                                                \
        assert_true((curve).x[(curve).count - 1] >= (duration));                                   \
        assert_near((curve).y[step], expected, (swing)*TOLERANCE);                                 \
    }

static void a_capacitor_charges_through_the_driver(void **state) {
    (void)state;
    Transient rise = edge_into("", "C1_near=10p", RISING, 5e-9);
    ASSERT_CURVE(rise.at[PROBE_NEAR], 5e-9, SUPPLY, filtered(t, 50 * 10e-12));
    Transient fall = edge_into("", "Rs_near=20 Rs_far=30 C1_far=10p", FALLING, 8e-9);
    ASSERT_CURVE(fall.at[PROBE_FAR], 8e-9, SUPPLY, SUPPLY - filtered(t, 100 * 10e-12));
}

/* The load's time constant is 50,000 times the first step. */
static void a_slow_load_takes_few_steps(void **state) {
    (void)state;
    Transient rise = edge_into("", "C2_near=15n", RISING, 10e-6);
    ASSERT_CURVE(rise.at[PROBE_NEAR], 10e-6, SUPPLY, filtered(t, 50 * 15e-9));
    assert_true(rise.at[PROBE_NEAR].count < 10000);
}

/* L / R is 60 nH over 100 ohm. The pad voltage is the source minus the drop across the driver. */
static void a_current_rises_through_an_inductor(void **state) {
    (void)state;
    Transient rise = edge_into("", "Ls_near=60n Rp2_far=50 V_term2=0", RISING, 6e-9);
    ASSERT_CURVE(rise.at[PROBE_FAR], 6e-9, SUPPLY / 2, filtered(t, 0.6e-9) / 2);
    ASSERT_CURVE(rise.at[PROBE_NEAR], 6e-9, SUPPLY, source(t) - filtered(t, 0.6e-9) / 2);
}

/* A third of the source enters 25 ohm. The driver reflects 1/3, and the open end all of it. */
static double at_open_end(double time, double delay) {
    double sum = 0;
    for (int trip = 0; trip < 30; trip++)
        sum += 2.0 / 3 * pow(1.0 / 3, trip) * source(time - (2 * trip + 1) * delay);
    return sum;
}

static void a_line_reflects(void **state) {
    (void)state;
    Transient rise = edge_into("", "Td=1.3n Zo=25", RISING, 20e-9);
    ASSERT_CURVE(rise.at[PROBE_FAR], 20e-9, SUPPLY, at_open_end(t, 1.3e-9));
    ASSERT_CURVE(rise.at[PROBE_NEAR], 20e-9, SUPPLY,
                 (at_open_end(t + 1.3e-9, 1.3e-9) + at_open_end(t - 1.3e-9, 1.3e-9)) / 2);
}

/* A line of 10 ps and 5 ohm has a capacitance of Td / Zo = 2 pF. */
static void a_line_that_is_shorter_than_a_step_keeps_its_capacitance(void **state) {
    (void)state;
    Transient rise = edge_into("", "Td=10p Zo=5 C1_far=8p", RISING, 4e-9);
    ASSERT_CURVE(rise.at[PROBE_FAR], 4e-9, SUPPLY, filtered(t, 50 * 10e-12));
}

/* Each line sees 50 ohm to the common mode of 1 V, so the difference goes from -1 V to 1 V. */
static void a_pair_drives_a_resistor_between_its_lines(void **state) {
    (void)state;
    Transient rise = edge_into("", "Td=0.7n Zo=50 R_diff_far=100", RISING, 4e-9);
    ASSERT_CURVE(rise.at[PROBE_DIFF_FAR], 4e-9, 2, source(t - 0.7e-9) - 1);
    ASSERT_CURVE(rise.at[PROBE_NEAR], 4e-9, 1, 0.5 + source(t) / 2);
}

#define TERMINATOR "[Model] end\nModel_type Terminator\n[Voltage Range] 2 NA NA\n"

static void a_receiver_loads_the_far_end(void **state) {
    (void)state;
    Transient rise =
        edge_into(TERMINATOR "C_comp 20p NA NA\n[Rgnd] 100 NA NA\n[Rpower] 100 NA NA\n",
                  "Receiver_model=end", RISING, 5e-9);
    ASSERT_CURVE(rise.at[PROBE_FAR], 5e-9, 1, 0.5 + filtered(t, 25 * 20e-12) / 2);
    /* The pad is half way between the source and the capacitor. */
    rise = edge_into(TERMINATOR "C_comp 0 NA NA\n[Rac] 50 NA NA\n[Cac] 10p NA NA\n",
                     "Receiver_model=end", RISING, 6e-9);
    ASSERT_CURVE(rise.at[PROBE_FAR], 6e-9, SUPPLY, (source(t) + filtered(t, 1e-9)) / 2);
    /* The clamp is 1 ohm above 1 V, so it holds the high level at 1 V + 1 V / 51. */
    rise = edge_into(TERMINATOR "C_comp 0 NA NA\n[POWER Clamp]\n-2 3 NA NA\n1 0 NA NA\n2 0 NA NA\n",
                     "Receiver_model=end", RISING, 2e-9);
    assert_near(curve_at(rise.at[PROBE_FAR], 2e-9), 1 + 1.0 / 51, TOLERANCE);
    assert_near(curve_at(rise.at[PROBE_FAR], 0.3e-9), 0.6, TOLERANCE);
}

static const char *stage(const char *name, int ohms) {
    return arena_format(test_arena(),
                        "[Model] %s\nModel_type Output\nC_comp 9p NA NA\n[Voltage Range] 2 NA NA\n"
                        "[Pulldown]\n0 0 NA NA\n%d 1 NA NA\n[Pullup]\n0 0 NA NA\n%d -1 NA NA\n"
                        "[Ramp]\ndV/dt_r 1/0.6n NA NA\ndV/dt_f 1/0.6n NA NA\n",
                        name, ohms, ohms);
}

/* The tap opposes the main stage 2 ns later. Their weights are 3/4 and 1/4, and their C_comp is
 * ignored. */
static void a_schedule_switches_its_stages_on_time(void **state) {
    (void)state;
    const char *more =
        arena_format(test_arena(), "[Driver Schedule]\nmain 0 NA 0 NA\ntap NA 2n NA 2n\n%s%s",
                     stage("main", 50), stage("tap", 150));
    Transient rise = edge_into(more, "", RISING, 4e-9);
    Transient fall = edge_into(more, "", FALLING, 4e-9);
    for (int tenths = 1; tenths < 40; tenths += 2) {
        double t = tenths * 1e-10;
        double expected = 0.5 + 0.75 * source(t) - 0.25 * source(t - 2e-9);
        assert_near(curve_at(rise.at[PROBE_NEAR], t), expected, TOLERANCE);
        assert_near(curve_at(fall.at[PROBE_NEAR], t), SUPPLY - expected, TOLERANCE);
    }
}

static void a_second_edge_adds_to_what_is_left_of_the_first(void **state) {
    (void)state;
    Net net = net_of("", "C1_far=20p", TYP);
    size_t work = SIZE_MAX;
    Transient pulse = simulate(
        test_arena(), &net, (Stimulus){RISING, (double[]){0, 0.8e-9, 30e-9}, 3}, 35e-9, NAN, &work);
    ASSERT_CURVE(pulse.at[PROBE_FAR], 35e-9, SUPPLY,
                 filtered(t, 1e-9) - filtered(t - 0.8e-9, 1e-9) + filtered(t - 30e-9, 1e-9));
}

/* The rows are the response of the ideal source into 50 ohm and 20 pF. A model fitted to them must
 * behave like that source in another load. */
static void a_driver_is_recovered_from_waveforms_into_a_capacitor(void **state) {
    (void)state;
    Text tables = {.arena = test_arena()};
    for (int volts = 0; volts <= 2; volts += 2) {
        text_format(&tables, "[Rising Waveform]\nR_fixture = 50\nC_fixture = 20p\nV_fixture = %d\n",
                    volts);
        for (int row = 0; row <= 600; row++)
            text_format(&tables, "%d0p %.9f NA NA\n", row,
                        (volts + filtered(row * 1e-11, 0.5e-9)) / 2);
    }
    Transient rise = edge_into(text_string(&tables), "C1_near=15p", RISING, 6e-9);
    ASSERT_CURVE(rise.at[PROBE_NEAR], 6e-9, SUPPLY, filtered(t, 0.75e-9));
}

static void the_slow_corner_takes_the_largest_c_comp(void **state) {
    (void)state;
    static const char more[] = TERMINATOR "C_comp 2p 1p 3p\n";
    assert_near(net_of(more, "Receiver_model=end", MIN).receivers[0].capacitance, 3e-12, 1e-18);
    assert_near(net_of(more, "Receiver_model=end", MAX).receivers[0].capacitance, 1e-12, 1e-18);
}

static void every_simulation_ends(void **state) {
    (void)state;
    Net net = net_of("", "Td=20p Zo=50", TYP);
    size_t work = SIZE_MAX;
    assert_contains(simulate_edge(test_arena(), &net, RISING, 1, NAN, &work).failure,
                    "more than 200000 steps");
    work = 100;
    assert_contains(simulate_edge(test_arena(), &net, RISING, 1, NAN, &work).failure, "limit");
    assert_int_equal(work, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_capacitor_charges_through_the_driver),
        TEST(a_slow_load_takes_few_steps),
        TEST(a_current_rises_through_an_inductor),
        TEST(a_line_reflects),
        TEST(a_line_that_is_shorter_than_a_step_keeps_its_capacitance),
        TEST(a_pair_drives_a_resistor_between_its_lines),
        TEST(a_receiver_loads_the_far_end),
        TEST(a_schedule_switches_its_stages_on_time),
        TEST(a_second_edge_adds_to_what_is_left_of_the_first),
        TEST(a_driver_is_recovered_from_waveforms_into_a_capacitor),
        TEST(the_slow_corner_takes_the_largest_c_comp),
        TEST(every_simulation_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
