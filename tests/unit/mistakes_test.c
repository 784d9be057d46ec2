/* Each case makes one edit in a clean file. It must then get exactly one error or warning, and the
 * report must contain the given text. */
#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *old, *new, *expected;
} Mistake;

static const char *with_first_replaced(const char *text, const Mistake *mistake) {
    assert_contains(text, mistake->old);
    const char *at = strstr(text, mistake->old);
    return arena_format(test_arena(), "%.*s%s%s", (int)(at - text), text, mistake->new,
                        at + strlen(mistake->old));
}

/* `path` is below corpus/clean. */
static void assert_each_is_reported_once(const char *path, const Mistake *mistakes, size_t count) {
    shell("cp -r \"$CORPUS\"/clean/* .");
    const char *clean = read_file(path).start;
    size_t wrong = 0;
    for (const Mistake *mistake = mistakes; mistake < mistakes + count; mistake++) {
        write_file(path, str_of(with_first_replaced(clean, mistake)));
        const char *out = shell("ibislint %s", path).out;
        if (strstr(out, mistake->expected) &&
            occurrences(out, ": error: ") + occurrences(out, ": warning: ") == 1)
            continue;
        fprintf(stderr, "with \"%s\", expected one message with \"%s\":\n%s\n", mistake->new,
                mistake->expected, out);
        wrong++;
    }
    assert_int_equal(wrong, 0);
}

static void in_a_component_or_a_model(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"[IBIS Ver] 7.2\n", "", "no [IBIS Ver]"},
        {"[IBIS Ver] 7.2\n[File Name] cmos.ibs", "[File Name] cmos.ibs\n[IBIS Ver] 7.2",
         "first keyword"},
        {"[Package]\n", "[Package\n", "closing ']'"},
        {"[Package]\n", "Package]\n", "[Package]"},
        {"[Package]\n", "[Package]\n[Package]\n", "a second [Package]"},
        {"[Model] in_buf\n", "[Model] in_buf\n[Model] in_buf\n", "twice"},
        {"[Package]\n", "[Pakage]\n", "did you mean"},
        {"R_pkg  0.10 ", "R_pkg  NA ", "not NA"},
        {"R_pkg  0.10   0.05   0.20", "R_pkg  0.10", "[syntax/"},
        {"L_pkg  2.0nH  1.0nH  3.0nH", "L_pkg  2.0UH  1.0UH  3.0UH", "small 'u'"},
        {"C_pkg  0.5pF", "C_pkg  0.5 pF", "[syntax/"},
        {"signal_name  model_name", "signal  model_name", "[syntax/"},
        {"V1  VDD  POWER", "V1  VDD  POWER\nV2  VDD2  VCC", "POWER or GND"},
        {"V1  VDD  POWER", "V1  VDD  POWER\nX1  SPARE  N/C", "model name NC"},
        {"3  VSS  VDD", "3  VSS  VDDQ", "'VDDQ'"},
        {"3  VSS  VDD", "3  VDD  VSS", "[pin/"},
        {"Signal_name VSS\n", "", "names 1 rail"},
        {"[End PDN Model]\n", "", "[End PDN Model]"},
        {"Model_type Input", "Model_type Inptu", "did you mean"},
        {"[Model] in_buf", "[Number Of Pins] 3\n[Model] in_buf", "[syntax/misplaced-keyword]"},
        {"[Model] in_buf", "[Model] in_buf extra", "one word"},
        {"[Pulldown]\n", "Pulldown\n", "[Pulldown]"},
        {"-65.7344mA", "-65.7344 mA", "5 fields"},
        {"-3.1625V    -65.7344mA", "-3.3000V    -65.7344mA", "[mono/"},
        {"V_fixture_min = 3.135\nV_fixture_max = 3.465",
         "V_fixture_min = 3.465\nV_fixture_max = 3.135", "look swapped"},
        {"R_fixture = 50\n", "", "R_fixture"},
        {"R_fixture = 50\n", "R_fixture 50\n", "R_fixture = number"},
        {"Model_type Input", "model_type Input", "'Model_type'"},
        {"G1  VSS  NC", "G1  VSS  VDD", "error: the GND pin"},
        {"G1  VSS  NC", "G1  VSS  GND", "warning: the GND pin"},
        {"[File Rev] 1.0", "[File Rev] NA", "needs a revision"},
        {"[End]", "| ibislint: ignore\n[End]", "names no rule"},
    };
    assert_each_is_reported_once("cmos.ibs", mistakes, COUNT_OF(mistakes));
}

static void in_a_pair_or_an_external_model(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"1  2  NA  0  0  0", "1  1  NA  0  0  0", "with itself"},
        {"[Falling Waveform]\n", "", "keyword line is missing"},
        {"1  2  coupling", "1  9  coupling", "'9'"},
        {"cml.iss cml_driver", "cml.iss cml_drivr", "cml_drivr"},
        {"A_pdref 0 1 80p", "A_pdref 1 0 80p", "not above the low one"},
        {"[End External Model]\n", "", "[End External Model]"},
        {"Language IBIS-ISS", "Language ISS", "'ISS'"},
    };
    assert_each_is_reported_once("cml.ibs", mistakes, COUNT_OF(mistakes));
}

static void in_the_wiring_of_external_circuits(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"1 Q CIRCUITCALL", "1 Q CircuitCall", "write CIRCUITCALL"},
        {"1 Q CIRCUITCALL", "1 Q in", "should be CIRCUITCALL"},
        {"4 SA CIRCUITCALL", "4 SA GND", "[ibischk/refused]"},
        {"Series_pins 4 5", "Series_pins 4 4", "two different pins"},
        {"Port_map out pad", "Port_map out pda", "neither a pin nor a declared node"},
        {"Port_map top 2", "Port_map top 2 2", "warning: Port_map is written"},
        {"Port_map top 2", "port_map top 2", "'Port_map'"},
        {"Port_map top 2\n", "", "leaves the port 'top' open"},
        {"Port_map top 2", "Port_map top 2\nPort_map top 2", "mapped twice"},
        {"ohm = 0.2", "ohm = low", "'low' is not a number"},
        {"ohm = 0.2", "ohm = 0.2 0.3", "one 'name = value'"},
        {"(gain)))", "(gian)))", "no branch or parameter 'gian'"},
        {"(settings(", "(setting(", "no tree with the root"},
        {"(gain)))", "))", "ends at a branch"},
        {"(gain)))", "(level)))", "Usage Info"},
        {"(gain)))", "(poles)))", "cannot be passed"},
        {"settings.txt", "die.iss", "well-formed"},
        {"settings.txt", "die.ibs", "cannot hold a parameter tree"},
        {"Parameters gain", "Parameters gian", "has no parameter 'gian'"},
        {"high = 1", "high = -1", "not above the low one"},
        {"high = 1", "high = True", "'True' is not a number"},
        {"1n 1n Typ Non", "0 1n Typ Non", "not above zero"},
        {"Typ Inverting", "Typ Inverted", "not Inverting or Non-Inverting"},
        {"Typ Inverting", "Min Inverting", "one Non-Inverting and one Inverting"},
        {"Typ Inverting\n", "Typ Inverting\nD_to_A D_enable up bottom 0 1 1n 1n\n",
         "already driven"},
        {"Typ Inverting\n", "Typ Inverting\nD_to_A D_receive out top 0 1 1n 1n\n", "cannot serve"},
        {"4 SA CIRCUITCALL", "4 SA CIRCUITCALL\n7 X CIRCUITCALL", "no [Circuit Call] serves"},
        {"die.iss wire", "die.iss wire\nCorner Min die.iss driver", "has 5 terminals"},
        {"Language IBIS-ISS\nCorner Typ die.iss wire", "Corner Typ die.iss wire\nLanguage IBIS-ISS",
         "[ibischk/order]"},
    };
    assert_each_is_reported_once("circuit/die.ibs", mistakes, COUNT_OF(mistakes));
}

static void in_a_package(void **state) {
    (void)state;
    static const Mistake in_matrices[] = {
        {"[Bandwidth]             1\n", "", "[Bandwidth]"},
        {"[Row] 2", "[Row] 7", "'7'"},
        {"2.0n  0.3n", "2.0n  0.3n  0.1n  0.1n", "[package/"},
        {"2.0n  0.3n", "2.0n  3n", "coupling"},
        {"0.5p  -0.05p", "0.5p  0.05p", "[package/"},
        {"[Number Of Pins]        3", "[Number Of Pins]        4", "has 3"},
        {"[End Model Data]\n", "", "[End Model Data]"},
    };
    static const Mistake in_sections[] = {
        {"   Endfork\n", "", "no Endfork"},
        {"   Fork\n", "", "Endfork"},
        {"L=1.2n R=0.05 /", "L=1.2n R=0.05", "[syntax/path]"},
        {"4  Len=0 L=0.6n R=0.02 /", "4  Len=0 L=", "cannot be read from"},
        {"[Number Of Sections]    4", "[Number Of Sections]    3", "[package/"},
    };
    assert_each_is_reported_once("pkg/ring.pkg", in_matrices, COUNT_OF(in_matrices));
    assert_each_is_reported_once("pkg/sections.pkg", in_sections, COUNT_OF(in_sections));
}

static void in_a_board_or_an_interconnect(void **state) {
    (void)state;
    static const Mistake in_board[] = {
        {"Node U2.1", "Node U3.1", "'U3'"},
        {"Node U2.1", "Node U2.9", "'9'"},
        {"Node U2.1", "Node U21", "U21"},
        {"chip.ibs   DEMO_CHIP", "chip.ibs   DEMO_CHOP", "did you mean"},
        {"chip.ibs   DEMO_CHIP", "Chip.ibs   DEMO_CHIP", "letter case"},
        {"chip.ibs   DEMO_CHIP", "chip.IBS   DEMO_CHIP", "error: 'chip.IBS'"},
        {"[Number Of Pins]           6", "[Number Of Pins]           5", "has 6"},
    };
    static const Mistake in_interconnect[] = {
        {"File_IBIS-ISS             nets.iss  pkg_net\n", "", "File_"},
        {"nets.iss  pkg_net", "gone.iss  pkg_net", "gone.iss"},
        {"Number_of_terminals = 8", "Number_of_terminals = 9", "[interconnect/"},
        {"2  Pad_I/O   pin_name     1", "2  Pad_IO   pin_name     1", "Pad_I/O"},
        {"2  Pad_I/O   pin_name     1", "2  Pad_I/O   bus_label     1", "bus_label"},
    };
    assert_each_is_reported_once("ebd/board.ebd", in_board, COUNT_OF(in_board));
    assert_each_is_reported_once("ims/iss_pkg.ims", in_interconnect, COUNT_OF(in_interconnect));
}

static void in_an_ami_file(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"(demo_tx", "demo_tx", "starts with '('"},
        {"(Value 4))", "(Value 4)", "'Max_Init_Aggressors' is never closed"},
        {"(Value 4))", "(Value 4)))", "one ')' too many"},
        {"\"7.2\"", "\"7.2", "demo_tx.ami:5:"},
        {"(Model_Specific", "(Model_specific", "Model_Specific"},
        {"(Usage In) (Type Tap) (Range 1.0", "(Usage In Out) (Type Tap) (Range 1.0", "one word"},
        {"(swing (Usage In) (Type Float)", "(swing (Usage In)", "Type"},
        {"(Type Float)   (Increment 0.8 0.4 1.2 0.1)", "(Type Float)", "[ami/"},
        {"(Default 1)", "(Default 1 2)", "one value"},
        {"(Default 1)", "(Default 3)", "[ami/default]"},
        {"\"Off\" \"Fixed\"", "\"Off\"", "List_Tip"},
        {"(Range 1.0 0.5 1.0)", "(Range 1.5 0.5 1.0)", "[ami/"},
        {"(Value True)", "(Value true)", "True or False"},
        {"(Value 4)", "(Value 4.5)", "4.5"},
        {"(Value 4)", "(List 4 5)", "format"},
        {"(Tx_DCD ", "(Tx_DCE ", "did you mean"},
        {"(slew ", "(swing ", "[ami/duplicate]"},
        {"(2 1.6e10)", "(2)", "[ami/"},
        {"(AMI_Version", "(ami_version", "did you mean"},
        {"\"7.2\"", "\"5.1\"", "needs AMI_Version"},
        {"(Range 1.0 0.5 1.0)", "(Range 1.0 NA 1.0)", "'NA'"},
        {"(Model_Specific", "(Model_Specific (spare)", "is empty"},
        {"(Model_Specific", "(Model_Specific (x (Usage Out) (Type Float))", "no format"},
        {"(Model_Specific", "(Model_Specific (x (Usage In) (Type Integer Tap) (Table (1 2)))",
         "Type Tap"},
        {"(Model_Specific",
         "(Model_Specific (x (Usage In) (Type Float) (List 2 2.0) (List_Tip \"a\" \"b\"))",
         "equal tips"},
        {"(Tx_DCD ", "(Tx_R (Usage Info) (Type Float) (Value 50)) (Tx_DCD ",
         "error: Tx_R needs Ts4file"},
        {"(Tx_DCD ", "(Signal_Name (Usage In) (Type String) (Value \"x\")) (Tx_DCD ",
         "needs Component_Name"},
        {"(Tx_DCD ",
         "(Special_Param_Names (Usage Info) (Type String) (Table (\"swnig\"))) (Tx_DCD ",
         "did you mean 'swing'"},
        {"(Tx_DCD ", "(Supporting_Files (Usage Info) (Type String) (Table (\"a\" \"b\"))) (Tx_DCD ",
         "one string"},
        {"(Type UI)      (DjRj -0.02 0.02 0.005)", "(Type Integer UI UI) (Table (0 0 1))",
         "a Float probability"},
        {"(Type UI)      (DjRj -0.02 0.02 0.005)", "(Type UI) (Table (0.5 0 1))", "not whole"},
    };
    assert_each_is_reported_once("ami/demo_tx.ami", mistakes, COUNT_OF(mistakes));
}

/* One edit in a clean file that leaves it clean. */
static void assert_is_legal(const char *checked, const char *path, const char *old,
                            const char *new) {
    shell("cp -r \"$CORPUS\"/clean/* .");
    write_file(path,
               str_of(with_first_replaced(read_file(path).start, &(Mistake){old, new, NULL})));
    assert_contains(shell("ibislint %s", checked ? checked : path).out, "0 errors, 0 warnings");
}

static void rare_but_legal_forms_are_accepted(void **state) {
    (void)state;
    static const char *const netlists[][2] = {
        {"wire a b", "wire a\n+ b"},
        {"wire a b", "wire a \\\\\nb"},
        {"wire a b", "wi\\\\\nre a b"},
        {"wire a b", "wire a(0) a(1)"},
        {"wire a b ohm", "wire a b $ c d\n+ ohm"},
        {"wire a b ohm", "wire a$1 b$2 ohm"},
    };
    for (size_t i = 0; i < COUNT_OF(netlists); i++)
        assert_is_legal("circuit/die.ibs", "circuit/die.iss", netlists[i][0], netlists[i][1]);
    assert_is_legal(NULL, "cml.ibs", "Rref_diff = 100\nC_comp  0.5pF  0.45pF  0.55pF\n",
                    "Rref_diff = 100\n");
    assert_is_legal(NULL, "cmos.ibs", "R_pkg", "r_PKG");
    assert_is_legal(NULL, "cmos.ibs", "[End]\n", "[End]\n\x1a");
    assert_is_legal(NULL, "ami/demo_tx.ami",
                    "(Tx_Sj_Frequency      (Usage Info) (Type Float)   (Value 5e7))",
                    "(Tx_Dj (Usage Info) (Type Float) (Value 5e-12))");
    assert_is_legal(NULL, "ami/demo_tx.ami", "Info) (Type UI)      (DjRj -0.02 0.02 0.005)",
                    "Out) (Type UI) (Table (0 0 0))");
}

static void fix_repairs_letter_case_and_nothing_else(void **state) {
    (void)state;
    const char *right = driver_file("a.ibs", "");
    write_file("a.ibs", str_of(replaced(replaced(right, "C_comp", "c_comp"), "Model_type Output",
                                        "MODEL_TYPE output")));
    assert_int_equal(occurrences(shell("ibislint a.ibs").out, "[syntax/letter-case]"), 3);
    shell("ibislint --fix a.ibs");
    assert_string_equal(read_file("a.ibs").start, right);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(in_a_component_or_a_model),          TEST(in_a_pair_or_an_external_model),
        TEST(in_the_wiring_of_external_circuits), TEST(in_a_package),
        TEST(in_a_board_or_an_interconnect),      TEST(in_an_ami_file),
        TEST(rare_but_legal_forms_are_accepted),  TEST(fix_repairs_letter_case_and_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
