/* The figures of --describe, against values worked out by hand. */
#include "tests/support/html_reader.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

/* Returns a figure of the only model in a.ibs, or NaN if it is null. */
static double figure(const char *key, const char *corner) {
    const char *json = shell("ibislint --describe --format json a.ibs").out;
    const JsonValue *model = json_first(json, arena_format(test_arena(), "{'%s': any}", key));
    return json_get_number(json_get(model, key), corner);
}

static void write_changed(const char *more, const char *old, const char *new) {
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", more), old, new)));
}

static void impedance_is_the_voltage_drop_divided_by_the_current(void **state) {
    (void)state;
    /* 20 ohm up to 0.4 V, then 20 mA flat. Into 50 ohm to 2 V it carries those 20 mA at 1 V. */
    write_changed("", "4 80mA 80mA 80mA\n", "0 0 0 0\n0.4 20mA 20mA 20mA\n4 20mA 20mA 20mA\n");
    assert_near(figure("impedance_low_ohm", "typ"), 1.0 / 0.020, 1e-3);
    assert_near(figure("impedance_low_ohm", "min"), 0.8 / 0.020, 1e-3);
    assert_near(figure("impedance_high_ohm", "max"), 50, 1e-3);
    assert_near(figure("supply_v", "max"), 2.2, 1e-9);
    assert_near(figure("c_comp_f", "typ"), 1e-12, 1e-18);
}

/* The pullup is 50 ohm. A pulldown of 25.1 ohm gives a mean of 37.55 ohm. One of 24.9 ohm differs
 * by more than a factor of 2, so no mean is given. */
static void on_resistance_is_the_mean_of_a_similar_pullup_and_pulldown(void **state) {
    (void)state;
    const char *pulldown = "-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA\n";
    write_changed("", pulldown, "-2.51 -0.1 NA NA\n2.51 0.1 NA NA\n");
    assert_near(figure("on_resistance_ohm", "typ"), 37.55, 1e-3);
    write_changed("", pulldown, "-2.49 -0.1 NA NA\n2.49 0.1 NA NA\n");
    assert_true(isnan(figure("on_resistance_ohm", "typ")));
}

/* The pulldown ends at 0.9 V, below the 1 V at which it is read. */
static void a_figure_beyond_the_table_has_a_star(void **state) {
    (void)state;
    write_changed("", "4 80mA 80mA 80mA\n", "0.9 18mA 18mA 18mA\n");
    const char *out = shell("ibislint --describe a.ibs").out;
    assert_contains(single_spaced(out), "1 50* 50 50* 0.6 0.6\n* ");
    assert_json_has(
        shell("ibislint --describe --format json a.ibs").out,
        "{'marked': ['on_resistance_ohm', 'impedance_low_ohm', 'low_at_50_ohm', 'low_at_80_ohm']}");
    write_changed("", "4 80mA 80mA 80mA\n", "1.1 22mA 22mA 22mA\n");
    assert_lacks(shell("ibislint --describe a.ibs").out, "50*");
}

static const char *pin_with_package(const char *count_and_pins) {
    const char *definition = arena_format(test_arena(),
                                          "[Define Package Model] P\n[Manufacturer] None\n[OEM] "
                                          "None\n[Description] None\n%s[End Package Model]\n",
                                          count_and_pins);
    write_changed(definition, "signal_name model_name\n1 A out\n",
                  "signal_name model_name R_pin L_pin C_pin\n1 A out 7 7n 7p\n2 B out 8 8n NA\n3 C "
                  "out\n[Package Model] P\n");
    return shell("ibislint --pin '*' a.ibs").out;
}

/* R is 2 x 0.5 ohm. L is 1 + 2 x 2 nH, without the stub. C is 2 x 1 pF, plus 3 pF for the stub. */
static void a_pin_takes_its_values_from_the_package_model(void **state) {
    (void)state;
    const char *out = pin_with_package(
        "[Number Of Sections] 3\n[Number Of Pins] 1\n[Pin Numbers]\n1 Len=0 L=1n /\n"
        "Fork\nLen=1 R=9 L=9n C=3p /\nEndfork\nLen=2 R=0.5 L=2n C=1p /\n");
    assert_contains(out, "signal A: out; 1 ohm, 5 nH, 5 pF from [Package Model]\n");
    assert_contains(out, "signal B: out; 8 ohm, 8 nH, 500 fF from [Pin]\n");
    assert_contains(out, "signal C: out; 100 mohm, 2 nH, 500 fF from [Package]\n");
    assert_contains(out, "package model P: 1 pin, as sections");
    out =
        pin_with_package("[Number Of Pins] 2\n[Pin Numbers]\n1\n2\n[Model Data]\n"
                         "[Inductance Matrix] Full_matrix\n[Row] 1\n4n 1n\n[Row] 2\n3n\n"
                         "[Capacitance Matrix] Sparse_matrix\n[Row] 1\n2 -1p\n1 6p\n[Row] 2\n2 2p\n"
                         "[End Model Data]\n");
    assert_contains(out, "signal A: out; 0 ohm, 4 nH, 6 pF from [Package Model]\n");
    assert_contains(out, "signal B: out; 0 ohm, 3 nH, 2 pF from [Package Model]\n");
}

static void a_figure_without_data_is_blank(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_near(figure("rise_time_s", "typ"), 0.6e-9, 1e-15);
    assert_true(isnan(figure("rise_time_s", "min")));
    assert_true(isnan(figure("bit_rate_bps", "typ")));
    assert_true(isnan(figure("termination_ohm", "typ")));
    assert_contains(shell("ibislint --describe a.ibs").out,
                    "component PART\n  1 pin: 1 signal\n  package 100 mohm, 2 nH, 500 fF\n\n"
                    "model  type    Vcc  C_comp  Ron  Z hi  Z lo  rise  fall\n"
                    "(typ)            V      pF  ohm   ohm   ohm    ns    ns\n"
                    "out    Output    2       1   50    50    50   0.6   0.6\n");
    assert_lacks(shell("ibislint --format json a.ibs").out, "description");
    assert_refused("ibislint --describe --format sarif a.ibs", "needs the format");
}

static void termination_is_the_thevenin_equivalent_of_the_off_state(void **state) {
    (void)state;
    /* 100 ohm to ground and 300 ohm to 2 V are 75 ohm to 0.5 V. */
    write_changed(
        "[GND Clamp]\n-2 -20mA NA NA\n4 40mA NA NA\n[POWER Clamp]\n-3 10mA NA NA\n3 -10mA NA NA\n",
        "Output", "3-state");
    assert_near(figure("termination_ohm", "typ"), 75, 1e-3);
    assert_near(figure("termination_v", "typ"), 0.5, 1e-6);
    const char *file = driver_file("a.ibs", "");
    write_file("a.ibs",
               str_of(arena_format(test_arena(),
                                   "%.*sModel_type Terminator\nC_comp 0 NA NA\n[Voltage Range] 2 "
                                   "NA NA\n[Rgnd] 100 NA NA\n[Rpower] 300 NA NA\n[End]\n",
                                   (int)(strstr(file, "Model_type") - file), file)));
    assert_near(figure("termination_ohm", "typ"), 75, 1e-3);
    assert_near(figure("termination_v", "typ"), 0.5, 1e-6);
}

static void write_receiver_with(const char *clamp) {
    write_changed(clamp, "Output", "3-state");
}

static void above_250_kohm_a_termination_is_leakage(void **state) {
    (void)state;
    write_receiver_with("[GND Clamp]\n0 0 NA NA\n2.49 10u NA NA\n");
    assert_near(figure("termination_ohm", "typ"), 249e3, 1);
    write_receiver_with("[GND Clamp]\n0 0 NA NA\n2.51 10u NA NA\n");
    assert_true(isnan(figure("termination_ohm", "typ")));
}

/* Both have 100 ohm at mid-supply. The first terminates to 0.19 V, which is less than a tenth of
 * the supply, so it is read at 0.4 V: 0.21 V / 4.2 mA. */
static void a_termination_near_ground_is_shown_at_20_percent(void **state) {
    (void)state;
    write_receiver_with("[GND Clamp]\n0.19 0 NA NA\n0.4 4.2m NA NA\n2 20.2m NA NA\n");
    assert_near(figure("nominal_termination_ohm", "typ"), 50, 1e-3);
    write_receiver_with("[GND Clamp]\n0.21 0 NA NA\n0.4 4.2m NA NA\n2 20.2m NA NA\n");
    assert_near(figure("nominal_termination_ohm", "typ"), 100, 1e-3);
}

/* 20 ohm in parallel with a table of 20 ohm is 10 ohm. The transistor has 0.5 V / 0.1 A at the
 * supply voltage. */
static void the_elements_of_a_series_model_are_in_parallel(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[R Series] 20 NA NA\n[Series Current]\n-1 -0.2 NA NA\n-0.1 -5m NA NA\n0.1 5m NA NA\n1 "
         "0.2 NA NA\n",
         "10"},
        {"[L Series] 1n NA NA\n[Rl Series] 4 NA NA\n", "4"},
        {"[Series MOSFET]\nVds = 0.5\n0 0 NA NA\n2 0.1 NA NA\n", "5"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_driver(
            "a.ibs",
            arena_format(
                test_arena(),
                "[Model] s\nModel_type Series\nC_comp 0 NA NA\n[Voltage Range] 2 NA NA\n%s",
                cases[i][0]));
        assert_json_has(shell("ibislint --format json --describe a.ibs").out,
                        arena_format(test_arena(), "{'series_ohm': {'typ': %s}}", cases[i][1]));
    }
}

/* The waveform into 50 ohm to ground has the load of [Ramp], so it is used even though it comes
 * last. */
static void an_edge_is_taken_from_the_fixture_of_the_ramp(void **state) {
    (void)state;
    write_driver("a.ibs",
                 "[Rising Waveform]\nR_fixture = 51\nV_fixture = 0\n0 0 NA NA\n1n 1 NA NA\n"
                 "[Rising Waveform]\nR_fixture = 50\nV_fixture = 2\n0 1 NA NA\n2n 2 NA NA\n"
                 "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\nC_fixture = 1p\n0 0 NA NA\n3n "
                 "1 NA NA\n");
    assert_near(figure("rise_time_s", "typ"), 1.8e-9, 1e-14);
    assert_contains(shell("ibislint --describe a.ibs").out, " 1.8* ");
}

static void edges_and_rates_come_from_the_waveforms(void **state) {
    (void)state;
    /* Straight edges, from 2 to 3 ns and from 3 to 5 ns: 2% is at 2.02 ns, and 98% at 4.96 ns. */
    write_changed("[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n2n 0 NA NA\n3n 1 "
                  "NA NA\n8n 1 NA NA\n"
                  "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n0 2 NA NA\n3n 2 NA NA\n5n 1 "
                  "NA NA\n11n 1 NA NA\n"
                  "[Initial Delay]\nV-T 1n NA NA\n",
                  "5.1", "6.1");
    assert_near(figure("rise_time_s", "typ"), 0.6e-9, 1e-14);
    assert_near(figure("fall_time_s", "typ"), 1.2e-9, 1e-14);
    assert_near(figure("bit_rate_bps", "typ"), 1 / 10e-9, 1e3);
    assert_near(figure("trimmed_bit_rate_bps", "typ"), 1 / 2.94e-9, 1e3);
    assert_true(isnan(figure("bit_rate_bps", "max")));
    assert_contains(html_text(shell("ibislint --format html a.ibs").out),
                    "\n| out | Output | 2 | 1 | 50 |");
}

/* Both halves are 50 ohm on 2 V, so 10 mA flow through 100 ohm: 1.5 V against 0.5 V. */
static void a_pair_has_a_swing_and_a_common_mode(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(
                            driver_file("a.ibs", ""), "1 A out\n",
                            "1 A out\n2 B out\n[Diff Pin] inv_pin vdiff tdelay_typ\n1 2 0 0\n")));
    const char *json = shell("ibislint --format json --describe a.ibs").out;
    assert_json_has(json, "{'pair_swing_v': {'typ': 1}}");
    assert_json_has(json, "{'common_mode_v': {'typ': 1}}");
}

/* To 2 V it carries 10 mA at 1.6 V and 20 mA at 1 V, and its slope at 1 V is 10 mA for 1 V. */
static void a_termination_to_the_supply_is_shown_at_80_percent(void **state) {
    (void)state;
    const char *clamp =
        "[POWER Clamp]\n-2 40m NA NA\n0 0 NA NA\n0.4 -10m NA NA\n0.9 -19m NA NA\n2 -30m NA NA\n";
    write_file("a.ibs",
               str_of(replaced(driver_file("a.ibs", clamp), "type Output", "type 3-state")));
    const char *json = shell("ibislint --format json --describe a.ibs").out;
    assert_json_has(json, "{'nominal_termination_ohm': {'typ': 40}}");
    assert_json_has(json, "{'termination_at_50_ohm': {'typ': 50}}");
    assert_json_has(json, "{'termination_ohm': {'typ': 100}}");
}

/* A 150 ohm stage first helps the 50 ohm one and then opposes it. The source is 37.5 ohm both
 * times, and its voltage falls from 1 V to 0.5 V beyond the middle: 6.02 dB. */
static void a_schedule_has_its_emphasis_and_a_switch_its_resistance(void **state) {
    (void)state;
    write_driver(
        "a.ibs",
        "[Driver Schedule]\nmain 0 NA 0 NA\ntap 0 3n 0 3n\n"
        "[Model] main\nModel_type Output\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
        "[Pulldown]\n-3 -60m NA NA\n3 60m NA NA\n[Pullup]\n-3 60m NA NA\n3 -60m NA NA\n"
        "[Ramp]\ndV/dt_r 0.3/0.1n NA NA\ndV/dt_f 0.3/0.1n NA NA\n"
        "[Model] tap\nModel_type Output\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
        "[Pulldown]\n-3 -20m NA NA\n3 20m NA NA\n[Pullup]\n-3 20m NA NA\n3 -20m NA NA\n"
        "[Ramp]\ndV/dt_r 0.3/0.1n NA NA\ndV/dt_f 0.3/0.1n NA NA\n"
        "[Model] switch\nModel_type Series_switch\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
        "[On]\n[R Series] 8 NA NA\n[Off]\n[R Series] 1M NA NA\n");
    const char *json = shell("ibislint --format json --describe a.ibs").out;
    const JsonValue *driver = json_first(json, "{'name': 'out', 'emphasis_db': any}");
    assert_near(json_get_number(json_get(driver, "emphasis_db"), "typ"), 6.0206, 1e-3);
    assert_json_has(json, "{'series_ohm': {'typ': 8}}");
}

static void the_pin_option_filters_findings_and_figures(void **state) {
    (void)state;
    write_file(
        "a.ibs",
        str_of(replaced(
            driver_file("a.ibs",
                        "[Model Selector] any\nin plain input\n"
                        "[Model] in\nModel_type Input\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"),
            "1 A out\n", "1 CLK out\n2 DATA any\n")));
    const char *out = shell("ibislint --pin clk a.ibs").out;
    assert_contains(out, "pin 1, signal CLK: out; 100 mohm, 2 nH, 500 fF");
    assert_contains(out, "out: high 50, 50, 50; low 50, 50, 50");
    assert_contains(out, "0 errors, 0 warnings");
    assert_lacks(out, "selector");
    out = shell("ibislint --pin 'D*' a.ibs").out;
    assert_contains(out, "[model/missing-threshold]");
    assert_contains(out, "  in: plain input");
    assert_lacks(out, "Output");
    assert_contains(
        shell("sed -i 's/^Model_type Input/&\\nrubbish/' a.ibs; ibislint --pin 1 a.ibs").out,
        "1 error");
    assert_refused("ibislint --pin DATTA a.ibs", "did you mean 'DATA'?");
}

/* The table is idle for 2 ns, moves for 1 ns, and is settled for 2 ns. */
static void the_rate_option_reports_whether_trimming_is_enough(void **state) {
    (void)state;
    write_driver("a.ibs", "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n2n 0 NA "
                          "NA\n3n 1 NA NA\n5n 1 NA NA\n");
    assert_contains(shell("ibislint --rate 200M a.ibs").out, "0 warnings");
    const char *json = shell("ibislint --format json --rate 500M a.ibs").out;
    double from = json_number(json, "keep_from_s");
    double until = json_number(json, "keep_until_s");
    assert_true(from <= 2e-9 && until >= 3e-9 && until - from < 2.001e-9);
    assert_contains(shell("ibislint --rate 2G a.ibs").out, "trimming is not enough");
    assert_refused("ibislint --rate 3200 a.ibs", "such as 3200M");
    /* The max corner moves 1 ns earlier, so all corners together need 2 ns. */
    write_driver("a.ibs", "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA 0\n1n 0 NA "
                          "0\n2n 0 NA 1.1\n3n 1 NA 1.1\n5n 1 NA 1.1\n");
    assert_contains(shell("ibislint --rate 400M a.ibs").out, "trimming is enough");
    assert_contains(shell("ibislint --rate 800M a.ibs").out, "one cut for all corners is not");
}

static void a_bus_has_each_pin_in_its_range(void **state) {
    (void)state;
    write_changed(
        "", "1 A out\n",
        "1 DQ0 out\n2 DQ[1] out\n3 dq_2 out\n4 DQ3 out\n5 DQ10 out\n6 DQS out\n7 DQ1N out\n");
    static const char *const buses[] = {"DQ[2:0]", "dq<0:2>"};
    for (size_t i = 0; i < COUNT_OF(buses); i++)
        assert_string_equal(
            shell("ibislint --pin '%s' a.ibs | grep -o 'signal [^:]*:' | xargs", buses[i]).out,
            "signal DQ0: signal DQ[1]: signal dq_2:\n");
    assert_refused("ibislint --pin 'DQ[9:4]' a.ibs", "DQ[9:4]");
}

static void a_rate_in_hertz_gets_a_remark(void **state) {
    (void)state;
    write_changed("", "1 A out\n", "1 B out\n");
    assert_contains(shell("ibislint --rate 400MHz a.ibs").err, "is taken as 400 Mb/s");
    assert_string_equal(shell("ibislint --rate 400Mbps a.ibs").err, "");
}

static void a_comparison_that_failed_does_not_just_say_0_changes(void **state) {
    (void)state;
    write_changed("", "1 A out\n", "1 B out\n");
    assert_contains(shell("gzip < a.ibs > old.ibs; ibislint a.ibs --against old.ibs").out,
                    "0 changes so far, because not all files could be checked");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_bus_has_each_pin_in_its_range),
        TEST(a_rate_in_hertz_gets_a_remark),
        TEST(a_comparison_that_failed_does_not_just_say_0_changes),
        TEST(a_pair_has_a_swing_and_a_common_mode),
        TEST(a_termination_to_the_supply_is_shown_at_80_percent),
        TEST(a_schedule_has_its_emphasis_and_a_switch_its_resistance),
        TEST(the_pin_option_filters_findings_and_figures),
        TEST(the_rate_option_reports_whether_trimming_is_enough),
        TEST(impedance_is_the_voltage_drop_divided_by_the_current),
        TEST(on_resistance_is_the_mean_of_a_similar_pullup_and_pulldown),
        TEST(a_figure_beyond_the_table_has_a_star),
        TEST(a_pin_takes_its_values_from_the_package_model),
        TEST(a_figure_without_data_is_blank),
        TEST(termination_is_the_thevenin_equivalent_of_the_off_state),
        TEST(edges_and_rates_come_from_the_waveforms),
        TEST(above_250_kohm_a_termination_is_leakage),
        TEST(a_termination_near_ground_is_shown_at_20_percent),
        TEST(the_elements_of_a_series_model_are_in_parallel),
        TEST(an_edge_is_taken_from_the_fixture_of_the_ramp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
