/* Designs that are unusual but correct. Each is tested together with the fault that looks most like
 * it. */
#include "tests/support/support.h"

static const char *with_clamps(const char *clamps) {
    return replaced(driver_file("a.ibs", clamps), "Model_type Output", "Model_type 3-state");
}

static const char *report_with_notes(const char *file) {
    write_file("a.ibs", str_of(file));
    return shell("ibislint --show note a.ibs").out;
}

/* A driver of this resistance on 2 V, with the dV that it gives into 50 ohm: 1.2 V x 50 / (R + 50).
 */
static const char *driver_of(double ohm, double dv, const char *c_comp) {
    const char *file = driver_file("a.ibs", "");
    file = replaced(file, "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA",
                    arena_format(test_arena(), "-2 %g NA NA\n4 %g NA NA", -2 / ohm, 4 / ohm));
    file = replaced(file, "-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA",
                    arena_format(test_arena(), "-2 %g NA NA\n4 %g NA NA", 2 / ohm, -4 / ohm));
    file = replaced(file, " 0.6/", arena_format(test_arena(), " %g/", dv));
    return replaced(file, "C_comp 1pF", c_comp);
}

static void a_strong_driver_is_accepted_if_its_ramp_agrees(void **state) {
    (void)state;
    assert_no_warning(replaced(driver_of(0.5, 1.188, "C_comp 150pF"), "/0.6n", "/6n"));
    assert_contains(report_with_notes(driver_of(0.05, 0.6, "C_comp 1pF")), "[value/implausible]");
}

static void extreme_values_that_mean_absent_are_accepted(void **state) {
    (void)state;
    const char *file = driver_file("a.ibs", "");
    assert_no_warning(replaced(file, "Vmeas = 1\n", "Vmeas = 1\nRref = 1e20\nVref = 0\n"));
    assert_no_warning(replaced(file, "L_pkg 2nH", "L_pkg 1fH"));
}

static void nothing_is_suggested_if_two_corrections_are_possible(void **state) {
    (void)state;
    const char *out =
        report_with_notes(replaced(driver_file("a.ibs", ""), "C_pkg 0.5pF", "C_pkg 312pF"));
    assert_contains(out, "warning: ");
    assert_lacks(out, "did you mean");
}

static void a_bus_keeper_is_a_note(void **state) {
    (void)state;
    const char *keeper = "[GND Clamp]\n-2 0 NA NA\n0 0 NA NA\n0.7 SINK NA NA\n1.3 SOURCE NA NA\n"
                         "2 0 NA NA\n4 0 NA NA\n";
    const char *file = with_clamps(replaced(replaced(keeper, "SINK", "0.3m"), "SOURCE", "-0.3m"));
    assert_no_warning(file);
    assert_contains(report_with_notes(file), "this looks like a bus keeper");
    /* It is not a bus keeper if its current never changes sign, or if it is too strong to
     * overdrive. */
    file = with_clamps(replaced(replaced(keeper, "SINK", "0.3m"), "SOURCE", "0"));
    assert_contains(report_with_notes(file), "[mono/combined-curve]");
    assert_lacks(report_with_notes(file), "bus keeper");
    assert_contains(report_with_notes(
                        with_clamps(replaced(replaced(keeper, "SINK", "2.1m"), "SOURCE", "-2.1m"))),
                    "warning: the combined");
}

/* 100 ohm to ground in both tables acts as 50 ohm. 100 kohm in both is not reported. */
static void a_termination_in_both_clamps_gives_the_resistance_that_results(void **state) {
    (void)state;
    const char *both = "[GND Clamp]\n-2 -20X NA NA\n4 40X NA NA\n"
                       "[POWER Clamp]\n-2 40X NA NA\n4 -20X NA NA\n";
    assert_contains(report_with_notes(with_clamps(replaced(both, "X", "m"))),
                    "now sees about 50 ohm");
    assert_lacks(report_with_notes(with_clamps(replaced(both, "X", "e-6"))), "clamp/twice");
}

static const char *with_submodel(const char *rows) {
    static const char diode[] = "[GND Clamp]\n-2 -100m NA NA\n-0.6 0 NA NA\n";
    return with_clamps(arena_format(test_arena(),
                                    "%s4 0 NA NA\n[Add Submodel]\nsub Non-Driving\n[Submodel] sub\n"
                                    "Submodel_type Dynamic_clamp\n[GND Clamp]\n%s",
                                    diode, rows));
}

/* The resistor is 10 kohm to ground. */
static void a_submodel_must_not_repeat_the_diode_of_its_model(void **state) {
    (void)state;
    assert_no_warning(with_submodel("-2 -0.2m NA NA\n4 0.4m NA NA\n"));
    assert_contains(
        only_warning(with_submodel("-2 -100.2m NA NA\n-0.6 -0.06m NA NA\n4 0.4m NA NA\n"),
                     "clamp/twice"),
        "the ground diode is in both the model's clamps and its submodel 'sub'");
    assert_contains(report_with_notes(with_submodel("-2 -100m NA NA\n-0.6 0 NA NA\n4 0 NA NA\n")),
                    "note: the ground diode");
}

static const char *with_rows(const char *rows) {
    return replaced(driver_file("a.ibs", ""), "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA",
                    arena_format(test_arena(), "-2 -40m NA NA\n%s4 80m NA NA", rows));
}

static void only_a_row_far_out_of_order_is_a_warning(void **state) {
    (void)state;
    assert_no_warning(with_rows("1 20m NA NA\n2 40m NA NA\n0 0 NA NA\n3 60m NA NA\n"));
    only_warning(with_rows("1 20m NA NA\n2 40m NA NA\n3 60m NA NA\n0 0 NA NA\n"),
                 "mono/unsorted-voltage");
    only_warning(with_rows("3 60m NA NA\n0 0 NA NA\n1 20m NA NA\n2 40m NA NA\n"),
                 "mono/unsorted-voltage");
}

/* After its edge the waveform changes direction at every row. The amplitude starts at 0.1 V, and is
 * multiplied by `decay` at each row. */
static const char *ringing(double decay) {
    Text rows = {.arena = test_arena()};
    text_add(&rows,
             "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n0.5n 0.5 NA NA\n");
    double size = 0.1;
    for (int row = 0; row < 14; row++) {
        text_format(&rows, "%dn %g NA NA\n", row + 1, 1 + size);
        size *= -decay;
    }
    text_add(&rows, "15n 1 NA NA\n16n 1 NA NA\n");
    return driver_file("a.ibs", text_string(&rows));
}

static void ringing_that_does_not_decay_is_reported_as_numerical(void **state) {
    (void)state;
    const char *json = only_warning(ringing(1), "wave/stray-row");
    assert_contains(json, "rings from row to row, by 0.2 V");
    assert_lacks(json, "did you mean");
    assert_no_warning(ringing(0.8));
}

static const char *ami_with(const char *parameter) {
    write_file("a.ami", str_of(arena_format(
                            test_arena(),
                            "(tx (Reserved_Parameters\n"
                            "(AMI_Version (Usage Info) (Type String) (Value \"7.0\"))\n"
                            "(Init_Returns_Impulse (Usage Info) (Type Boolean) (Value True))\n"
                            "(GetWave_Exists (Usage Info) (Type Boolean) (Value False))\n(%s)))\n",
                            parameter)));
    return shell("ibislint a.ami").out;
}

static void an_ami_value_must_be_plausible_for_its_unit(void **state) {
    (void)state;
    static const struct {
        const char *parameter, *says;
    } cases[] = {
        {"Tx_Rj (Usage Info) (Type Float) (Value 0.004)", "Tx_Rj is 4 ms"},
        {"Tx_Rj (Usage Info) (Type UI) (Value 0.004)", "0 warnings"},
        {"Tx_Rj (Usage Info) (Type Float) (Value 4e-12)", "0 warnings"},
        {"Tx_Rj (Usage Info) (Type UI) (List 0.004 4e-12)", "1 warning"},
        {"Tx_Rj (Usage Out) (Type Float) (Value 1)", "0 warnings"},
        {"Tx_Rj (Usage Info) (Type Float) (Range 0 0 1)", "0 warnings"},
        {"Rx_Receiver_Sensitivity (Usage Info) (Type Float) (Value 20)", "is 20 V"},
        {"Rx_Receiver_Sensitivity (Usage Info) (Type Float) (Value 0.02)", "0 warnings"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(ami_with(cases[i].parameter), cases[i].says);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_strong_driver_is_accepted_if_its_ramp_agrees),
        TEST(extreme_values_that_mean_absent_are_accepted),
        TEST(nothing_is_suggested_if_two_corrections_are_possible),
        TEST(a_bus_keeper_is_a_note),
        TEST(a_termination_in_both_clamps_gives_the_resistance_that_results),
        TEST(a_submodel_must_not_repeat_the_diode_of_its_model),
        TEST(only_a_row_far_out_of_order_is_a_warning),
        TEST(ringing_that_does_not_decay_is_reported_as_numerical),
        TEST(an_ami_value_must_be_plausible_for_its_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
