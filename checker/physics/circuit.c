/* Sums a model's tables for each state and corner, and solves its fixtures. */
#include "checker/physics/circuit.h"

/* In volts. Prevents a division by zero for a buffer that has no swing. */
static const double MIN_SWING = 1e-3;

const char *state_name(State state) {
    static const char *const names[STATE_COUNT] = {"low", "high", "off"};
    return names[state];
}

bool state_occurs(const Model *model, State state) {
    if (state != STATE_OFF)
        return model->tables[state == STATE_LOW ? PULLDOWN : PULLUP] != NULL;
    return model_is(model, TYPE_HAS_ENABLE) || !model->tables[PULLDOWN] || !model->tables[PULLUP];
}

bool circuit_has_corner(const Circuit *circuit, Corner corner) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        if (circuit->written[table][corner].count &&
            !table_has_corner(circuit->model->tables[table]->table, corner))
            return false;
    return true;
}

bool circuit_gives_levels(const Circuit *circuit) {
    const Model *model = circuit->model;
    bool has_driver = model->tables[PULLDOWN] || model->tables[PULLUP];
    return (circuit->solvable || circuit->lacks_only_supply) && has_driver &&
           !block_child(model->block, KW_EXTERNAL_MODEL);
}

bool circuit_drives(const Circuit *circuit) {
    return model_is(circuit->model, TYPE_DRIVES) && circuit->solvable &&
           circuit_gives_levels(circuit);
}

bool circuit_has_driver_figures(const Circuit *circuit) {
    return circuit_drives(circuit) && !circuit_has_wrong_sign(circuit, PULLDOWN) &&
           !circuit_has_wrong_sign(circuit, PULLUP);
}

State state_at(const Waveform *waveform, End end) {
    return waveform->rising == (end == START) ? STATE_LOW : STATE_HIGH;
}

Curve circuit_place(Arena *arena, const Model *model, IvTable table, Corner corner, Curve written) {
    return curve_moved(arena, written, model->rails[table].at[corner],
                       model_axis_is_reversed(model, table) ? -1 : 1);
}

static bool tables_are_usable(const Model *model) {
    for (IvTable table = 0; table < IV_TABLES; table++)
        if (model->tables[table] && !table_is_usable(model->tables[table]))
            return false;
    return !model->block->cut_off;
}

static bool knows_rails(const Model *model, IvTable one, IvTable other) {
    return range_is_known(model->rails[one]) && range_is_known(model->rails[other]);
}

static bool was_read_whole(const Model *model) {
    FOR_EACH (const Addition, addition, model->additions)
        if (!tables_are_usable(addition->submodel))
            return false;
    return (model->type || model->host) && tables_are_usable(model);
}

Curve circuit_added_clamps(Arena *arena, const Model *model, const Model *submodel, Corner corner) {
    Curve sum = {0};
    for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++) {
        if (submodel->tables[table]) {
            Curve written = curve_of_table(arena, submodel->tables[table]->table, corner);
            sum = curve_sum(arena, sum, circuit_place(arena, model, table, corner, written));
        }
    }
    return sum;
}

/* Computes the current into the pin in the off, low and high states: all clamps, plus the driver
 * that is on. */
static void combine(Circuit *circuit, Arena *arena, Corner corner) {
    const Model *model = circuit->model;
    for (IvTable table = 0; table < IV_TABLES; table++)
        circuit->at_pin[table][corner] =
            circuit_place(arena, model, table, corner, circuit->written[table][corner]);
    Curve driving =
        curve_sum(arena, circuit->at_pin[GND_CLAMP][corner], circuit->at_pin[POWER_CLAMP][corner]);
    Curve off = driving;
    FOR_EACH (const Addition, addition, model->additions) {
        Curve added = circuit_added_clamps(arena, model, addition->submodel, corner);
        driving = addition->when_driving ? curve_sum(arena, driving, added) : driving;
        off = addition->when_not_driving ? curve_sum(arena, off, added) : off;
    }
    circuit->driving_clamps[corner] = driving;
    circuit->states[STATE_OFF][corner] = off;
    circuit->states[STATE_LOW][corner] =
        curve_sum(arena, driving, circuit->at_pin[PULLDOWN][corner]);
    circuit->states[STATE_HIGH][corner] =
        curve_sum(arena, driving, circuit->at_pin[PULLUP][corner]);
}

/* Computes only the low state, which needs no supply voltage. */
static void combine_low_state(Circuit *circuit, Arena *arena, Corner corner) {
    const Model *model = circuit->model;
    circuit->states[STATE_LOW][corner] = curve_sum(
        arena, circuit_place(arena, model, PULLDOWN, corner, circuit->written[PULLDOWN][corner]),
        circuit_place(arena, model, GND_CLAMP, corner, circuit->written[GND_CLAMP][corner]));
}

/* Returns a waveform's first and last voltage, and the voltages at which the load line of its
 * fixture crosses the I-V curves. */
static Endpoints settle(const Circuit *circuit, const Waveform *waveform, Corner corner) {
    const Table *table = waveform->block->table;
    if (!waveform->usable || !is_known(table->y[corner][0]))
        return (Endpoints){false, {NAN, NAN}, {NAN, NAN}};
    Endpoints endpoints = {
        true, {table->y[corner][0], table->y[corner][table->count - 1]}, {NAN, NAN}};
    double source = waveform->fixture.voltage.at[corner];
    for (End end = START; end < END_COUNT; end++) {
        if (!circuit->solvable &&
            !(circuit->lacks_only_supply && state_at(waveform, end) == STATE_LOW))
            continue;
        double at_die =
            curve_meet_load(circuit->states[state_at(waveform, end)][corner],
                            waveform->fixture.resistance, source, endpoints.written[end]);
        endpoints.settled[end] = at_die + (source - at_die) * waveform->share_in_dut;
    }
    return endpoints;
}

void circuit_build(Circuit *circuit, Arena *arena, const Model *model) {
    bool knows_ground = was_read_whole(model) && knows_rails(model, PULLDOWN, GND_CLAMP);
    *circuit = (Circuit){.model = model,
                         .solvable = knows_ground && knows_rails(model, PULLUP, POWER_CLAMP)};
    circuit->lacks_only_supply = knows_ground && !circuit->solvable && model->tables[PULLDOWN];
    circuit->endpoints = NEW_ARRAY(arena, WaveformEndpoints, model->waveforms.count);
    circuit->edges = NEW_ARRAY(arena, WaveformEdges, model->waveforms.count);
    FOR_EACH_CORNER (corner) {
        for (IvTable table = 0; table < IV_TABLES; table++)
            if (table_is_usable(model->tables[table]))
                circuit->written[table][corner] =
                    curve_of_table(arena, model->tables[table]->table, corner);
        if (circuit->solvable)
            combine(circuit, arena, corner);
        else if (circuit->lacks_only_supply)
            combine_low_state(circuit, arena, corner);
        for (size_t i = 0; i < model->waveforms.count; i++) {
            const Waveform *waveform = &model->waveforms.items[i];
            Endpoints endpoints = settle(circuit, waveform, corner);
            circuit->endpoints[i].at[corner] = endpoints;
            circuit->edges[i].at[corner] = edge_of(
                curve_of_table(arena, endpoints.present ? waveform->block->table : NULL, corner));
        }
    }
}

double circuit_level(const Circuit *circuit, State state, Load load, Corner corner) {
    const Model *model = circuit->model;
    double middle = (model_lowest_rail(model, corner) + model_highest_rail(model, corner)) / 2;
    if (!circuit->solvable || !(load.resistance > 0) || !is_known(load.voltage.at[corner]))
        return NAN;
    return curve_meet_load(circuit->states[state][corner], load.resistance, load.voltage.at[corner],
                           middle);
}

bool circuit_has_wrong_sign(const Circuit *circuit, IvTable table) {
    Curve curve = circuit->written[table][TYP];
    if (!curve.count)
        return false;
    double rise = curve.y[curve.count - 1] - curve.y[0];
    return model_axis_is_reversed(circuit->model, table) ? rise > 0 : rise < 0;
}

/* Returns the difference between the written and the solved level, as a fraction of the swing
 * between `levels`. */
static double share_of_swing(const Endpoints *endpoints, End end, const double levels[END_COUNT]) {
    double swing = fabs(levels[END] - levels[START]);
    return fabs(endpoints->written[end] - endpoints->settled[end]) /
           (swing < MIN_SWING ? MIN_SWING : swing);
}

double endpoints_mismatch(const Endpoints *endpoints, End end) {
    return share_of_swing(endpoints, end, endpoints->written);
}

double endpoints_mismatch_by_tables(const Endpoints *endpoints, End end) {
    if (fabs(endpoints->settled[END] - endpoints->settled[START]) < MIN_SWING)
        return NAN;
    return share_of_swing(endpoints, end, endpoints->settled);
}

double waveform_worst_mismatch(const WaveformEndpoints *endpoints) {
    double worst = 0;
    FOR_EACH_CORNER (corner)
        for (End end = START; end < END_COUNT; end++)
            worst = fmax(worst, endpoints_mismatch(&endpoints->at[corner], end));
    return worst;
}

double to_millivolt(double voltage) {
    return isfinite(voltage * 1e3) ? round(voltage * 1e3) / 1e3 + 0.0 : voltage;
}
