/* Values with a wrong scale, each put into a valid file, and the help that their findings give. */
#include "tests/support/support.h"

static const char waveforms[] =
    "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n1n 1 NA NA\n2n 1 NA NA\n"
    "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n0 2 NA NA\n1e-9 1 NA NA\n3e-9 1 NA NA\n";

typedef struct {
    const char *old, *new, *rule, *says;
} Mistake;

static void assert_one_finding_each(const char *file, const Mistake *mistakes, size_t count) {
    assert_no_warning(file);
    for (const Mistake *mistake = mistakes; mistake < mistakes + count; mistake++)
        assert_contains(only_warning(replaced(file, mistake->old, mistake->new), mistake->rule),
                        mistake->says);
}

static void each_scale_error_in_a_model_is_one_finding(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"Vmeas = 1\n", "Vmeas = 1\nCref = 15\n", "value/implausible", "15 F; did you mean 15 pF?"},
        {"Vmeas = 1\n", "Vmeas = 1\nCref = 15n\n", "value/outlier", "did you mean 15 pF?"},
        {"Vmeas = 1\n", "Vmeas = 1\nRref = 50m\nVref = 2\n", "value/implausible", "mean 50 ohm?"},
        {"Vmeas = 1\n", "Vmeas = 1000\n", "value/implausible", "did you mean 1 V?"},
        {"Vmeas = 1\n", "Vmeas = 2.5\n", "value/outside-supply", "above the highest rail at 2 V"},
        {"C_comp 1pF", "C_comp 1fF", "value/implausible", "did you mean 1 pF?"},
        {"C_comp 1pF", "C_comp 1", "model/implausible-c-comp", "did you mean 1 pF?"},
        {"C_comp 1pF NA NA", "C_comp 20pF 1.5pF 2.2pF", "value/outlier", "did you mean 2 pF?"},
        {"2 1.8 2.2", "2m 1.8m 2.2m", "value/implausible", "2 mV; did you mean 2 V?"},
        {"2 1.8 2.2", "2 1.8 22", "value/outlier", "did you mean 2.2 V?"},
        {"\n4 80mA 80mA 80mA", "\n1 20mA 20mA 20mA", "value/short-table", "takes it to 2 V"},
        {"[Voltage", "[Temperature Range] 298 398 233\n[Voltage", "value/implausible",
         "mean 25 C?"},
        {"[Voltage", "[Temperature Range] 77 257 -40\n[Voltage", "value/implausible", "Fahrenheit"},
        {"[Voltage", "[TTgnd] 10 NA NA\n[Voltage", "value/implausible", "did you mean 10 ns?"},
        {"4 80mA 80mA 80mA",
         "4 80mA 80mA 80mA\n[GND Clamp]\n-2 -200 NA NA\n-0.5 0 NA NA\n2 0 NA NA",
         "value/implausible", "did you mean -200 mA?"},
        {"-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA", "-2 40 40 40\n1 -20 -20 -20\n4 -80 -80 -80",
         "value/implausible", "did you mean -20 mA?"},
        {"-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA",
         "-2 40u 40u 40u\n2 -40u -40u -40u\n4 -80u -80u -80u", "value/implausible",
         "did you mean -40 mA?"},
        {"-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA", "-2 40m 40m 40\n4 -80m -80m -80",
         "value/outlier", "did you mean -80 mA?"},
        {"-2 -40mA -40mA -40mA\n4 ", "-2000 -40mA -40mA -40mA\n4000 ", "value/implausible",
         "mean 4 V?"},
        {"dV/dt_f 0.6/0.6n", "dV/dt_f 0.6/0.6u", "value/outlier", "did you mean 600 ps?"},
        {"dV/dt_f 0.6/0.6n", "dV/dt_f 0.6m/0.6n", "dc/ramp-dv", "did you mean 0.6 V?"},
    };
    assert_one_finding_each(driver_file("a.ibs", ""), mistakes, COUNT_OF(mistakes));
}

/* The mismatch is an error, so it is not folded under the warning on the value. */
static void a_scale_error_and_the_mismatch_that_it_causes_are_both_listed(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", waveforms), "50\nV_fixture = 0",
                                        "50m\nV_fixture = 0")));
    const char *out = shell("ibislint a.ibs").out;
    assert_contains(out, "warning: R_fixture is 50 mohm; did you mean 50 ohm?");
    assert_contains(out, "it fits R_fixture = 50 ohm");
    assert_contains(out, "1 error, 1 warning");
}

static void each_scale_error_in_a_model_with_waveforms_is_one_finding(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"1n 1 NA NA\n2n", "1 1 NA NA\n2", "value/implausible", "did you mean 2 ns?"},
        {"1n 1 NA NA\n2n", "1u 1 NA NA\n2u", "value/outlier", "did you mean 2 ns?"},
        {"1e-9 1 NA NA\n3e-9", "1e-12 1 NA NA\n3e-12", "value/implausible", "did you mean 3 ns?"},
        {"r 0.6/0.6n", "r 0.6/0.6u", "dc/ramp-dt", "scale letters"},
        {"V_fixture = 0\n", "V_fixture = 0\nC_fixture = 5\n", "value/implausible", "mean 5 pF?"},
    };
    assert_one_finding_each(driver_file("a.ibs", waveforms), mistakes, COUNT_OF(mistakes));
}

static void a_logic_edge_without_a_waveform_takes_at_most_300_ns(void **state) {
    (void)state;
    const char *file = replaced(driver_file("a.ibs", ""), "/0.6n", "/299n");
    assert_no_warning(file);
    only_warning(replaced(file, "_f 0.6/299n", "_f 0.6/301n"), "value/implausible");
}

static void each_scale_error_in_a_package_is_one_finding(void **state) {
    (void)state;
    Text pins = {.arena = test_arena()};
    text_add(&pins, "model_name R_pin L_pin C_pin\n");
    for (int pin = 1; pin <= 9; pin++)
        text_format(&pins, "%d A%d out 0.1%d 2.%dnH 0.5%dpF\n", pin, pin, pin, pin, pin);
    static const Mistake mistakes[] = {
        {"L_pkg 2nH", "L_pkg 2pH", "value/outlier", "did you mean 2 nH?"},
        {"C_pkg 0.5pF", "C_pkg 0.5nF", "value/implausible", "did you mean 500 fF?"},
        {"2nH NA NA\nC_pkg 0.5pF", "0.5p NA NA\nC_pkg 0.8n", "value/implausible", "look exchanged"},
        {"R_pkg 0.1 NA NA", "R_pkg 5m 2m 8", "value/outlier", "did you mean 8 mohm?"},
        {"2.4nH", "24nH", "value/outlier", "did you mean 2.4 nH?"},
        {"0.57pF", "0.57fF", "value/outlier", "did you mean 570 fF?"},
        {"0.13 ", "1.3 ", "value/outlier", "did you mean 130 mohm?"},
    };
    assert_one_finding_each(
        replaced(driver_file("a.ibs", ""), "model_name\n1 A out\n", text_string(&pins)), mistakes,
        COUNT_OF(mistakes));
}

/* If two corners disagree, the one that is further from the usual value is reported. */
static void a_missing_corner_does_not_hide_a_scale_error_in_another(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"C_comp 1pF NA NA", "C_comp 1pF NA 12pF", "value/outlier", "did you mean 1.2 pF?"},
        {"C_comp 1pF NA NA", "C_comp 2pF 0.18pF NA", "value/outlier", "did you mean 1.8 pF?"},
        {"2 1.8 2.2", "2 0.18 NA", "value/outlier", "did you mean 1.8 V?"},
    };
    assert_one_finding_each(driver_file("a.ibs", ""), mistakes, COUNT_OF(mistakes));
    assert_no_warning(replaced(driver_file("a.ibs", ""), "1pF NA NA", "1pF NA 2pF"));
}

/* The misread values (18 ohm, 22 V and a waveform of 2 s) are also implausible. Those findings are
 * folded under the one for the scale letter. */
static void the_consequences_of_a_misread_scale_letter_are_folded(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"R_pkg 0.1 NA NA", "R_pkg 0.1 0.1 18U", "syntax/scale-letter", "is read as 18 ohm"},
        {"2 1.8 2.2", "2 1.8 22K", "syntax/scale-letter", "is read as 22 V"},
        {"1n 1 NA NA\n2n", "1N 1 NA NA\n2N", "syntax/scale-letter", "is read as 1 s"},
    };
    const char *file = driver_file("a.ibs", waveforms);
    assert_one_finding_each(file, mistakes, COUNT_OF(mistakes));
    for (const Mistake *mistake = mistakes; mistake < mistakes + COUNT_OF(mistakes); mistake++) {
        write_file("a.ibs", str_of(replaced(file, mistake->old, mistake->new)));
        assert_contains(shell("ibislint --select value a.ibs").out, "[value/");
    }
}

/* 50, 60 and 40 ohm into 50 ohm swing by 1, 0.818 and 1.222 V, of which dV is 60%. */
static void swapped_corners_are_shown_by_the_ramp(void **state) {
    (void)state;
    const char *file =
        replaced(driver_file("a.ibs", ""), "0.6/0.6n NA NA", "0.6/0.6n 0.491/0.6n 0.733/0.6n");
    file = replaced(file, "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA", "0 0 0 0\n4 80m 66.7m 100m");
    file = replaced(file, "-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA", "0 0 0 0\n4 -80m -66.7m -100m");
    static const Mistake mistakes[] = {
        {"4 80m 66.7m 100m", "4 66.7m 80m 100m", "order/drive-strength", "typ and min columns"},
        {"4 -80m -66.7m -100m", "4 -80m -100m -66.7m", "order/drive-strength",
         "min and max columns"},
    };
    assert_one_finding_each(file, mistakes, COUNT_OF(mistakes));
}

static void the_help_depends_on_the_kind_of_mistake(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        /* A change of 80 uA over 1.6 V is 20 kohm. The current reaches zero 0.4 V later. */
        {"[Ramp]", "[GND Clamp]\n-2 -0.1 NA NA\n0 -100u NA NA\n1.6 -20u NA NA\n[Ramp]",
         "clamp/never-zero",
         "pull-up resistor of about 20 kohm; keep it, and extend the "
         "table to 2 V"},
        /* The current changes by 80 uA over 0.8 V, and by 10 uA over the next 0.8 V. That is not
         * linear, so it is not a resistor. */
        {"[Ramp]",
         "[GND Clamp]\n-2 -0.1 NA NA\n0 -110u NA NA\n0.8 -30u NA NA\n1.6 -20u NA NA\n[Ramp]",
         "clamp/never-zero", "extend the sweep to where the clamp is off"},
        {"[Ramp]", "[GND Clamp]\n-2 -0.1 NA NA\n0 -20u NA NA\n2 -20u NA NA\n[Ramp]",
         "clamp/never-zero", "extend the sweep to where the clamp is off"},
        {"dV/dt_r 0.6/0.6n", "dV/dt_r 0.6/nanns", "syntax/subparameter-form",
         "'nanns' of dV/dt_r is not a number"},
        {"[End]", "[End]\n[End]", "syntax/after-end", "[End] appears twice"},
        {"C_comp 1pF NA NA", "C_comp 1pF 1.00001pF 2pF", "order/magnitude",
         "typ 1 pF, min 1.00001 pF"},
    };
    const char *file = driver_file("a.ibs", "");
    assert_one_finding_each(file, mistakes, COUNT_OF(mistakes));
    assert_no_warning(
        replaced(file, "[Ramp]", "[GND Clamp]\n-2 -0.1 NA NA\n0 -0.001mA NA NA\n[Ramp]"));
    file = replaced(replaced(file, "Output", "Open_drain\nRref = 500\nVref = 0"),
                    "[Pullup]\n-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA\n", "");
    assert_contains(only_warning(file, "dc/vmeas-unreached"), "Vref is 0 V, so nothing pulls");
}

/* The waveform starts at the fixture's 2 V, so a wrong V_fixture cannot explain the mismatch at its
 * end. */
static void a_fixture_voltage_that_the_table_confirms_is_not_given_as_the_cause(void **state) {
    (void)state;
    const char *file = driver_file("a.ibs", "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n0 "
                                            "2 NA NA\n1n 1.03 NA NA\n2n 1.03 NA NA\n");
    assert_lacks(only_warning(file, "dc/endpoint-mismatch"), "fits V_fixture");
}

static void the_message_says_when_a_current_is_extrapolated(void **state) {
    (void)state;
    write_driver("a.ibs", "[Submodel] extra\nSubmodel_type Dynamic_clamp\n"
                          "[GND Clamp]\n-0.9 -4 NA NA\n-0.8 -0.5 NA NA\n-0.6 0 NA NA\n");
    const char *out = shell("ibislint --show note a.ibs").out;
    assert_contains(out, "would carry -25 A at -1.5 V if extended beyond its row at -0.9 V");
    assert_contains(out, "  submodel extra, typ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_scale_error_in_a_model_is_one_finding),
        TEST(each_scale_error_in_a_model_with_waveforms_is_one_finding),
        TEST(a_logic_edge_without_a_waveform_takes_at_most_300_ns),
        TEST(each_scale_error_in_a_package_is_one_finding),
        TEST(a_missing_corner_does_not_hide_a_scale_error_in_another),
        TEST(the_consequences_of_a_misread_scale_letter_are_folded),
        TEST(a_scale_error_and_the_mismatch_that_it_causes_are_both_listed),
        TEST(swapped_corners_are_shown_by_the_ramp),
        TEST(the_help_depends_on_the_kind_of_mistake),
        TEST(a_fixture_voltage_that_the_table_confirms_is_not_given_as_the_cause),
        TEST(the_message_says_when_a_current_is_extrapolated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
