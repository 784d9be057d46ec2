/* The figures of --describe, against values worked out by hand. */
#include "grammar/number.h"
#include "tests/support/support.h"

#include <string.h>

/* A figure of the one model of a.ibs; NaN for null. */
static double figure(const char *key, const char *corner) {
    const char *json = shell("ibislint --describe --format json a.ibs").out;
    const char *at = strstr(json, arena_format(test_arena(), "\"%s\": {", key));
    assert_non_null(at);
    at = strstr(at, corner) + strlen(corner) + strlen("\": ");
    return strncmp(at, "null", 4) == 0 ? NAN : number_of((Str){at, strcspn(at, ",}")});
}

static void write_changed(const char *more, const char *old, const char *new) {
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", more), old, new)));
}

static void impedance_is_the_drop_over_the_current(void **state) {
    (void)state;
    /* 20 ohm up to 0.4 V, then 20 mA flat. Into 50 ohm to 2 V it carries those 20 mA at 1 V. */
    write_changed("", "4 80mA 80mA 80mA\n", "0 0 0 0\n0.4 20mA 20mA 20mA\n4 20mA 20mA 20mA\n");
    assert_near(figure("impedance_low_ohm", "typ"), 1.0 / 0.020, 1e-3);
    assert_near(figure("impedance_low_ohm", "min"), 0.8 / 0.020, 1e-3);
    assert_near(figure("impedance_high_ohm", "max"), 50, 1e-3);
    assert_near(figure("supply_v", "max"), 2.2, 1e-9);
    assert_near(figure("c_comp_f", "typ"), 1e-12, 1e-18);
}

static void what_cannot_be_had_is_blank(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_near(figure("rise_time_s", "typ"), 0.6e-9, 1e-15);
    assert_true(isnan(figure("rise_time_s", "min")));
    assert_true(isnan(figure("bit_rate_bps", "typ")));
    assert_true(isnan(figure("termination_ohm", "typ")));
    assert_contains(shell("ibislint --describe a.ibs").out,
                    "component PART\n  1 pin: 1 signal\n  package 100 mohm, 2 nH, 500 fF\n\n"
                    "model  type    Vcc  C_comp  Z hi  Z lo  rise  fall\n"
                    "(typ)            V      pF   ohm   ohm    ns    ns\n"
                    "out    Output    2       1    50    50   0.6   0.6\n");
    assert_lacks(shell("ibislint --format json a.ibs").out, "description");
    assert_refused("ibislint --describe --format sarif a.ibs", "needs the format");
}

static void termination_is_the_off_state_as_one_source(void **state) {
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
    assert_contains(shell("ibislint --format html a.ibs").out,
                    ">out</a><td>Output<td>2<td>1<td>50");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(impedance_is_the_drop_over_the_current),
        TEST(what_cannot_be_had_is_blank),
        TEST(termination_is_the_off_state_as_one_source),
        TEST(edges_and_rates_come_from_the_waveforms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
