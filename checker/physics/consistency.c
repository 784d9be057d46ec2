/* Tests one part of a model against another. */
#include "checker/physics/consistency.h"

/* The tolerance on dV of [Ramp], as a fraction. Model makers round dV or take it from another
 * netlist, but a wrong scale factor changes it by far more. */
static const double RAMP_AGREES = 0.25;

/* On-resistance times capacitance is a constant of the process. The best RF switches reach 0.1 ps,
 * and a buffer with its pad and wiring has over 2 ps. */
static const double MIN_RC = 0.5e-12;

/* An RC edge takes ln(4) time constants from 20% to 80%. Half of that allows for a transistor that
 * is stronger on part of the swing. */
static const double MIN_TIME_CONSTANTS = 0.7;

double table_on_resistance(Arena *arena, const Model *model, IvTable table) {
    if (!table_is_usable(model->tables[table]))
        return NAN;
    double half = model_supply(model, TYP) / 2;
    double current = fabs(curve_at(curve_of_table(arena, model->tables[table]->table, TYP), half));
    return half > 0 && current > 0 ? half / current : NAN;
}

double model_on_resistance(Arena *arena, const Model *model) {
    return fmin(table_on_resistance(arena, model, PULLDOWN),
                table_on_resistance(arena, model, PULLUP));
}

bool ramp_confirms_table(const Circuit *circuit, IvTable table) {
    Load load = model_ramp_load(circuit->model, table == PULLUP);
    double expected = (EDGE_TO - EDGE_FROM) * fabs(circuit_level(circuit, STATE_HIGH, load, TYP) -
                                                   circuit_level(circuit, STATE_LOW, load, TYP));
    double written = ramp_number(model_ramp_row(circuit->model, table == PULLUP), TYP, RAMP_DV);
    return fabs(written - expected) < RAMP_AGREES * expected;
}

bool waveforms_confirm_tables(const Circuit *circuit) {
    bool has_one = false;
    for (size_t i = 0; circuit->solvable && i < circuit->model->waveforms.count; i++) {
        if (waveform_worst_mismatch(&circuit->endpoints[i]) > MISMATCH_ERROR)
            return false;
        has_one |= circuit->endpoints[i].at[TYP].present;
    }
    return has_one;
}

bool is_possible_switch(double ohm, double farad) {
    return ohm * farad >= MIN_RC;
}

bool ramp_allows_capacitance(Arena *arena, const Model *model, double farad) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        bool rising = table == PULLUP;
        double driver = table_on_resistance(arena, model, table);
        double siemens =
            1 / model_ramp_load(model, rising).resistance + (is_known(driver) ? 1 / driver : 0);
        if (!(ramp_number(model_ramp_row(model, rising), TYP, RAMP_DT) >
              MIN_TIME_CONSTANTS * farad / siemens))
            return false;
    }
    return true;
}
