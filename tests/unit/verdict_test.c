/* Agreement with ibischk's pass or fail result, for whole tables and for what IBIS 7.1 and 7.2
 * added. */
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <string.h>

/* An edit of the clean corpus, as a sed script, and what the check of `checked` then says. */
typedef struct {
    const char *edited, *script, *says;
} Edit;

static const char clean[] = "0 errors, 0 warnings";

static void assert_edits(const char *checked, const Edit *edits, size_t count) {
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        Result result = shell("cp -r \"$CORPUS\"/clean/* . && sed -E -i '%s' %s && "
                              "! cmp -s %s \"$CORPUS\"/clean/%s && ibislint %s",
                              edit->script, edit->edited, edit->edited, edit->edited, checked);
        assert_contains(result.out, edit->says);
    }
}

static void an_emd_module_is_checked_by_the_rules_of_its_version(void **state) {
    (void)state;
    static const char emd[] = "emd/module.emd";
    static const char ems[] = "emd/module.ems";
    static const char iss[] = "emd/module.iss";
    static const Edit edits[] = {
        {emd, "s/^(.IBIS Ver. +)7.2/\\17.1/",
         "error: a designator's pin can be NC only from IBIS 7.2"},
        {emd, "/^U2.1/d;s/^U2.2.*/U2.1 CLK/", clean},
        {emd, "s/^P5/P_5/", "error: the pin name 'P_5' has '_'"},
        {emd, "s/^P5.*/P5 SPARE NA/", "1 error"},
        {emd, "s/^P5.*/P5 NC NC/", clean},
        {emd, "s/^P5.*/P5 NA NC/", "warning: 'NA' is a reserved word"},
        {emd, "s/^P5.*/P5 VSS/", "warning: the signal 'VSS' has another signal_type"},
        {emd, "s/^P5.*/P5 CLK GND/", "error: the signal 'CLK' has another signal_type"},
        {emd, "s/^P5.*/P5 1.1V POWER/", "warning: ibischk fails a rail whose name has a dot"},
        {emd, "s/^.End EMD.$/&\\n[Begin EMD] SECOND\\n&/", "[syntax/repeated-keyword]"},
        {ems, "s/pin_name +U2.3/bus_label U1.VDD/", "[interconnect/claimed-twice]"},
        {ems, "s/pin_name +U2.3/signal_name *.VDD/", "[interconnect/claimed-twice]"},
        {ems, "s/pin_name +U2.3/pin_name U2.4/", "[interconnect/claimed-twice]"},
        {ems, "s/pin_name +U2.3/bus_label U2.VDD/", clean},
        {ems, "s/Value +22/Value \"22\"/", "error: 'rs' is a string here, but a number"},
        {iss, "s/rs=10/rs=str(\"a\")/", "error: 'rs' is a number here, but a string"},
        {iss, "s/rs=10/params: rs=10/", "warning: ibischk fails a .subckt line with 'params:'"},
        {iss, "s/^.subckt pdn/ &/", "warning: ibischk fails a .subckt line that is indented"},
        {iss, "s/vedge v1 v2/vedge,v1,v2/", "warning: ibischk fails a .subckt line with commas"},
        {"emd/chip.ibs",
         "s/^(.IBIS Ver. +)7.2/\\15.1/;s/^2 +IN1.*/2 VSSQ GND/;"
         "s/^4 +VSS.*/&\\n[Pin Mapping] pulldown_ref pullup_ref\\n1 G P\\n2 G NC\\n3 NC P\\n4 G "
         "NC/",
         "chip.ibs:24:3: error: the bus 'G' is on the signals 'VSSQ' and 'VSS'"},
    };
    assert_edits(emd, edits, COUNT_OF(edits));
}

static void the_formats_of_pam_parameters_are_checked(void **state) {
    (void)state;
    static const char ami[] = "ami/pamn_rx.ami";
    static const Edit edits[] = {
        {ami, "s/List 2 3/List 1 3/", "error: Modulation_Levels cannot be 1"},
        {ami, "/Modulation_Levels/s/Usage In/Usage Info/",
         "error: Modulation_Levels must have the Usage In"},
        {ami, "s/-0.1 0.1/-0.1,0.1/", "error: PAM_Thresholds cannot be"},
        {ami, "s/-0.1 0.1/-100m 100m/", "error: PAM_Thresholds cannot be"},
        {ami, "s/-0.1 0.1/ -1e-1  1e-1 /", clean},
        {ami, "s/.Model_Specific/& (vga (DC_Offset (Usage In) (Type Float) (Value 0)))/",
         "error: DC_Offset is a reserved parameter"},
    };
    assert_edits(ami, edits, COUNT_OF(edits));
}

static void a_domain_with_two_labels_fails_only_ibischk(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"cmos.ibs", "s/^Signal_name +VDD/Bus_label VDD/", clean},
        {"cmos.ibs", "s/^Signal_name/Bus_label/", "warning: ibischk fails a [PDN Domain] with two"},
    };
    assert_edits("cmos.ibs", edits, COUNT_OF(edits));
}

static const char *checked(const char *file) {
    write_file("a.ibs", str_of(replaced(file, "[IBIS Ver] 5.1", "[IBIS Ver] 7.2")));
    return shell("ibislint a.ibs").out;
}

static const char *with_clocks(const char *rows) {
    return checked(replaced(
        driver_file("a.ibs", "[Model] end\nModel_type Terminator\nC_comp 1p NA NA\n"
                             "[Voltage Range] 2 NA NA\n[Rgnd] 50 NA NA\n"),
        "1 A out\n",
        arena_format(test_arena(),
                     "1 A out\n2 B out\n3 C out\n4 D end\n5 E NC\n"
                     "[Clock Pins] clocked_pins relationship\n1 2 Unspecified\n%s Unspecified\n",
                     rows)));
}

static void a_pin_has_one_clock(void **state) {
    (void)state;
    assert_contains(with_clocks("1 3"), clean);
    assert_contains(with_clocks("3 2"), "error: pin '2' has a second clock");
    assert_contains(with_clocks("2 1"), "error: pins '2' and '1' clock each other");
    assert_contains(with_clocks("1 4"), "error: pin '4' has a series or Terminator model");
    assert_contains(with_clocks("1 5"), "0 errors, 1 warning");
}

static void a_c_comp_model_is_checked_in_every_corner(void **state) {
    (void)state;
    write_file("c.iss", str_of(".subckt two a b\n.ends\n.subckt three a b c\n.ends\n"));
    write_file("c.s1p", str_of("#\n1 1 0\n"));
    write_file("c.s2p", str_of("#\n1 1 0 0 0 0 0 1 0\n"));
    const char *file = driver_file(
        "a.ibs", "[C Comp Corner]\nC_comp 1p 1p 1p\n[C Comp Model]\n"
                 "C_comp_model_mode All\nFile_IBIS-ISS Typ c.iss two\n"
                 "Number_of_terminals = 2\n1 Buffer_I/O\n2 A_gnd\n[End C Comp Model]\n");
    static const char source[] = "File_IBIS-ISS Typ c.iss two";
    static const char *const edits[][3] = {
        {"mode All", "mode Driving", clean},
        {"mode All", "mode Non-Driving", "error: a model of type Output is never Non-Driving"},
        {"2 A_gnd", "2 Buffer_I", "error: [C Comp Model] has no reference terminal"},
        {"two\n", "two\nFile_IBIS-ISS Max c.iss three\n", "but the subcircuit 'three' has 3"},
        {source, "File_TS c.s1p NA NA", clean},
        {source, "File_TS c.s1p", "error: File_TS names a file for typ, min and max"},
        {source, "File_TS c.s1p c.s2p NA", "but c.s2p has 2 ports"},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++)
        assert_contains(checked(replaced(file, edits[i][0], edits[i][1])), edits[i][2]);
}

static void an_input_may_have_resistors_from_ibis_7_1(void **state) {
    (void)state;
    const char *file =
        driver_file("a.ibs", "[Model] in\nModel_type Input\nVinl = 0.6\nVinh = 1.4\n"
                             "C_comp 1p NA NA\n[Voltage Range] 2 NA NA\n[Rpower] 50 NA NA\n");
    file = replaced(file, "1 A out\n", "1 A out\n2 B in\n");
    assert_no_warning(replaced(file, "Ver] 5.1", "Ver] 7.1"));
    only_warning(replaced(file, "Ver] 5.1", "Ver] 7.0"), "series/wrong-model-type");
}

/* The 50 ohm driver pulls 50 ohm from 2 V down to 1 V, in every corner. */
static const char *with_pulldown(const char *rows) {
    return replaced(driver_file("a.ibs", "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n"
                                         "0 2 1.9 2.1\n1n 1 1 1\n"),
                    "[Pulldown]\n-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA\n", rows);
}

static void a_corner_without_a_table_fails_only_ibischk(void **state) {
    (void)state;
    const char *file = with_pulldown("[Pulldown]\n-2 -40mA NA -40mA\n4 80mA NA 80mA\n");
    assert_json_has(only_warning(file, "ibischk/refused"), "{'corner': 'min'}");
    assert_no_warning(replaced(replaced(file, "2 1.9 2.1", "2 NA 2.1"), "1n 1 1 1", "1n 1 NA 1"));
}

/* The driver saturates at 1 V. With the row of 3 V before that one, ibischk draws a line from 0 V
 * to 3 V, on which the fixture settles at 1.5 V. */
static void rows_out_of_order_fail_ibischk_where_the_load_line_meets_them(void **state) {
    (void)state;
    static const char table[] =
        "[Pulldown]\n-2 -40m -40m -40m\n0 0 0 0\n%s 20m 20m 20m\n%s 20m 20m 20m\n"
        "%s 20m 20m 20m\n4 20m 20m 20m\n";
    assert_contains(only_warning(with_pulldown(arena_format(test_arena(), table, "3", "1", "3.5")),
                                 "ibischk/refused"),
                    "rows are out of order");
    assert_no_warning(with_pulldown(arena_format(test_arena(), table, "1", "3.5", "3")));
    /* The finding is at the row of 1 V, which is the first row that is out of order. */
    const char *json = only_warning(
        with_pulldown(arena_format(test_arena(), table, "3", "1", "3.5")), "ibischk/refused");
    assert_json_has(json, "{'rule': 'ibischk/refused', 'line': 21}");
}

static void a_waveform_without_its_driver_table_is_an_error(void **state) {
    (void)state;
    const char *out = checked(with_pulldown(""));
    assert_contains(out, "help: the model has no [Pulldown]; add it");
    assert_int_equal(occurrences(out, ": error: "), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_emd_module_is_checked_by_the_rules_of_its_version),
        TEST(the_formats_of_pam_parameters_are_checked),
        TEST(a_domain_with_two_labels_fails_only_ibischk),
        TEST(a_pin_has_one_clock),
        TEST(a_c_comp_model_is_checked_in_every_corner),
        TEST(an_input_may_have_resistors_from_ibis_7_1),
        TEST(a_corner_without_a_table_fails_only_ibischk),
        TEST(rows_out_of_order_fail_ibischk_where_the_load_line_meets_them),
        TEST(a_waveform_without_its_driver_table_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
