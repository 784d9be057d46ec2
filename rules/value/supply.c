/* Compares voltage levels and tables with the model's supply. */
#include "checker/physics/quantity.h"
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

RULE(outside, 9442, "value/outside-supply", WARNING,
     "A level is outside the voltage range of the pin",
     "The pin never crosses a threshold or a Vmeas that is beyond its rails, so every timing "
     "result fails or is missing. Either the level or the supply belongs to another part. The "
     "voltage of a fixture or a test load may be up to one supply beyond a rail, and for an "
     "open-drain or open-source driver it may have any value. ECL models are not checked, and a "
     "differential receiver is not checked against its lower rail.",
     .size = "level_v-rail_v", .effect = EFFECT_TIMING);
RULE(short_table, 9443, "value/short-table", WARNING, "An I-V table stops inside the swing",
     "When a driver turns on, the pin is still at the opposite level, so the driver's table must "
     "reach that voltage. Beyond the last row, each simulator extrapolates in its own way. IBIS "
     "asks for -Vcc to 2 Vcc (section 9). A table is reported if it lacks over a fifth of the "
     "swing. A receiver with a supply above 10 V is reported if its [GND Clamp] covers only about "
     "a fifth of that supply.",
     .once_per_table = true, .effect = EFFECT_RESULTS);

static const double RAIL_TOLERANCE = 0.02; /* of the supply: rounding */
static const double MAX_MISSING = 0.2;     /* of the swing; public files: 0.11 */
/* If the supply has lost its decimal point (33 for 3.3), a sweep to 2 Vcc reaches only a fifth of
 * the written supply. A sweep for the max corner goes 5% to 10% further. */
static const double SWEEP_IF_POINT_LOST = 0.2 * 1.1;
static const double ECL_DEPTH = 1.8;       /* volts from the rail down to the low level */
static const double MIN_LOGIC_SUPPLY = 10; /* volts: above it, a decimal point may be lost */

typedef enum { THRESHOLD, TIMING_LEVEL, LOAD_VOLTAGE, LIMIT } Role;

static const struct {
    ParameterId parameter;
    Role role;
} levels[] = {
    {P_VINL, THRESHOLD},
    {P_VINH, THRESHOLD},
    {P_SPEC_VINL, THRESHOLD},
    {P_SPEC_VINH, THRESHOLD},
    {P_VINH_PLUS, THRESHOLD},
    {P_VINH_MINUS, THRESHOLD},
    {P_VINL_PLUS, THRESHOLD},
    {P_VINL_MINUS, THRESHOLD},
    {P_VTH, THRESHOLD},
    {P_VTH_MIN, THRESHOLD},
    {P_VTH_MAX, THRESHOLD},
    {P_VCROSS_LOW, THRESHOLD},
    {P_VCROSS_HIGH, THRESHOLD},
    {P_VINH_AC, LIMIT},
    {P_VINH_DC, LIMIT},
    {P_VMEAS, TIMING_LEVEL},
    {P_SPEC_VMEAS, TIMING_LEVEL},
    {P_VMEAS_RISING, TIMING_LEVEL},
    {P_VMEAS_FALLING, TIMING_LEVEL},
    {P_VREF, LOAD_VOLTAGE},
    {P_SPEC_VREF, LOAD_VOLTAGE},
    {P_VREF_RISING, LOAD_VOLTAGE},
    {P_VREF_FALLING, LOAD_VOLTAGE},
    {P_V_FIXTURE, LOAD_VOLTAGE},
    {P_V_FIXTURE_MIN, LOAD_VOLTAGE},
    {P_V_FIXTURE_MAX, LOAD_VOLTAGE},
};

typedef struct {
    double low, high;
} Span;

/* A receiver may use the rail of the clamps while its driver has a lower rail. */
static Span rails_of(const Model *model, Corner corner) {
    Span span = {INFINITY, -INFINITY};
    for (IvTable table = 0; table < IV_TABLES; table++) {
        span.low = fmin(span.low, model->rails[table].at[corner]);
        span.high = fmax(span.high, model->rails[table].at[corner]);
    }
    double supply = range_of_keyword(model->block, KW_VOLTAGE_RANGE).at[corner];
    return (Span){fmin(span.low, supply), fmax(span.high, supply)};
}

/* The pin of an open-drain or open-source driver can reach the voltage of any of its loads. */
static Span reach_of_loads(const Model *model, Span span) {
    const ParameterId names[] = {P_VREF_RISING, P_VREF_FALLING, P_SPEC_VREF};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Range load = model_specified(model, names[i], P_VREF);
        span = (Span){fmin(span.low, load.at[TYP]), fmax(span.high, load.at[TYP])};
    }
    FOR_EACH (const Waveform, waveform, model->waveforms) {
        double load = waveform->fixture.voltage.at[TYP];
        span = (Span){fmin(span.low, load), fmax(span.high, load)};
    }
    return span;
}

static Span allowed_span(const Model *model, Role role, Corner corner) {
    Span span = rails_of(model, corner);
    double supply = span.high - span.low;
    if (role == LOAD_VOLTAGE)
        return model_is_open(model) ? (Span){-INFINITY, INFINITY}
                                    : (Span){span.low - supply, span.high + supply};
    span = model_is_open(model) ? reach_of_loads(model, span) : span;
    bool is_offset =
        role == LIMIT || model->diff_pair || model_is(model, TYPE_DIFFERENTIAL) || !model->used;
    return (Span){is_offset ? -INFINITY : span.low - RAIL_TOLERANCE * supply,
                  span.high + RAIL_TOLERANCE * supply};
}

static Corner corner_outside(const Model *model, const Row *row, Role role) {
    FOR_EACH_CORNER (corner) {
        double level = row_number(row, corner);
        if (!is_known(level))
            continue;
        Span span = allowed_span(model, role, corner);
        if (level < span.low || level > span.high)
            return corner;
    }
    return CORNER_COUNT;
}

static void report_level(Check *check, const Model *model, const Row *row, Corner corner) {
    Span rails = rails_of(model, corner);
    double level = row_number(row, corner);
    double rail = level > rails.high ? rails.high : rails.low;
    Finding *finding = report(check, &outside, row_word(row, corner),
                              "%s is %s, %s the %s rail at %s", parameter_name(row->parameter),
                              SI_APART(level, rail, "V"), level > rail ? "above" : "below",
                              level > rail ? "highest" : "lowest", SI_APART(rail, level, "V"));
    const Row *supply = model->rails[PULLUP].row;
    if (supply)
        add_related(check, finding, range_text(model->rails[PULLUP], corner), "the supply");
    if (row->count > 1)
        set_corner(finding, corner);
    add_help(finding, "check that this level and the supply are both those of this buffer");
    add_value(finding, "level_v", level);
    add_value(finding, "rail_v", rail);
    depends_on(depends_on(finding, datum_at(row_word(row, corner))),
               (Datum){row, DATUM_VMEAS_REACHED, NO_STR});
    if (is_far_apart(level, rail))
        depends_on_supply(finding, model, corner);
    shares(finding,
           (Datum){model->block, level > rail ? DATUM_HIGHEST_RAIL : DATUM_LOWEST_RAIL, NO_STR});
}

static void check_levels_in(Check *check, const Model *model, const Block *block) {
    FOR_EACH_ROW (row, block) {
        for (size_t i = 0; row->parameter && i < COUNT_OF(levels); i++) {
            /* A model that never receives does not use its thresholds. */
            bool is_unused = (levels[i].role == THRESHOLD || levels[i].role == LIMIT) &&
                             !model_is(model, TYPE_RECEIVES);
            Corner corner = levels[i].parameter == row->parameter && !is_unused
                                ? corner_outside(model, row, levels[i].role)
                                : CORNER_COUNT;
            if (corner < CORNER_COUNT)
                report_level(check, model, row, corner);
        }
    }
}

/* Returns the pin's voltage swing: from rail to rail, unless the waveforms show a smaller swing. */
static Span swing_of(const Circuit *circuit) {
    const Model *model = circuit->model;
    Span rails = {model_lowest_rail(model, TYP), model_highest_rail(model, TYP)};
    if (model_is(model, TYPE_ECL))
        return (Span){model->rails[PULLUP].at[TYP] - ECL_DEPTH,
                      model->rails[PULLUP].at[TYP] - ECL_DEPTH / 2};
    Span shown = {INFINITY, -INFINITY};
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const double *ends = circuit->endpoints[i].at[TYP].written;
        shown.low = fmin(shown.low, fmin(ends[START], ends[END]));
        shown.high = fmax(shown.high, fmax(ends[START], ends[END]));
        if (!waveform_has_common_mode_fixture(model, &model->waveforms.items[i]))
            return rails;
    }
    return shown.low < shown.high ? (Span){fmax(shown.low, rails.low), fmin(shown.high, rails.high)}
                                  : rails;
}

static void check_driver_span(Check *check, const Circuit *circuit, IvTable table) {
    const Model *model = circuit->model;
    Curve curve = circuit->at_pin[table][TYP];
    Span swing = swing_of(circuit);
    double slack = MAX_MISSING * (swing.high - swing.low);
    if (curve.count < 2 || !(slack > 0) ||
        !(curve_peak(curve, curve.x[0], curve.x[curve.count - 1]) > NO_CURRENT))
        return;
    bool lacks_top = curve.x[curve.count - 1] < swing.high - slack;
    if (!lacks_top && !(curve.x[0] > swing.low + slack))
        return;
    double last = model_table_voltage(model, table, TYP, curve.x[lacks_top ? curve.count - 1 : 0]);
    double needed = model_table_voltage(model, table, TYP, lacks_top ? swing.high : swing.low);
    const Block *block = model->tables[table];
    Finding *finding =
        report(check, &short_table,
               table_cell(check->ast, block->table, table_row_near(block->table, TYP, last), 0),
               "[%s] stops at %s, but the pin's swing takes it to %s", keyword_name(block->keyword),
               SI(to_millivolt(last), "V"), SI(to_millivolt(needed), "V"));
    add_help(finding, "sweep the table from -Vcc to 2 Vcc, or correct the supply of %s",
             SI(model_supply(model, TYP), "V"));
    add_value(finding, "table_v", last);
    add_value(finding, "needed_v", needed);
    mark_point(finding, block, TYP, last);
    depends_on(finding, datum_axis(block));
    if (is_far_apart(last, needed))
        depends_on_supply(finding, model, TYP);
}

/* A receiver has no swing to cover, but its clamps show which supply they were swept for. */
static void check_clamp_spans(Check *check, const Circuit *circuit) {
    const Model *model = circuit->model;
    double supply = model_supply(model, TYP);
    Curve curve = circuit->written[GND_CLAMP][TYP];
    if (curve.count < 2 || !(supply > MIN_LOGIC_SUPPLY))
        return;
    double reach = curve.x[curve.count - 1];
    if (!(reach > 0 && fmax(reach, -curve.x[0]) < SWEEP_IF_POINT_LOST * supply))
        return;
    const Block *block = model->tables[GND_CLAMP];
    Finding *finding =
        report(check, &short_table,
               table_cell(check->ast, block->table, table_row_near(block->table, TYP, reach), 0),
               "[GND Clamp] stops at %s, but the supply is %s", SI(reach, "V"), SI(supply, "V"));
    add_help(finding, "sweep the table from -Vcc to Vcc, or correct the supply");
    add_value(finding, "table_v", reach);
    add_value(finding, "needed_v", supply);
    depends_on_supply(depends_on(finding, datum_axis(block)), model, TYP);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!model->type || !circuit->solvable ||
        !(model_supply(model, TYP) > 0 || model_is(model, TYPE_ECL)))
        return;
    if (!model_is(model, TYPE_ECL)) {
        check_levels_in(check, model, model->block);
        for (const Block *block = model->block->first_child; block; block = block->next)
            check_levels_in(check, model, block);
    }
    if (!model_is(model, TYPE_DRIVES))
        check_clamp_spans(check, circuit);
    else if (circuit_gives_levels(circuit))
        for (IvTable table = PULLDOWN; table <= PULLUP; table++)
            check_driver_span(check, circuit, table);
}

const RuleSet value_supply_rules = {RULES(&outside, &short_table), .model = check_model,
                                    .is_electrical = true};
