/* Checks that the columns of a driver table are in the order of drive strength. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

RULE(strength, 9203, "order/drive-strength", WARNING,
     "The columns of a driver table are not in the order of their strength",
     "min must be the weak, slow corner, and max the strong, fast one. The corners of a "
     "compensated driver can overlap, so it is only a note if min is over 10% stronger than max. "
     "It is a warning if min is over 20% stronger than typ, and typ is over 20% stronger than max. "
     "In a model without waveforms, it is also a warning if exchanging any two columns makes the "
     "table agree with dV of [Ramp].",
     .quality = "5.3.1", .once_per_table = true, .effect = EFFECT_RESULTS);

/* Chosen from vendor files, where min of a calibrated driver is up to about 10% above max. */
static const double NOTICEABLE_RATIO = 1.1;
static const double CLEAR_RATIO = 1.2;
static const double MIN_MISFIT = 0.05; /* the tolerance of IBIS Quality for dV */
static const double CLEARLY_BETTER = 4;

/* Returns how much the ratio of [Ramp] dV to the swing varies between the corners. `columns` says
 * which column of the table to use for each corner. */
static double misfit_with_ramp(Check *check, const Circuit *circuit, IvTable table,
                               const Corner *columns) {
    const Model *model = circuit->model;
    Load load = model_ramp_load(model, table == PULLUP);
    double low = INFINITY;
    double high = 0;
    FOR_EACH_CORNER (corner) {
        Curve driver = circuit_place(check->scratch, model, table, corner,
                                     circuit->written[table][columns[corner]]);
        double source = load.voltage.at[corner];
        double level =
            curve_meet_load(curve_sum(check->scratch, driver, circuit->driving_clamps[corner]),
                            load.resistance, source, source);
        double other =
            circuit_level(circuit, table == PULLUP ? STATE_LOW : STATE_HIGH, load, corner);
        double ratio = ramp_number(model_ramp_row(model, table == PULLUP), corner, RAMP_DV) /
                       fabs(level - other);
        if (!(ratio > 0 && isfinite(ratio)))
            return NAN;
        low = fmin(low, ratio);
        high = fmax(high, ratio);
    }
    return high / low - 1;
}

/* Finds two columns that, when exchanged, make the corners of the table agree with [Ramp]. */
static bool find_exchange(Check *check, const Circuit *circuit, IvTable table, Corner *one,
                          Corner *other) {
    static const Corner as_written[] = {TYP, MIN, MAX};
    static const Corner pairs[][2] = {{MIN, MAX}, {TYP, MIN}, {TYP, MAX}};
    if (circuit->model->waveforms.count || !circuit_drives(circuit))
        return false;
    double misfit = misfit_with_ramp(check, circuit, table, as_written);
    for (size_t i = 0; misfit > MIN_MISFIT && i < COUNT_OF(pairs); i++) {
        Corner columns[] = {TYP, MIN, MAX};
        *one = columns[pairs[i][1]] = pairs[i][0];
        *other = columns[pairs[i][0]] = pairs[i][1];
        if (misfit_with_ramp(check, circuit, table, columns) < misfit / CLEARLY_BETTER)
            return true;
    }
    return false;
}

static void check_strength(Check *check, const Model *model, const Circuit *circuit,
                           IvTable table) {
    const Block *block = model->tables[table];
    if (!block || !table_has_corner(block->table, MIN) || !table_has_corner(block->table, MAX))
        return;
    /* A voltage-mode driver carries no current at its own rail. For other drivers, the current at
     * half the supply does not measure the strength. */
    double half = model_supply(model, TYP) / 2;
    double current[CORNER_COUNT];
    FOR_EACH_CORNER (corner) {
        current[corner] = fabs(curve_at(circuit->written[table][corner], half));
        if (!(fabs(curve_at(circuit->written[table][corner], 0)) <
              (NOTICEABLE_RATIO - 1) * current[corner]))
            return;
    }
    Corner one = MIN;
    Corner other = MAX;
    bool is_ordered = current[MIN] <= current[TYP] && current[TYP] <= current[MAX];
    bool is_exchanged = !is_ordered && find_exchange(check, circuit, table, &one, &other);
    if (!is_exchanged && !(current[MIN] > NOTICEABLE_RATIO * current[MAX]))
        return;
    Corner weak = is_exchanged && one == TYP && other == MAX ? TYP : MIN;
    Corner strong = is_exchanged && other == MIN ? TYP : MAX;
    Finding *finding =
        report(check, &strength, cell_near(check, block, MIN, half),
               "[%s] is stronger in %s (%s) than in %s (%s) at %s", keyword_name(block->keyword),
               corner_name(weak), SI(current[weak], "A"), corner_name(strong),
               SI(current[strong], "A"), SI(half, "V"));
    if (is_exchanged)
        add_help(finding,
                 "the %s and %s columns look swapped: after exchanging them, the table fits [Ramp]",
                 corner_name(one), corner_name(other));
    else
        add_help(finding, "the columns are typ, min, max, where min is the weak corner");
    bool is_hint =
        !(current[MIN] > CLEAR_RATIO * current[TYP] && current[TYP] > CLEAR_RATIO * current[MAX]);
    set_quality_hint(finding, is_hint);
    set_severity(finding, is_hint && !is_exchanged ? NOTE : WARNING);
    mark_point(finding, block, MIN, half);
    depends_on_table(finding, block, weak);
    depends_on_table(finding, block, strong);
    depends_on_rows_near(finding, block, TYP, half);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    for (IvTable table = PULLDOWN; circuit->solvable && table <= PULLUP; table++)
        check_strength(check, model, circuit, table);
}

const RuleSet order_strength_rules = {RULES(&strength), .model = check_model,
                                      .is_electrical = true};
