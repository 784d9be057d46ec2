/* Compares the simulator with closed-form solutions. The driver has two 50 ohm tables and ramps of
 * 1 ns, so it acts as a source that rises to 2 V in 1 ns, in series with 50 ohm. */
#include "checker/simulation/impact.h"
#include "tests/support/support.h"

static const double RAMP = 1e-9;
static const double SUPPLY = 2;
static const double TOLERANCE = 0.001; /* of the swing */

static const char *file_with(const char *more) {
    return replaced(driver_file("a.ibs", more), "C_comp 1pF", "C_comp 0");
}

static const Document *document_of(const char *text) {
    char *bytes = NEW_ARRAY(test_arena(), char, strlen(text) + SOURCE_PADDING);
    memcpy(bytes, text, strlen(text) + 1);
    return document_read(test_arena(), NULL, FILE_IBS, (Content){bytes, .size = strlen(text)});
}

static Net net_of(const char *more, const char *load, Corner corner) {
    const Document *document = document_of(file_with(more));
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

/* Steps of 15 ps would be 200,000. */
static void the_steps_grow_again_after_each_edge(void **state) {
    (void)state;
    Net net = net_of("", "C1_far=20p", TYP);
    size_t work = SIZE_MAX;
    Transient pulse = simulate(test_arena(), &net, (Stimulus){RISING, (double[]){0, 1e-6, 2e-6}, 3},
                               3e-6, NAN, &work);
    assert_null(pulse.failure);
    assert_true(pulse.at[PROBE_FAR].count < 3000);
    assert_near(curve_at(pulse.at[PROBE_FAR], 2.001e-6), filtered(1e-9, 1e-9), 0.01);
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

static const char *or_none(const char *text) {
    return text ? text : "none";
}

static double start_of(const Net *net, EdgeKind edge, double rest_voltage, Probe probe) {
    size_t work = SIZE_MAX;
    Transient transient = simulate_edge(test_arena(), net, edge, 1e-10, rest_voltage, &work);
    assert_null(transient.failure);
    return transient.at[probe].y[0];
}

static const Model *model_of_type(const char *type, const char *more) {
    const char *line = arena_format(test_arena(), "Model_type %s", type);
    return document_of(replaced(file_with(more), "Model_type Output", line))->models.items;
}

static Circuit *circuit_of(const Model *model) {
    Circuit *circuit = NEW(test_arena(), Circuit);
    circuit_build(circuit, test_arena(), model);
    return circuit;
}

static TestLoad load_of(const char *words) {
    return load_of_words(test_arena(), document_of(file_with("")), str_of(words));
}

/* The net is held by 1 Mohm, at a voltage within 15 V of the middle of the supply. */
static void a_floating_net_starts_at_its_rest_voltage(void **state) {
    (void)state;
    const Circuit *open = circuit_of(model_of_type("Open_drain", ""));
    Net net = net_build(test_arena(), open, NULL, load_of("C1_near=1p"), TYP);
    assert_near(start_of(&net, FALLING, 15.9, PROBE_NEAR), 15.9, TOLERANCE);
    assert_near(start_of(&net, FALLING, 16.1, PROBE_NEAR), 1, TOLERANCE);
    assert_near(start_of(&net, FALLING, NAN, PROBE_NEAR), 1, TOLERANCE);
    net = net_build(test_arena(), open, NULL, load_of("Rp1_near=1M V_term1=0"), TYP);
    assert_near(start_of(&net, FALLING, 2, PROBE_NEAR), 1, 0.01);
}

/* 20 mA flow through the absent Rs_near and the absent line. */
static void an_absent_series_part_has_a_milliohm(void **state) {
    (void)state;
    Net net = net_of("", "Rp2_far=50 V_term2=0", TYP);
    assert_near(start_of(&net, FALLING, NAN, PROBE_NEAR) - start_of(&net, FALLING, NAN, PROBE_FAR),
                40e-6, 1e-6);
}

/* The resistor has 100 of the 50 + 100 + 150 ohm across the supply. */
static void the_inverting_line_has_its_own_driver(void **state) {
    (void)state;
    const Model *models = document_of(file_with(stage("weak", 150)))->models.items;
    Net net = net_build(test_arena(), circuit_of(models), circuit_of(models + 1),
                        load_of("R_diff_near=100"), TYP);
    assert_near(start_of(&net, RISING, NAN, PROBE_DIFF_NEAR), -2.0 / 3, TOLERANCE);
    assert_near(start_of(&net, RISING, NAN, PROBE_NEAR), 1.0 / 3, TOLERANCE);
}

static void the_first_step_is_a_fortieth_of_the_faster_edge(void **state) {
    (void)state;
    const char *text = replaced(file_with(""), "dV/dt_f 0.6/0.6n", "dV/dt_f 0.6/0.4n");
    Net net = net_build(test_arena(), circuit_of(document_of(text)->models.items), NULL,
                        load_of(""), TYP);
    size_t work = SIZE_MAX;
    assert_near(simulate_edge(test_arena(), &net, RISING, 1e-10, NAN, &work).at[PROBE_NEAR].x[1],
                10e-12, 1e-15);
}

static void a_load_is_differential_if_a_part_says_so(void **state) {
    (void)state;
    static const struct {
        const char *words;
        bool is_differential;
    } cases[] = {
        {"Test_load_type=Differential", true}, {"Test_load_type=Single_ended", false},
        {"R_diff_near=100\nC1_far=1p", true},  {"R_diff_far=100 Test_load_type=Single_ended", true},
        {"Receiver_model_inv=out", true},      {"Receiver_model=out", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TestLoad load = load_of(cases[i].words);
        assert_null(load.failure);
        assert_int_equal(load.is_differential, cases[i].is_differential);
    }
    assert_non_null(load_of("R_diff_far=100 Receiver_model=out").receivers[1]);
}

static void the_first_mistake_of_a_load_is_reported(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"Test_load_type=Both", "Test_load_type is Single_ended or Differential"},
        {"Temperature=25", "'Temperature' is not a subparameter of [Test Load]"},
        {"Zo=x Receiver_model=rx", "Zo needs a number, not 'x'"},
        {"Receiver_model=a Receiver_model_inv=b", "the receiver 'a' is not a [Model] of this file"},
        {"Td=1n Zo=0", "Td needs a Zo above zero"},
        {"R_diff_far=-1", "R_diff_far is negative"},
        {"Td=0", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(or_none(load_of(cases[i][0]).failure), cases[i][1]);
}

/* In an edge of 1 ns, 10 pF act like 100 ohm. A line has half of a resistor across the pair. */
static void an_edge_sees_the_parts_before_the_line_and_its_impedance(void **state) {
    (void)state;
    static const struct {
        const char *words;
        double ohms;
    } cases[] = {{"Rs_near=5 Rp1_near=100 Rp2_far=100 V_term1=0 V_term2=0", 55},
                 {"C1_near=4p C2_near=6p R_diff_near=200", 50},
                 {"C1_far=4p C2_far=6p R_diff_far=200", 50},
                 {"Td=1n Zo=75 C1_far=1n", 75}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TestLoad load = load_of(cases[i].words);
        assert_near(load_impedance(&load, 1e-9), cases[i].ohms, 1e-6);
    }
}

/* A small swing about a voltage between the rails is the sign of a current-mode driver. */
#define CURRENT_MODE                                                                               \
    "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0.7\n0 0.5 NA NA\n1n 0.9 NA NA\n"              \
    "[Falling Waveform]\nR_fixture = 50\nV_fixture = 0.7\n0 0.9 NA NA\n1n 0.5 NA NA\n"

/* ECL is terminated 2 V below its supply. */
static void a_matched_line_ends_at_a_voltage_that_suits_the_driver(void **state) {
    (void)state;
    static const struct {
        const char *type, *more;
        double volts;
    } cases[] = {{"Output", "", 1.1},
                 {"Open_drain", "", 2.2},
                 {"Open_source", "", 0},
                 {"Output_ECL", "", 0.2},
                 {"Output", CURRENT_MODE, 0.7}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TestLoad load = load_of_matched_line(model_of_type(cases[i].type, cases[i].more), 0);
        assert_near(load.terminations[0].at[MAX], cases[i].volts, 1e-9);
    }
}

static Buffer driver_of(const char *text, Corner corner) {
    return buffer_as_driver(test_arena(), circuit_of(document_of(text)->models.items), corner);
}

static const char *scheduled(const char *rows) {
    return file_with(arena_format(test_arena(), "[Driver Schedule]\n%s%s%s", rows,
                                  stage("main", 50),
                                  replaced(stage("fast", 150), "1/0.6n", "1/0.3n")));
}

static void a_driver_that_cannot_be_simulated_says_why(void **state) {
    (void)state;
    static const char *const edits[][3] = {
        {"[Ramp]", "[External Model]\n[End External Model]\n[Ramp]", "an [External Model]"},
        {"[Ramp]", "[C Comp Model]\n[End C Comp Model]\n[Ramp]", "a [C Comp Model]"},
        {"[Voltage Range] 2 1.8 2.2\n", "", "lacks a supply voltage"},
        {"C_comp 0", "C_comp -1p", "no C_comp that can be used"},
        {"type Output", "type Input", "no [Pullup] or [Pulldown]"},
        {"dV/dt_f 0.6/0.6n NA NA\n", "", "no waveform or [Ramp] for the falling edge"},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++)
        assert_contains(
            or_none(driver_of(replaced(file_with(""), edits[i][0], edits[i][1]), TYP).failure),
            edits[i][2]);
    static const char *const schedules[][2] = {
        {"lost 0 NA 0 NA\n", "a faulty row"},
        {"out 0 NA 0 NA\n", "a faulty row"},
        {"main 0 NA 0 -1n\n", "a faulty row"},
        {"main 0 NA 0 soon\n", "a faulty row"},
        {"main 0 1n NA NA\n", "no stage that switches in one of the edges"},
    };
    for (size_t i = 0; i < COUNT_OF(schedules); i++)
        assert_contains(or_none(driver_of(scheduled(schedules[i][0]), TYP).failure),
                        schedules[i][1]);
    const char *text = replaced(scheduled("main 0 NA 0 NA\n"), "[Voltage Range] 2 NA NA\n", "");
    assert_contains(driver_of(text, TYP).failure, "has the stage 'main', which lacks a supply");
}

/* The fast stage starts after 2 ns and takes 0.5 ns. */
static void a_schedule_is_as_fast_as_its_fastest_stage_and_ends_with_its_last(void **state) {
    (void)state;
    Buffer buffer = driver_of(scheduled("fast 2n NA 0 NA\nmain 0 NA 0 NA\n"), TYP);
    assert_near(buffer.timing[RISING].edge_time, 0.3e-9, 1e-15);
    assert_near(buffer.timing[RISING].middle, 2.25e-9, 1e-15);
    assert_near(buffer.timing[RISING].end, 2.5e-9, 1e-15);
    assert_near(buffer.timing[FALLING].middle, 0.5e-9, 1e-15);
    assert_near(buffer.timing[FALLING].end, 1e-9, 1e-15);
}

/* The stage has these delays: Rise_on, Rise_off, Fall_on and Fall_off. It is alone on the net. */
static void a_stage_starts_as_the_last_cycle_left_it(void **state) {
    (void)state;
    static const struct {
        const char *row;
        double before_rising, before_falling;
    } cases[] = {{"main 1n 2n 1n 2n\n", 2, 0}, {"main 2n 1n 2n 1n\n", 0, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Circuit *circuit = circuit_of(document_of(scheduled(cases[i].row))->models.items);
        Net net = net_build(test_arena(), circuit, NULL, load_of(""), TYP);
        assert_near(start_of(&net, RISING, NAN, PROBE_NEAR), cases[i].before_rising, TOLERANCE);
        assert_near(start_of(&net, FALLING, NAN, PROBE_NEAR), cases[i].before_falling, TOLERANCE);
    }
}

#define RISES_FROM_GROUND                                                                          \
    "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n1n 0 NA NA\n2n 1 NA NA\n9n 1 NA NA\n"
#define RISES_TO_SUPPLY                                                                            \
    "[Rising Waveform]\nR_fixture = 150\nV_fixture = 2\n2n 0.5 NA NA\n4n 2 NA NA\n9n 2 NA NA\n"

/* Times count from the earliest row, at 1 ns. */
static void the_timing_of_an_edge_comes_from_both_waveforms(void **state) {
    (void)state;
    DriverTiming timing = driver_of(file_with(RISES_FROM_GROUND RISES_TO_SUPPLY), TYP).timing[0];
    assert_null(timing.limit);
    assert_near(timing.edge_time, 0.6e-9, 1e-15);
    assert_near(timing.middle, 2e-9, 1e-15);
    assert_near(timing.end, 3e-9, 0.1e-9);
    assert_near(timing.fixture_impedance, 50, 1e-6);
}

static void an_edge_with_too_little_data_has_a_limit(void **state) {
    (void)state;
    const char *both = file_with(RISES_FROM_GROUND RISES_TO_SUPPLY);
    assert_contains(driver_of(both, TYP).timing[FALLING].limit, "only [Ramp]");
    assert_contains(driver_of(both, MIN).timing[RISING].limit, "lack this corner");
    assert_contains(driver_of(replaced(both, "V_fixture", "L_fixture = 1n\nV_fixture"), TYP)
                        .timing[RISING]
                        .limit,
                    "through inductance");
    const char *one = file_with(RISES_FROM_GROUND);
    assert_contains(driver_of(one, TYP).timing[RISING].limit, "only one waveform");
    assert_null(driver_of(replaced(one, "Output", "Open_source"), TYP).timing[RISING].limit);
    one = replaced(file_with(RISES_TO_SUPPLY), "Output", "Open_drain");
    assert_null(driver_of(one, TYP).timing[RISING].limit);
}

/* The impact of multiplying the typ column of a table. */
static Impact impact_of_scaling(const Model *model, KeywordId table, double factor) {
    ModelChange *change = change_new(test_arena(), model);
    change_scale(change, block_child(model->block, table), 1 + TYP, factor);
    size_t work = SIZE_MAX;
    return impact_of(test_arena(), model, change, &work);
}

/* The open line is the worst case. With 100 ohm, the first wave takes its end to 4/3 V and not to
 * 2 V, and passes 1 V after 80% of the ramp and not after 50%. */
static void a_weaker_pullup_lowers_and_delays_the_first_wave(void **state) {
    (void)state;
    Impact impact = impact_of_scaling(model_of_type("Output", ""), KW_PULLUP, 0.5);
    assert_near(impact.volts, 2.0 / 3, 0.02);
    assert_near(impact.share, 1.0 / 3, 0.01);
    assert_near(impact.seconds, 0.3e-9, 0.02e-9);
}

/* An open drain of 50 ohm is also tried with a pull-up of 1 kohm, or with its own larger one. A
 * current-mode driver has only the matched line, which here is the fixture of its waveforms. */
static void the_loads_for_an_impact_suit_the_type_of_the_driver(void **state) {
    (void)state;
    static const struct {
        const char *type, *more;
        double low, high;
    } cases[] = {{"Output", "", 0, 2},
                 {"Open_drain", "", 2 * 50 / 1050.0, 2},
                 {"Open_drain", "R_load = 2k\n", 2 * 50 / 2050.0, 2},
                 {"Open_drain", "[Model Spec]\nRref 5k NA NA\n", 2 * 50 / 5050.0, 2},
                 {"Output", CURRENT_MODE, 0.5, 0.9}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Impact impact =
            impact_of_scaling(model_of_type(cases[i].type, cases[i].more), KW_PULLDOWN, 1.001);
        assert_near(impact.low, cases[i].low, TOLERANCE);
        assert_near(impact.high, cases[i].high, TOLERANCE);
    }
}

#define CLAMP_OF_100_OHM "[GND Clamp]\n-2 -20mA -20mA -20mA\n4 40mA 40mA 40mA\n"

/* The source has 17 ohm, and the changed clamp 50 ohm. ECL is 1.7 V and 0.9 V below its supply. */
static void a_receiver_is_driven_between_the_levels_of_its_type(void **state) {
    (void)state;
    const double divider = 50.0 / 67;
    Impact impact = impact_of_scaling(model_of_type("Input", CLAMP_OF_100_OHM), KW_GND_CLAMP, 2);
    assert_near(impact.low, 0, TOLERANCE);
    assert_near(impact.high, 2 * divider, TOLERANCE);
    /* The first wave is 2 V * 50/67, and 100 ohm reflect a third of it. */
    assert_near(impact.volts, 2 * divider / 3, 0.02);
    impact = impact_of_scaling(model_of_type("Input_ECL", CLAMP_OF_100_OHM), KW_GND_CLAMP, 2);
    assert_near(impact.low, 0.3 * divider, TOLERANCE);
    assert_near(impact.high, 1.1 * divider, TOLERANCE);
    /* The driver of a current-mode I/O stays between 0.5 V and 0.9 V, and so does the source. */
    impact =
        impact_of_scaling(model_of_type("I/O", CLAMP_OF_100_OHM CURRENT_MODE), KW_GND_CLAMP, 2);
    assert_near(impact.low, 0.5 * divider, TOLERANCE);
    assert_near(impact.high, 0.9, TOLERANCE);
    /* An output is never a receiver. */
    impact =
        impact_of_scaling(model_of_type("Output", CLAMP_OF_100_OHM CURRENT_MODE), KW_GND_CLAMP, 2);
    assert_near(impact.low, 0.5, TOLERANCE);
}

static void an_impact_is_unknown_without_a_simulation(void **state) {
    (void)state;
    const Model *model = model_of_type("Output", "[External Model]\n[End External Model]\n");
    assert_false(is_known(impact_of_scaling(model, KW_PULLUP, 0.5).volts));
    model = model_of_type("Input", CLAMP_OF_100_OHM);
    assert_false(is_known(impact_of_scaling(model, KW_PULLUP, 0.5).seconds));
    for (size_t budget = 0; budget <= 10; budget += 10) {
        ModelChange *change = change_new(test_arena(), model);
        change_scale(change, block_child(model->block, KW_GND_CLAMP), 1 + TYP, 2);
        size_t work = budget;
        assert_false(is_known(impact_of(test_arena(), model, change, &work).volts));
    }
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
        TEST(the_steps_grow_again_after_each_edge),
        TEST(a_driver_is_recovered_from_waveforms_into_a_capacitor),
        TEST(the_slow_corner_takes_the_largest_c_comp),
        TEST(every_simulation_ends),
        TEST(a_floating_net_starts_at_its_rest_voltage),
        TEST(an_absent_series_part_has_a_milliohm),
        TEST(the_inverting_line_has_its_own_driver),
        TEST(the_first_step_is_a_fortieth_of_the_faster_edge),
        TEST(a_load_is_differential_if_a_part_says_so),
        TEST(the_first_mistake_of_a_load_is_reported),
        TEST(an_edge_sees_the_parts_before_the_line_and_its_impedance),
        TEST(a_matched_line_ends_at_a_voltage_that_suits_the_driver),
        TEST(a_driver_that_cannot_be_simulated_says_why),
        TEST(a_schedule_is_as_fast_as_its_fastest_stage_and_ends_with_its_last),
        TEST(a_stage_starts_as_the_last_cycle_left_it),
        TEST(the_timing_of_an_edge_comes_from_both_waveforms),
        TEST(an_edge_with_too_little_data_has_a_limit),
        TEST(a_weaker_pullup_lowers_and_delays_the_first_wave),
        TEST(the_loads_for_an_impact_suit_the_type_of_the_driver),
        TEST(a_receiver_is_driven_between_the_levels_of_its_type),
        TEST(an_impact_is_unknown_without_a_simulation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
