/* [GND Clamp] and [POWER Clamp]. */
#include "rules/ibischk.h"
#include "rules/shared/evidence.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(never_zero, 9260, "clamp/never-zero", WARNING, "A clamp's current never reaches zero",
     "Somewhere a clamp is off, or its termination passes through zero. A column with no row at 1 "
     "uA or less (BUG56) and no change of sign has an offset, often current that belongs to "
     "another table. Or it holds a pull resistor, and stops before the rail at which that carries "
     "nothing; the model is then sound, but ibischk warns until the table is extended.",
     .ibischk = "W1113 W1114 W1115", .size = "current_a");
RULE(extreme, 9261, "clamp/extreme-current", NOTE,
     "A clamp passes over 10 A at 1.5 V beyond its rail",
     "The diode was simulated without its series resistance, so overshoot is clipped harder than "
     "on a real part (BUG211).",
     .ibischk = "C1506", .size = "current_a");
RULE(double_counted, 9262, "clamp/double-counted", WARNING,
     "Current that always flows is in both the clamps and the driver tables",
     "A simulator adds the clamps to the driver tables, so ESD diodes and on-die termination go in "
     "one or the other. It is reported when a driver table repeats the clamps' current, to within "
     "20%, in a region where its own transistor cannot account for it.",
     .quality = "5.3.11");
RULE(pasted, 9263, "clamp/copy-of-driver", WARNING, "A clamp table is a copy of a driver table",
     "Clamps conduct all the time. With a driver's current in one, the buffer is never off, and "
     "drives twice as hard in one state while it fights itself in the other. It is reported when "
     "the two agree to within 1% across the supply range.");

/* From BUG211. */
static const double EXTREME_CURRENT = 10;
static const double EXTREME_VOLTAGE = -1.5;
static const double COPY_TOLERANCE = 0.2;
static const double LEAST_COPIED_CURRENT = 1e-3;
static const double PASTE_TOLERANCE = 0.01;
static const double DIODE_ONSET = 0.5; /* volts beyond a rail */

static bool reaches_zero(Curve curve) {
    for (size_t i = 0; i < curve.count; i++)
        if (fabs(curve.y[i]) <= NO_CURRENT * (1 + 1e-9) || (curve.y[i] < 0) != (curve.y[0] < 0))
            return true;
    return false;
}

/* A resistor to a voltage beyond the table's end: between the rails the current falls steadily
 * toward zero. Gives its resistance and that table voltage. */
static bool is_pull_resistor(Curve curve, double supply, double *ohm, double *zero_at) {
    const double reach = 1.25; /* of the supply: the resistor's rail lies no further */
    double last = curve.x[curve.count - 1];
    double from = last > 0 ? 0 : -DIODE_ONSET / 2;
    double start = curve_at(curve, from);
    double end = curve.y[curve.count - 1];
    *ohm = fabs((last - from) / (end - start));
    *zero_at = last + fabs(end) * *ohm;
    return last > from && fabs(end) < fabs(start) && *zero_at <= reach * supply;
}

static void explain_offset(Finding *finding, const Model *model, IvTable table, Curve curve,
                           Corner corner) {
    double ohm = NAN;
    double zero_at = NAN;
    if (!is_pull_resistor(curve, model_supply(model, corner), &ohm, &zero_at)) {
        add_help(finding,
                 "extend the table to where the clamp is off; if this is a constant offset "
                 "and not a pull-up or pull-down by design, remove it");
        return;
    }
    add_help(finding,
             "this looks like a pull-%s resistor of about %s; keep it, and extend the table "
             "to %s, where its current is zero",
             table == GND_CLAMP ? "up" : "down", SI(to_digits(ohm, 2), "ohm"),
             SI(to_digits(zero_at, 3), "V"));
    add_value(finding, "resistance_ohm", ohm);
}

static void check_zero(Check *check, const Circuit *circuit, IvTable table) {
    const Block *block = circuit->model->tables[table];
    static const char *const numbers[CORNER_COUNT] = {"W1113", "W1114", "W1115"};
    FOR_EACH_CORNER (corner) {
        Curve curve = circuit->written[table][corner];
        if (reaches_zero(curve))
            continue;
        size_t least = 0;
        for (size_t i = 1; i < curve.count; i++)
            least = fabs(curve.y[i]) < fabs(curve.y[least]) ? i : least;
        Finding *finding = report(
            check, &never_zero, cell_near(check, block, corner, curve.x[least]),
            "[%s] never reaches zero: its least current is %s, at %s", keyword_name(block->keyword),
            SI_APART(curve.y[least], copysign(NO_CURRENT, curve.y[least]), "A"),
            SI(curve.x[least], "V"));
        explain_offset(finding, circuit->model, table, curve, corner);
        add_value(finding, "current_a", curve.y[least]);
        finding->ibischk = numbers[corner];
        mark_point(finding, block, corner, curve.x[least]);
        reads_table(finding, block, corner);
        return;
    }
}

static void check_extreme(Check *check, const Block *block, const Curve curves[CORNER_COUNT]) {
    FOR_EACH_CORNER (corner) {
        double current = curve_at(curves[corner], EXTREME_VOLTAGE);
        if (fabs(current) > EXTREME_CURRENT) {
            Finding *finding =
                report(check, &extreme, cell_near(check, block, corner, EXTREME_VOLTAGE), "[%s] %s",
                       keyword_name(block->keyword),
                       describe_current(check, curves[corner], EXTREME_VOLTAGE));
            add_value(finding, "current_a", current);
            mark_point(finding, block, corner, EXTREME_VOLTAGE);
            reads_table(finding, block, corner);
            return;
        }
    }
}

static bool is_copy(double in_driver, double in_clamps) {
    return fabs(in_clamps) > LEAST_COPIED_CURRENT &&
           fabs(in_driver - in_clamps) < COPY_TOLERANCE * fabs(in_clamps);
}

/* Beyond the far rail a transistor is saturated, so any steep rise of its table there is a diode's.
 * Two stretches must match, which a transistor that merely has the same slope does not. */
static bool repeats_diode(const Circuit *circuit, IvTable table, double *where) {
    const Model *model = circuit->model;
    double direction = table == PULLDOWN ? 1 : -1;
    double rail =
        table == PULLDOWN ? model_highest_rail(model, TYP) : model_lowest_rail(model, TYP);
    double points[] = {rail + direction * DIODE_ONSET, rail + direction * 2 * DIODE_ONSET,
                       rail + direction * 3 * DIODE_ONSET};
    Curve driver = circuit->at_pin[table][TYP];
    Curve clamps = circuit->driving_clamps[TYP];
    double inside = rail - direction * DIODE_ONSET;
    /* The driver's own slope, taken inside the rail, is not part of the copy. */
    double termination = curve_at(clamps, rail) - curve_at(clamps, inside);
    double own = (curve_at(driver, rail) - curve_at(driver, inside)) - termination;
    *where = points[2];
    for (size_t i = 1; i < COUNT_OF(points); i++) {
        double in_clamps = curve_at(clamps, points[i]) - curve_at(clamps, points[i - 1]);
        if (!is_copy(curve_at(driver, points[i]) - curve_at(driver, points[i - 1]) - own,
                     in_clamps) ||
            fabs(in_clamps) < 2 * fabs(termination))
            return false;
    }
    return true;
}

/* Beyond its own rail a transistor conducts backwards: at least as well as forwards at the same
 * distance, and about as well as at the rail. A far steeper clamp that makes up just the rest is in
 * the table twice. This is the only sign in an open-drain model with one clamp. */
static bool repeats_own_diode(const Circuit *circuit, IvTable table, double *where) {
    const double steeper = 1.5;
    double outward = table == PULLDOWN ? -DIODE_ONSET : DIODE_ONSET;
    double rail = circuit->model->rails[table].at[TYP];
    Curve driver = circuit->at_pin[table][TYP];
    Curve clamps = circuit->driving_clamps[TYP];
    double most = fabs(curve_at(driver, rail - outward) - curve_at(driver, rail));
    *where = rail + 3 * outward;
    for (int step = 2; step <= 4; step++) {
        double from = rail + step * outward;
        double mirrored = rail - step * outward;
        double in_clamps = fabs(curve_at(clamps, from + outward) - curve_at(clamps, from));
        double rest = fabs(curve_at(driver, from + outward) - curve_at(driver, from)) - in_clamps;
        double least = fabs(curve_at(driver, mirrored - outward) - curve_at(driver, mirrored));
        if (!(in_clamps > steeper * most && in_clamps > LEAST_COPIED_CURRENT &&
              rest > (1 - COPY_TOLERANCE) * least && rest < (1 + COPY_TOLERANCE) * most))
            return false;
    }
    return true;
}

/* At its own rail a transistor carries nothing, so current there is a termination's. */
static bool repeats_termination(const Circuit *circuit, IvTable table, double *where) {
    *where = circuit->model->rails[table].at[TYP];
    return is_copy(curve_at(circuit->at_pin[table][TYP], *where),
                   curve_at(circuit->driving_clamps[TYP], *where));
}

static void check_double_counting(Check *check, const Model *model, const Circuit *circuit) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        double where = 0;
        if (!model->tables[table] ||
            !(repeats_termination(circuit, table, &where) ||
              repeats_diode(circuit, table, &where) || repeats_own_diode(circuit, table, &where)))
            continue;
        double on_axis = model_table_voltage(model, table, TYP, where);
        Finding *finding =
            report(check, &double_counted, cell_near(check, model->tables[table], TYP, on_axis),
                   "[%s] repeats the clamps' current, which is %s with the pin at %s",
                   keyword_name(iv_keyword(table)),
                   SI(curve_at(circuit->driving_clamps[TYP], where), "A"), SI(where, "V"));
        add_help(finding, "subtract the clamps from the driver tables, or remove the clamp tables "
                          "of a buffer that is never off");
        mark_point(finding, model->tables[table], TYP, on_axis);
        reads_table(finding, model->tables[GND_CLAMP], TYP);
        reads_table(finding, model->tables[POWER_CLAMP], TYP);
        shares(finding, (Datum){model->block, "clamps in the drivers", NO_STR});
    }
}

static bool is_pasted(Curve clamp, Curve driver, double supply) {
    enum { PROBES = 8 };
    if (!clamp.count || !driver.count || !(clamp.x[clamp.count - 1] > supply / 2))
        return false;
    for (int probe = 1; probe <= PROBES; probe++) {
        double voltage = fmin(supply, clamp.x[clamp.count - 1]) * probe / PROBES;
        double current = curve_at(driver, voltage);
        if (!(fabs(curve_at(clamp, voltage) - current) < PASTE_TOLERANCE * fabs(current)))
            return false;
    }
    return fabs(curve_at(driver, supply)) > LEAST_COPIED_CURRENT;
}

static void check_pasting(Check *check, const Model *model, const Circuit *circuit) {
    for (IvTable clamp = GND_CLAMP; clamp <= POWER_CLAMP; clamp++) {
        IvTable driver = clamp == GND_CLAMP ? PULLDOWN : PULLUP;
        double supply = model_supply(model, TYP);
        if (!is_pasted(circuit->written[clamp][TYP], circuit->written[driver][TYP], supply))
            continue;
        Finding *finding =
            report(check, &pasted, model->tables[clamp]->heading, "[%s] is a copy of [%s], and %s",
                   keyword_name(iv_keyword(clamp)), keyword_name(iv_keyword(driver)),
                   describe_current(check, circuit->written[clamp][TYP], supply / 2));
        add_help(finding, "a clamp table holds the current with the driver off; a buffer that is "
                          "never off needs none");
        mark_point(finding, model->tables[clamp], TYP, supply / 2);
        condemns_columns(finding, model->tables[clamp]);
        shares(finding, (Datum){model->block, "drivers in the clamps", NO_STR});
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    check_pasting(check, model, circuit);
    for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++) {
        if (circuit->written[table][TYP].count) {
            check_zero(check, circuit, table);
            check_extreme(check, model->tables[table], circuit->written[table]);
        }
    }
    if (circuit->solvable && circuit_gives_levels(circuit) && !model_is(model, TYPE_ECL))
        check_double_counting(check, model, circuit);
}

const RuleSet clamp_rules = {RULES(&never_zero, &extreme, &double_counted, &pasted),
                             .model = check_model};
