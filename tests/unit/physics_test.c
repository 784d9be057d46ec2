/* Circuits, trial changes, comparisons and plausible values, against values worked out by hand. The
 * driver is 50 ohm to either rail of 2 V. */
#include "checker/model/document.h"
#include "checker/physics/change.h"
#include "checker/physics/consistency.h"
#include "checker/physics/likeness.h"
#include "checker/physics/passivity.h"
#include "checker/physics/quantity.h"
#include "checker/physics/switching.h"
#include "tests/support/support.h"

#include <string.h>

#define TO_GROUND "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
#define TO_SUPPLY "[Rising Waveform]\nR_fixture = 50\nV_fixture = 2\n"

static const double EXACT = 1e-12;
static const char pulldown[] = "[Pulldown]\n-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA\n";
static const char pullup[] = "[Pullup]\n-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA\n";

static const Model *model_of(const char *file) {
    char *bytes = NEW_ARRAY(test_arena(), char, strlen(file) + SOURCE_PADDING);
    memcpy(bytes, file, strlen(file) + 1);
    return document_read(test_arena(), NULL, FILE_IBS, (Content){bytes, .size = strlen(file)})
        ->models.items;
}

static const Circuit *circuit_of(const char *file) {
    Circuit *circuit = NEW(test_arena(), Circuit);
    circuit_build(circuit, test_arena(), model_of(file));
    return circuit;
}

static const char *with(const char *more) {
    return driver_file("a.ibs", more);
}

static const char *changed(const char *old, const char *new) {
    return replaced(with(""), old, new);
}

static void a_state_occurs_if_the_model_has_its_table_or_can_be_off(void **state) {
    (void)state;
    const struct {
        const char *file;
        bool occurs[STATE_COUNT];
    } models[] = {{with(""), {true, true, false}},
                  {changed("Output", "3-state"), {true, true, true}},
                  {changed(pullup, ""), {true, false, true}},
                  {changed(pulldown, ""), {false, true, true}}};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        for (State each = 0; each < STATE_COUNT; each++)
            assert_int_equal(state_occurs(model_of(models[i].file), each), models[i].occurs[each]);
}

static void only_a_whole_driver_with_the_right_signs_has_figures(void **state) {
    (void)state;
    const struct {
        const char *file;
        bool solvable, lacks_only_supply, gives_levels, drives, has_figures;
    } models[] = {
        {with(""), true, false, true, true, true},
        {changed(pullup, ""), true, false, true, true, true},
        {changed(pullup, "[Pullup]\n0 0 NA NA\n4 80m NA NA\n"), true, false, true, true, false},
        {changed(pulldown, "[Pulldown]\n0 0 NA NA\n4 -8m NA NA\n"), true, false, true, true, false},
        {changed("Output", "Input"), true, false, true, false, false},
        {replaced(changed(pullup, ""), pulldown, ""), true, false, false, false, false},
        {changed("[Voltage Range] 2 1.8 2.2\n", ""), false, true, true, false, false},
        {changed("[Voltage Range]", "[Pullup Reference]"), false, true, true, false, false},
        {changed("Output", "Oops"), false, false, false, false, false},
        {changed("4 80mA", "4 oops"), false, false, false, false, false},
        {with("[GND Clamp Reference] oops NA NA\n"), false, false, false, false, false},
        {with("[Add Submodel]\ns All\n[Submodel] s\nSubmodel_type Dynamic_clamp\n"
              "[GND Clamp]\n0 0 NA NA\n1 oops NA NA\n"),
         false, false, false, false, false},
    };
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const Circuit *circuit = circuit_of(models[i].file);
        assert_int_equal(circuit->solvable, models[i].solvable);
        assert_int_equal(circuit->lacks_only_supply, models[i].lacks_only_supply);
        assert_int_equal(circuit_gives_levels(circuit), models[i].gives_levels);
        assert_int_equal(circuit_drives(circuit), models[i].drives);
        assert_int_equal(circuit_has_driver_figures(circuit), models[i].has_figures);
    }
}

static void a_level_needs_a_supply_and_a_whole_load(void **state) {
    (void)state;
    const Circuit *circuit = circuit_of(with(""));
    Load load = {150, range_of_value(0)};
    assert_near(circuit_level(circuit, STATE_HIGH, load, TYP), 1.5, EXACT);
    assert_false(
        is_known(circuit_level(circuit, STATE_HIGH, (Load){-150, range_of_value(0)}, TYP)));
    assert_false(is_known(circuit_level(circuit, STATE_OFF, (Load){NAN, range_of_value(1)}, TYP)));
    assert_false(is_known(circuit_level(circuit_of(changed("[Voltage Range] 2 1.8 2.2\n", "")),
                                        STATE_LOW, load, TYP)));
}

static void a_swing_under_a_millivolt_counts_as_one_millivolt(void **state) {
    (void)state;
    Endpoints flat = {true, {0, 0.5e-3}, {0, 1.1e-3}};
    assert_near(endpoints_mismatch(&flat, END), 0.6, EXACT);
    assert_near(endpoints_mismatch_by_tables(&flat, END), 0.6 / 1.1, EXACT);
    flat.settled[END] = 0.9e-3;
    assert_false(is_known(endpoints_mismatch_by_tables(&flat, END)));
}

static void the_on_resistance_is_that_of_the_stronger_table(void **state) {
    (void)state;
    Arena *arena = test_arena();
    const Model *model = model_of(changed(pullup, "[Pullup]\n0 0 NA NA\n4 -40m NA NA\n"));
    assert_near(table_on_resistance(arena, model, PULLUP), 100, 1e-9);
    assert_near(model_on_resistance(arena, model), 50, 1e-9);
    model = model_of(changed(pullup, "[Pullup]\n0 0 NA NA\n4 0 NA NA\n"));
    assert_false(is_known(table_on_resistance(arena, model, PULLUP)));
    model = model_of(changed("2 1.8 2.2", "-2 NA NA"));
    assert_false(table_on_resistance(arena, model, PULLUP) < 0);
    /* The limit is 0.5 ps. */
    assert_true(is_possible_switch(50, 11e-15));
    assert_false(is_possible_switch(50, 9e-15));
}

/* dV is 0.6 V, and may be off by 25%. */
static void each_edge_of_the_ramp_confirms_its_own_table(void **state) {
    (void)state;
    assert_true(ramp_confirms_table(circuit_of(changed("_r 0.6/", "_r 0.74/")), PULLUP));
    const Circuit *circuit = circuit_of(changed("_r 0.6/", "_r 0.76/"));
    assert_false(ramp_confirms_table(circuit, PULLUP));
    assert_true(ramp_confirms_table(circuit, PULLDOWN));
    /* A pulldown of 100 ohm swings by 0.667 V into 50 ohm to 2 V, which gives a dV of 0.4 V. */
    circuit = circuit_of(changed(pulldown, "[Pulldown]\n0 0 NA NA\n4 40m NA NA\n"));
    assert_true(ramp_confirms_table(circuit, PULLUP));
    assert_false(ramp_confirms_table(circuit, PULLDOWN));
}

/* Driver and load are 25 ohm in parallel, and 0.6 ns is 0.7 time constants at 34.3 pF. Without a
 * pullup, the load alone charges 17.1 pF in that time. */
static void the_ramp_limits_the_capacitance(void **state) {
    (void)state;
    Arena *arena = test_arena();
    assert_true(ramp_allows_capacitance(arena, model_of(with("")), 34e-12));
    assert_false(ramp_allows_capacitance(arena, model_of(with("")), 35e-12));
    const char *open = changed(pullup, "");
    assert_false(ramp_allows_capacitance(arena, model_of(open), 18e-12));
    open = replaced(open, "_r 0.6/0.6n", "_r 0.6/1.2n");
    assert_true(ramp_allows_capacitance(arena, model_of(open), 34e-12));
}

static void waveforms_confirm_the_tables_within_10_percent(void **state) {
    (void)state;
    const char *file = with(TO_GROUND "0 0 NA NA\n1n 1.1 NA NA\n");
    assert_true(waveforms_confirm_tables(circuit_of(file)));
    assert_false(waveforms_confirm_tables(circuit_of(replaced(file, "1n 1.1", "1n 1.12"))));
    assert_false(waveforms_confirm_tables(circuit_of(replaced(file, "Output", "Oops"))));
    assert_false(waveforms_confirm_tables(circuit_of(with(""))));
}

static void a_change_affects_only_the_corners_that_use_it(void **state) {
    (void)state;
    const Model *model = model_of(changed(pullup, "[Pullup]\n0 0 0 NA\n4 -80m -70m NA\n"));
    const Block *table = model->tables[PULLUP];
    static const bool affects[][CORNER_COUNT] = {
        {true, true, true}, {true, false, true}, {false, true, false}};
    for (size_t column = 0; column < COUNT_OF(affects); column++) {
        ModelChange *change = change_new(test_arena(), model);
        change_scale(change, table, column, 2);
        FOR_EACH_CORNER (corner)
            assert_int_equal(change_affects(change, corner), affects[column][corner]);
    }
    /* A change without tables may have set the model's rails directly. */
    ModelChange *change = change_new(test_arena(), model);
    assert_true(change_affects(change, MIN));
    change_scale(change, table, 1 + TYP, 2);
    change_number(change, &block_parameter(model->block, P_C_COMP)->fields[TYP], 2e-12);
    assert_true(change_affects(change, MIN));
    change = change_new(test_arena(), model);
    change_axis(change, table, (const double[]){0, 4, 5}, 3);
    assert_true(change_affects(change, MIN));
}

static void a_resampled_table_is_constant_beyond_its_ends_until_undone(void **state) {
    (void)state;
    const Model *model = model_of(with(""));
    const Block *block = model->tables[PULLDOWN];
    const uint32_t *offsets = block->table->offsets;
    ModelChange *change = change_new(test_arena(), model);
    change_axis(change, block, (const double[]){-3, 1, 5}, 3);
    change_apply(change);
    assert_true(block->table->rises && block->table->is_curve[MAX]);
    assert_near(block->table->y[TYP][0], -0.04, EXACT);
    assert_near(block->table->y[MIN][1], 0.02, EXACT);
    assert_near(block->table->y[MAX][2], 0.08, EXACT);
    assert_int_equal(block->table->offsets[0], offsets[0]);
    assert_int_equal(block->table->offsets[2], offsets[1]);
    change_undo(change);
    assert_int_equal(block->table->count, 2);
    change = change_new(test_arena(), model);
    change_scale(change, block, 0, -1);
    change_apply(change);
    assert_false(block->table->rises);
}

static void rails_are_read_again_only_after_a_number_changed(void **state) {
    (void)state;
    const Model *model = model_of(with(""));
    ModelChange *change = change_new(test_arena(), model);
    change->model.rails[PULLUP].at[TYP] = 3;
    assert_near(model_supply(change_apply(change), TYP), 3, EXACT);
    change = change_new(test_arena(), model);
    change_number(change, &block_child(model->block, KW_VOLTAGE_RANGE)->argument.fields[TYP], 5);
    assert_near(model_supply(change_apply(change), TYP), 5, EXACT);
}

static void rows_in_any_order_give_one_curve(void **state) {
    (void)state;
    const Model *model = model_of(with("[GND Clamp]\n2 5 NA NA\n0 1 1 NA\n2 7 NA NA\n1 3 4 NA\n"));
    const Table *table = model->tables[GND_CLAMP]->table;
    Curve curve = curve_of_table(test_arena(), table, TYP);
    assert_int_equal(curve.count, 3);
    assert_near(curve_at(curve, 2), 5, EXACT); /* the first of the two rows */
    assert_near(curve_at(curve, 3), 7, EXACT);
    assert_near(curve_at(curve_of_table(test_arena(), table, MIN), 2), 7, EXACT);
    assert_int_equal(table_row_near(table, MAX, 1.9), 0);
    assert_int_equal(table_row_near(table, MIN, 1.9), 3);
    assert_int_equal(table_row_near(table, MIN, 0.4), 1);
    assert_int_equal(curve_of_table(test_arena(), &(Table){0}, TYP).count, 0);
}

static void a_block_is_known_by_its_fixture_its_voltage_or_its_name(void **state) {
    (void)state;
    const char *wave = TO_GROUND "0 0 NA NA\n1n 1 NA NA\n";
    const Model *model = model_of(with(
        arena_format(test_arena(), "%s%s%s%s%s[Series MOSFET]\nVds = 1\n0 0 NA NA\n1 1 NA NA\n",
                     wave, wave, wave, wave, wave)));
    Map children = children_by_identity(test_arena(), model->block);
    assert_non_null(map_get(&children, str_of("[Pulldown]")));
    assert_non_null(map_get(&children, str_of("[Series MOSFET] at 1 V")));
    assert_ptr_equal(map_get(&children, str_of("[Rising Waveform] into 50 ohm to 0 V (4)")),
                     model->waveforms.items[3].block);
    assert_null(map_get(&children, str_of("[Rising Waveform] into 50 ohm to 0 V (5)")));
    assert_null(map_get(&children, str_of("[Pulldown] (2)")));
    assert_non_null(map_get(&children, str_of("[Voltage Range]")));
    assert_true(str_is(block_identity(test_arena(), model->block), "[Model] out"));
}

static void descriptive_keywords_say_nothing_about_the_part(void **state) {
    (void)state;
    assert_true(is_descriptive_keyword(KW_FILE_REV));
    assert_true(is_descriptive_keyword(KW_COMMENT_CHAR));
    assert_true(is_descriptive_keyword(KW_DESCRIPTION));
    assert_true(is_descriptive_keyword(KW_END_EXTERNAL_MODEL));
    assert_false(is_descriptive_keyword(KW_IBIS_VER));
    assert_false(is_descriptive_keyword(KW_PULLUP));
}

static void a_gap_under_a_tenth_may_come_from_resampling(void **state) {
    (void)state;
    Curve old = {4, (const double[]){0, 1, 2, 4}, (const double[]){0, 1, 0, 0}, 0, 0};
    Curve new = {3, (const double[]){0, 2, 4}, (const double[]){0, 0, 0}, 0, 0};
    assert_near(curve_gap(old, new, 0, 4, 11).share, 0, EXACT);
    assert_near(curve_gap(new, old, 0, 4, 11).share, 0, EXACT);
    CurveGap gap = curve_gap(old, new, 0, 4, 9);
    assert_near(gap.share, 1.0 / 9, EXACT);
    assert_near(gap.x, 1, EXACT);
    assert_near(gap.old, 1, EXACT);
    assert_near(curve_gap(new, old, 0, 4, 9).new, 1, EXACT);
    /* Between 0 and 2, one of the curves has no row that could show the resampling. */
    assert_near(curve_gap(old, new, 0, 2, 11).share, 1.0 / 11, EXACT);
    assert_near(curve_gap(new, old, 0, 2, 11).share, 1.0 / 11, EXACT);
    assert_near(curve_gap(old, new, 2, 4, 1).share, 0, EXACT);
    assert_near(curve_gap(old, new, 1, 1, 1).share, 0, EXACT);
}

static void curves_are_compared_beyond_their_last_rows(void **state) {
    (void)state;
    Curve flat = {2, (const double[]){0, 1}, (const double[]){0, 0}, 0, 0};
    Curve bent = {2, flat.x, flat.y, 1, 2};
    assert_near(curve_gap(flat, bent, -3, 1, 1).old, 0, EXACT);
    assert_near(curve_gap(flat, bent, -3, 1, 1).new, -3, EXACT);
    assert_near(curve_gap(flat, bent, -3, 3, 1).share, 4, EXACT);
    assert_near(curve_gap(flat, bent, -3, 3, 1).x, 3, EXACT);
}

/* The second pivot of ((1, m), (m, 1)) is 1 - m * m, and may be below zero by 0.001. */
static void a_matrix_is_passive_to_within_its_rounding(void **state) {
    (void)state;
    static const struct {
        double own, mutual;
        size_t non_passive_row, non_dominant_row;
    } matrices[] = {{1, 1.0004, 2, 2},
                    {1, 1.0006, 1, 2},
                    {1, 0.5, 2, 2},
                    /* The inverse is ((own, -m), (-m, 1)) divided by the determinant. */
                    {4, 1.0009, 2, 2},
                    {4, 1.0011, 2, 1}};
    for (size_t i = 0; i < COUNT_OF(matrices); i++) {
        double at[] = {1, matrices[i].mutual, matrices[i].mutual, matrices[i].own};
        Passivity found = passivity_of(test_arena(), (SquareMatrix){2, at});
        assert_int_equal(found.non_passive_row, matrices[i].non_passive_row);
        assert_int_equal(found.non_dominant_row, matrices[i].non_dominant_row);
    }
}

static void a_voltage_or_a_time_has_a_range_by_its_unit(void **state) {
    (void)state;
    assert_int_equal(quantity_of_parameter(P_VREF), Q_LEVEL);
    assert_int_equal(quantity_of_parameter(P_VINH), Q_THRESHOLD);
    assert_int_equal(quantity_of_keyword(KW_TTGND), Q_DELAY);
    assert_int_equal(quantity_of_keyword(KW_R_SERIES), Q_NONE);
    assert_int_equal(quantity_of_column(KW_DIFF_PIN, DIFF_PIN), Q_NONE);
    assert_int_equal(quantity_of_column(KW_DIFF_PIN, DIFF_VDIFF), Q_PAIR_THRESHOLD);
    assert_int_equal(quantity_of_column(KW_DIFF_PIN, DIFF_TDELAY), Q_PAIR_SKEW);
    assert_int_equal(quantity_of_column(KW_DRIVER_SCHEDULE, 1), Q_DELAY);
    /* A supply is 0.1 V to 250 V. Only rounding may take it beyond. */
    assert_true(is_plausible(Q_SUPPLY, 250 * (1 + 0.9e-9)));
    assert_false(is_plausible(Q_SUPPLY, 250 * (1 + 1.1e-9)));
    assert_true(is_plausible(Q_SUPPLY, -0.1));
    assert_false(is_plausible(Q_SUPPLY, 0.099));
    assert_true(is_plausible(Q_SUPPLY, 0));
}

/* The usual C_comp is 3 pF, and a guess must be within a factor of 10 of it. */
static void an_intended_value_is_usual_and_far_from_the_written_one(void **state) {
    (void)state;
    assert_near(quantity_intended_value(Q_C_COMP, str_of("29n")), 29e-12, 1e-20);
    assert_near(quantity_intended_value(Q_C_COMP, str_of("2e-9")), 2e-12, 1e-20);
    assert_near(quantity_intended_value(Q_SUPPLY, str_of("3300")), 3.3, EXACT);
    assert_near(quantity_intended_value(Q_SUPPLY, str_of("3.3m")), 3.3, EXACT);
    assert_false(is_known(quantity_intended_value(Q_C_COMP, str_of("31n"))));
    assert_false(is_known(quantity_intended_value(Q_C_COMP, str_of("2p"))));
    assert_false(is_known(quantity_intended_value(Q_LOAD_R, str_of("50000"))));
    assert_near(scaled_toward(190, 1), 1.9, EXACT);
    assert_false(is_known(scaled_toward(210, 1)));
    assert_false(is_known(scaled_toward(1.5, 1)));
    assert_near(factor_between(-2, 8), 4, EXACT);
    assert_false(is_known(factor_between(0, 1)));
    assert_false(is_known(factor_between(1, 0)));
}

static Coefficients fitted(const char *file, bool rising) {
    Switching switching;
    assert_true(switching_set_up_any(&switching, circuit_of(file), rising, TYP, 0));
    return switching_fit(test_arena(), &switching);
}

/* The edge takes 0.6 ns, so dv/dt is taken over 30 ps. Steps of 4% divide the whole swing into 26
 * parts. Their 27 ends come with the two rows, and with one time before and one after them. */
static void a_fit_has_a_point_for_each_4_percent_of_the_swing(void **state) {
    (void)state;
    Curve up = fitted(with(TO_GROUND "0 0 NA NA\n1n 1 NA NA\n"), true).of[PULLUP];
    assert_int_equal(up.count, 31);
    assert_near(up.x[0], -15e-12, 1e-18);
    assert_near(up.x[30], 1.015e-9, 1e-18);
    assert_near(curve_at(up, 0.5e-9), 0.5, 1e-6);
}

/* Into 50 ohm to ground, 0.5 V at the pin gives 30 mA x Ku - 10 mA x Kd = 10 mA. Into 50 ohm to
 * 2 V, 1.75 V gives 35 mA x Kd - 5 mA x Ku = 5 mA. So Ku is 0.4 and Kd is 0.2. The pull toward a
 * sum of 1 has a weight of 0.01 of 40 mA, and moves Ku by 0.4 x 0.0004 x 0.72. */
static void two_waveforms_outweigh_the_sum_of_the_coefficients(void **state) {
    (void)state;
    Coefficients k = fitted(with(TO_GROUND "0 0 NA NA\n1n 0.5 NA NA\n2n 1 NA NA\n" TO_SUPPLY
                                           "0 1 NA NA\n1n 1.75 NA NA\n2n 2 NA NA\n"),
                            true);
    assert_near(curve_at(k.of[PULLUP], 1e-9), 0.400115, 1e-5);
    assert_near(curve_at(k.of[PULLDOWN], 1e-9), 0.2, 1e-4);
}

/* At its rail, an open driver carries no current, so only the waveform's progress decides. At
 * 1.5 V it carries the fixture's 10 mA, of the table's 30 mA. */
static void an_open_driver_is_fitted_without_the_other_coefficient(void **state) {
    (void)state;
    const char *file = with(TO_SUPPLY "0 1 NA NA\n1n 1.5 NA NA\n2n 2 NA NA\n");
    Coefficients k = fitted(replaced(file, "Output", "Open_drain"), true);
    assert_int_equal(k.of[PULLUP].count, 0);
    assert_near(curve_at(k.of[PULLDOWN], 1e-9), 1.0 / 3, 1e-5);
    file = replaced(file, pulldown, "[Pulldown]\n0 0 NA NA\n4 0 NA NA\n");
    k = fitted(replaced(replaced(file, pullup, ""), "2n 2 ", "2n 2.6 NA NA\n3n 2 "), true);
    assert_near(curve_at(k.of[PULLDOWN], 0), 1, 1e-9);
    assert_near(curve_at(k.of[PULLDOWN], 1e-9), 0.5, 1e-9);
    assert_near(curve_at(k.of[PULLDOWN], 2e-9), 0, 1e-9);
}

static void a_simulation_prefers_a_waveform_with_an_edge_at_the_die(void **state) {
    (void)state;
    const char *others =
        TO_GROUND "0 0 NA NA\n1n 0 NA NA\n" TO_GROUND "L_fixture = 1n\n0 0 NA NA\n1n 1 NA NA\n";
    Switching switching;
    assert_true(switching_set_up_any(&switching, circuit_of(with(others)), true, TYP, 0));
    assert_int_equal(switching.waveforms[0], 1);
    assert_false(switching_set_up_any(&switching, circuit_of(with(others)), false, TYP, 0));
    const char *all = arena_format(test_arena(), "%s" TO_GROUND "0 0 NA NA\n1n 1 NA NA\n", others);
    assert_true(switching_set_up_any(&switching, circuit_of(with(all)), true, TYP, 0));
    assert_int_equal(switching.waveforms[0], 2);
}

/* With both pins at 1 V, the same currents cannot feed two opposite fixtures. */
static void contradicting_waveforms_give_a_million(void **state) {
    (void)state;
    const char *file = with(TO_GROUND "0 0 NA NA\n1n 1 NA NA\n2n 1 NA NA\n3n 1 NA NA\n" TO_SUPPLY
                                      "0 1 NA NA\n2n 1 NA NA\n3n 2 NA NA\n");
    Switching switching;
    assert_true(switching_set_up(&switching, circuit_of(file), true, TYP));
    assert_near(fabs(switching_excess(&switching, 0).worst_value), 1e6, 0);
}

/* The edge takes 0.6 ns, so dv/dt at its end is taken from 75 ps before to 75 ps after it. A row
 * at 50 ps before the end sees 125 mV in 150 ps. The pullup has 21 mA there, and the fixture takes
 * 19 mA. */
static void the_slope_is_a_secant_over_a_quarter_of_the_edge(void **state) {
    (void)state;
    const char *file = with(TO_GROUND "0 0 NA NA\n0.95n 0.95 NA NA\n1n 1 NA NA\n");
    Switching switching;
    assert_true(switching_set_up(&switching, circuit_of(replaced(file, pulldown, "")), true, TYP));
    Coefficients k = switching_solve(test_arena(), &switching, 0);
    assert_near(curve_at(k.of[PULLUP], 0.95e-9), (19 + 125.0 / 150) / 21, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_state_occurs_if_the_model_has_its_table_or_can_be_off),
        TEST(only_a_whole_driver_with_the_right_signs_has_figures),
        TEST(a_level_needs_a_supply_and_a_whole_load),
        TEST(a_swing_under_a_millivolt_counts_as_one_millivolt),
        TEST(the_on_resistance_is_that_of_the_stronger_table),
        TEST(each_edge_of_the_ramp_confirms_its_own_table),
        TEST(the_ramp_limits_the_capacitance),
        TEST(waveforms_confirm_the_tables_within_10_percent),
        TEST(a_change_affects_only_the_corners_that_use_it),
        TEST(a_resampled_table_is_constant_beyond_its_ends_until_undone),
        TEST(rails_are_read_again_only_after_a_number_changed),
        TEST(rows_in_any_order_give_one_curve),
        TEST(a_block_is_known_by_its_fixture_its_voltage_or_its_name),
        TEST(descriptive_keywords_say_nothing_about_the_part),
        TEST(a_gap_under_a_tenth_may_come_from_resampling),
        TEST(curves_are_compared_beyond_their_last_rows),
        TEST(a_matrix_is_passive_to_within_its_rounding),
        TEST(a_voltage_or_a_time_has_a_range_by_its_unit),
        TEST(an_intended_value_is_usual_and_far_from_the_written_one),
        TEST(a_fit_has_a_point_for_each_4_percent_of_the_swing),
        TEST(two_waveforms_outweigh_the_sum_of_the_coefficients),
        TEST(an_open_driver_is_fitted_without_the_other_coefficient),
        TEST(a_simulation_prefers_a_waveform_with_an_edge_at_the_die),
        TEST(contradicting_waveforms_give_a_million),
        TEST(the_slope_is_a_secant_over_a_quarter_of_the_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
