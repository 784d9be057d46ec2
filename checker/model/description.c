/* Works out the figures that describe a model. */
#include "checker/model/description.h"

const FigureKind figure_kinds[FIGURE_COUNT] = {
    {"the supply", "V", "supply_v", "Vcc", "V", 1},
    {"C_comp", "F", "c_comp_f", "C_comp", "pF", 1e-12},
    {"the high output impedance", "ohm", "impedance_high_ohm", "Z hi", "ohm", 1},
    {"the low output impedance", "ohm", "impedance_low_ohm", "Z lo", "ohm", 1},
    {"the termination", "ohm", "termination_ohm", "term", "ohm", 1},
    {"the termination's voltage", "V", "termination_v", "to", "V", 1},
    {"the rise time", "s", "rise_time_s", "rise", "ns", 1e-9},
    {"the fall time", "s", "fall_time_s", "fall", "ns", 1e-9},
    {"the tables' highest bit rate", "b/s", "bit_rate_bps", "rate", "Mb/s", 1e6},
    {"the highest bit rate after trimming", "b/s", "trimmed_bit_rate_bps", "trim", "Mb/s", 1e6},
};

static const double TEST_LOAD = 50;         /* ohm */
static const double LEAKAGE = 250e3;        /* ohm; more is no termination, and no driver */
static const double SLOPE_HALF_SPAN = 0.01; /* of the supply */

static double if_positive(double value) {
    return value > 0 && isfinite(value) ? value : NAN;
}

/* The drop across the driver over its current, with the test load to the other rail. */
static double output_impedance(const Circuit *circuit, State state, Corner corner) {
    const Model *model = circuit->model;
    if (!circuit_drives(circuit) || !state_occurs(model, state) || model_is(model, TYPE_ECL) ||
        !circuit_has_corner(circuit, corner))
        return NAN;
    double own = model->rails[state == STATE_LOW ? PULLDOWN : PULLUP].at[corner];
    double other = model->rails[state == STATE_LOW ? PULLUP : PULLDOWN].at[corner];
    double level = curve_meet_load(circuit->states[state][corner], TEST_LOAD, other, own);
    double impedance = TEST_LOAD * (level - own) / (other - level);
    return impedance < LEAKAGE ? if_positive(impedance) : NAN;
}

/* The off state's slope at mid-supply, with a Terminator's resistors, and where it carries nothing.
 */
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
    if (!(slope + conductance > 1 / LEAKAGE))
        return;
    double by_slope =
        middle - (curve_at(off, middle) + conductance * middle - pull) / (slope + conductance);
    double voltage =
        off.count ? curve_meet_load(off, 1 / conductance, pull / conductance, by_slope) : by_slope;
    description->figures[FIGURE_TERMINATION][corner] = 1 / (slope + conductance);
    description->figures[FIGURE_TERMINATION_VOLTAGE][corner] = round(voltage * 1e6) / 1e6 + 0.0;
}

/* Of several waveforms, that with the load of [Ramp]; failing that, the one nearest to that load,
 * so that their order does not matter. */
static double edge_time_of(const Circuit *circuit, bool rising, Corner corner) {
    const Model *model = circuit->model;
    Load wanted = model_ramp_load(model, rising);
    double time = NAN;
    double least = INFINITY;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Waveform *waveform = &model->waveforms.items[i];
        double own = edge_time(&circuit->edges[i].at[corner]);
        double distance = fmax(0, fabs(waveform->fixture.voltage.at[TYP] - wanted.voltage.at[TYP]) +
                                      fabs(log(waveform->fixture.resistance / wanted.resistance)));
        if (waveform->usable && waveform->rising == rising && own > 0 &&
            (distance < least || (distance == least && own < time))) {
            least = distance;
            time = own;
        }
    }
    return is_known(time)
               ? time
               : if_positive(ramp_number(model_ramp_row(model, rising), corner, RAMP_DT));
}

static void find_bit_rates(const Circuit *circuit, Corner corner, ModelDescription *description) {
    const Model *model = circuit->model;
    double longest = NAN;
    double begins = NAN;
    double settles = NAN;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Edge *edge = &circuit->edges[i].at[corner];
        if (!model->waveforms.items[i].usable)
            continue;
        longest = fmax(longest, edge_table_length(edge));
        begins = fmin(begins, edge->begins);
        settles = fmax(settles, edge->settles);
    }
    double delay =
        range_of_parameter(block_child(model->block, KW_INITIAL_DELAY), P_V_T).at[corner];
    description->figures[FIGURE_BIT_RATE][corner] = if_positive(1 / (longest - fmax(delay, 0)));
    description->figures[FIGURE_TRIMMED_BIT_RATE][corner] = if_positive(1 / (settles - begins));
}

ModelDescription describe_circuit(const Circuit *circuit) {
    const Model *model = circuit->model;
    ModelDescription description = {0};
    FOR_EACH_CORNER (corner) {
        double(*figures)[CORNER_COUNT] = description.figures;
        figures[FIGURE_SUPPLY][corner] = if_positive(model_supply(model, corner));
        figures[FIGURE_C_COMP][corner] = model_die_capacitance(model, corner);
        figures[FIGURE_HIGH_IMPEDANCE][corner] = output_impedance(circuit, STATE_HIGH, corner);
        figures[FIGURE_LOW_IMPEDANCE][corner] = output_impedance(circuit, STATE_LOW, corner);
        figures[FIGURE_TERMINATION][corner] = figures[FIGURE_TERMINATION_VOLTAGE][corner] = NAN;
        find_termination(circuit, corner, &description);
        figures[FIGURE_RISE_TIME][corner] = edge_time_of(circuit, true, corner);
        figures[FIGURE_FALL_TIME][corner] = edge_time_of(circuit, false, corner);
        find_bit_rates(circuit, corner, &description);
    }
    return description;
}

static ComponentDescription describe_component(Arena *kept, const Component *component) {
    static const ParameterId parasitics[] = {P_R_PKG, P_L_PKG, P_C_PKG};
    const Block *package_model = block_child(component->block, KW_PACKAGE_MODEL);
    ComponentDescription description = {
        arena_string(kept, component->name),
        .pairs = block_row_count(block_child(component->block, KW_DIFF_PIN)),
        .package_model = package_model ? arena_string(kept, block_name(package_model)) : NULL};
    FOR_EACH (const Pin, pin, component->pins)
        description.pins[pin->kind]++;
    for (size_t i = 0; i < COUNT_OF(parasitics); i++) {
        description.package[i] =
            range_of_parameter(block_child(component->block, KW_PACKAGE), parasitics[i]);
        description.package[i].row = NULL;
    }
    return description;
}

Description *describe_document(Arena *kept, Arena *scratch, const Document *document) {
    Description *description = NEW(kept, Description);
    FOR_EACH (const Component, component, document->components) {
        ComponentDescription described = describe_component(kept, component);
        *LIST_ADD(kept, description->components) = described;
    }
    FOR_EACH (const Model, model, document->models) {
        if (model->is_submodel)
            continue;
        Circuit circuit;
        circuit_build(&circuit, scratch, model);
        ModelDescription described = describe_circuit(&circuit);
        described.name = arena_string(kept, model->name);
        described.type = model->type ? model->type->name : NULL;
        *LIST_ADD(kept, description->models) = described;
        arena_reuse(scratch);
    }
    return description;
}
