/* Finds whole columns of a model's tables that have the wrong scale factor. */
#include "checker/physics/consistency.h"
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/value/plausibility.h"

static const double SCALE_LETTER = 1000;

/* Tables in public files extend to between 0.2 and 15 times their supply. */
static const double WIDEST_SPAN = 60;
static const double NARROWEST_SPAN = 0.02;

/* A diode with no series resistance also passes many amperes at the end of its table, but only
 * milliamperes at its knee, and its slope keeps growing. */
static const double DIODE_KNEE = -0.7;         /* volts */
static const double MAX_AT_KNEE = 1;           /* amperes */
static const double STEEPEST_CLAMP = 8;        /* siemens; public files: 5.5 */
static const double STEEPEST_IDEAL_CLAMP = 60; /* a bond wire alone has 20 mohm */
/* A power transistor's body diode is as large as the transistor, and has a similar conductance. */
static const double MAX_DIODE_TO_DRIVER = 30;

/* A driver is too weak if its current is below WEAK_DRIVER, and its [Ramp] needs more than
 * DEMANDED_FACTOR times that current. */
static const double WEAK_DRIVER = 0.5e-3;
static const double DEMANDED_FACTOR = 50;

static const double COLUMN_SPREAD = 100;
/* At a diode's knee the corners can differ by a factor of 100,000. They stay within a small factor
 * only beyond the knee, where resistance limits the current. */
static const double MIN_SIGNIFICANT_CURRENT = 0.1e-3;
static const double CORNERS_AGREE = 5;
static const double WAVEFORM_SPREAD = 100;     /* public files: 23 in all but one */
static const double MAX_RATIO_TO_RAMP = 30;    /* about halfway from 1 to 1000 on a log scale */
static const double MAX_SWITCHING_TIME = 0.1;  /* seconds: a solid-state relay takes 10 ms */
static const double MAX_CROWBAR_TO_DRIVER = 3; /* both transistors and the pre-driver at once */

static Reading cell_reading(Check *check, const Block *block, size_t row, size_t column,
                            const char *what) {
    const Table *table = block->table;
    const Keyword *keyword = &keywords[block->keyword];
    return (Reading){
        .what = arena_format(check->scratch, "%s of [%s]", what, keyword_name(block->keyword)),
        .unit = column ? keyword->value.unit : keyword->axis_unit,
        .at = table_cell(check->ast, table, row, column),
        .value = column ? table->y[column - 1][row] : table->x[row],
        .meant = NAN};
}

static Finding *report_column(Check *check, Reading reading, double factor, QuantityId quantity) {
    reading.meant = factor * reading.value;
    Finding *finding = report_implausible(check, reading, quantity);
    add_help(finding, "check the scale letters of the whole column");
    return finding;
}

/* Reports the currents of all corners. The message shows the typ value of one row. */
static Finding *report_currents(Check *check, const Block *block, size_t row, const char *what,
                                double factor, QuantityId quantity) {
    Finding *finding =
        report_column(check, cell_reading(check, block, row, 1, what), factor, quantity);
    depends_on_table(finding, block, TYP);
    depends_on(finding, datum_row(block, row));
    invalidates_columns(finding, block);
    return finding;
}

static size_t larger_end(const Table *table, const double *column) {
    return fabs(column[0]) > fabs(column[table->count - 1]) ? 0 : table->count - 1;
}

static void check_voltage_axis(Check *check, const Block *block, double supply) {
    size_t row = larger_end(block->table, block->table->x);
    double reach = fabs(block->table->x[row]);
    bool is_wide = !is_plausible(Q_LEVEL, reach / 2) && !(reach < WIDEST_SPAN * supply);
    bool is_narrow =
        reach > 0 && reach < NARROWEST_SPAN * supply && reach < quantities[Q_SUPPLY].least;
    if (!is_wide && !is_narrow)
        return;
    Finding *finding = report_column(check, cell_reading(check, block, row, 0, "a voltage"),
                                     is_wide ? 1 / SCALE_LETTER : SCALE_LETTER, Q_NONE);
    invalidates(finding, datum_axis(block));
    if (supply > 0)
        add_detail(finding, "the supply is %s", SI(supply, "V"));
}

/* Returns the row with a corner's largest magnitude, among the rows from `from` to `to`. */
static size_t peak_row(const Table *table, Corner corner, double from, double to) {
    size_t peak = table->count;
    double largest = -1;
    for (size_t row = 0; row < table->count; row++) {
        double size = fabs(table->y[corner][row]);
        if (size > largest && table->x[row] >= from && table->x[row] <= to) {
            largest = size;
            peak = row;
        }
    }
    return peak < table->count ? peak : table_row_near(table, corner, to);
}

/* Whether the corner `odd` is far from the two others in most rows where those conduct and
 * agree. */
static bool differs_in_most_rows(const Table *table, Corner odd) {
    const double *one = table->y[(odd + 1) % CORNER_COUNT];
    const double *other = table->y[(odd + 2) % CORNER_COUNT];
    size_t compared = 0;
    size_t apart = 0;
    for (size_t row = 0; row < table->count; row++) {
        double factor = factor_between(table->y[odd][row], one[row]);
        bool is_comparable = fabs(one[row]) > MIN_SIGNIFICANT_CURRENT &&
                             factor_between(one[row], other[row]) < CORNERS_AGREE &&
                             is_known(factor);
        compared += is_comparable;
        apart += is_comparable && factor > COLUMN_SPREAD;
    }
    return apart >= 2 && 4 * apart > 3 * compared;
}

/* Compares each corner's currents with the currents of the two other corners. */
static void check_corner_columns(Check *check, const Block *block) {
    const Table *table = block->table;
    size_t row = larger_end(table, table->y[TYP]);
    if (block->keyword == KW_COMPOSITE_CURRENT)
        row = peak_row(table, TYP, -INFINITY, INFINITY);
    FOR_EACH_CORNER (corner) {
        Corner next = (corner + 1) % CORNER_COUNT;
        double sibling = table->y[next][row];
        if (!(factor_between(table->y[corner][row], sibling) > COLUMN_SPREAD) ||
            !differs_in_most_rows(table, corner))
            continue;
        Reading reading = cell_reading(check, block, row, 1 + corner, "a current");
        reading.meant = scaled_toward(reading.value, sibling);
        Finding *finding = report_outlier(check, reading);
        add_detail(finding, "%s has %s", corner_name(next), SI(sibling, "A"));
        add_help(finding, "check the scale letters of the whole column");
        mark_point(finding, block, corner, table->x[row]);
        invalidates(finding, datum_column(block, corner));
    }
}

static bool check_too_strong(Check *check, const Circuit *circuit, IvTable table, double supply) {
    Curve curve = circuit->written[table][TYP];
    double reach = fmin(supply / 2, curve.x[curve.count - 1]);
    double most = quantities[Q_DRIVE].most * supply;
    /* If only one row is that high, it is a typo and not a wrong scale factor. */
    if (!(reach > 0 && fabs(curve_at(curve, reach)) > most &&
          fabs(curve_at(curve, reach / 2)) > most / 4))
        return false;
    /* A gate driver can be this strong. Then its C_comp is large too, and its edges fit the
     * table. */
    double c_comp = model_die_capacitance(circuit->model, TYP);
    if (table <= PULLUP &&
        (!(c_comp > 0) || is_possible_switch(reach / fabs(curve_at(curve, reach)), c_comp)) &&
        (ramp_confirms_table(circuit, table) || waveforms_confirm_tables(circuit)))
        return false;
    const Block *block = circuit->model->tables[table];
    Finding *finding = report_currents(check, block, table_row_near(block->table, TYP, reach),
                                       "a current", 1 / SCALE_LETTER, Q_NONE);
    add_detail(finding, "between the rails a buffer on %s carries at most %s", SI(supply, "V"),
               SI(most, "A"));
    return true;
}

static void check_too_weak(Check *check, const Circuit *circuit, IvTable table, double supply) {
    const Model *model = circuit->model;
    double peak = curve_peak(circuit->written[table][TYP], 0, supply);
    bool rising = table == PULLUP;
    double demand = ramp_number(model_ramp_row(model, rising), TYP, RAMP_DV) /
                    model_ramp_load(model, rising).resistance;
    if (!model_is(model, rising ? TYPE_PULLS_UP : TYPE_PULLS_DOWN) || model->scheduled ||
        block_child(model->block, KW_EXTERNAL_MODEL) ||
        block_child(model->block, KW_DRIVER_SCHEDULE) ||
        !(peak > NO_CURRENT && peak < WEAK_DRIVER && demand > DEMANDED_FACTOR * peak &&
          demand < SCALE_LETTER * peak))
        return;
    const Block *block = model->tables[table];
    Finding *finding = report_currents(check, block, peak_row(block->table, TYP, 0, supply),
                                       "the largest current", SCALE_LETTER, Q_NONE);
    add_detail(finding, "the swing of [Ramp] needs over %s", SI(demand, "A"));
    depends_on(finding, datum_at(ramp_text(model_ramp_row(model, rising), TYP, RAMP_DV)));
    depends_on_fields(finding, block_parameter(block_child(model->block, KW_RAMP), P_R_LOAD));
}

static void check_diode(Check *check, const Circuit *circuit, IvTable table) {
    Curve curve = circuit->written[table][TYP];
    double siemens = fabs(curve.y[0] / curve.x[0]);
    bool is_straight = fabs(curve.slope_below) < 3 * siemens;
    if (curve.x[0] > DIODE_KNEE || !(siemens > STEEPEST_CLAMP) ||
        !(fabs(curve_at(curve, DIODE_KNEE)) > MAX_AT_KNEE ||
          (is_straight && siemens > STEEPEST_IDEAL_CLAMP)) ||
        siemens * model_on_resistance(check->scratch, circuit->model) < MAX_DIODE_TO_DRIVER)
        return;
    const Block *block = circuit->model->tables[table];
    Finding *finding = report_currents(check, block, table_row_near(block->table, TYP, curve.x[0]),
                                       "a current", 1 / SCALE_LETTER, Q_NONE);
    add_detail(finding, "at %s that is %s, less than any diode and its wiring", SI(curve.x[0], "V"),
               SI(1 / siemens, "ohm"));
}

static void check_i_v_table(Check *check, const Circuit *circuit, IvTable table, double supply) {
    if (circuit->written[table][TYP].count < 2 || check_too_strong(check, circuit, table, supply))
        return;
    if (table <= PULLUP)
        check_too_weak(check, circuit, table, supply);
    else
        check_diode(check, circuit, table);
}

static void check_composite_current(Check *check, const Model *model, const Block *block) {
    const Table *table = block->table;
    size_t row = peak_row(table, TYP, -INFINITY, INFINITY);
    size_t neighbour = row ? row - 1 : 1;
    if (!is_plausible(Q_SUPPLY_CURRENT, table->y[TYP][row]) &&
        factor_between(table->y[TYP][row], table->y[TYP][neighbour]) < CORNERS_AGREE &&
        !(fabs(table->y[TYP][row]) * model_on_resistance(check->scratch, model) <
          MAX_CROWBAR_TO_DRIVER * model_supply(model, TYP)))
        report_currents(check, block, row, "the largest current", 1 / SCALE_LETTER,
                        Q_SUPPLY_CURRENT);
}

static void check_voltage_columns(Check *check, const Block *block) {
    Finding *finding = NULL;
    FOR_EACH_CORNER (corner) {
        size_t row = larger_end(block->table, block->table->y[corner]);
        if (is_plausible(Q_LEVEL, block->table->y[corner][row]))
            continue;
        if (!finding) {
            finding = report_column(check, cell_reading(check, block, row, 1 + corner, "a voltage"),
                                    1 / SCALE_LETTER, Q_LEVEL);
            set_corner(finding, corner);
        }
        invalidates(finding, datum_column(block, corner));
    }
}

/* Returns the second-to-last row, because a typo in only the last row is left to wave/stray-row. */
static size_t late_row(const Table *table) {
    return table->count > 3 ? table->count - 2 : table->count - 1;
}

static Reading time_reading(Check *check, const Block *block) {
    return cell_reading(check, block, late_row(block->table), 0, "a time");
}

/* Returns the waveform's 20% to 80% time divided by dt of [Ramp]. */
static double slowness_of(const Circuit *circuit, size_t index) {
    const Row *ramp = model_ramp_row(circuit->model, circuit->model->waveforms.items[index].rising);
    return edge_time(&circuit->edges[index].at[TYP]) / ramp_number(ramp, TYP, RAMP_DT);
}

/* Returns the power of 1000 that makes the waveform agree with [Ramp], or NaN if there is none. */
static double factor_by_ramp(double slowness) {
    const double agrees = 5; /* another load changes an edge by this much */
    double factor = pow(SCALE_LETTER, -round(log(slowness) / log(SCALE_LETTER)));
    return factor_between(slowness * factor, 1) < agrees ? factor : NAN;
}

/* `slowness` is NaN if the table is not a waveform. */
static bool check_time_axis(Check *check, const Block *block, double slowness) {
    const Table *table = block->table;
    double length = table->x[table->count - 1] - table->x[0];
    if (!(length > 0) || is_plausible(Q_TABLE_TIME, length) ||
        is_plausible(Q_TABLE_TIME, table->x[late_row(table)]) ||
        (factor_by_ramp(slowness) == 1 && length < MAX_SWITCHING_TIME))
        return false;
    Reading reading = time_reading(check, block);
    double factor = factor_by_ramp(slowness);
    if (!is_known(factor) || factor == 1)
        factor = quantity_intended_value(Q_TABLE_TIME, reading.at) / reading.value;
    Finding *finding = report_column(check, reading, factor, Q_TABLE_TIME);
    invalidates(finding, datum_axis(block));
    shares(finding, (Datum){block_enclosing(block, KW_MODEL), DATUM_UNIT_OF_TIME, NO_STR});
    return true;
}

static void report_time_outlier(Check *check, const Block *block, double own, double other,
                                const Block *sibling, double factor) {
    Reading reading = time_reading(check, block);
    reading.meant = reading.value * factor;
    Finding *finding = report_outlier(check, reading);
    depends_on(invalidates(finding, datum_axis(block)), datum_axis(sibling));
    add_related(check, finding, sibling->heading, "this waveform lasts %s, not %s", SI(other, "s"),
                SI(own, "s"));
    add_help(finding, "check the scale letters of the whole column");
}

/* Reports a wrong time scale only if both another waveform's length and [Ramp] confirm it. */
static void check_among_waveforms(Check *check, const Circuit *circuit, size_t index) {
    const Model *model = circuit->model;
    const Waveform *waveform = &model->waveforms.items[index];
    const Edge *edge = &circuit->edges[index].at[TYP];
    double slower = slowness_of(circuit, index);
    if (!(factor_between(slower, 1) > MAX_RATIO_TO_RAMP))
        return;
    for (size_t i = 0; i < model->waveforms.count && i < MAX_WAVEFORMS; i++) {
        double other = edge_table_length(&circuit->edges[i].at[TYP]);
        double longer = edge_table_length(edge) / other;
        if (factor_between(longer, 1) > WAVEFORM_SPREAD && (longer > 1) == (slower > 1)) {
            report_time_outlier(check, waveform->block, edge_table_length(edge), other,
                                model->waveforms.items[i].block, factor_by_ramp(slower));
            return;
        }
    }
}

static void check_composite_times(Check *check, const Block *block) {
    const Table *voltage = block->parent->table;
    if (!voltage || voltage->count < 2)
        return;
    double own = block->table->x[late_row(block->table)];
    double other = voltage->x[late_row(voltage)];
    if (factor_between(own, other) > WAVEFORM_SPREAD)
        report_time_outlier(check, block, own, other, block->parent,
                            scaled_toward(own, other) / own);
}

/* `waveform` is the table's index among the model's waveforms, or SIZE_MAX for other tables. */
static void check_table(Check *check, const Circuit *circuit, const Block *block, size_t waveform,
                        double supply) {
    const Keyword *keyword = &keywords[block->keyword];
    if (keyword->axis_unit[0] == 'V') {
        check_voltage_axis(check, block, supply);
    } else if (!check_time_axis(check, block,
                                waveform == SIZE_MAX ? NAN : slowness_of(circuit, waveform))) {
        if (waveform != SIZE_MAX)
            check_among_waveforms(check, circuit, waveform);
        else if (block->keyword == KW_COMPOSITE_CURRENT)
            check_composite_times(check, block);
    }
    if (keyword->value.unit[0] == 'A')
        check_corner_columns(check, block);
    else
        check_voltage_columns(check, block);
    if (block->keyword == KW_COMPOSITE_CURRENT)
        check_composite_current(check, circuit->model, block);
    for (IvTable table = 0; table < IV_TABLES; table++)
        if (block == circuit->model->tables[table] && supply > 0)
            check_i_v_table(check, circuit, table, supply);
}

static void check_tables_in(Check *check, const Circuit *circuit, const Block *parent,
                            double supply) {
    size_t waveforms = 0;
    for (const Block *block = parent->first_child; block; block = block->next) {
        bool is_waveform =
            block->keyword == KW_RISING_WAVEFORM || block->keyword == KW_FALLING_WAVEFORM;
        if (table_is_usable(block))
            check_table(check, circuit, block, is_waveform ? waveforms : SIZE_MAX, supply);
        waveforms += is_waveform;
        check_tables_in(check, circuit, block, supply);
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    double supply = model_supply(model, TYP);
    check_tables_in(check, circuit, model->block, is_plausible(Q_SUPPLY, supply) ? supply : NAN);
}

const RuleSet value_column_rules = {NO_RULES, .model = check_model, .is_electrical = true};
