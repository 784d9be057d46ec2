/* The resolved model, called directly: rails, fixtures, package outlines and AMI parameters. */
#include "checker/model/ami_parameter.h"
#include "checker/model/outline.h"
#include "checker/model/pin_graph.h"
#include "grammar/ami.h"
#include "tests/support/support.h"

#include <string.h>

static const Document *parsed(FileKind kind, const char *text) {
    size_t size = strlen(text);
    char *bytes = NEW_ARRAY(test_arena(), char, size + SOURCE_PADDING);
    memcpy(bytes, text, size + 1);
    return document_read(test_arena(), NULL, kind, (Content){bytes, .size = size});
}

static const Model *driver_with(const char *more) {
    return parsed(FILE_IBS, driver_file("a.ibs", more))->models.items;
}

static const Model *driver_rising_to(const char *fixture, const char *level) {
    return driver_with(arena_format(
        test_arena(), "[Rising Waveform]\n%s\n0 0.5 NA NA\n1n %s NA NA\n", fixture, level));
}

static void a_table_needs_two_rows_and_both_ends_of_each_column_that_it_has(void **state) {
    (void)state;
    static const struct {
        const char *rows;
        bool is_usable;
    } cases[] = {
        {"0 0 NA NA\n1 1 NA NA", true},         {"0 0 NA NA", false},
        {"0 NA NA NA\n1 1 NA NA", false},       {"0 0 NA NA\n1 NA NA NA", false},
        {"0 NA 0 0\n1 NA 1 1", false},          {"0 0 0 NA\n1 1 NA NA", false},
        {"0 0 0 0\n1 NA NA NA\n2 1 1 1", true}, {"0 0 0 0\n1 x 1 1\n2 1 1 1", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Model *model =
            driver_with(arena_format(test_arena(), "[GND Clamp]\n%s\n", cases[i].rows));
        assert_int_equal(table_is_usable(model->tables[GND_CLAMP]), cases[i].is_usable);
    }
}

static void a_clamp_reference_is_the_rail_only_without_the_driver_on_that_side(void **state) {
    (void)state;
    static const char clamps[] =
        "[GND Clamp Reference] -1 NA NA\n[POWER Clamp Reference] 5 NA NA\n";
    static const char input[] = "[IBIS Ver] 5.1\n[Model] in\nModel_type Input\n%s%s[End]\n";
    const Model *model = driver_with(clamps);
    assert_near(model_lowest_rail(model, TYP), 0, 0);
    assert_near(model_highest_rail(model, TYP), 2, 0);
    model = parsed(FILE_IBS, arena_format(test_arena(), input, clamps, ""))->models.items;
    assert_near(model_lowest_rail(model, TYP), -1, 0);
    assert_near(model_highest_rail(model, TYP), 5, 0);
    model = parsed(FILE_IBS, arena_format(test_arena(), input, clamps, "[Voltage Range] 3 NA NA\n"))
                ->models.items;
    assert_near(model_highest_rail(model, TYP), 3, 0);
}

static void r_dut_is_in_series_with_the_fixture(void **state) {
    (void)state;
    const Waveform *waveform =
        driver_rising_to("R_fixture = 30\nV_fixture = 0\nR_dut = 10", "1")->waveforms.items;
    assert_near(waveform->fixture.resistance, 40, 1e-12);
    assert_near(waveform->share_in_dut, 0.25, 1e-12);
    waveform = driver_rising_to("R_fixture = 30\nV_fixture = 0\nR_dut = -10", "1")->waveforms.items;
    assert_near(waveform->fixture.resistance, 30, 0);
    assert_near(waveform->share_in_dut, 0, 0);
}

static void a_waveform_is_usable_only_with_a_whole_fixture(void **state) {
    (void)state;
    static const struct {
        const char *fixture;
        bool is_usable, has_series_parts;
    } cases[] = {
        {"R_fixture = 50\nV_fixture = 0", true, false},
        {"R_fixture = 0\nV_fixture = 0", false, false},
        {"R_fixture = 50", false, false},
        {"R_fixture = 50\nV_fixture = 0\nC_fixture = x", false, false},
        {"R_fixture = 50\nV_fixture = 0\nL_fixture = 1n", true, true},
        {"R_fixture = 50\nV_fixture = 0\nL_dut = 1n", true, true},
        {"R_fixture = 50\nV_fixture = 0\nR_dut = 1", true, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Waveform *waveform = driver_rising_to(cases[i].fixture, "1")->waveforms.items;
        assert_int_equal(waveform->usable, cases[i].is_usable);
        assert_int_equal(waveform_has_series_parts(waveform), cases[i].has_series_parts);
    }
}

/* On 2 V, the fixture must be over 0.2 V from both rails, and the swing from 0.5 V under 0.6 V. */
static void a_current_mode_driver_has_a_small_swing_into_a_middle_voltage(void **state) {
    (void)state;
    static const struct {
        const char *voltage, *level;
        bool is_current_mode;
    } cases[] = {{"0.19", "1", false}, {"0.21", "1", true}, {"1.79", "1", true},
                 {"1.81", "1", false}, {"1", "1.09", true}, {"1", "1.11", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *fixture =
            arena_format(test_arena(), "R_fixture = 50\nV_fixture = %s", cases[i].voltage);
        assert_int_equal(model_is_current_mode(driver_rising_to(fixture, cases[i].level)),
                         cases[i].is_current_mode);
    }
}

static void loads_match_within_one_percent_and_five_millivolts(void **state) {
    (void)state;
    const Load load = {50, range_of_value(1)};
    assert_true(loads_match(load, (Load){50.49, range_of_value(1.0049)}, TYP));
    assert_false(loads_match(load, (Load){50.51, range_of_value(1)}, TYP));
    assert_false(loads_match(load, (Load){50, range_of_value(1.0051)}, TYP));
}

static void a_schedule_or_an_external_model_is_more_than_one_stage(void **state) {
    (void)state;
    assert_true(model_has_one_stage(driver_with("")));
    assert_false(model_has_one_stage(driver_with("[External Model]\n[End External Model]\n")));
    const Model *models =
        driver_with("[Driver Schedule]\nb 0 NA 0 NA\n[Model] b\nModel_type Output\n");
    assert_false(model_has_one_stage(&models[0]));
    assert_false(model_has_one_stage(&models[1]));
    assert_false(driver_with("[Driver Schedule]\nout 0 NA 0 NA\n")->scheduled);
    static const char submodel[] = "[Add Submodel]\ns %s\n[Submodel] s\nSubmodel_type Bus_hold\n%s";
    static const char spec[] = "[Submodel Spec]\nV_trigger_r 1 NA NA\n";
    assert_false(
        model_has_one_stage(driver_with(arena_format(test_arena(), submodel, "All", spec))));
    assert_true(model_has_one_stage(driver_with(arena_format(test_arena(), submodel, "All", ""))));
    assert_true(model_has_one_stage(
        driver_with(arena_format(test_arena(), submodel, "Non-Driving", spec))));
}

static Outlines outlines_of(FileKind kind, const char *text) {
    Outlines outlines = {0};
    outlines_read(&outlines, test_arena(), parsed(kind, text));
    return outlines;
}

/* The path has 1 nH + 4 nH, and with the stub 1 pF + 2 pF. */
static void a_stub_adds_only_its_capacitance(void **state) {
    (void)state;
    Outlines outlines = outlines_of(
        FILE_PKG, "[IBIS Ver] 5.1\n[Define Package Model] P\n[Number Of Sections] 3\n"
                  "[Number Of Pins] 1\n[Pin Numbers]\n1 Len=0 L=1n C=1p /\nFork\n"
                  "Len=0 L=2n C=2p /\nEndfork\nLen=0 L=4n /\n[End Package Model]\n[End]\n");
    const Parasitics *pin = map_get(&outlines.all.items->parasitics_of, str_of("1"));
    assert_near(pin->of[1], 5e-9, 1e-18);
    assert_near(pin->of[2], 3e-12, 1e-21);
}

static void the_pins_are_not_known_if_their_list_is_missing(void **state) {
    (void)state;
    assert_true(outlines_of(FILE_IBS, driver_file("a.ibs", "")).all.items->pins_known);
    assert_false(
        outlines_of(FILE_IBS, "[IBIS Ver] 5.1\n[Component] C\n[End]\n").all.items->pins_known);
    assert_false(outlines_of(FILE_IBS, "only text\n").complete);
}

static void a_branch_is_a_parameter_if_it_has_a_leaf_that_only_parameters_have(void **state) {
    (void)state;
    static const struct {
        const char *text;
        bool is_parameter;
    } cases[] = {
        {"(p (Usage In))", true},           {"(p (Type Float))", true},
        {"(p (Default 1))", true},          {"(p (Range 1 0 2))", true},
        {"(p (Description \"x\"))", false}, {"(p (Range (Usage In)))", false},
        {"(p (Type (Usage In)))", false},   {"(p (Usage))", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(ami_is_parameter(parsed(FILE_AMI, cases[i].text)->ast.ami),
                         cases[i].is_parameter);
}

/* A value may be a millionth of a step off the grid. */
static void a_value_is_offered_if_it_is_in_range_and_on_the_grid(void **state) {
    (void)state;
    static const struct {
        const char *format, *value;
        bool is_offered;
    } cases[] = {
        {"Range 1 0 2", "-0.1", false},
        {"Range 1 0 2", "0", true},
        {"Range 1 0 2", "2.1", false},
        {"Increment 0 0 4 1", "1.0000009", true},
        {"Increment 0 0 4 1", "1.0000011", false},
        {"Steps 0 0 4 8", "0.5", true},
        {"Steps 0 0 4 8", "0.25", false},
        {"List 1 2", "2.0", true},
        {"List 1000 2", "1k", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text =
            arena_format(test_arena(), "(p (%s) (Default %s))", cases[i].format, cases[i].value);
        AmiParameter parameter = ami_parameter(parsed(FILE_AMI, text)->ast.ami);
        assert_int_equal(ami_is_offered(&parameter, ami_default(&parameter)), cases[i].is_offered);
    }
}

/* A part that several boards use is reached once from each of them. */
static void the_nodes_of_a_file_are_numbered_only_once(void **state) {
    (void)state;
    GraphNode node = {0};
    PinGraph graph = {0};
    *LIST_ADD(test_arena(), graph.nodes) = &node;
    LibraryFile file = {.pin_graph = &graph};
    size_t count = 0;
    pin_graph_connect(test_arena(), &file, &count);
    pin_graph_connect(test_arena(), &file, &count);
    assert_int_equal(count, 1);
    assert_int_equal(node.number, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_table_needs_two_rows_and_both_ends_of_each_column_that_it_has),
        TEST(a_clamp_reference_is_the_rail_only_without_the_driver_on_that_side),
        TEST(r_dut_is_in_series_with_the_fixture),
        TEST(a_waveform_is_usable_only_with_a_whole_fixture),
        TEST(a_current_mode_driver_has_a_small_swing_into_a_middle_voltage),
        TEST(loads_match_within_one_percent_and_five_millivolts),
        TEST(a_schedule_or_an_external_model_is_more_than_one_stage),
        TEST(a_stub_adds_only_its_capacitance),
        TEST(the_pins_are_not_known_if_their_list_is_missing),
        TEST(a_branch_is_a_parameter_if_it_has_a_leaf_that_only_parameters_have),
        TEST(a_value_is_offered_if_it_is_in_range_and_on_the_grid),
        TEST(the_nodes_of_a_file_are_numbered_only_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
