/* Pin lists and limits. The driver is 50 ohm on 2 V, with 1.8 V in min and 2.2 V in max. */
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <string.h>

#define WITH_LIST "ibislint --select datasheet --fail-on warning --pin-list pins.csv a.ibs"
#define WITH_LIMITS "ibislint --select datasheet --limits limits.csv a.ibs"

static void write_pins(const char *rows, const char *list) {
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "1 A out\n", rows)));
    write_file("pins.csv", str_of(list));
}

/* `names` has the signals of pins 1 and 2 in the model, and then in the pin list. The check must
 * pass, and must fail when the model's two signals are swapped. */
static void assert_swap_is_detected(const char *const names[4]) {
    const char *list = arena_format(test_arena(), "Pin,Name\n1,%s\n2,%s\n", names[2], names[3]);
    for (int swap = 0; swap < 2; swap++) {
        write_pins(arena_format(test_arena(), "1 %s out\n2 %s out\n", names[swap], names[!swap]),
                   list);
        Result result = shell(WITH_LIST);
        if (result.status != swap)
            fail_msg("%s and %s: %s", names[0], names[1], result.out);
    }
}

static void other_spellings_pass_but_swapped_signals_fail(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"+IN", "-IN", "IN+", "IN\xe2\x88\x92"},
        {"RESET", "WAKE", "RESET(1)", "WAKE (2)"},
        {"CAS#", "RAS#", "~CAS", "RAS_N"},
        {"DQ1", "DQ10", "DQ[1]", "DQ<10>"},
        {"A10", "A1", "A10/AP", "A01"},
        {"CK", "CK#", "CK_t", "CK_c"},
        {"CS_N", "WE_N", "nCS", "W\\E\\"},
        {"RX+", "RX-", "RX_P", "RX_N"},
        {"A12_BC_n", "A2", "A12/~{BC}", "A2"},
        {"GCLK16", "GCLK1", "IO_L35N_GCLK16_0", "IO_L30P_GCLK1_2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_swap_is_detected(cases[i]);
}

static void supply_pins_are_compared_as_power_or_ground(void **state) {
    (void)state;
    const char *list = "Pin,Name\n1,A\n2,GND17\n3,VDD1\n4,VDDQ\n5,NC3\n";
    write_pins("1 A out\n2 VSSQ GND\n3 VDD POWER\n4 NC NC\n5 RFU NC\n", list);
    assert_int_equal(shell(WITH_LIST).status, 0);
    write_pins("1 A out\n2 VSSQ POWER\n3 VDDQ POWER\n4 VDDQ GND\n", list);
    const char *out = shell(WITH_LIST " --format gcc --show note").out;
    assert_contains(out, "error: pin '2' is a POWER pin");
    assert_contains(out, "warning: pin '3' has the signal 'VDDQ'");
    assert_contains(out, "error: pin '4' is a GND pin");
    assert_contains(out, "note: [Pin] lacks pin '5'");
}

/* The findings of the datasheet rules, as "severity rule pin", joined by commas. */
static const char *pin_findings(const char *rows, const char *list) {
    write_pins(rows, arena_format(test_arena(), "Pin,Name\n%s", list));
    JsonValues findings = json_findings(shell(WITH_LIST " --show note --format json").out);
    Text text = {.arena = test_arena()};
    FOR_EACH (const JsonValue *const, finding, findings)
        text_format(
            &text, "%s%s %s %s", text.length ? ", " : "", json_get_text(*finding, "severity"),
            json_get_text(*finding, "rule") + strlen("datasheet/"), json_get_text(*finding, "pin"));
    return text_string(&text);
}

/* Each case has the rows of [Pin], the rows of the list, and the findings. Pin 9 is in both. */
static void assert_pin_findings(const char *const cases[][3], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *found = pin_findings(arena_format(test_arena(), "9 Z out\n%s", cases[i][0]),
                                         arena_format(test_arena(), "9,Z\n%s", cases[i][1]));
        if (strcmp(found, cases[i][2]) != 0)
            fail_msg("%sagainst\n%sgives '%s'", cases[i][0], cases[i][1], found);
    }
}

static void the_severity_of_an_unmatched_pin_depends_on_its_kind(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"1 A out\n", "", "error extra-pin 1"},   {"1 VDD POWER\n", "", "warning extra-pin 1"},
        {"1 A NC\n", "", "note extra-pin 1"},     {"", "1,A\n", "error missing-pin 1"},
        {"", "1,VSS\n", "warning missing-pin 1"}, {"", "1,RFU\n", "note missing-pin 1"},
    };
    assert_pin_findings(cases, COUNT_OF(cases));
}

static void a_ground_pin_is_wrong_only_where_the_list_clearly_has_a_signal(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"1 VSS GND\n", "1,CLK\n", "error supply-kind 1"},
        {"1 VSS GND\n", "1,VREF\n", ""},
        {"1 VSS GND\n", "1,EPAD\n", ""},
        {"1 VSS GND\n", "1,CLK/VSS\n", ""},
        {"1 VSS GND\n", "1,NC\n", ""},
        {"1 RETURN GND\n", "1,CLK\n", ""},
        {"1 VDD POWER\n", "1,CLK\n", ""},
        {"1 VSS NC\n", "1,CLK\n", ""},
        /* If the ground belongs on another pin, the signal is what is wrong. */
        {"1 VSS GND\n2 VSS GND\n", "1,CLK\n2,VSS\n", "error wrong-signal 1"},
        {"1 VSS GND\n2 VSS GND\n", "1,VDD\n2,VSS\n", "error supply-kind 1"},
    };
    assert_pin_findings(cases, COUNT_OF(cases));
}

static void the_supplies_of_an_ecl_part_may_be_of_either_kind(void **state) {
    (void)state;
    assert_string_equal(pin_findings("1 A out\n2 VCC GND\n", "1,A\n2,VCC\n"),
                        "error supply-kind 2");
    assert_int_equal(shell("sed -i s/Output/Output_ECL/ a.ibs; " WITH_LIST).status, 0);
}

static void a_signal_is_wrong_if_it_fits_another_pin_better(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"1 CLK out\n", "1,DATA\n", ""},
        {"1 CLK out\n2 CLK out\n", "1,DATA\n2,CLK\n", "error wrong-signal 1"},
        /* One name that has all the words of the other is enough, but a common word is not. */
        {"1 CLK out\n2 X out\n", "1,DATA\n2,CLK_IN\n", "error wrong-signal 1"},
        {"1 CLK_OUT out\n2 X out\n", "1,DATA\n2,CLK_IN\n", ""},
        {"1 CLK out\n", "1,DATA\n2,CLK_IN\n", "error missing-pin 2, error wrong-signal 1"},
        /* The other pin already has a signal that fits it as well. */
        {"1 CLK out\n2 CLK_IN out\n", "1,DATA\n2,CLK_IN\n", ""},
        {"1 CLK out\n2 IN out\n", "1,DATA\n2,CLK_IN\n", ""},
        {"1 CLK out\n2 CLK out\n", "1,CLK_IN\n2,CLK\n", ""},
        {"1 CLK out\n2 X out\n", "1,CLK_IN\n2,CLK\n", "error wrong-signal 1"},
        {"1 CLK out\n2 X out\n", "1,CLK_IN\n2,CLK_OUT\n", ""},
        /* It is only a warning if both names are power supplies. */
        {"1 VDD POWER\n2 VDD POWER\n", "1,VCC\n2,VDD\n", "warning wrong-signal 1"},
        {"1 VDD POWER\n2 VDD POWER\n", "1,CLK\n2,VDD\n", "error wrong-signal 1"},
        {"1 CLK out\n2 CLK out\n", "1,VDD\n2,CLK\n", "error wrong-signal 1"},
    };
    assert_pin_findings(cases, COUNT_OF(cases));
}

static void an_unconnected_pin_is_wrong_only_where_the_list_has_a_signal(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"1 NC NC\n", "1,CLK\n", "warning wrong-signal 1"},
        {"1 NC NC\n2 NC NC\n", "1,CLK\n2,NC\n", "warning wrong-signal 1"},
        {"1 NC NC\n", "1,CLK/NC\n", ""},
        {"1 NC NC\n", "1,VREF\n", ""},
        {"1 NC NC\n", "1,GND\n", ""},
        {"1 RFU NC\n", "1,CLK\n", ""},
        {"1 CLK NC\n2 CLK out\n", "1,VDD\n2,CLK\n", ""},
        {"1 CLK NC\n2 CLK out\n", "1,DATA\n2,CLK\n", "error wrong-signal 1"},
    };
    assert_pin_findings(cases, COUNT_OF(cases));
}

/* Pins 1 to `count`, named S1 and so on, in rows of [Pin] or of the list. Each of the first `moved`
 * pins has the name of the next of them. */
static const char *numbered(bool is_list, char letter, int count, int moved) {
    Text rows = {.arena = test_arena()};
    for (int pin = 1; pin <= count; pin++)
        text_format(&rows, is_list ? "%d,%c%d\n" : "%d %c%d out\n", pin, letter,
                    pin <= moved ? pin % moved + 1 : pin);
    return text_string(&rows);
}

static void the_numbering_differs_if_seven_signals_and_over_half_have_moved(void **state) {
    (void)state;
    static const struct {
        int count, moved;
        size_t wrong_signals;
    } cases[] = {{8, 6, 6}, {8, 7, 0}, {13, 7, 0}, {14, 7, 7}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        /* Supplies do not count, and neither do pins that the list lacks. */
        const char *found =
            pin_findings(arena_format(test_arena(), "%s20 VSS GND\n21 VSS GND\n22 X out\n",
                                      numbered(false, 'S', cases[i].count, cases[i].moved)),
                         arena_format(test_arena(), "%s20,VSS\n21,VSS\n",
                                      numbered(true, 'S', cases[i].count, 0)));
        assert_int_equal(occurrences(found, "wrong-signal"), cases[i].wrong_signals);
        assert_int_equal(occurrences(found, "numbering"), !cases[i].wrong_signals);
        if (!cases[i].wrong_signals)
            assert_contains(shell(WITH_LIST).out,
                            arena_format(test_arena(), "7 of the %d signals", cases[i].count));
    }
}

static void the_numbering_differs_if_none_of_seven_names_fits(void **state) {
    (void)state;
    assert_string_equal(pin_findings(numbered(false, 'S', 6, 0), numbered(true, 'T', 6, 0)), "");
    write_pins(numbered(false, 'S', 7, 0),
               arena_format(test_arena(), "Pin,Name\n%s", numbered(true, 'T', 7, 0)));
    assert_contains(shell(WITH_LIST).out, "no signal here has the name");
    assert_int_equal(shell("sed -i s/T7/S7_IN/ pins.csv; " WITH_LIST).status, 0);
}

static void the_numbering_differs_if_under_half_of_the_shorter_list_is_in_both(void **state) {
    (void)state;
    const char *five = numbered(false, 'S', 5, 0);
    assert_lacks(pin_findings(five, "1,S1\n7,S7\n"), "numbering");
    assert_contains(pin_findings(five, "1,S1\n7,S7\n8,S8\n"), "numbering");
    assert_lacks(pin_findings("1 S1 out\n7 S7 out\n", numbered(true, 'S', 5, 0)), "numbering");
}

/* CLK_IO fits only the last pin of the list, and all pins share both its words. */
static void only_256_pins_with_one_word_are_searched(void **state) {
    (void)state;
    for (int others = 255; others <= 256; others++) {
        Text list = {.arena = test_arena()};
        text_add(&list, "Pin,Name\n1,DATA\n");
        for (int pin = 0; pin < others; pin++)
            text_format(&list, "%d,CLK_IO_X%d\n", 2 + pin, pin);
        text_add(&list, "999,CLK_IO\n");
        write_pins("1 CLK_IO_Y out\n", text_string(&list));
        assert_int_equal(
            shell("ibislint --select datasheet/wrong-signal --pin-list pins.csv a.ibs").status,
            others == 255);
    }
}

static void a_pin_list_is_read_in_common_formats(void **state) {
    (void)state;
    static const char *const lists[] = {
        ("\xef\xbb\xbfTable 3. Pins;;\r\n;;\r\nNo.;Signal name;Ball\r\n1;A;01\r\n;Supplies;Power "
         "pins\r\n2;GND;\"2, 3\"\r\n"),
        "# report\nPin Number|Signal Name|Pin Name|\n1||A|\n2||GND|\n3||GND|\n# end\n",
        "NAME\tNO.\tDESCRIPTION\nA\t1 (2)\tData, in\nGND\t2-3\t\nB\t-\t",
        "Location : Pin Name/Usage\n1 : A\n2 to 3 : GND\n",
        "Pin,Name\n\"1, 2 and 3\",\"A, GND, GND\"\n",
        "Pin, Name\n1, A\n2,GND\n3 , GND\n",
        "| Pin | Name |\n| 1 | A |\n|2|GND|\n| 3 | GND |\n",
        "Pin Name\n1 A\nPin Name\n2 GND\n3 GND\n",
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        write_pins("1 A out\n2 VSS GND\n3 VSS GND\n", lists[i]);
        assert_contains(
            shell(WITH_LIST).out,
            "3 pins are in both, and 3 of those have fitting names\n\n0 errors, 0 warnings");
    }
}

static void a_list_that_cannot_be_used_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"1,A\n", "has no row of headings"},
                                           {"Pin,Name\n", "no pin below them"},
                                           {"Pin,Ball,Name\n1,A1,A\n", "both 'Pin' and 'Ball'"},
                                           {"PK\3\4", "save it as CSV"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_pins("1 A out\n", cases[i][0]);
        assert_refused(WITH_LIST, cases[i][1]);
    }
    write_pins("1 A out\n", "Pin,Name\n1,A\n");
    assert_refused("ibislint --pin-list CHIP=pins.csv a.ibs",
                   "no checked file has a [Component] 'CHIP'");
    assert_refused(WITH_LIST " -o pins.csv", "which this run reads");
}

static void the_component_that_fits_best_is_taken(void **state) {
    (void)state;
    write_pins("1 A out\n2 B out\n[Component] OTHER\n[Manufacturer] M\n[Pin] signal_name "
               "model_name\n1 B out\n2 A out\n",
               "Pin,Name\n1,B\n2,A\n");
    assert_contains(shell(WITH_LIST).out, "the component 'OTHER', which fits it best");
    assert_json_has(shell("ibislint --format json --pin-list part=pins.csv a.ibs").out,
                    "{'pin': '2'}");
    assert_lacks(shell("ibislint --pin-list OTHER=pins.csv a.ibs").out, "fits it best");
    write_pins("1 B out\n2 A out\n[Component] OTHER\n[Manufacturer] M\n[Pin] signal_name "
               "model_name\n1 B out\n2 A out\n3 C out\n",
               "Pin,Name\n1,B\n2,A\n");
    assert_contains(shell(WITH_LIST).out, "the component 'PART', which fits it best");
    write_pins("1 B out\n2 A out\n", "Pin,Name\n1,B\n2,A\n");
    assert_contains(shell(WITH_LIST).out, "the component 'PART': 2 pins");
}

static void a_baseline_accepts_only_the_signal_that_it_saw(void **state) {
    (void)state;
    write_pins("1 B out\n2 B out\n3 C out\n", "Pin,Name\n1,A\n2,B\n3,C\n");
    shell(WITH_LIST " --write-baseline accepted");
    assert_int_equal(shell(WITH_LIST " --baseline accepted").status, 0);
    assert_int_equal(shell("sed -i 's/^1 B/1 C/' a.ibs; " WITH_LIST " --baseline accepted").status,
                     1);
}

static Result with_limit(const char *row) {
    write_file("limits.csv",
               str_of(arena_format(test_arena(), "model;quantity;at;min;max\n%s\n", row)));
    return shell(WITH_LIMITS);
}

/* In each case the first limit is met, and the second is narrowly missed. Across 50 ohm, 4 mA gives
 * 0.2 V, and 0.4 V gives 8 mA. */
static void each_quantity_is_checked_in_its_worst_corner(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"out;VOH;-4 mA;1,6 V;", "out;VOH;-4 mA;1,61 V;", "1.6 V in the min corner"},
        {"OUT;voh;IOH = 4mA;VDD \xe2\x88\x92 0.2;", "out;VOH;4mA;VCC-0.19 V;",
         "below the data sheet's min"},
        {"o*;VOL;4000 \xc2\xb5"
         "A;;200 mV",
         "*;VOL;4m;;0.11 x VDD", "0.2 V in the min corner"},
        {"out;IOL;0.4;8 mA;", "out;IOL;0.4;8.1 mA;", "IOL at 0.4 V is 8 mA"},
        {"out;IOH;1.4 V;-16 mA;-8 mA", "out;IOH;1.4 V;-15.9 mA;-8 mA", "16 mA in the max corner"},
        {"out;supply;;1.8;2.2", "out;VDD;;1.8;2.19", "2.2 V in the max corner"},
        {"out;Ron;;50 \xce\xa9;0.05k", "out;on_resistance_ohm;;51R;", "Ron is 50 ohm"},
        {"out;C_comp;;;1 pF", "out;c comp;;;990f", "above the data sheet's max"},
        {"out;rise;;;600 ps", "out;rise time;;;0.59ns", "rise is 600 ps"},
    };
    write_driver("a.ibs", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(with_limit(cases[i][0]).out, "0 errors");
        Result result = with_limit(cases[i][1]);
        assert_contains(result.out, cases[i][2]);
        assert_int_equal(result.status, 1);
    }
}

/* At 4 mA, VOH is 1.8 V in typ, 1.6 V in min and 2 V in max. */
static void a_broken_limit_lists_the_other_corners_that_break_it(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    const char *out = with_limit("out;VOH;4 mA;1.9 V;").out;
    assert_contains(out, "VOH at 4 mA is 1.6 V in the min corner, below the data sheet's min");
    assert_contains(out, "typ has 1.8 V");
    assert_lacks(out, "min has");
    assert_lacks(out, "max has");
    assert_contains(out, "1 limit was checked, on 1 of the 1 models");
    assert_contains(with_limit("out;VOH;4 mA;1 V;\nout;Ron;;40;").out, "2 limits were checked");
}

/* A millionth of the limit is allowed for rounding. */
static void a_value_may_equal_its_limit(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_int_equal(with_limit("out;supply;;;2.199998 V").status, 0);
    assert_int_equal(with_limit("out;supply;;;2.199997 V").status, 1);
}

static void a_model_that_is_named_exactly_must_have_the_value(void **state) {
    (void)state;
    write_driver("a.ibs", "[Model] in\nModel_type Input\nC_comp 1p NA NA\n"
                          "[Voltage Range] 2 NA NA\n");
    Result result = with_limit("in;VOH;4 mA;1 V;");
    assert_contains(result.out, "the model has no VOH");
    assert_int_equal(result.status, 1);
    result = with_limit("*;VOH;4 mA;1 V;");
    assert_contains(result.out, "on 1 of the 2 models");
    assert_int_equal(result.status, 0);
}

/* 200 kohm draw 11 uA at 2.2 V, and 5 uA at 1 V. */
static void leakage_is_measured_with_the_driver_off(void **state) {
    (void)state;
    write_file("a.ibs",
               str_of(replaced(driver_file("a.ibs", "[GND Clamp]\n0 0 NA NA\n2 10u NA NA\n"),
                               "Output", "3-state")));
    assert_contains(with_limit("out;leakage;;;\xc2\xb1"
                               "10 uA")
                        .out,
                    "leakage is 11 uA in the max corner");
    assert_contains(with_limit("out;leakage;1 V;-5uA;5uA").out, "0 errors");
}

/* Each state is an emitter follower of 10 ohm. They start to conduct 1 V and 1.8 V below the
 * highest rail. */
static void an_ecl_output_gives_current_in_both_states(void **state) {
    (void)state;
    write_driver("a.ibs",
                 "[Model] ecl\nModel_type Output_ECL\nC_comp 1p NA NA\n[Voltage Range] 3.3 NA NA\n"
                 "[Pulldown Reference] 3.3 NA NA\n[Pullup]\n0 0 NA NA\n1 0 NA NA\n2 -0.1 NA NA\n"
                 "[Pulldown]\n0 0 NA NA\n1.8 0 NA NA\n2.8 -0.1 NA NA\n");
    assert_contains(with_limit("ecl;VOL;-5 mA;VCC - 1.84;").out, "is 1.45 V");
    assert_contains(with_limit("ecl;IOL;1.4 V;;1 mA").out, "is 10 mA");
}

static void a_driver_that_cannot_give_the_current_fails(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "4 80mA 80mA 80mA",
                                        "1 20m 20m 20m\n4 20m 20m 20m")));
    assert_contains(with_limit("out;VOL;21 mA;;5").out, "cannot give that current");
}

static void an_unusable_row_of_limits_is_an_error(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"out;VHO;4mA;1;", "limits.csv:2: 'VHO' is not a quantity"},
        {"out;VOH;;1;", "VOH needs a current"},
        {"out;VOH;4;1;", "'4' needs its unit"},
        {"out;C_comp;;;5", "needs its unit"},
        {"out;VOH;4 mV;1;", "this is measured in A"},
        {"out;Ron;1 V;40;", "takes no condition"},
        {"out;Ron;;;", "neither a min nor a max"},
        {"out;Ron;;60;40", "min is above max"},
        {"out;Ron;;40-60;", "is not one number"},
        {"out;Ron;;;1,000", "thousands separator"},
        {"out;IOH;1 V;;-8 mA", "a negative max"},
        {"out;leakage;;-1 uA;40 uA", "each direction a row"},
        {"otu;Ron;;40;", "no checked file has a [Model] 'otu'"},
        {"*;Vinh;;1;", "with a value for Vinh"},
    };
    write_driver("a.ibs", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Result result = with_limit(cases[i][0]);
        assert_contains(result.err, cases[i][1]);
        assert_int_equal(result.status, 2);
    }
    write_file("limits.csv", str_of("Model,Parameter,Symbol,Conditions,Min,Typ,Max,Unit\nout,Low "
                                    "level,VOL,4 mA,-,150,190,mV\n"));
    assert_contains(shell(WITH_LIMITS).out, "max of 0.19 V");
    assert_refused("echo out,,VOL,8 mA,,,100, >> limits.csv; " WITH_LIMITS,
                   "under 'unit' is empty");
    assert_refused("sed -i s/Typ/Max/ limits.csv; " WITH_LIMITS, "a second column");
}

static void a_configured_table_may_name_models_of_other_files(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    write_file("b.ibs", str_of(replaced(driver_file("b.ibs", ""), " out\n", " other\n")));
    write_file("limits.csv", str_of("model,quantity,max\nother,Ron,49\n"));
    write_file(".ibislintrc", str_of("limits = limits.csv\n"));
    assert_int_equal(shell("ibislint a.ibs").status, 0);
    assert_int_equal(shell("ibislint b.ibs").status, 1);
    assert_refused("rm b.ibs; ibislint a.ibs", "this limit is not checked");
}

static void a_changed_table_checks_its_models_again(void **state) {
    (void)state;
    write_pins("1 A out\n", "Pin,Name\n1,A\n");
    write_file(".ibislintrc", str_of("pin-list = pins.csv\n"));
    shell("git init -q . && git add . && git -c user.name=n -c user.email=e commit -qm first");
    assert_int_equal(shell("echo 2,B >> pins.csv; ibislint --staged").status, 0);
    assert_contains(shell("git add pins.csv; ibislint --staged").out, "lacks pin '2'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(other_spellings_pass_but_swapped_signals_fail),
        TEST(supply_pins_are_compared_as_power_or_ground),
        TEST(the_severity_of_an_unmatched_pin_depends_on_its_kind),
        TEST(a_ground_pin_is_wrong_only_where_the_list_clearly_has_a_signal),
        TEST(the_supplies_of_an_ecl_part_may_be_of_either_kind),
        TEST(a_signal_is_wrong_if_it_fits_another_pin_better),
        TEST(an_unconnected_pin_is_wrong_only_where_the_list_has_a_signal),
        TEST(the_numbering_differs_if_seven_signals_and_over_half_have_moved),
        TEST(the_numbering_differs_if_none_of_seven_names_fits),
        TEST(the_numbering_differs_if_under_half_of_the_shorter_list_is_in_both),
        TEST(only_256_pins_with_one_word_are_searched),
        TEST(a_pin_list_is_read_in_common_formats),
        TEST(a_list_that_cannot_be_used_is_refused),
        TEST(the_component_that_fits_best_is_taken),
        TEST(a_baseline_accepts_only_the_signal_that_it_saw),
        TEST(each_quantity_is_checked_in_its_worst_corner),
        TEST(a_broken_limit_lists_the_other_corners_that_break_it),
        TEST(a_value_may_equal_its_limit),
        TEST(a_model_that_is_named_exactly_must_have_the_value),
        TEST(leakage_is_measured_with_the_driver_off),
        TEST(an_ecl_output_gives_current_in_both_states),
        TEST(a_driver_that_cannot_give_the_current_fails),
        TEST(an_unusable_row_of_limits_is_an_error),
        TEST(a_configured_table_may_name_models_of_other_files),
        TEST(a_changed_table_checks_its_models_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
