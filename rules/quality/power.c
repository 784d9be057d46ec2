/* IBIS Quality sections 5.7 and 5.8: ISSO tables and composite currents. */
#include "checker/engine/finding_extras.h"
#include "rules/ibischk.h"
#include "rules/quality/quality.h"

QUALITY_RULE(isso, 9430, "quality/isso",
             "An ISSO table is missing, too short, or out of corner order",
             "Each driver table has its ISSO table, which spans -Vcc to Vcc. It may start above "
             "-Vcc if its current is zero there. min is normally the weakest.",
             "5.7.1 5.7.2 5.7.4", .effect = EFFECT_RESULTS);
QUALITY_RULE(composite, 9431, "quality/composite-current",
             "[Composite Current] is missing, or does not fit its waveform",
             "Each waveform needs a [Composite Current]. It must be flat at both ends, to within "
             "1% of its peak. While the output is high, it should equal the pullup's current. With "
             "a fixture to ground, it must be zero while the output is low. It should start to "
             "change no later than the voltage does.",
             "5.8.1 5.8.3 5.8.4 5.8.5 5.8.7 5.8.8", .each_corner = true, .effect = EFFECT_RESULTS);

/* IBIS Quality gives no tolerances. These are ours, as fractions of the supply or the peak. */
static const double SPAN_TOLERANCE = 0.02;
static const double FLAT_FRACTION = 0.01;
static const double ZERO_FRACTION = 0.001;
static const double LEVEL_FRACTION = 0.05;

static void check_isso(Check *check, const Model *model, KeywordId keyword) {
    const Block *block = block_child(model->block, keyword);
    if (!block)
        set_subject(fail_quality(report(check, &isso, model->block->heading,
                                        "the driver has no [%s]", keyword_name(keyword)),
                                 "5.7.1"),
                    keywords[keyword].spelling);
    if (!block || !table_is_usable(block))
        return;
    double supply = model_supply(model, TYP);
    Curve curve = curve_of_table(check->scratch, block->table, TYP);
    bool reaches_down =
        curve.x[0] <= (SPAN_TOLERANCE - 1) * supply || fabs(curve.y[0]) < NO_CURRENT;
    if (!reaches_down || curve.x[curve.count - 1] < (1 - SPAN_TOLERANCE) * supply)
        fail_quality(report(check, &isso, block->heading, "[%s] spans %s to %s, not %s to %s",
                            keyword_name(keyword), SI(curve.x[0], "V"),
                            SI(curve.x[curve.count - 1], "V"), SI(-supply, "V"), SI(supply, "V")),
                     "5.7.4");
    double weak = fabs(curve_at(curve_of_table(check->scratch, block->table, MIN), 0));
    double strong = fabs(curve_at(curve_of_table(check->scratch, block->table, MAX), 0));
    if (weak > (1 + LEVEL_FRACTION) * strong)
        hint_quality(report(check, &isso, block->heading,
                            "[%s] is stronger in min than in max: %s against %s at 0 V",
                            keyword_name(keyword), SI(weak, "A"), SI(strong, "A")),
                     "5.7.2");
}

/* Returns the time at which a curve first differs from its starting value by `amount`, or infinity
 * if it never does. */
static double first_move(Curve curve, double amount) {
    double first = fmin(curve_crossing(curve, curve.y[0] + amount, true),
                        curve_crossing(curve, curve.y[0] - amount, false));
    return is_known(first) ? first : INFINITY;
}

static void check_alignment(Check *check, const Block *block, Curve current, Curve voltage,
                            bool rising, double peak) {
    const double most_of_edge = 0.9;
    double swing = voltage.y[voltage.count - 1] - voltage.y[0];
    double current_starts = first_move(current, FLAT_FRACTION * peak);
    if (current_starts > curve_crossing(voltage, voltage.y[0] + most_of_edge * swing, rising))
        hint_quality(
            report(check, &composite, block->heading,
                   "the current does not move until the edge is over, which is at %s; are the two "
                   "tables aligned?",
                   SI(curve_crossing(voltage, voltage.y[0] + most_of_edge * swing, rising), "s")),
            "5.8.3");
    else if (current_starts > first_move(voltage, LEVEL_FRACTION * fabs(swing)))
        hint_quality(
            report(
                check, &composite, block->heading,
                "the current starts to move %s after the voltage; does it include the pre-driver?",
                SI(current_starts - first_move(voltage, LEVEL_FRACTION * fabs(swing)), "s")),
            "5.8.4");
}

/* Folds the findings for the corners of a table into one for each quality check. */
static void note_corner(Finding *finding, const Block *block, Corner corner) {
    set_corner(
        shares(finding, (Datum){block, DATUM_QUALITY_CHECK, str_of(finding_quality(finding))}),
        corner);
}

static void check_corner(Check *check, const Circuit *circuit, const Waveform *waveform,
                         const Block *block, Corner corner) {
    const double lead = 0.02; /* as a fraction of the table's duration */
    Curve current = curve_of_table(check->scratch, block->table, corner);
    Curve voltage = curve_of_table(check->scratch, waveform->block->table, corner);
    size_t last = current.count - 1;
    double peak = curve_peak(current, current.x[0], current.x[last]);
    double early_drift =
        curve_at(current, current.x[0] + lead * (current.x[last] - current.x[0])) - current.y[0];
    size_t low = waveform->rising ? 0 : last;
    double high_voltage = voltage.y[waveform->rising ? voltage.count - 1 : 0];
    double drawn = -curve_at(circuit->at_pin[PULLUP][corner], high_voltage) -
                   curve_at(circuit->at_pin[POWER_CLAMP][corner], high_voltage);
    bool is_at_start = fabs(early_drift) > fabs(curve_final_drift(current));
    double drift = is_at_start ? early_drift : curve_final_drift(current);
    if (fabs(drift) > FLAT_FRACTION * peak)
        note_corner(
            fail_quality(
                report(check, &composite, block->heading,
                       "[Composite Current] is not flat at its %s: it moves by %s in the %s of "
                       "its time, which is %s of its peak",
                       is_at_start ? "start" : "end", SI(fabs(drift), "A"),
                       is_at_start ? "first 2%" : "last 10%", PERCENT(fabs(drift) / peak)),
                "5.8.7"),
            block, corner);
    if (waveform->fixture.voltage.at[corner] == 0 &&
        fabs(current.y[low]) > fmax(NO_CURRENT, ZERO_FRACTION * peak))
        note_corner(fail_quality(report(check, &composite, block->heading,
                                        "the supply gives %s while the output is low into ground",
                                        SI(current.y[low], "A")),
                                 "5.8.8"),
                    block, corner);
    if (fabs(current.y[last - low] - drawn) > LEVEL_FRACTION * fmax(peak, fabs(drawn)))
        note_corner(
            hint_quality(report(check, &composite, block->heading,
                                "the supply gives %s while the output is high, but the pullup "
                                "carries %s; a comment should say why",
                                SI(current.y[last - low], "A"), SI(drawn, "A")),
                         "5.8.5"),
            block, corner);
    if (corner == TYP)
        check_alignment(check, block, current, voltage, waveform->rising, peak);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!model_is(model, TYPE_DRIVES) || !circuit->solvable || !circuit_gives_levels(circuit))
        return;
    if (model_is(model, TYPE_PULLS_DOWN))
        check_isso(check, model, KW_ISSO_PD);
    if (model_is(model, TYPE_PULLS_UP))
        check_isso(check, model, KW_ISSO_PU);
    FOR_EACH (const Waveform, waveform, model->waveforms) {
        const Block *block = block_child(waveform->block, KW_COMPOSITE_CURRENT);
        if (!block)
            shares(fail_quality(report(check, &composite, waveform->block->heading,
                                       "this waveform has no [Composite Current]"),
                                "5.8.1"),
                   (Datum){model->block, DATUM_COMPOSITE_CURRENTS, NO_STR});
        FOR_EACH_CORNER (corner)
            if (block && waveform->usable && table_is_usable(block) &&
                table_has_corner(block->table, corner))
                check_corner(check, circuit, waveform, block, corner);
    }
}

const RuleSet quality_power_rules = {RULES(&isso, &composite), .model = check_model,
                                     .quality_only = true};
