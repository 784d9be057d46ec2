/* Checks the currents at the start and the end of a clamp table. */
#include "rules/clamp/clamp.h"
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(never_zero, 9260, "clamp/never-zero", WARNING, "A clamp's current never reaches zero",
     "At some voltage a clamp must carry no current, even if it includes a termination. A column "
     "is reported if no row has 1 uA or less (BUG56) and the current never changes its sign. "
     "Usually the table contains current that belongs to another table. Or it contains a pull-up "
     "or pull-down resistor, and ends before the voltage at which that resistor carries no "
     "current. The model is then correct, but ibischk warns until the table is extended.",
     .ibischk = "W1113 W1114 W1115", .size = "current_a", .once_per_table = true,
     .effect = EFFECT_RESULTS,
     .advice =
         "A clamp conducts at every voltage, so it loads the net and shifts its DC levels. Look "
         "for an offset in the measurement, or for [POWER Clamp] voltages that were not taken as "
         "Vcc minus the pin's. If the current is that of a pull resistor, and the other clamp does "
         "not hold it too, extend the table to the rail at which its current is zero.");
RULE(extreme, 9261, "clamp/extreme-current", NOTE,
     "A clamp passes over 10 A at 1.5 V beyond its rail",
     "The diode was simulated without its series resistance, so overshoot is clipped harder than "
     "on a real part (BUG211).",
     .ibischk = "C1506", .size = "current_a", .once_per_table = true, .effect = EFFECT_RESULTS);
RULE(ends_sloping, 9265, "clamp/ends-sloping", WARNING,
     "A clamp table ends on the slope of its diode",
     "A simulator extends a table with the slope of its last two rows. If the second-to-last row "
     "is 0.5 V or more beyond the rail, that slope is the diode's, and loads the pin over "
     "the whole signal range. It is reported when that load is below 10 kohm.",
     .size = "largest_ohm/resistance_ohm", .effect = EFFECT_RESULTS);

/* From BUG211. */
static const double EXTREME_CURRENT = 10;
static const double EXTREME_VOLTAGE = -1.5;
static bool reaches_zero(Curve curve) {
    for (size_t i = 0; i < curve.count; i++)
        if (fabs(curve.y[i]) <= NO_CURRENT * (1 + 1e-9) || (curve.y[i] < 0) != (curve.y[0] < 0))
            return true;
    return false;
}

/* Whether the table is a resistor to the supply or to half the supply, and ends before that
 * voltage. Stores the resistance, and the table voltage at which the current would be zero. */
static bool is_pull_resistor(Curve curve, double supply, double *ohm, double *zero_at) {
    const double tolerance = 0.15; /* of a resistor made of transistors */
    double last = curve.x[curve.count - 1];
    double from = last > 0 ? 0 : -DIODE_ONSET / 2;
    double start = curve_at(curve, from);
    double end = curve.y[curve.count - 1];
    double near_end = last - (last - from) / 4;
    *ohm = fabs((last - from) / (end - start));
    double ohm_near_end = fabs((last - near_end) / (end - curve_at(curve, near_end)));
    double reached = last + fabs(end) * *ohm;
    *zero_at = fabs(reached - supply) < fabs(reached - supply / 2) ? supply : supply / 2;
    return last > from && fabs(end) < fabs(start) && *zero_at > last &&
           fabs(ohm_near_end - *ohm) < tolerance * *ohm &&
           fabs(reached - *zero_at) < tolerance * *zero_at;
}

static void explain_offset(Finding *finding, const Circuit *circuit, IvTable table, Corner corner) {
    const Model *model = circuit->model;
    double ohm = NAN;
    double zero_at = NAN;
    Curve own = circuit->written[table][corner];
    double last = own.x[own.count - 1];
    double pin = model->rails[table].at[corner] + (table == GND_CLAMP ? last : -last);
    double in_other =
        curve_at(circuit->at_pin[table == GND_CLAMP ? POWER_CLAMP : GND_CLAMP][corner], pin);
    if (fabs(in_other - own.y[own.count - 1]) < fabs(own.y[own.count - 1]) / 2) {
        add_help(
            finding,
            "this current is in both clamps, and so counts twice; subtract it from one of them");
    } else if (is_pull_resistor(own, model_supply(model, corner), &ohm, &zero_at)) {
        add_help(finding,
                 "this looks like a pull-%s resistor of about %s; keep it, and extend the table to "
                 "%s, where its current is zero",
                 table == GND_CLAMP ? "up" : "down", SI(to_digits(ohm, 2), "ohm"),
                 SI(to_digits(zero_at, 3), "V"));
        add_value(finding, "resistance_ohm", ohm);
    } else {
        add_help(finding, "extend the sweep to where the clamp is off; if a current remains, and "
                          "is not from an intended pull-up or pull-down resistor, subtract it");
    }
}

static void check_zero(Check *check, const Circuit *circuit, IvTable table) {
    const Block *block = circuit->model->tables[table];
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
        explain_offset(finding, circuit, table, corner);
        add_value(finding, "current_a", curve.y[least]);
        set_ibischk(finding, NUMBER_FOR(corner, [TYP] = "W1113", [MIN] = "W1114", [MAX] = "W1115"));
        mark_point(finding, block, corner, curve.x[least]);
        depends_on_table(finding, block, corner);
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
            depends_on_table(finding, block, corner);
            return;
        }
    }
}

static void check_last_slope(Check *check, const Circuit *circuit, IvTable table) {
    const double bend = 2; /* a resistor's table is straight, and a diode's is not */
    const Block *block = circuit->model->tables[table];
    FOR_EACH_CORNER (corner) {
        Curve curve = circuit->written[table][corner];
        if (curve.count < 3)
            continue;
        const double *x = &curve.x[curve.count - 1];
        const double *y = &curve.y[curve.count - 1];
        double ohm = fabs((x[0] - x[-1]) / (y[0] - y[-1]));
        if (!(x[-1] <= -DIODE_ONSET && x[0] < model_supply(circuit->model, corner) / 2 &&
              ohm < WEAKEST_LOAD && ohm > bend * fabs((x[-1] - x[-2]) / (y[-1] - y[-2]))))
            continue;
        Finding *finding =
            report(check, &ends_sloping, cell_near(check, block, corner, x[0]),
                   "[%s] ends at %s while it still slopes, and so loads the pin with %s",
                   keyword_name(block->keyword), SI(x[0], "V"), SI(to_digits(ohm, 2), "ohm"));
        add_help(finding, "add the rows at which the diode is off, so that the table ends with a "
                          "constant current");
        add_value(finding, "resistance_ohm", ohm);
        add_value(finding, "largest_ohm", WEAKEST_LOAD);
        mark_point(finding, block, corner, x[0]);
        depends_on_table(finding, block, corner);
        return;
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++) {
        if (circuit->written[table][TYP].count) {
            check_zero(check, circuit, table);
            check_extreme(check, model->tables[table], circuit->written[table]);
            check_last_slope(check, circuit, table);
        }
    }
}

const RuleSet clamp_end_rules = {RULES(&never_zero, &extreme, &ends_sloping), .model = check_model,
                                 .is_electrical = true};
