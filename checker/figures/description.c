/* Works out the figures that describe a model. */
#include "checker/figures/description.h"

#include "checker/figures/data_sheet.h"

const FigureKind figure_kinds[FIGURE_COUNT] = {
    {"the supply", "V", "supply_v", "Vcc", "V", 1, true},
    {"C_comp", "F", "c_comp_f", "C_comp", "pF", 1e-12, true},
    {"the pair's swing", "V", "pair_swing_v", "Vod", "V", 1, false},
    {"the pair's common mode", "V", "common_mode_v", "Vcm", "V", 1, false},
    {"the on-resistance", "ohm", "on_resistance_ohm", "Ron", "ohm", 1, false},
    {"the high output impedance", "ohm", "impedance_high_ohm", "Z hi", "ohm", 1, true},
    {"the low output impedance", "ohm", "impedance_low_ohm", "Z lo", "ohm", 1, true},
    {"the emphasis", "dB", "emphasis_db", "emph", "dB", 1, false},
    {"the series resistance", "ohm", "series_ohm", "series", "ohm", 1, false},
    {"the termination, as data sheets give it", "ohm", "nominal_termination_ohm", "term", "ohm", 1,
     false},
    {"the termination", "ohm", "termination_ohm", NULL, NULL, 1, true},
    {"the termination's voltage", "V", "termination_v", "to", "V", 1, true},
    {"the rise time", "s", "rise_time_s", "rise", "ns", 1e-9, true},
    {"the fall time", "s", "fall_time_s", "fall", "ns", 1e-9, true},
    {"the tables' highest bit rate", "b/s", "bit_rate_bps", "rate", "Mb/s", 1e6, true},
    {"the highest bit rate after trimming", "b/s", "trimmed_bit_rate_bps", "trim", "Mb/s", 1e6,
     true},
    {"high", "ohm", "high_at_20_ohm", .column_scale = 1},
    {"high", "ohm", "high_at_50_ohm", .column_scale = 1},
    {"high", "ohm", "high_at_80_ohm", .column_scale = 1},
    {"low", "ohm", "low_at_20_ohm", .column_scale = 1},
    {"low", "ohm", "low_at_50_ohm", .column_scale = 1},
    {"low", "ohm", "low_at_80_ohm", .column_scale = 1},
    {"termination", "ohm", "termination_at_20_ohm", .column_scale = 1},
    {"termination", "ohm", "termination_at_50_ohm", .column_scale = 1},
    {"termination", "ohm", "termination_at_80_ohm", .column_scale = 1},
};

/* The pin voltages at which V/I is measured, as fractions of the supply, following JEDEC. */
static const double probes[RESISTANCE_PROBES] = {0.2, 0.5, 0.8};

static const double TEST_LOAD = 50;  /* ohm */
static const double LEAKAGE = 250e3; /* ohm; more is leakage, not a termination or a driver */
static const double NOISE = 4e-6;    /* A; the noise in an extracted table is less than this */
static const double SLOPE_HALF_SPAN = 0.01; /* of the supply */

static double if_positive(double value) {
    return value > 0 && isfinite(value) ? value : NAN;
}

/* Returns true if either table covers this pin voltage without extrapolation, or if both tables are
 * absent. */
static bool has_rows_at(const Circuit *circuit, IvTable one, IvTable other, double voltage) {
    const Curve curves[] = {circuit->at_pin[one][TYP], circuit->at_pin[other][TYP]};
    for (size_t i = 0; i < COUNT_OF(curves); i++)
        if (curves[i].count && curves[i].x[0] <= voltage &&
            voltage <= curves[i].x[curves[i].count - 1])
            return true;
    return !curves[0].count && !curves[1].count;
}

static void probe(const Circuit *circuit, State state, Corner corner, double rest,
                  double conductance, ModelDescription *description) {
    static const struct {
        FigureId first;
        IvTable one, other;
    } of[STATE_COUNT] = {[STATE_LOW] = {FIGURE_LOW_AT_20, PULLDOWN, PULLDOWN},
                         [STATE_HIGH] = {FIGURE_HIGH_AT_20, PULLUP, PULLUP},
                         [STATE_OFF] = {FIGURE_TERMINATION_AT_20, GND_CLAMP, POWER_CLAMP}};
    const Model *model = circuit->model;
    for (size_t i = 0; i < RESISTANCE_PROBES; i++) {
        double ohm = resistance_at(circuit, state, corner, probes[i], rest, conductance);
        description->figures[of[state].first + i][corner] = ohm < LEAKAGE ? if_positive(ohm) : NAN;
        description->is_uncertain[of[state].first + i] =
            !has_rows_at(circuit, of[state].one, of[state].other,
                         model_lowest_rail(model, TYP) + probes[i] * model_supply(model, TYP));
    }
}

/* The impedance is the voltage across the driver divided by its current, with the test load tied to
 * the opposite rail. */
static void find_impedance(const Circuit *circuit, State state, Corner corner,
                           ModelDescription *description) {
    const Model *model = circuit->model;
    IvTable table = state == STATE_LOW ? PULLDOWN : PULLUP;
    FigureId figure = state == STATE_LOW ? FIGURE_LOW_IMPEDANCE : FIGURE_HIGH_IMPEDANCE;
    if (!circuit_has_driver_figures(circuit) || !state_occurs(model, state) ||
        model_is(model, TYPE_ECL) || !circuit_has_corner(circuit, corner))
        return;
    double own = model->rails[table].at[corner];
    double other = model->rails[state == STATE_LOW ? PULLUP : PULLDOWN].at[corner];
    double level = curve_meet_load(circuit->states[state][corner], TEST_LOAD, other, own);
    double impedance = TEST_LOAD * (level - own) / (other - level);
    description->figures[figure][corner] = impedance < LEAKAGE ? if_positive(impedance) : NAN;
    description->is_uncertain[figure] |=
        corner == TYP && !has_rows_at(circuit, table, table, level);
    probe(circuit, state, corner, own, 0, description);
}

/* The on-resistance is the figure in a driver name such as DQ_34: the mean of the high and low
 * sides at mid-supply. It is left as NaN if the two sides differ widely. */
static void find_on_resistance(Corner corner, ModelDescription *description) {
    const double widest_ratio = 2;
    double high = description->figures[FIGURE_HIGH_AT_50][corner];
    double low = description->figures[FIGURE_LOW_AT_50][corner];
    double larger = fmax(high, low); /* for an open-drain driver, both are its one side */
    double smaller = fmin(high, low);
    if (larger <= widest_ratio * smaller)
        description->figures[FIGURE_ON_RESISTANCE][corner] = (larger + smaller) / 2;
    description->is_uncertain[FIGURE_ON_RESISTANCE] =
        description->is_uncertain[FIGURE_HIGH_AT_50] || description->is_uncertain[FIGURE_LOW_AT_50];
}

/* Data sheets specify a termination to a rail near that rail, where the signal swings: at 80% for
 * DDR4. They specify a termination to mid-supply by its slope. */
static void choose_nominal_termination(const Model *model, Corner corner,
                                       ModelDescription *description) {
    const double at_rail = 0.1; /* of the supply */
    double share = (description->figures[FIGURE_TERMINATION_VOLTAGE][corner] -
                    model_lowest_rail(model, corner)) /
                   model_supply(model, corner);
    FigureId figure = share > 1 - at_rail ? FIGURE_TERMINATION_AT_80 : FIGURE_TERMINATION;
    figure = share < at_rail ? FIGURE_TERMINATION_AT_20 : figure;
    figure = is_known(description->figures[figure][corner]) ? figure : FIGURE_TERMINATION;
    description->figures[FIGURE_NOMINAL_TERMINATION][corner] = description->figures[figure][corner];
    if (corner == TYP)
        description->is_uncertain[FIGURE_NOMINAL_TERMINATION] =
            description
                ->is_uncertain[figure == FIGURE_TERMINATION ? FIGURE_TERMINATION_AT_50 : figure];
}

/* Finds the termination's resistance from the slope of the off state at mid-supply, including a
 * Terminator's resistors. Its voltage is the pin voltage at which no current flows. */
static void find_termination(const Circuit *circuit, Corner corner, ModelDescription *description) {
    const Model *model = circuit->model;
    if (!circuit->solvable || !state_occurs(model, STATE_OFF) || model_is(model, TYPE_SERIES))
        return;
    Curve off = circuit->states[STATE_OFF][corner];
    double middle = (model_lowest_rail(model, corner) + model_highest_rail(model, corner)) / 2;
    double step = SLOPE_HALF_SPAN * model_supply(model, corner);
    double slope = (curve_at(off, middle + step) - curve_at(off, middle - step)) / (2 * step);
    double conductance = 1 / (LEAKAGE * LEAKAGE); /* so that there is always a load line */
    double pull = 0;                              /* the resistors' current into 0 V */
    for (IvTable clamp = GND_CLAMP; clamp <= POWER_CLAMP; clamp++) {
        double resistance =
            range_of_keyword(model->block, clamp == GND_CLAMP ? KW_RGND : KW_RPOWER).at[corner];
        if (resistance > 0) {
            conductance += 1 / resistance;
            pull += model->rails[clamp].at[corner] / resistance;
        }
    }
    double span = (probes[RESISTANCE_PROBES - 1] - probes[0]) * model_supply(model, corner);
    double across =
        curve_at(off, middle + span / 2) - curve_at(off, middle - span / 2) + conductance * span;
    if (!(slope + conductance > 1 / LEAKAGE) || !(across > fmax(NOISE, span / LEAKAGE)))
        return;
    double by_slope =
        middle - (curve_at(off, middle) + conductance * middle - pull) / (slope + conductance);
    double voltage =
        off.count ? curve_meet_load(off, 1 / conductance, pull / conductance, by_slope) : by_slope;
    description->figures[FIGURE_TERMINATION][corner] = 1 / (slope + conductance);
    description->figures[FIGURE_TERMINATION_VOLTAGE][corner] = round(voltage * 1e6) / 1e6 + 0.0;
    probe(circuit, STATE_OFF, corner, voltage, conductance, description);
    choose_nominal_termination(model, corner, description);
}

/* Uses the waveform whose fixture is nearest to the load of [Ramp], so that the order of the
 * waveforms does not matter. A fixture with the same resistance is always preferred. Without a
 * waveform, uses dt of [Ramp]. */
static void find_edge_time(const Circuit *circuit, bool rising, Corner corner,
                           ModelDescription *description) {
    const double other_resistance = 1e3; /* a penalty larger than any voltage difference */
    const Model *model = circuit->model;
    FigureId figure = rising ? FIGURE_RISE_TIME : FIGURE_FALL_TIME;
    Load wanted = model_ramp_load(model, rising);
    double time = NAN;
    double least = INFINITY;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Waveform *waveform = &model->waveforms.items[i];
        double own = edge_time(&circuit->edges[i].at[corner]);
        double distance = fmax(0, fabs(waveform->fixture.voltage.at[TYP] - wanted.voltage.at[TYP]) +
                                      fabs(log(waveform->fixture.resistance / wanted.resistance)));
        distance += waveform->fixture.resistance == wanted.resistance ? 0 : other_resistance;
        if (waveform->usable && waveform->rising == rising && own > 0 &&
            (distance < least || (distance == least && own < time))) {
            least = distance;
            time = own;
            if (corner == TYP)
                description->is_uncertain[figure] =
                    parameter_number(waveform->block, P_C_FIXTURE) > 0;
        }
    }
    description->figures[figure][corner] =
        is_known(time) ? time
                       : if_positive(ramp_number(model_ramp_row(model, rising), corner, RAMP_DT));
}

ModelDescription describe_circuit(Arena *arena, const Circuit *written) {
    const Circuit *circuit = circuit_of_stages(arena, written);
    const Model *model = circuit->model;
    ModelDescription description = {0};
    FOR_EACH_CORNER (corner) {
        double(*figures)[CORNER_COUNT] = description.figures;
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            figures[figure][corner] = NAN;
        PairLevels pair = pair_levels(circuit, corner);
        figures[FIGURE_PAIR_SWING][corner] = pair.swing;
        figures[FIGURE_COMMON_MODE][corner] = pair.common_mode;
        figures[FIGURE_SUPPLY][corner] = if_positive(model_supply(model, corner));
        figures[FIGURE_C_COMP][corner] = model_die_capacitance(model, corner);
        find_impedance(circuit, STATE_HIGH, corner, &description);
        find_impedance(circuit, STATE_LOW, corner, &description);
        if (!model_is_current_mode(model)) /* a current source has no on-resistance */
            find_on_resistance(corner, &description);
        find_termination(circuit, corner, &description);
        for (int rising = 0; rising < 2 && !model->stages.count; rising++)
            find_edge_time(circuit, rising, corner, &description);
        figures[FIGURE_BIT_RATE][corner] =
            if_positive(1 / switching_length(arena, written, corner));
        figures[FIGURE_TRIMMED_BIT_RATE][corner] =
            if_positive(1 / trimmed_length(arena, written, corner));
        figures[FIGURE_SERIES_RESISTANCE][corner] = series_resistance(arena, model, corner);
    }
    return description;
}
