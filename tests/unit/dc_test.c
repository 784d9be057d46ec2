/* The driver is 50 ohm to 0 V when low, and 50 ohm to 2, 1.8 or 2.2 V when high. Into a 50 ohm
 * fixture, each level is therefore halfway between the rail and the fixture's voltage. */
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

static const char *with_waveform(const char *fixture, const char *start, const char *end) {
    return driver_file("a.ibs", arena_format(test_arena(),
                                             "[Rising Waveform]\n%s\n0 %s\n1n %s\n2n %s\n4n %s\n",
                                             fixture, start, start, end, end));
}

static const char to_ground[] = "R_fixture = 50\nV_fixture = 0";

static const char *mismatches(const char *file) {
    write_file("a.ibs", str_of(file));
    return shell("ibislint --format json --select dc/endpoint-mismatch,syntax a.ibs").out;
}

static void assert_agrees(const char *file) {
    assert_json_has(mismatches(file), "{'diagnostics': []}");
}

static void assert_one_mismatch(const char *file, const char *severity) {
    assert_json_has(mismatches(file),
                    arena_format(test_arena(), "{'diagnostics': [{'severity': '%s'}]}", severity));
}

static void assert_one_cause(const char *file, const char *cause) {
    const char *json = mismatches(file);
    assert_int_equal(listed_findings(json), 1);
    assert_contains(json, cause);
}

static void both_voltages_and_the_corner_are_given(void **state) {
    (void)state;
    const char *json = mismatches(with_waveform(to_ground, "0 0 0", "1 0.72 1.1"));
    assert_near(json_number(json, "waveform_v"), 0.72, 1e-9);
    assert_near(json_number(json, "iv_v"), 0.9, 1e-9);
    assert_near(json_number(json, "mismatch"), 0.2, 1e-6);
    assert_json_has(json, "{'line': 32, 'column': 6, 'end_line': 32, 'end_column': 10}");
    assert_json_has(json, "{'model': 'out', 'corner': 'min'}");
    assert_json_has(json, "{'ibischk': 'E1503'}");
}

static void a_warning_starts_at_2_percent_and_an_error_at_10(void **state) {
    (void)state;
    assert_agrees(with_waveform(to_ground, "0 0 0", "1.019 0.9 1.1"));
    assert_one_mismatch(with_waveform(to_ground, "0 0 0", "1.022 0.9 1.1"), "warning");
    assert_one_mismatch(with_waveform(to_ground, "0 0 0", "1.099 0.9 1.1"), "warning");
    assert_one_mismatch(with_waveform(to_ground, "0 0 0", "1.115 0.9 1.1"), "error");
}

static void each_corner_has_its_own_fixture_voltage(void **state) {
    (void)state;
    assert_agrees(
        with_waveform("R_fixture = 50\nV_fixture = 2\nV_fixture_min = 1.8\nV_fixture_max = 2.2",
                      "1 0.9 1.1", "2 1.8 2.2"));
    assert_agrees(with_waveform("R_fixture = 50\nV_fixture = 2", "1 1 1", "2 1.9 2.1"));
}

static void reference_voltages_shift_the_tables(void **state) {
    (void)state;
    const char *file = with_waveform(to_ground, "-0.5 -0.5 -0.5", "1.5 1.5 1.5");
    assert_agrees(
        replaced(file, "[Pulldown]",
                 "[Pullup Reference] 3 NA NA\n[Pulldown Reference] -1 NA NA\n[Pulldown]"));
}

/* A 50 ohm termination to 1 V makes three equal resistors: the level is the mean of three rails. */
static void clamps_are_added_at_their_own_reference(void **state) {
    (void)state;
    const char *file = with_waveform(to_ground, "0.3333 NA NA", "1 NA NA");
    assert_agrees(replaced(
        file, "[Ramp]",
        "[GND Clamp Reference] 1 NA NA\n[GND Clamp]\n-2 -40mA NA NA\n2 40mA NA NA\n[Ramp]"));
    assert_agrees(replaced(
        file, "[Ramp]",
        "[POWER Clamp Reference] 1 NA NA\n[POWER Clamp]\n-2 40mA NA NA\n2 -40mA NA NA\n[Ramp]"));
}

static void an_open_drain_rises_to_the_fixture(void **state) {
    (void)state;
    const char *file = with_waveform("R_fixture = 150\nV_fixture = 2", "0.5 0.5 0.5", "2 2 2");
    assert_agrees(replaced(replaced(file, "Output", "Open_drain"),
                           "[Pullup]\n-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA\n", ""));
}

static void the_likely_cause_is_named_once(void **state) {
    (void)state;
    assert_one_cause(with_waveform(to_ground, "0 0 0", "1.5 1.35 1.65"), "R_fixture = 150");
    assert_one_cause(with_waveform(to_ground, "0.5 0.5 0.5", "1.5 1.4 1.6"), "V_fixture = 1");
    assert_one_cause(with_waveform(to_ground, "0 0 0", "1 1.1 0.9"), "swapped");
    const char *file = with_waveform(to_ground, "0 0 0", "1 0.9 1.1");
    assert_one_cause(replaced(file, "-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA",
                              "-2 40uA 40uA 40uA\n4 -80uA -80uA -80uA"),
                     "[Pullup] are 1000 times too small");
    assert_one_cause(replaced(file, "2n 1 0.9 1.1\n4n 1 0.9 1.1", "2n 0.2 0.1 0.3\n4n 0.6 0.5 0.7"),
                     "still rising");
}

/* These four waveforms are first those of a 3 V supply, then those of a 100 ohm driver. */
static void a_cause_that_all_waveforms_share_is_named_once(void **state) {
    (void)state;
    const char *file = driver_file(
        "a.ibs",
        "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n1n HIGH0 NA NA\n"
        "[Falling Waveform]\nR_fixture = 50\nV_fixture = 0\n0 HIGH0 NA NA\n1n 0 NA NA\n"
        "[Rising Waveform]\nR_fixture = 50\nV_fixture = 2\n0 LOW2 NA NA\n1n HIGH2 NA NA\n"
        "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n0 HIGH2 NA NA\n1n LOW2 NA NA\n");
    assert_one_cause(
        replaced(replaced(replaced(file, "HIGH0", "1.5"), "LOW2", "1"), "HIGH2", "2.5"),
        "fit a supply of 3 V");
    assert_one_cause(
        replaced(replaced(replaced(file, "HIGH0", "0.6667"), "LOW2", "1.3333"), "HIGH2", "2"),
        "fit 0.5 times the current");
}

/* Into R to ground the high level is 2 V x R / (R + 50 ohm). */
static void only_a_common_value_is_suggested_as_the_cause(void **state) {
    (void)state;
    assert_one_cause(with_waveform(to_ground, "0 0 0", "1.2 1.08 1.32"), "R_fixture = 75 ohm");
    /* These levels fit 86 ohm, which is not a common value. */
    assert_lacks(mismatches(with_waveform(to_ground, "0 0 0", "1.265 1.138 1.391")), "it fits");
    /* These levels fit 60 ohm, but a mismatch of 8% is too small to identify the cause. */
    assert_lacks(mismatches(with_waveform(to_ground, "0 0 0", "1.091 0.982 1.2")), "it fits");
    /* Only the typ level fits 75 ohm. */
    assert_lacks(mismatches(with_waveform(to_ground, "0 0 0", "1.2 0.9 1.1")), "R_fixture");
}

static void a_rail_to_rail_waveform_is_explained_by_a_missing_load(void **state) {
    (void)state;
    const char *json = mismatches(with_waveform(to_ground, "0 0 0", "2 1.8 2.2"));
    assert_contains(json, "taken with no load");
    assert_lacks(json, "1000 times");
}

/* [Pullup] is moved by 0.3 V, so it carries 6 mA at 0 V and gives 1.15 V in place of 1 V. */
static void a_table_that_is_shifted_along_its_axis_is_detected(void **state) {
    (void)state;
    const char *file = replaced(with_waveform(to_ground, "0 0 0", "1 0.9 1.1"),
                                "-2 40mA 40mA 40mA\n4 -80mA", "-2.3 40mA 40mA 40mA\n3.7 -80mA");
    assert_one_cause(
        file, "[Pullup] looks shifted along its voltage axis: its current is zero at -0.3 V");
    assert_contains(shell("ibislint a.ibs").out, "warning: [Pullup] carries -6 mA at 0 V");
}

static void a_pullup_measured_from_ground_is_detected(void **state) {
    (void)state;
    const char *file = with_waveform(to_ground, "0 0 0", "1 0.9 1.1");
    write_file("a.ibs", str_of(replaced(file, "-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA",
                                        "-2 -80mA -76mA -84mA\n4 40mA 44mA 36mA")));
    const char *out = shell("ibislint a.ibs").out;
    assert_contains(out, "[Pullup] seems to be measured from ground");
    assert_int_equal(occurrences(out, ": error: "), 1);
}

/* Into 50 ohm the swing is 1 V, of which dV is 60%. */
static void ramp_dv_is_checked_against_the_iv_tables(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "dV/dt_r 0.6/", "dV/dt_r 1/")));
    const char *json = shell("ibislint --format json a.ibs").out;
    assert_contains(json, "dc/ramp-dv");
    assert_near(json_number(json, "iv_v"), 0.6, 1e-9);
}

static void a_non_monotonic_current_is_reported_with_its_interval_and_size(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "\n4 80mA",
                                        "\n1.2 24mA 24mA 24mA\n1.5 19mA 30mA 30mA\n4 80mA")));
    const char *out = shell("ibislint a.ibs").out;
    assert_contains(out, "a.ibs:20:5: warning: the combined low-state current falls by 5 mA as the "
                         "pin rises from 1.2 V to 1.5 V");
    assert_contains(out, "a.ibs:19: ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(both_voltages_and_the_corner_are_given),
        TEST(a_warning_starts_at_2_percent_and_an_error_at_10),
        TEST(each_corner_has_its_own_fixture_voltage),
        TEST(reference_voltages_shift_the_tables),
        TEST(clamps_are_added_at_their_own_reference),
        TEST(an_open_drain_rises_to_the_fixture),
        TEST(the_likely_cause_is_named_once),
        TEST(a_cause_that_all_waveforms_share_is_named_once),
        TEST(only_a_common_value_is_suggested_as_the_cause),
        TEST(a_rail_to_rail_waveform_is_explained_by_a_missing_load),
        TEST(a_table_that_is_shifted_along_its_axis_is_detected),
        TEST(a_pullup_measured_from_ground_is_detected),
        TEST(ramp_dv_is_checked_against_the_iv_tables),
        TEST(a_non_monotonic_current_is_reported_with_its_interval_and_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
