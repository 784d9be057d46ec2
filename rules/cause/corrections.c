/* Fixes for findings that have an obvious correction. Each one is applied to measure the impact. */
#include "checker/engine/finding_record.h"
#include "rules/cause/cause.h"

/* Returns the I-V table that contains the finding, or IV_TABLES if there is none. */
static IvTable table_of_finding(const Diagnosis *diagnosis) {
    IvTable table = 0;
    while (table < IV_TABLES && diagnosis->model->tables[table] != diagnosis->block)
        table++;
    return table;
}

static double pin_voltage(const Model *model, IvTable table, Corner corner, double x) {
    return model->rails[table].at[corner] + (model_axis_is_reversed(model, table) ? -x : x);
}

/* Converts a curve over pin voltage to the voltage axis of a table. */
static Curve on_axis_of(const Diagnosis *diagnosis, IvTable table, Corner corner, Curve curve) {
    double rail = diagnosis->model->rails[table].at[corner];
    return model_axis_is_reversed(diagnosis->model, table)
               ? curve_moved(diagnosis->check->scratch, curve, rail, -1)
               : curve_moved(diagnosis->check->scratch, curve, -rail, 1);
}

/* Whether subtracting the clamps makes the driver table's current beyond one rail smaller. */
static bool contains_diode(Curve driver, Curve clamps, double rail, double direction) {
    const double conducting = 1.5; /* volts beyond the rail */
    double own = curve_at(driver, rail + direction * conducting) - curve_at(driver, rail);
    double diode = curve_at(clamps, rail + direction * conducting) - curve_at(clamps, rail);
    return fabs(own - diode) < fabs(own);
}

/* A driver table may contain a copy of the termination and of both diodes, or of only some of them.
 * A finding about the termination is marked at 0 V. */
void subtract_clamps(Diagnosis *diagnosis) {
    const Model *model = diagnosis->model;
    const Table *rows = diagnosis->block->table;
    IvTable table = table_of_finding(diagnosis);
    bool contains_termination = diagnosis->finding->mark.from == 0;
    ModelChange *change = new_change(diagnosis);
    FOR_EACH_CORNER (corner) {
        Curve driver = diagnosis->circuit->at_pin[table][corner];
        Curve clamps = diagnosis->circuit->driving_clamps[corner];
        double *y = change_column(change, diagnosis->block, 1 + corner);
        for (size_t row = 0; row < rows->count; row++) {
            double pin = pin_voltage(model, table, corner, rows->x[row]);
            double inside = fmax(model_lowest_rail(model, corner),
                                 fmin(pin, model_highest_rail(model, corner)));
            if (contains_termination)
                y[row] -= curve_at(clamps, inside);
            if (contains_diode(driver, clamps, inside, pin > inside ? 1 : -1))
                y[row] -= curve_at(clamps, pin) - curve_at(clamps, inside);
        }
    }
    add_impact_of_correction(diagnosis, change);
}

void subtract_driver(Diagnosis *diagnosis) {
    ModelChange *change = new_change(diagnosis);
    FOR_EACH_CORNER (corner)
        change_scale(change, diagnosis->block, 1 + corner, 0);
    add_impact_of_correction(diagnosis, change);
}

/* Removes from a clamp table either its linear termination, or its diode beyond one rail. */
static void subtract_part(Diagnosis *diagnosis, ModelChange *change, const Block *block,
                          IvTable table, Corner corner) {
    const Model *model = diagnosis->model;
    Arena *arena = diagnosis->check->scratch;
    Curve own =
        circuit_place(arena, model, table, corner, curve_of_table(arena, block->table, corner));
    double rails[] = {model_lowest_rail(model, corner), model_highest_rail(model, corner)};
    double slope = (curve_at(own, rails[1]) - curve_at(own, rails[0])) / (rails[1] - rails[0]);
    double diode_at = finding_value(diagnosis->finding, "diode_v");
    double *y = change_column(change, block, 1 + corner);
    for (size_t row = 0; row < block->table->count; row++) {
        double pin = pin_voltage(model, table, corner, block->table->x[row]);
        double termination = curve_at(own, rails[0]) + slope * (pin - rails[0]);
        if (!is_known(diode_at))
            y[row] -= termination;
        else if (is_known(y[row]) && (diode_at < rails[0] ? pin < rails[0] : pin > rails[1]))
            y[row] = termination;
    }
}

/* The second clamp is [POWER Clamp], or the submodel that is added in the finding's row. */
void subtract_second_clamp(Diagnosis *diagnosis) {
    const Model *model = diagnosis->model;
    const Block *blocks[IV_TABLES] = {[POWER_CLAMP] = model->tables[POWER_CLAMP]};
    FOR_EACH (const Addition, addition, model->additions)
        if (addition->name.start == diagnosis->finding->text.start)
            memcpy(blocks, addition->submodel->tables, sizeof blocks);
    ModelChange *change = new_change(diagnosis);
    for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++)
        FOR_EACH_CORNER (corner)
            if (blocks[table])
                subtract_part(diagnosis, change, blocks[table], table, corner);
    add_impact_of_correction(diagnosis, change);
}

/* Returns the current to add so that the curve no longer falls. It either fills the dip or cuts off
 * the peak, whichever is the smaller change. */
static Curve correction_for_fall(Arena *arena, Curve curve, Reversal fall) {
    double *ways[] = {NEW_ARRAY(arena, double, curve.count), NEW_ARRAY(arena, double, curve.count)};
    double areas[] = {0, 0};
    double top = curve_at(curve, fall.from);
    double bottom = curve_at(curve, fall.to);
    for (size_t i = 1; i < curve.count && (curve.x[i] <= fall.to || curve.y[i] < top); i++) {
        ways[0][i] = curve.x[i] > fall.from ? fmax(0, top - curve.y[i]) : 0;
        areas[0] += ways[0][i] * (curve.x[i] - curve.x[i - 1]);
    }
    for (size_t i = curve.count - 1; i-- > 0 && (curve.x[i] >= fall.from || curve.y[i] > bottom);) {
        ways[1][i] = curve.x[i] < fall.to ? fmin(0, bottom - curve.y[i]) : 0;
        areas[1] -= ways[1][i] * (curve.x[i + 1] - curve.x[i]);
    }
    return (Curve){curve.count, curve.x, ways[areas[1] < areas[0]], 0, 0};
}

void flatten_fall(Diagnosis *diagnosis) {
    /* How far the fall may move in another corner, as a fraction of the supply. */
    const double corner_shift = 0.1;
    const Mark *mark = &diagnosis->finding->mark;
    IvTable table = table_of_finding(diagnosis);
    if (table == IV_TABLES)
        return;
    ModelChange *change = new_change(diagnosis);
    FOR_EACH_CORNER (corner) {
        Curve curve = diagnosis->circuit->states[mark->state][corner];
        double margin =
            corner == mark->corner ? 0 : corner_shift * model_supply(diagnosis->model, corner);
        Reversal fall = curve_worst_fall(curve, mark->from - margin, mark->to + margin);
        if (fall.drop > 0)
            change_add(change, diagnosis->block, corner,
                       on_axis_of(diagnosis, table, corner,
                                  correction_for_fall(diagnosis->check->scratch, curve, fall)),
                       1);
    }
    add_impact_of_correction(diagnosis, change);
}

/* A single stray row is interpolated between its neighbours. Ringing rows are averaged. */
void replace_stray_row(Diagnosis *diagnosis) {
    const Block *block = diagnosis->block;
    const Mark *mark = &diagnosis->finding->mark;
    bool is_simulated = table_of_finding(diagnosis) < IV_TABLES ||
                        block->keyword == KW_RISING_WAVEFORM ||
                        block->keyword == KW_FALLING_WAVEFORM;
    if (!is_simulated || mark->kind != MARK_POINT)
        return;
    Curve curve = curve_of_table(diagnosis->check->scratch, block->table, mark->corner);
    double rows = finding_value(diagnosis->finding, "rows");
    ModelChange *change = new_change(diagnosis);
    double *column = change_column(change, block, 1 + mark->corner);
    size_t first = 0;
    curve_walk(&curve, mark->from, &first);
    for (size_t i = first; i && i + 1 < curve.count && (double)(i - first) < fmax(rows, 1); i++) {
        const double *x = &curve.x[i];
        const double *y = &curve.y[i];
        double between = y[-1] + (y[1] - y[-1]) * (x[0] - x[-1]) / (x[1] - x[-1]);
        column[table_row_near(block->table, mark->corner, x[0])] =
            is_known(rows) ? (between + y[0]) / 2 : between;
    }
    /* Our solver smooths ringing, but a simulator that follows each row reproduces it. So a small
     * impact must not lower the severity. */
    if (is_known(rows))
        add_impact(diagnosis, change);
    else
        add_impact_of_correction(diagnosis, change);
}

void flatten_end_of_table(Diagnosis *diagnosis) {
    Arena *arena = diagnosis->check->scratch;
    Curve curve = diagnosis->circuit->written[table_of_finding(diagnosis)][TYP];
    double *x = NEW_ARRAY(arena, double, curve.count + 1);
    memcpy(x, curve.x, curve.count * sizeof *x);
    x[curve.count] = x[curve.count - 1] + 1; /* any higher voltage works */
    ModelChange *change = new_change(diagnosis);
    change_axis(change, diagnosis->block, x, curve.count + 1);
    add_impact_of_correction(diagnosis, change);
}

ModelChange *with_zero_at_origin(Diagnosis *diagnosis, IvTable table, Corner only,
                                 double *largest) {
    const Block *block = diagnosis->model->tables[table];
    ModelChange *change = new_change(diagnosis);
    *largest = 0;
    FOR_EACH_CORNER (corner) {
        Curve curve = diagnosis->circuit->written[table][corner];
        double zero_at = curve_crossing(curve, 0, table == PULLDOWN);
        if (!is_known(zero_at) || (only != CORNER_COUNT && corner != only))
            continue;
        double *y = change_column(change, block, 1 + corner);
        for (size_t row = 0; row < block->table->count; row++)
            y[row] = is_known(y[row]) ? curve_at(curve, block->table->x[row] + zero_at) : NAN;
        *largest = fabs(zero_at) > fabs(*largest) ? zero_at : *largest;
    }
    return change;
}

void shift_to_origin(Diagnosis *diagnosis) {
    double shift = 0;
    add_impact_of_correction(diagnosis,
                             with_zero_at_origin(diagnosis, table_of_finding(diagnosis),
                                                 diagnosis->finding->mark.corner, &shift));
}

/* A pull-up or pull-down resistor is correct, and needs no change. */
void subtract_least_current(Diagnosis *diagnosis) {
    const double zero = 0;
    if (is_known(finding_value(diagnosis->finding, "resistance_ohm")))
        return;
    ModelChange *change = new_change(diagnosis);
    double least = finding_value(diagnosis->finding, "current_a");
    change_add(change, diagnosis->block, diagnosis->finding->mark.corner,
               (Curve){1, &zero, &least, 0, 0}, -1);
    add_impact_of_correction(diagnosis, change);
}
