/* The driver is 50 ohm to either rail of 2 V. Its waveforms into 50 ohm rise at 1 V/ns, from 0 to
 * 1 V and from 1 to 2 V. With s the share of the swing and c = 50 ohm x C_comp x 1 V/ns, the two
 * equations give Ku = s + c/2 and Kd = 1 - Ku. */
#include "checker/model/document.h"
#include "checker/physics/switching.h"
#include "tests/support/html_reader.h"
#include "tests/support/support.h"

#include <string.h>

static const char to_ground[] = "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                                "0 0 NA NA\n1n 0 NA NA\n1.2n 0.2 NA NA\n1.5n 0.5 NA NA\n"
                                "1.8n 0.8 NA NA\n2n 1 NA NA\n3n 1 NA NA\n4n 1 NA NA\n5n 1 NA NA\n";
static const char to_supply[] = "[Rising Waveform]\nR_fixture = 50\nV_fixture = 2\n"
                                "0 1 NA NA\n1n 1 NA NA\n1.2n 1.2 NA NA\n1.5n 1.5 NA NA\n"
                                "1.8n 1.8 NA NA\n2n 2 NA NA\n5n 2 NA NA\n";

static const char *with_waveforms(const char *first, const char *second) {
    return driver_file("a.ibs", arena_format(test_arena(), "%s%s", first, second));
}

static bool set_up(Switching *switching, const char *file, Corner corner) {
    Arena *arena = test_arena();
    char *bytes = NEW_ARRAY(arena, char, strlen(file) + SOURCE_PADDING);
    memcpy(bytes, file, strlen(file) + 1);
    const Document *document =
        document_read(arena, NULL, FILE_IBS, (Content){bytes, .size = strlen(file)});
    Circuit *circuit = NEW(arena, Circuit);
    circuit_build(circuit, arena, document->models.items);
    return switching_set_up(switching, circuit, true, corner);
}

static Coefficients solved_in_steps(const char *file, double step) {
    Switching switching;
    assert_true(set_up(&switching, file, TYP));
    return switching_solve(test_arena(), &switching, step);
}

static Coefficients solved(const char *file) {
    return solved_in_steps(file, 0);
}

/* A rising waveform that is flat before 1 ns and after 2 ns. */
static const char *rising(double ohm, double fixture, double from, double to) {
    return arena_format(test_arena(),
                        "[Rising Waveform]\nR_fixture = %g\nV_fixture = %g\n"
                        "0 %g NA NA\n1n %g NA NA\n2n %g NA NA\n5n %g NA NA\n",
                        ohm, fixture, from, from, to, to);
}

static const char *as_open_source(const char *file) {
    return replaced(replaced(file, "Output", "Open_source"),
                    "[Pulldown]\n-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA\n", "");
}

static void the_second_waveform_is_at_another_voltage_if_there_is_one(void **state) {
    (void)state;
    const char *same_rail = arena_format(test_arena(), "%s%s", to_ground, rising(150, 0, 0, 1.5));
    Switching switching;
    assert_true(set_up(&switching, with_waveforms(same_rail, to_supply), TYP));
    assert_int_equal(switching.waveforms[1], 2);
    assert_true(set_up(&switching, with_waveforms(same_rail, ""), TYP));
    assert_int_equal(switching.waveforms[1], 1);
    assert_true(set_up(&switching, as_open_source(with_waveforms(same_rail, "")), TYP));
    assert_int_equal(switching.count, 1);
}

static void an_edge_that_lacks_data_is_not_solved(void **state) {
    (void)state;
    Switching switching;
    const char *both = with_waveforms(to_ground, to_supply);
    assert_false(set_up(&switching, replaced(both, "C_comp 1pF NA NA\n", ""), TYP));
    assert_false(set_up(&switching, with_waveforms(to_ground, rising(50, 2, 1, 1)), TYP));
    assert_false(set_up(&switching, with_waveforms(rising(50, 0, 0, 0), to_supply), TYP));
    const char *with_min = with_waveforms(
        "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 0 NA\n1n 1 0.9 NA\n", "");
    assert_true(set_up(&switching, with_min, MIN));
    with_min =
        replaced(with_min, "-2 40mA 40mA 40mA\n4 -80mA -80mA", "-2 40mA NA 40mA\n4 -80mA NA");
    assert_false(set_up(&switching, with_min, MIN));
}

/* At its own rail a transistor carries no current, so its coefficient appears in no equation. It is
 * then taken as fully on. */
static void a_driver_that_holds_every_pin_at_its_rail_is_on(void **state) {
    (void)state;
    Coefficients k = solved(with_waveforms(to_ground, rising(150, 0, 0, 1.5)));
    assert_near(curve_at(k.of[PULLDOWN], 0), 1, 1e-9);
    k = solved(with_waveforms(to_supply, rising(150, 2, 0.5, 2)));
    assert_near(curve_at(k.of[PULLUP], 5e-9), 1, 1e-9);
    /* With one pin away from the rail it is solved: 24 mA into a table that has 16 mA. */
    k = solved(with_waveforms(to_ground, rising(50, 2, 0.8, 2)));
    assert_near(curve_at(k.of[PULLDOWN], 0), 1.5, 1e-9);
    k = solved(with_waveforms(to_supply, rising(50, 0, 0, 1.2)));
    assert_near(curve_at(k.of[PULLUP], 5e-9), 1.5, 1e-9);
    /* The coefficient is solved only above 2% of the table's 20 mA, which is 20 mV from the
     * rail. */
    k = solved(as_open_source(with_waveforms(rising(1e5, 0, 0, 1.981), "")));
    assert_near(curve_at(k.of[PULLUP], 5e-9), 1, 1e-9);
    k = solved(as_open_source(with_waveforms(rising(1e5, 0, 0, 1.979), "")));
    assert_near(curve_at(k.of[PULLUP], 5e-9), 19.79e-6 / 0.42e-3, 1e-9);
}

/* Two of the nine rows, at 3 ns and 4 ns, are dropped. The voltage has not changed there, and no
 * jump follows them. */
static void a_coarse_solution_keeps_the_row_before_a_jump(void **state) {
    (void)state;
    Curve up = solved_in_steps(with_waveforms(to_ground, ""), 0.1).of[PULLUP];
    assert_int_equal(up.count, 7);
    assert_near(up.x[1], 1e-9, 1e-18);
    assert_near(up.x[6], 5e-9, 1e-18);
}

static void two_waveforms_give_both_coefficients(void **state) {
    (void)state;
    Coefficients k = solved(with_waveforms(to_ground, to_supply));
    assert_near(curve_at(k.of[PULLUP], 0), 0, 1e-9);
    assert_near(curve_at(k.of[PULLUP], 1.5e-9), 0.525, 1e-9);
    assert_near(curve_at(k.of[PULLDOWN], 1.5e-9), 0.475, 1e-9);
    assert_near(curve_at(k.of[PULLDOWN], 5e-9), 0, 1e-9);
}

static void with_one_waveform_the_coefficients_add_up_to_one(void **state) {
    (void)state;
    Coefficients k = solved(with_waveforms(to_supply, ""));
    assert_near(curve_at(k.of[PULLUP], 1.2e-9), 0.225, 1e-9);
    assert_near(curve_at(k.of[PULLDOWN], 1.2e-9), 0.775, 1e-9);
}

/* At 1.5 V the fixture gives 10 mA and C_comp takes 1 mA, of the table's 30 mA. */
static void an_open_drain_has_one_coefficient(void **state) {
    (void)state;
    const char *file = replaced(with_waveforms(to_supply, ""), "Output", "Open_drain");
    Coefficients k =
        solved(replaced(file, "[Pullup]\n-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA\n", ""));
    assert_int_equal(k.of[PULLUP].count, 0);
    assert_near(curve_at(k.of[PULLDOWN], 1.5e-9), 0.3, 1e-9);
}

/* At 60 pF, Ku is 0.8 + 1.5 at the last row of the slope; it is 1.5 there at 28 pF. */
static void too_much_c_comp_is_reported_with_the_largest_possible_value(void **state) {
    (void)state;
    const char *json =
        only_warning(replaced(with_waveforms(to_ground, to_supply), "C_comp 1pF", "C_comp 60pF"),
                     "wave/c-comp-too-large");
    assert_near(json_number(json, "excess"), 1.3, 1e-6);
    assert_near(json_number(json, "largest_f"), 28e-12, 0.1e-12);
    const char *html = shell("ibislint --format html a.ibs").out;
    assert_true(plot_shows(html, "Ku(t), rising edge", "2.3 at 1.8 ns", 1.8e-9, 2.3));
    assert_true(plot_shows(html, "Ku(t), rising edge", "fully on", 3e-9, 1));
}

/* A slope of 0.6 V in 6 ps into 1 pF takes 100 mA, and the driver has 40 mA. */
static void without_waveforms_c_comp_is_checked_against_the_ramp(void **state) {
    (void)state;
    const char *json =
        only_warning(replaced(driver_file("a.ibs", ""), "/0.6n", "/6p"), "wave/c-comp-too-large");
    assert_near(json_number(json, "largest_f"), 0.4e-12, 1e-18);
}

static void a_shift_either_way_is_given_in_seconds(void **state) {
    (void)state;
    const char *late[] = {
        with_waveforms(to_ground,
                       "[Rising Waveform]\nR_fixture = 50\nV_fixture = 2\n"
                       "0 1 NA NA\n3n 1 NA NA\n3.5n 1.5 NA NA\n4n 2 NA NA\n7n 2 NA NA\n"),
        with_waveforms("[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                       "0 0 NA NA\n3n 0 NA NA\n3.5n 0.5 NA NA\n4n 1 NA NA\n7n 1 NA NA\n",
                       to_supply)};
    for (size_t i = 0; i < COUNT_OF(late); i++)
        assert_near(json_number(only_warning(late[i], "wave/misaligned"), "shift_s"), 2e-9, 1e-15);
}

static void dead_time_between_the_transistors_is_accepted(void **state) {
    (void)state;
    assert_no_warning(
        with_waveforms("[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                       "0 0 NA NA\n3n 0 NA NA\n3.5n 0.5 NA NA\n4n 1 NA NA\n5n 1 NA NA\n",
                       to_supply));
}

static void a_typo_is_one_finding_with_the_intended_value(void **state) {
    (void)state;
    static const struct {
        const char *row, *typo;
        double meant;
    } typos[] = {{"1.5n 0.5 ", "1.5n 5 ", 0.5},
                 {"1.5n 0.5 ", "1.5n -0.5 ", 0.5},
                 {"1.5n 1.5 ", "1.5n 0.15 ", 1.5},
                 {"3n 1 ", "3n 1m ", 1},
                 {"1.8n 1.8 ", "1.8n 1800 ", 1.8}};
    for (size_t i = 0; i < COUNT_OF(typos); i++) {
        const char *file =
            replaced(with_waveforms(to_ground, to_supply), typos[i].row, typos[i].typo);
        assert_near(json_number(only_warning(file, "wave/stray-row"), "meant"), typos[i].meant,
                    1e-9);
    }
    only_warning(replaced(with_waveforms(to_ground, ""), "4n 1 ", "4n 1.4 "), "wave/stray-row");
    only_warning(replaced(with_waveforms(to_ground, ""), "5n 1 ", "5u 1 "), "wave/stray-row");
}

static void overshoot_and_emphasis_are_not_typos(void **state) {
    (void)state;
    const char *file = with_waveforms(to_ground, "");
    assert_no_warning(replaced(file, "2n 1 ", "2n 1.3 "));
    assert_no_warning(replaced(replaced(file, "2n 1 ", "2n 1.6 "), "3n 1 ", "3n 1.6 "));
    assert_no_warning(replaced(file, "1n 0 ", "1n -0.25 "));
}

/* The table has moved by 1% at 4.01 ns, and has settled by 5 ns. */
static void the_suggested_initial_delay_passes_the_check(void **state) {
    (void)state;
    const char *file = replaced(with_waveforms("[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                                               "0 0 NA NA\n4n 0 NA NA\n5n 1 NA NA\n6n 1 NA NA\n",
                                               ""),
                                "5.1", "6.1");
    write_file("a.ibs", str_of(file));
    assert_contains(shell("ibislint --show note a.ibs").out,
                    "add [Initial Delay] with 'V-T 4n NA NA'");
    write_file("a.ibs", str_of(replaced(file, "[End]", "[Initial Delay]\nV-T 4n NA NA\n[End]")));
    assert_contains(shell("ibislint a.ibs").out, "0 errors, 0 warnings, 0 notes");
}

static const char *at_rate(const char *rate, const char *more) {
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", more), "5.1", "6.1")));
    return shell("ibislint --format json --rate %s a.ibs", rate).out;
}

#define LATE_EDGE                                                                                  \
    "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"                                           \
    "0 0 NA NA\n2n 0 NA NA\n3n 1 NA NA\n8n 1 NA NA\n"

/* The edge moves from 2.002 ns to 2.998 ns. A quarter of the bit's spare time goes before it, and
 * the start is rounded down to 10 ps. */
static void the_trimmed_window_is_one_bit_around_the_edge(void **state) {
    (void)state;
    assert_contains(at_rate("500M", LATE_EDGE),
                    "keep the time from 1.75 ns to 3.75 ns of all waveforms, and start it at 0\"");
    assert_contains(at_rate("500M", LATE_EDGE "[Initial Delay]\nV-T 1n NA NA\n"),
                    "start it at 0, without [Initial Delay]");
    assert_contains(at_rate("500M", LATE_EDGE "[Composite Current]\n0 0 NA NA\n2n 0 NA NA\n"
                                              "3n 20m NA NA\n8n 20m NA NA\n"),
                    "1.75 ns to 3.75 ns of all waveforms and their currents");
    /* The window stays inside the table at either end. */
    assert_contains(at_rate("400M", replaced(LATE_EDGE, "8n", "3.5n")), "from 1 ns to 3.5 ns");
    assert_contains(at_rate("500M", replaced(LATE_EDGE, "2n 0 NA NA\n3n", "1n")),
                    "from 0 s to 2 ns");
}

/* From 2% to 98%, the edge takes 0.96 ns. */
static void a_failed_trim_says_why(void **state) {
    (void)state;
    assert_contains(at_rate("1.1G", LATE_EDGE), "take 960 ps, which allows 1.04 Gb/s");
    assert_contains(at_rate("1.04G", LATE_EDGE), "the edges only just fit");
    assert_contains(at_rate("500M", replaced(LATE_EDGE, " 1 NA", " 0 NA")), "have no edge");
}

static void a_stage_is_trimmed_only_at_its_end(void **state) {
    (void)state;
    const char *staged = "[Driver Schedule]\nb 0 NA 0 NA\n[Model] b\nModel_type Output\n"
                         "C_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
                         "[Pulldown]\n-2 -40m NA NA\n4 80m NA NA\n"
                         "[Pullup]\n-2 40m NA NA\n4 -80m NA NA\n" LATE_EDGE;
    assert_contains(at_rate("250M", staged), "from 0 s to 4 ns");
    assert_contains(at_rate("500M", staged), "cutting its end is not enough");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_second_waveform_is_at_another_voltage_if_there_is_one),
        TEST(an_edge_that_lacks_data_is_not_solved),
        TEST(a_driver_that_holds_every_pin_at_its_rail_is_on),
        TEST(a_coarse_solution_keeps_the_row_before_a_jump),
        TEST(two_waveforms_give_both_coefficients),
        TEST(with_one_waveform_the_coefficients_add_up_to_one),
        TEST(an_open_drain_has_one_coefficient),
        TEST(too_much_c_comp_is_reported_with_the_largest_possible_value),
        TEST(without_waveforms_c_comp_is_checked_against_the_ramp),
        TEST(a_shift_either_way_is_given_in_seconds),
        TEST(dead_time_between_the_transistors_is_accepted),
        TEST(a_typo_is_one_finding_with_the_intended_value),
        TEST(overshoot_and_emphasis_are_not_typos),
        TEST(the_suggested_initial_delay_passes_the_check),
        TEST(the_trimmed_window_is_one_bit_around_the_edge),
        TEST(a_failed_trim_says_why),
        TEST(a_stage_is_trimmed_only_at_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
