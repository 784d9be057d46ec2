/* Compares [Ramp] with the I-V tables and the waveforms. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"
#include "rules/value/plausibility.h"

RULE(ramp_value, 9125, "dc/ramp-value", ERROR, "A [Ramp] voltage or time is not above zero",
     "dV and dt must be positive, also for the falling edge (section 6.1). A time above 1 ms is a "
     "warning, because its scale letter is probably missing.",
     .ibischk = "E1310", .effect = EFFECT_REFUSAL);
RULE(ramp_dv, 9126, "dc/ramp-dv", WARNING,
     "[Ramp] dV is not 60% of the swing that the I-V tables give",
     "dV must be the part of the swing from 20% to 80%, with R_load as the load (section 6.1). A "
     "difference above 5% is a note. It is a warning above a factor of 4 (20 for a differential "
     "pair or a scheduled driver), or if dV implies a swing of over 1.2 times the supply. A "
     "current-mode driver such as LVDS is checked with its load at the voltage of its common-mode "
     "fixture. Any other driver with such a fixture passes if it fits either that voltage or the "
     "rail.",
     .ibischk = "C1514", .quality = "5.5.3", .size = "ramp_v/iv_v", .effect = EFFECT_RESULTS,
     .advice = "Time steps and crosstalk estimates use a wrong edge rate. Take [Ramp] from 20% to "
               "80% of the waveform into R_load.");
RULE(ramp_dt, 9127, "dc/ramp-dt", WARNING,
     "[Ramp] dt is not the 20% to 80% time of the matching waveform",
     "Tools use [Ramp] to choose time steps and to estimate crosstalk. dt is compared with the "
     "waveform that has the same load. A difference above 10% is a note, and above a factor of 5 a "
     "warning. If no waveform has that load, it is a warning when dt differs from every waveform "
     "of its edge by over a factor of 50.",
     .quality = "5.5.4", .size = "ramp_s/waveform_s", .effect = EFFECT_RESULTS,
     .advice = "Time steps and crosstalk estimates use a wrong edge rate. Take [Ramp] from 20% to "
               "80% of the waveform into R_load.");

/* From IBIS Quality 5.5.3 and 5.5.4. */
static const double DV_TOLERANCE = 0.05;
static const double DT_TOLERANCE = 0.10;

/* Beyond the factors below, a different method cannot explain the value, so it is a warning. */
/* Using the whole swing instead of 60% gives a factor of 1.67. Another load at most doubles it. */
static const double GROSS_DV = 4;
/* One half of a pair, or a stage, is often measured at its common-mode voltage. There, LVDS has a
 * tenth of the swing that it has into a rail. Also, a ramp for the pair is twice the ramp of one
 * half. */
static const double GROSS_DV_OF_PAIR = 20;
/* The whole edge takes up to 3 times as long as 20% to 80%, and corners may be mixed up. */
static const double GROSS_DT = 5;
/* Loads from 25 ohm to 1 kohm change the RC time of an edge by up to 40 times. */
static const double GROSS_DT_OTHER_LOAD = 50;
/* If a fixture's capacitor or one long time step determines the waveform's edge time, any ratio is
 * possible. Then only a ratio near 1000, which suggests a wrong scale letter, is a warning. */
static const double GROSS_DT_UNRESOLVED = 400;
/* A driver stays between its rails. The margin allows for a max dV with a typ supply. */
static const double MAX_SWING = 1.2;

static bool is_too_long(double value, size_t half) {
    return half == RAMP_DT && value > quantities[Q_EDGE_TIME].most;
}

static Finding *report_value(Check *check, const Row *row, Corner corner, size_t half) {
    double value = ramp_number(row, corner, half);
    Str at = ramp_text(row, corner, half);
    if (value <= 0)
        return report(check, &ramp_value, at, "%s of %s is %s, but must be above zero",
                      half == RAMP_DV ? "dV" : "dt", parameter_name(row->parameter),
                      SI(value, half == RAMP_DV ? "V" : "s"));
    Finding *finding = report(check, &ramp_value, at, "dt of %s is %s; is a scale letter missing?",
                              parameter_name(row->parameter), SI(value, "s"));
    suggest_scale(check, finding, Q_EDGE_TIME, at);
    return depends_on(warn(finding), datum_at(at));
}

/* The numbers of a row share one finding, which is an error if any of them is. */
static void check_values(Check *check, const Row *row) {
    Finding *finding = NULL;
    for (Severity severity = ERROR; severity >= WARNING; severity--) {
        FOR_EACH_CORNER (corner) {
            for (size_t half = RAMP_DV; half <= RAMP_DT; half++) {
                double value = ramp_number(row, corner, half);
                if (severity == ERROR ? value <= 0 : is_too_long(value, half)) {
                    finding = finding ? finding : report_value(check, row, corner, half);
                    invalidates(finding, datum_at(ramp_text(row, corner, half)));
                }
            }
        }
    }
}

/* The difference between a [Ramp] value and its expected value, in the worst corner. */
typedef struct {
    double error, factor, expected;
    Corner corner;
    Load load;
    const Waveform *waveform;
    double start_time;
} Deviation;

static void keep_worse_deviation(Deviation *worst, Deviation deviation, double written) {
    deviation.error = fabs(written - deviation.expected) / deviation.expected;
    deviation.factor = fmax(factor_between(written, deviation.expected), worst->factor);
    worst->factor = deviation.factor;
    if (deviation.error > worst->error || (is_known(deviation.error) && !is_known(worst->error)))
        *worst = deviation;
}

static double expected_dv(const Circuit *circuit, Load load, Corner corner) {
    return (EDGE_TO - EDGE_FROM) * fabs(circuit_level(circuit, STATE_HIGH, load, corner) -
                                        circuit_level(circuit, STATE_LOW, load, corner));
}

static Deviation deviation_of_dv(const Circuit *circuit, const Row *row, Load load) {
    Deviation worst = {.error = NAN};
    FOR_EACH_CORNER (corner)
        keep_worse_deviation(&worst,
                             (Deviation){.expected = expected_dv(circuit, load, corner),
                                         .corner = corner,
                                         .load = load},
                             ramp_number(row, corner, RAMP_DV));
    return worst;
}

static void compare_with_edge(Deviation *worst, const Circuit *circuit, const Row *row,
                              size_t index, Corner corner) {
    const Edge *edge = &circuit->edges[index].at[corner];
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    if (edge_time(edge) > 0)
        keep_worse_deviation(
            worst,
            (Deviation){0, 0, edge_time(edge), corner, waveform->fixture, waveform, edge->from},
            ramp_number(row, corner, RAMP_DT));
}

static Deviation deviation_of_dt(const Circuit *circuit, const Row *row, Load load) {
    const Waveform *waveform =
        model_waveform_into(circuit->model, load, row->parameter == P_DV_DT_R);
    Deviation worst = {.error = NAN};
    FOR_EACH_CORNER (corner)
        if (waveform && loads_match(load, waveform->fixture, corner))
            compare_with_edge(&worst, circuit, row,
                              (size_t)(waveform - circuit->model->waveforms.items), corner);
    return worst;
}

/* With a different load, an edge may pause halfway while neither transistor is on. So dt is also
 * compared with twice the time of the faster half of the edge. */
static double factor_without_pause(const Circuit *circuit, const Row *row, size_t index) {
    double factor = 0;
    FOR_EACH_CORNER (corner) {
        const Edge *edge = &circuit->edges[index].at[corner];
        double moving = 2 * fmin(edge->middle - edge->from, edge->to - edge->middle);
        factor = fmax(factor, factor_between(ramp_number(row, corner, RAMP_DT), moving));
    }
    return factor;
}

/* Compares the ramp with the waveform of the same edge whose time is closest, whatever its load. */
static Deviation deviation_from_nearest(const Circuit *circuit, const Row *row) {
    Deviation nearest = {.error = NAN, .factor = INFINITY};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        Deviation each = {.error = NAN};
        FOR_EACH_CORNER (corner)
            if (circuit->model->waveforms.items[i].rising == (row->parameter == P_DV_DT_R))
                compare_with_edge(&each, circuit, row, i, corner);
        each.factor = fmin(each.factor, factor_without_pause(circuit, row, i));
        nearest = each.waveform && each.factor < nearest.factor ? each : nearest;
    }
    return nearest;
}

static Deviation better(Deviation a, Deviation b) {
    return b.error < a.error || !is_known(a.error) ? b : a;
}

static void warn_if_gross(Finding *finding, bool is_gross) {
    set_severity(finding, is_gross ? WARNING : NOTE);
    if (is_gross)
        set_ibischk(finding, NULL); /* ibischk only gives a caution, not a warning. */
}

/* Returns the first corner whose dV is too large for a push-pull driver on this supply, or
 * CORNER_COUNT if there is none. */
static Corner corner_beyond_supply(const Model *model, const Row *row) {
    bool is_push_pull = model->tables[PULLUP] && model->tables[PULLDOWN] &&
                        !model_is(model, TYPE_ECL) && !model_is_open(model);
    FOR_EACH_CORNER (corner)
        if (is_push_pull && model_supply(model, corner) > 0 &&
            ramp_number(row, corner, RAMP_DV) >
                MAX_SWING * (EDGE_TO - EDGE_FROM) * model_supply(model, corner))
            return corner;
    return CORNER_COUNT;
}

static bool is_gross_dv(const Circuit *circuit, const Row *row, Deviation dv) {
    const Model *model = circuit->model;
    return corner_beyond_supply(model, row) < CORNER_COUNT ||
           dv.factor >
               (model->diff_pair || !model_has_one_stage(model) ? GROSS_DV_OF_PAIR : GROSS_DV);
}

static bool is_in_one_step(Deviation dt) {
    const Table *table = dt.waveform->block->table;
    return table_row_near(table, dt.corner, dt.start_time + dt.expected) <
           table_row_near(table, dt.corner, dt.start_time) + 2;
}

static bool has_reactive_fixture(const Waveform *waveform) {
    return parameter_number(waveform->block, P_C_FIXTURE) > 0 ||
           parameter_number(waveform->block, P_L_FIXTURE) > 0;
}

/* A capacitor in the fixture, or too few rows, makes a waveform look slower than the ramp. */
static bool is_gross_dt(const Row *row, Deviation dt, double limit) {
    bool may_be_slower = has_reactive_fixture(dt.waveform) || is_in_one_step(dt);
    bool is_slower = dt.expected > ramp_number(row, dt.corner, RAMP_DT);
    return dt.factor > (is_slower && may_be_slower ? fmax(limit, GROSS_DT_UNRESOLVED) : limit);
}

static bool has_wrong_scale(double written, double expected) {
    const double scale_letter = 1000;
    return factor_between(written, expected) > scale_letter / 10;
}

/* Returns the corrected dV if one wrong scale factor explains all wrong corners, or else NaN. */
static double corrected_dv(const Circuit *circuit, const Row *row, Deviation dv) {
    const double agrees = 1.25; /* vendors round dV, and take it from another netlist */
    double written = ramp_number(row, dv.corner, RAMP_DV);
    double factor = scaled_toward(written, dv.expected) / written;
    FOR_EACH_CORNER (corner) {
        double each = ramp_number(row, corner, RAMP_DV);
        double expected = expected_dv(circuit, dv.load, corner);
        if (factor_between(each, expected) > agrees &&
            !(factor_between(each * factor, expected) < agrees))
            return NAN;
    }
    return written * factor;
}

static void report_dv(Check *check, const Circuit *circuit, const Row *row, Deviation dv) {
    Finding *finding =
        report(check, &ramp_dv, ramp_text(row, dv.corner, RAMP_DV),
               "dV of %s is %s, but the I-V tables give %s", parameter_name(row->parameter),
               SI(ramp_number(row, dv.corner, RAMP_DV), "V"), SI(dv.expected, "V"));
    add_detail(finding, "%s to %s: off by %s (reported above %s)", SI(dv.load.resistance, "ohm"),
               SI(dv.load.voltage.at[dv.corner], "V"), PERCENT(dv.error), PERCENT(DV_TOLERANCE));
    double written = ramp_number(row, dv.corner, RAMP_DV);
    warn_if_gross(finding, is_gross_dv(circuit, row, dv));
    depends_on(finding, datum_at(ramp_text(row, dv.corner, RAMP_DV)));
    depends_on_fields(finding,
                      block_parameter(block_child(circuit->model->block, KW_RAMP), P_R_LOAD));
    if (!is_far_apart(written, model_supply(circuit->model, dv.corner)) ||
        written < model_supply(circuit->model, dv.corner))
        depends_on_drivers(finding, circuit->model, dv.corner);
    else
        depends_on_supply(invalidates(finding, datum_at(ramp_text(row, dv.corner, RAMP_DV))),
                          circuit->model, dv.corner);
    if (is_known(corrected_dv(circuit, row, dv)))
        add_help(finding, "did you mean %s?", SI(corrected_dv(circuit, row, dv), "V"));
    else
        add_help(finding, "measure dV from 20%% to 80%% of the swing into that load%s",
                 block_parameter(block_child(circuit->model->block, KW_RAMP), P_R_LOAD)
                     ? ""
                     : ", or give the R_load that it was taken with");
    add_value(finding, "ramp_v", ramp_number(row, dv.corner, RAMP_DV));
    add_value(finding, "iv_v", dv.expected);
    /* Plot the level that the ramp implies next to the level that the I-V tables give. */
    bool rising = row->parameter == P_DV_DT_R;
    double start = circuit_level(circuit, rising ? STATE_LOW : STATE_HIGH, dv.load, dv.corner);
    double implied =
        start + (rising ? 1 : -1) * ramp_number(row, dv.corner, RAMP_DV) / (EDGE_TO - EDGE_FROM);
    State state = rising ? STATE_HIGH : STATE_LOW;
    mark_load_line(finding, NULL, state, dv.corner, dv.load, (Level){"by [Ramp]", implied, END},
                   (Level){"I-V tables", circuit_level(circuit, state, dv.load, dv.corner), END});
}

/* A wrong first or last value moves the 20% and 80% points. It does not explain a wrong scale
 * factor, or a dt that is also wrong when measured between the levels of the I-V tables. */
static void depends_on_wrong_ends(Finding *finding, const Circuit *circuit, Deviation dt,
                                  double written) {
    size_t index = (size_t)(dt.waveform - circuit->model->waveforms.items);
    const Edge *edge = &circuit->edges[index].at[dt.corner];
    const double *levels = circuit->endpoints[index].at[dt.corner].settled;
    double swing = levels[END] - levels[START];
    double between_levels =
        curve_crossing(edge->curve, levels[START] + EDGE_TO * swing, swing > 0) -
        curve_crossing(edge->curve, levels[START] + EDGE_FROM * swing, swing > 0);
    bool is_off_anyway = factor_between(written, between_levels) > GROSS_DT;
    if (is_off_anyway || has_wrong_scale(written, dt.expected))
        return;
    for (End end = START; end < END_COUNT; end++)
        if (endpoints_mismatch(&circuit->endpoints[index].at[dt.corner], end) > MISMATCH_ERROR)
            depends_on(finding, datum_end(dt.waveform, dt.corner, end));
}

static void report_dt(Check *check, const Circuit *circuit, const Row *row, Deviation dt,
                      bool has_same_load) {
    Finding *finding = report(check, &ramp_dt, ramp_text(row, dt.corner, RAMP_DT),
                              "dt of %s is %s, but the waveform takes %s from 20%% to 80%%",
                              parameter_name(row->parameter),
                              SI(ramp_number(row, dt.corner, RAMP_DT), "s"), SI(dt.expected, "s"));
    add_related(check, finding, dt.waveform->block->heading, "the waveform with the %s",
                has_same_load ? "same load" : "nearest time");
    warn_if_gross(finding, is_gross_dt(row, dt, GROSS_DT));
    const Block *table = dt.waveform->block;
    double written = ramp_number(row, dt.corner, RAMP_DT);
    depends_on(finding, datum_at(ramp_text(row, dt.corner, RAMP_DT)));
    if (has_wrong_scale(written, dt.expected))
        add_help(finding, "check the scale letters of [Ramp] and of the waveforms' times");
    else if (written < dt.expected && is_in_one_step(dt))
        add_help(finding,
                 "the waveform has too few rows on this edge; extract it with a smaller time step");
    else if (written < dt.expected && has_reactive_fixture(dt.waveform))
        add_help(finding,
                 "the fixture's C or L slows that waveform; take it into a plain resistor");
    else
        add_help(finding, "measure dt from 20%% to 80%% of the edge into R_load, in each corner");
    if (is_far_apart(written, dt.expected))
        depends_on(finding, datum_axis(table));
    depends_on_wrong_ends(finding, circuit, dt, written);
    /* A typo in one row can move the 20% and 80% points, but only within the table. */
    if (written < table->table->x[table->table->count - 1] - table->table->x[0]) {
        depends_on_rows_near(finding, table, dt.corner, dt.start_time);
        depends_on_rows_near(finding, table, dt.corner, dt.start_time + dt.expected);
    }
    /* IBIS Quality compares dt only with a waveform that has the same load. */
    if (!has_same_load)
        set_quality(finding, NULL);
    add_value(finding, "ramp_s", ramp_number(row, dt.corner, RAMP_DT));
    add_value(finding, "waveform_s", dt.expected);
    mark_interval(finding, dt.waveform->block, dt.corner, dt.start_time,
                  dt.start_time + dt.expected);
}

static void check_edge(Check *check, const Circuit *circuit, const Row *row) {
    const Model *model = circuit->model;
    bool rising = row->parameter == P_DV_DT_R;
    Load load = model_ramp_load(model, rising);
    Deviation dv = deviation_of_dv(circuit, row, load);
    Deviation dt = deviation_of_dt(circuit, row, load);
    FOR_EACH (const Waveform, waveform, model->waveforms) {
        if (waveform->rising == rising && waveform_has_common_mode_fixture(model, waveform)) {
            load.voltage = waveform->fixture.voltage;
            /* A current-mode driver does not work into a rail at all. */
            dv.error = waveform_is_current_mode(model, waveform) ? NAN : dv.error;
            Deviation at_common_mode = deviation_of_dv(circuit, row, load);
            /* dV shows which of the two loads the ramp was taken with. */
            if (!(dv.error < DV_TOLERANCE) || dt.waveform)
                dt = better(dt, deviation_of_dt(circuit, row, load));
            dv = better(dv, at_common_mode);
            break;
        }
    }
    if (dv.error > DV_TOLERANCE && isfinite(dv.error))
        report_dv(check, circuit, row, dv);
    if (dt.error > DT_TOLERANCE && dt.waveform)
        report_dt(check, circuit, row, dt, true);
    Deviation nearest = dt.waveform ? dt : deviation_from_nearest(circuit, row);
    if (!dt.waveform && nearest.waveform && is_gross_dt(row, nearest, GROSS_DT_OTHER_LOAD))
        report_dt(check, circuit, row, nearest, false);
}

/* For a submodel or an [External Model], where the I-V tables do not give the levels. */
static void check_against_supply(Check *check, const Model *model, const Row *row) {
    Corner corner = corner_beyond_supply(model, row);
    if (corner == CORNER_COUNT)
        return;
    double dv = ramp_number(row, corner, RAMP_DV);
    Finding *finding =
        report(check, &ramp_dv, ramp_text(row, corner, RAMP_DV),
               "dV of %s is %s, which means a swing of %s on a supply of %s",
               parameter_name(row->parameter), SI(dv, "V"), SI(dv / (EDGE_TO - EDGE_FROM), "V"),
               SI(model_supply(model, corner), "V"));
    add_help(finding, "dV is the 20%% to 80%% part of the swing; check it and the supply");
    add_value(finding, "ramp_v", dv);
    set_corner(finding, corner);
    depends_on_supply(depends_on(finding, datum_at(ramp_text(row, corner, RAMP_DV))), model,
                      corner);
    set_quality(set_ibischk(finding, NULL), NULL);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    const Block *ramp = block_child(model->block, KW_RAMP);
    FOR_EACH_ROW (row, ramp) {
        if (parameters[row->parameter].shape != SHAPE_SLOPES)
            continue;
        check_values(check, row);
        if (model_is(model, TYPE_DRIVES) && !block_child(model->block, KW_EXTERNAL_MODEL))
            check_edge(check, circuit, row);
        else if (circuit->solvable)
            check_against_supply(check, model, row);
    }
}

const RuleSet dc_ramp_rules = {RULES(&ramp_value, &ramp_dv, &ramp_dt), .model = check_model,
                               .is_electrical = true};
