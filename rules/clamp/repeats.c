/* Finds current that appears in two tables, so that a simulator counts it twice. */
#include "rules/clamp/clamp.h"
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(double_counted, 9262, "clamp/double-counted", WARNING,
     "Current that always flows is in both the clamps and the driver tables",
     "A simulator adds the clamps to the driver tables, so the current of ESD diodes and on-die "
     "termination must be in only one of them. It is reported when a driver table repeats the "
     "clamps' current, to within "
     "20%, in a region where its own transistor cannot carry that current.",
     .quality = "5.3.11", .size = "current_a", .once_per_table = true, .effect = EFFECT_RESULTS,
     .advice = "A driver table still holds the clamps' current, which the simulator adds a second "
               "time. Overshoot is then clamped too hard, and the board looks better than it is. "
               "Subtract the current of the disabled buffer from [Pullup] and [Pulldown]. If two "
               "clamp tables hold the same current (clamp/twice), keep it in one.");
RULE(pasted, 9263, "clamp/copy-of-driver", WARNING, "A clamp table is a copy of a driver table",
     "Clamps conduct all the time. If a clamp table contains a driver's current, the buffer is "
     "never off. It drives twice as strongly in one state, and in the other state both sides "
     "conduct. It is reported when "
     "the two agree to within 1% across the supply range, and reach 1 mA.",
     .size = "current_a", .effect = EFFECT_RESULTS);
RULE(
    twice, 9264, "clamp/twice", WARNING, "A termination or a diode is in two clamp tables",
    "A simulator adds [GND Clamp], [POWER Clamp] and the clamps of each submodel, and extends each "
    "table beyond its last row. If two of them hold the same current at the same pin "
    "voltage, the pin gets it twice: a 60 ohm termination acts as 30 ohm. It is reported when they "
    "agree to within 20%. A split termination, with one resistor to each rail, is not reported, "
    "and a submodel that holds only diodes is a note.",
    .size = "current_a", .effect = EFFECT_RESULTS);

/* Two tables of the same current still differ: they have different rows, and the supply may be off
 * by up to 10%. */
static const double COPY_TOLERANCE = 0.2;
static const double PASTE_TOLERANCE = 0.01;
static const double MIN_COPIED_CURRENT = 1e-3; /* 50 mV on a 50 ohm line */

static bool covers(Curve curve, double x) {
    const double rounding = 1e-6;
    return curve.count && curve.x[0] <= x + rounding && x - rounding <= curve.x[curve.count - 1];
}

/* Returns how far both curves have rows beyond a rail, in the given direction. */
static double reach_of(Curve a, Curve b, double rail, double direction) {
    if (!a.count || !b.count)
        return 0;
    return direction > 0 ? fmin(a.x[a.count - 1], b.x[b.count - 1]) - rail
                         : rail - fmax(a.x[0], b.x[0]);
}

static bool is_copy(double in_driver, double in_clamps) {
    return fabs(in_clamps) > MIN_COPIED_CURRENT &&
           fabs(in_driver - in_clamps) < COPY_TOLERANCE * fabs(in_clamps);
}

/* Beyond the opposite rail a transistor is saturated, so a steep rise of its table there comes from
 * a diode. Two voltage intervals must match, which excludes a transistor that happens to have the
 * same slope. */
static bool repeats_diode(const Circuit *circuit, IvTable table, double *where) {
    const Model *model = circuit->model;
    double direction = table == PULLDOWN ? 1 : -1;
    double rail =
        table == PULLDOWN ? model_highest_rail(model, TYP) : model_lowest_rail(model, TYP);
    Curve driver = circuit->at_pin[table][TYP];
    Curve clamps = circuit->driving_clamps[TYP];
    double reach = fmin(3 * DIODE_ONSET, reach_of(driver, clamps, rail, direction));
    if (!(reach > DIODE_ONSET))
        return false;
    double step = (reach - DIODE_ONSET) / 2;
    double points[] = {rail + direction * DIODE_ONSET, rail + direction * (reach - step),
                       rail + direction * reach};
    double inside = rail - direction * DIODE_ONSET;
    /* The driver's own slope, taken inside the rail, is not part of the copy. */
    double termination = curve_at(clamps, rail) - curve_at(clamps, inside);
    double own = (curve_at(driver, rail) - curve_at(driver, inside)) - termination;
    *where = points[2];
    for (size_t i = 1; i < COUNT_OF(points); i++) {
        double in_clamps = curve_at(clamps, points[i]) - curve_at(clamps, points[i - 1]);
        double in_driver = curve_at(driver, points[i]) - curve_at(driver, points[i - 1]);
        if (!is_copy(in_driver - own * step / DIODE_ONSET, in_clamps) ||
            fabs(in_clamps) < 2 * fabs(termination) * step / DIODE_ONSET)
            return false;
    }
    return true;
}

/* Beyond its own rail a transistor conducts in reverse. Its slope there is at least the forward
 * slope at the same distance, and at most about the slope at the rail. If the clamp is much
 * steeper, and the driver table minus the clamp is within those limits, the clamp is counted twice.
 * In an open-drain model with one clamp, this is the only way to detect it. */
static bool repeats_own_diode(const Circuit *circuit, IvTable table, double *where) {
    const double steeper = 1.5;
    double outward = table == PULLDOWN ? -DIODE_ONSET : DIODE_ONSET;
    double rail = circuit->model->rails[table].at[TYP];
    Curve driver = circuit->at_pin[table][TYP];
    Curve clamps = circuit->driving_clamps[TYP];
    double most = fabs(curve_at(driver, rail - outward) - curve_at(driver, rail));
    *where = rail + 3 * outward;
    if (!covers(driver, *where) || !covers(clamps, *where))
        return false;
    for (int step = 2; step <= 4; step++) {
        double from = rail + step * outward;
        double mirrored = rail - step * outward;
        double in_clamps = fabs(curve_at(clamps, from + outward) - curve_at(clamps, from));
        double rest = fabs(curve_at(driver, from + outward) - curve_at(driver, from)) - in_clamps;
        double least = fabs(curve_at(driver, mirrored - outward) - curve_at(driver, mirrored));
        if (!(in_clamps > steeper * most && in_clamps > MIN_COPIED_CURRENT &&
              rest > (1 - COPY_TOLERANCE) * least && rest < (1 + COPY_TOLERANCE) * most))
            return false;
    }
    return true;
}

/* At its own rail a transistor carries no current, so any current there comes from a
 * termination. */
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
        add_value(finding, "current_a", curve_at(circuit->driving_clamps[TYP], where));
        mark_point(finding, model->tables[table], TYP, on_axis);
        depends_on_table(finding, model->tables[GND_CLAMP], TYP);
        depends_on_table(finding, model->tables[POWER_CLAMP], TYP);
        shares(finding, (Datum){model->block, DATUM_CLAMPS_IN_THE_DRIVERS, NO_STR});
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
    return fabs(curve_at(driver, supply)) > MIN_COPIED_CURRENT;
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
        add_value(finding, "current_a", curve_at(circuit->written[clamp][TYP], supply / 2));
        mark_point(finding, model->tables[clamp], TYP, supply / 2);
        invalidates_columns(finding, model->tables[clamp]);
        shares(finding, (Datum){model->block, DATUM_DRIVERS_IN_THE_CLAMPS, NO_STR});
    }
}

static bool is_same_termination(Curve first, Curve second, double low, double high) {
    enum { PROBES = 4 };
    double peak = curve_peak(first, low, high);
    for (int probe = 0; probe <= PROBES; probe++) {
        double voltage = low + (high - low) * probe / PROBES;
        if (!(fabs(curve_at(first, voltage) - curve_at(second, voltage)) < COPY_TOLERANCE * peak))
            return false;
    }
    return curve_at(first, high) - curve_at(first, low) > (high - low) / WEAKEST_LOAD;
}

/* Two curves over pin voltage whose currents always flow at the same time. */
typedef struct {
    Curve first, second;
    Str first_at, second_at;
    const char *names;
} Pair;

static Finding *report_twice(Check *check, Pair pair, const char *what, double where) {
    Finding *finding = report(check, &twice, pair.second_at, "%s is in both %s", what, pair.names);
    add_detail(finding, "with the pin at %s they carry %s and %s, and a simulator adds the two",
               SI(where, "V"), SI(curve_at(pair.first, where), "A"),
               SI(curve_at(pair.second, where), "A"));
    add_value(finding, "current_a", curve_at(pair.second, where));
    add_related(check, finding, pair.first_at, "the other table");
    return finding;
}

static Finding *check_termination(Check *check, const Model *model, Pair pair) {
    double low = model_lowest_rail(model, TYP);
    double high = model_highest_rail(model, TYP);
    if (!is_same_termination(pair.first, pair.second, low, high))
        return NULL;
    double ohm = (high - low) / (curve_at(pair.first, high) - curve_at(pair.first, low));
    Finding *finding = report_twice(
        check, pair,
        arena_format(check->scratch, "a termination of about %s", SI(to_digits(ohm, 2), "ohm")),
        fabs(curve_at(pair.first, low)) > fabs(curve_at(pair.first, high)) ? low : high);
    add_help(finding, "the pin now sees about %s; subtract the termination from one of the two",
             SI(to_digits(ohm / 2, 2), "ohm"));
    add_value(finding, "resistance_ohm", ohm);
    return finding;
}

/* Returns the current at `x`, minus the current of a linear termination. */
static double diode_current(Curve curve, double rail, double direction, double x) {
    double slope = (curve_at(curve, rail + direction * DIODE_ONSET / 2) - curve_at(curve, rail)) /
                   (direction * DIODE_ONSET / 2);
    return curve_at(curve, x) - curve_at(curve, rail) - slope * (x - rail);
}

/* Two different diodes can cross at one voltage, so they must agree from the knee onward,
 * and over some distance. */
static bool is_same_diode(Pair pair, double rail, double direction, double reach) {
    enum { PROBES = 8, MIN_CONDUCTING = 3 };
    int conducting = 0;
    for (int i = 1; i <= PROBES && reach > 1.5 * DIODE_ONSET; i++) {
        double x = rail + direction * (DIODE_ONSET + (reach - DIODE_ONSET) * i / PROBES);
        double first = direction * diode_current(pair.first, rail, direction, x);
        double second = direction * diode_current(pair.second, rail, direction, x);
        if (!(fabs(first - second) < COPY_TOLERANCE * fabs(first) + MIN_COPIED_CURRENT))
            return false;
        conducting += first > MIN_COPIED_CURRENT / COPY_TOLERANCE;
    }
    return conducting >= MIN_CONDUCTING;
}

static void check_diodes(Check *check, const Model *model, Pair pair, Severity severity) {
    for (int direction = -1; direction <= 1; direction += 2) {
        double rail =
            direction < 0 ? model_lowest_rail(model, TYP) : model_highest_rail(model, TYP);
        double reach = fmin(3 * DIODE_ONSET, reach_of(pair.first, pair.second, rail, direction));
        double where = rail + direction * reach;
        if (!is_same_diode(pair, rail, direction, reach))
            continue;
        const char *what = direction < 0 ? "the ground diode" : "the supply diode";
        Finding *finding = report_twice(check, pair, what, where);
        add_value(finding, "diode_v", where);
        add_help(finding, "overshoot is clipped too hard; subtract the diode from one of the two");
        set_severity(finding, severity);
        set_subject(finding, str_of(what));
        shares(finding, datum_at(pair.second_at));
    }
}

static void check_both_clamps(Check *check, const Model *model, const Circuit *circuit) {
    if (!model->tables[GND_CLAMP] || !model->tables[POWER_CLAMP])
        return;
    Pair pair = {circuit->at_pin[GND_CLAMP][TYP], circuit->at_pin[POWER_CLAMP][TYP],
                 model->tables[GND_CLAMP]->heading, model->tables[POWER_CLAMP]->heading,
                 "[GND Clamp] and [POWER Clamp]"};
    Finding *finding = check_termination(check, model, pair);
    if (finding &&
        !covers(pair.second, model_lowest_rail(model, TYP) + model_supply(model, TYP) / 2))
        add_detail(finding, "[POWER Clamp] is extrapolated with the slope of its last two rows");
    check_diodes(check, model, pair, WARNING);
}

static void check_submodels(Check *check, const Model *model, const Circuit *circuit) {
    const Block *own = model->tables[model->tables[GND_CLAMP] ? GND_CLAMP : POWER_CLAMP];
    if (!own || !model->additions.count)
        return;
    Curve clamps = curve_sum(check->scratch, circuit->at_pin[GND_CLAMP][TYP],
                             circuit->at_pin[POWER_CLAMP][TYP]);
    FOR_EACH (const Addition, addition, model->additions) {
        Pair pair = {clamps, circuit_added_clamps(check->scratch, model, addition->submodel, TYP),
                     own->heading, addition->name,
                     arena_format(check->scratch, "the model's clamps and its submodel %s",
                                  QUOTED(addition->name))};
        check_termination(check, model, pair);
        /* A termination submodel is made by subtracting a sweep of the bare pin, so it should not
         * contain the diodes. A submodel with only diodes may be an intended second clamp. */
        bool has_resistor = curve_peak(pair.second, model_lowest_rail(model, TYP),
                                       model_highest_rail(model, TYP)) > NO_CURRENT;
        check_diodes(check, model, pair, has_resistor ? WARNING : NOTE);
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    check_pasting(check, model, circuit);
    if (!circuit->solvable)
        return;
    if (circuit_gives_levels(circuit) && !model_is(model, TYPE_ECL))
        check_double_counting(check, model, circuit);
    check_both_clamps(check, model, circuit);
    check_submodels(check, model, circuit);
}

const RuleSet clamp_repeat_rules = {RULES(&double_counted, &pasted, &twice), .model = check_model,
                                    .is_electrical = true};
