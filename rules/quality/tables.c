/* IBIS Quality sections 5.3 to 5.5: I-V tables, waveforms and ramps. */
#include "rules/ibischk.h"
#include "rules/quality/quality.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

QUALITY_RULE(span, 9420, "quality/table-span",
             "An I-V table does not cover the voltages that a reflection can reach",
             "Driver tables span -Vcc to 2 Vcc, [GND Clamp] -Vcc to Vcc and [POWER Clamp] -Vcc to "
             "0, by the typ supply and to within 2% of it.",
             "5.3.2 5.3.3 5.3.4 5.3.5 5.3.13", .effect = EFFECT_RESULTS);
QUALITY_RULE(
    origin, 9421, "quality/stray-current",
    "A table carries current where a full-swing buffer has none",
    "A driver table is under 2% of its working current at 0 V, and the clamps under 1 uA between "
    "the rails. Reduced-swing drivers and documented terminations are exempt, so these are notes.",
    "5.3.8 5.3.9 5.3.10 5.3.12", .once_per_table = true, .effect = EFFECT_RESULTS);
QUALITY_RULE(resolution, 9422, "quality/resolution",
             "A curve is a staircase, or has too few points",
             "If a table has three or more flat parts between jumps, its values have too few "
             "digits. A bend or an edge should have at least 10 points.",
             "5.3.6 5.3.14 5.4.2 5.7.3", .once_per_table = true, .effect = EFFECT_RESULTS);
QUALITY_RULE(waveform_set, 9423, "quality/waveform-set",
             "A driver lacks the waveforms that the checklist asks for",
             "A push-pull driver needs four waveforms: each edge with a fixture to each rail. An "
             "open, differential or terminated driver needs at least one waveform for each edge. A "
             "[Ramp] with no matching waveform must be checked by other means.",
             "5.4.1 5.5.1 5.5.4", .effect = EFFECT_RESULTS);
QUALITY_RULE(waveform_ends, 9424, "quality/waveform-ends",
             "A waveform has not settled, or does not reach the rail that its fixture is on",
             "A waveform must change by less than 1% of its swing in the last tenth of its time. "
             "If its fixture is at a rail and no current flows there, the waveform must start or "
             "end at that rail, to within 1% of the swing.",
             "5.4.3 5.4.4", .effect = EFFECT_RESULTS);

/* IBIS Quality gives the 10 points and the 1 uA; the other tolerances are ours. */
enum { POINTS_PER_BEND = 10, STAIRS = 3 };
static const double SPAN_TOLERANCE = 0.02;
static const double ORIGIN_FRACTION = 0.02;
static const double SETTLED_FRACTION = 0.01;
/* A point's distance from the line between its neighbours, as a fraction of the curve's height. */
static const double SHARP_BEND = 0.05;
static const double TERMINATION_CURRENT = 100e-6; /* more than any leakage */

static void check_span(Check *check, const Model *model, Curve curve, IvTable table) {
    static const char *const numbers[IV_TABLES] = {"5.3.3", "5.3.2", "5.3.5", "5.3.4"};
    static const double highest[IV_TABLES] = {2, 2, 1, 0};
    bool is_ecl = model_is(model, TYPE_ECL);
    double supply = is_ecl ? model_supply(model, TYP)
                           : fabs(model->rails[table <= PULLUP ? PULLUP : POWER_CLAMP].at[TYP]);
    double slack = SPAN_TOLERANCE * supply;
    if (curve.x[0] > slack - supply || curve.x[curve.count - 1] < highest[table] * supply - slack)
        fail_quality(report(check, &span, model->tables[table]->heading,
                            "[%s] spans %s to %s, not %s to %s", keyword_name(iv_keyword(table)),
                            SI(curve.x[0], "V"), SI(curve.x[curve.count - 1], "V"),
                            SI(-supply, "V"), SI(highest[table] * supply, "V")),
                     is_ecl && table <= PULLUP ? "5.3.13" : numbers[table]);
}

static bool is_reduced_swing(const Model *model) {
    return model_is(model, TYPE_ECL) ||
           (model->waveforms.count &&
            waveform_has_common_mode_fixture(model, &model->waveforms.items[0]));
}

static void check_origin(Check *check, const Circuit *circuit, IvTable table) {
    const Model *model = circuit->model;
    FOR_EACH_CORNER (corner) {
        Curve curve = circuit->written[table][corner];
        double current = curve_at(curve, 0);
        if (fabs(current) > ORIGIN_FRACTION * curve_peak(curve, 0, model_supply(model, corner))) {
            Finding *finding =
                report(check, &origin, cell_near(check, model->tables[table], corner, 0), "[%s] %s",
                       keyword_name(iv_keyword(table)), describe_current(check, curve, 0));
            mark_point(hint_quality(finding, table == PULLDOWN ? "5.3.8" : "5.3.9"),
                       model->tables[table], corner, 0);
            return;
        }
    }
}

static void check_leakage(Check *check, const Circuit *circuit) {
    const Model *model = circuit->model;
    const Block *clamp = model->tables[model->tables[GND_CLAMP] ? GND_CLAMP : POWER_CLAMP];
    double peak = 0;
    FOR_EACH_CORNER (corner)
        for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++)
            peak = fmax(peak,
                        curve_peak(circuit->at_pin[table][corner], model_lowest_rail(model, corner),
                                   model_highest_rail(model, corner)));
    if (clamp && peak > TERMINATION_CURRENT)
        hint_quality(
            report(check, &origin, clamp->heading,
                   "a clamp carries %s between the rails; if that is a termination, a comment "
                   "must say so",
                   SI(peak, "A")),
            "5.3.12");
    else if (clamp && peak > NO_CURRENT)
        hint_quality(report(check, &origin, clamp->heading, "a clamp leaks %s between the rails",
                            SI(peak, "A")),
                     "5.3.10");
}

/* Counts stairs. A stair is a flat run between two jumps in the same direction. */
static size_t count_stairs(Curve curve, double height) {
    size_t stairs = 0;
    double last_jump = 0;
    bool was_flat = false;
    for (size_t i = 1; i < curve.count; i++) {
        double jump = curve.y[i] - curve.y[i - 1];
        stairs += was_flat && jump * last_jump > 0 && fabs(jump) > SETTLED_FRACTION * height;
        was_flat = jump == 0;
        last_jump = jump == 0 ? last_jump : jump;
    }
    return stairs;
}

static void check_bends(Check *check, const Block *block, Curve curve, double from, double to,
                        const char *number) {
    double height = curve_peak(curve, from, to);
    if (!(height > TERMINATION_CURRENT))
        return;
    if (count_stairs(curve, height) >= STAIRS) {
        hint_quality(report(check, &resolution, block->heading,
                            "[%s] is a staircase; write more digits", keyword_name(block->keyword)),
                     block->keyword == KW_ISSO_PD || block->keyword == KW_ISSO_PU ? number
                                                                                  : "5.3.6");
        return;
    }
    for (size_t i = 1; i + 1 < curve.count; i++) {
        double chord = curve.y[i - 1] + (curve.y[i + 1] - curve.y[i - 1]) *
                                            (curve.x[i] - curve.x[i - 1]) /
                                            (curve.x[i + 1] - curve.x[i - 1]);
        if (curve.x[i] > from && curve.x[i] < to &&
            fabs(curve.y[i] - chord) > SHARP_BEND * height) {
            Finding *finding = report(check, &resolution, cell_near(check, block, TYP, curve.x[i]),
                                      "[%s] bends sharply at %s; add points there",
                                      keyword_name(block->keyword), SI(curve.x[i], "V"));
            mark_point(hint_quality(finding, number), block, TYP, curve.x[i]);
            return;
        }
    }
}

static bool has_ramp_waveform(const Model *model, bool rising) {
    Load load = model_ramp_load(model, rising);
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (waveform_has_common_mode_fixture(model, waveform))
            return model_waveform_into(model, load, rising) ||
                   model_waveform_into(model, (Load){load.resistance, waveform->fixture.voltage},
                                       rising);
    return model_waveform_into(model, load, rising);
}

static void check_waveform_set(Check *check, const Model *model) {
    bool needs_both_rails = model_is(model, TYPE_PULLS_UP) && model_is(model, TYPE_PULLS_DOWN) &&
                            !is_reduced_swing(model) && !model->diff_pair;
    size_t of_edge[2] = {0};
    size_t at_rails = 0;
    for (int rising = 0; rising < 2; rising++) {
        bool has_rail[2] = {false};
        FOR_EACH (const Waveform, waveform, model->waveforms) {
            of_edge[rising] += waveform->rising == rising;
            for (IvTable rail = PULLDOWN; waveform->rising == rising && rail <= PULLUP; rail++)
                has_rail[rail] |=
                    loads_match(waveform->fixture,
                                (Load){waveform->fixture.resistance, model->rails[rail]}, TYP);
        }
        at_rails += (size_t)has_rail[PULLDOWN] + has_rail[PULLUP];
    }
    const Block *ramp = block_child(model->block, KW_RAMP);
    if (!of_edge[0] || !of_edge[1])
        fail_quality(report(check, &waveform_set, model->block->heading,
                            "the driver has no %s waveform", of_edge[1] ? "falling" : "rising"),
                     "5.4.1");
    else if (needs_both_rails && at_rails < 4)
        hint_quality(
            report(check, &waveform_set, model->block->heading,
                   "the driver has %zu of the 4 waveforms into its two rails; a comment should "
                   "say why",
                   at_rails),
            "5.4.1");
    if (!ramp || (has_ramp_waveform(model, true) && has_ramp_waveform(model, false)))
        return;
    hint_quality(
        report(
            check, &waveform_set, ramp->heading,
            "no waveform has the load of this ramp, so its times must be checked by other means"),
        "5.5.4");
    if (!block_parameter(ramp, P_R_LOAD) && model->waveforms.count)
        hint_quality(
            report(check, &waveform_set, ramp->heading,
                   "R_load is not given, and the waveforms do not use its default of 50 ohm "
                   "into a rail"),
            "5.5.1");
}

static bool check_rail_level(Check *check, const Circuit *circuit, const Waveform *waveform,
                             const Endpoints *endpoints, Corner corner) {
    const Model *model = circuit->model;
    double fixture = waveform->fixture.voltage.at[corner];
    double slack = SETTLED_FRACTION * fabs(endpoints->written[END] - endpoints->written[START]);
    for (End end = START; end < END_COUNT; end++) {
        IvTable rail = state_at(waveform, end) == STATE_LOW ? PULLDOWN : PULLUP;
        bool is_idle_at_rail =
            loads_match(waveform->fixture, (Load){waveform->fixture.resistance, model->rails[rail]},
                        corner) &&
            fabs(endpoints->settled[end] - fixture) < slack / 2;
        if (is_idle_at_rail && fabs(endpoints->written[end] - fixture) > slack) {
            Finding *finding = report(check, &waveform_ends, waveform->block->heading,
                                      "the waveform %s at %s, not at its fixture's rail of %s",
                                      end == START ? "starts" : "ends",
                                      SI(endpoints->written[end], "V"), SI(fixture, "V"));
            mark_levels(fail_quality(finding, "5.4.4"), waveform, corner,
                        (Level){"waveform", endpoints->written[end], end},
                        (Level){"V_fixture", fixture, end});
            return false;
        }
    }
    return true;
}

static void check_waveform(Check *check, const Circuit *circuit, const Waveform *waveform,
                           const Endpoints at[CORNER_COUNT]) {
    /* Each of the three checks reports only the first corner that fails it. */
    bool reaches_rail = true;
    bool has_settled = true;
    bool has_points = true;
    FOR_EACH_CORNER (corner) {
        if (!at[corner].present)
            continue;
        Curve curve = curve_of_table(check->scratch, waveform->block->table, corner);
        double swing = curve.y[curve.count - 1] - curve.y[0];
        size_t on_edge = 0;
        for (size_t i = 0; i < curve.count; i++)
            on_edge += fabs(curve.y[i] - curve.y[0]) > SETTLED_FRACTION * fabs(swing) &&
                       fabs(curve.y[i] - curve.y[curve.count - 1]) > SETTLED_FRACTION * fabs(swing);
        reaches_rail =
            reaches_rail && check_rail_level(check, circuit, waveform, &at[corner], corner);
        if (has_settled && fabs(curve_final_drift(curve)) > SETTLED_FRACTION * fabs(swing)) {
            Finding *finding = report(check, &waveform_ends, waveform->block->heading,
                                      "the waveform still moves by %s in its last tenth",
                                      SI(curve_final_drift(curve), "V"));
            mark_point(fail_quality(finding, "5.4.3"), waveform->block, corner,
                       curve.x[curve.count - 1]);
            has_settled = false;
        }
        if (has_points && on_edge < POINTS_PER_BEND) {
            set_corner(hint_quality(report(check, &resolution, waveform->block->heading,
                                           "the edge has only %zu points", on_edge),
                                    "5.4.2"),
                       corner);
            has_points = false;
        }
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!circuit->solvable || model->is_submodel)
        return;
    double supply = model_supply(model, TYP);
    for (IvTable table = 0; table < IV_TABLES; table++) {
        if (!model->tables[table])
            continue;
        check_span(check, model, circuit->written[table][TYP], table);
        check_bends(check, model->tables[table], circuit->written[table][TYP],
                    table <= PULLUP ? 0 : -supply, table <= PULLUP ? supply : 0, "5.3.14");
        if (table <= PULLUP && !is_reduced_swing(model))
            check_origin(check, circuit, table);
    }
    for (KeywordId keyword = KW_ISSO_PD; keyword <= KW_ISSO_PU; keyword++) {
        const Block *isso = block_child(model->block, keyword);
        if (table_is_usable(isso))
            check_bends(check, isso, curve_of_table(check->scratch, isso->table, TYP), -supply,
                        supply, "5.7.3");
    }
    check_leakage(check, circuit);
    if (model_is(model, TYPE_DRIVES) && circuit_gives_levels(circuit))
        check_waveform_set(check, model);
    for (size_t i = 0; i < model->waveforms.count; i++)
        check_waveform(check, circuit, &model->waveforms.items[i], circuit->endpoints[i].at);
}

const RuleSet quality_table_rules = {
    RULES(&span, &origin, &resolution, &waveform_set, &waveform_ends), .model = check_model,
    .quality_only = true};
