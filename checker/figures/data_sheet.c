/* Solves a model in the circuits in which data sheets measure it. */
#include "checker/figures/data_sheet.h"

static const double PAIR_TERMINATION = 100; /* ohm, unless the model gives Rref_diff */

double resistance_at(const Circuit *circuit, State state, Corner corner, double share, double rest,
                     double conductance) {
    const double least_drop = 0.05; /* of the supply; nearer to `rest`, V and I are both noise */
    double supply = model_supply(circuit->model, corner);
    double voltage = model_lowest_rail(circuit->model, corner) + share * supply;
    Curve curve = circuit->states[state][corner];
    /* A termination's current is zero at `rest` by definition, so any remainder is subtracted. A
     * driver's current need not be zero at its rail. */
    double current = curve_at(curve, voltage) - (state == STATE_OFF ? curve_at(curve, rest) : 0) +
                     conductance * (voltage - rest);
    return fabs(voltage - rest) < least_drop * supply ? NAN : (voltage - rest) / current;
}

static PairLevels levels_into_termination(const Model *model, Corner corner, Curve high,
                                          Curve low) {
    enum { HALVINGS = 50 };
    double termination = model_specified(model, P_SPEC_RREF_DIFF, P_RREF_DIFF).at[corner];
    termination = termination > 0 ? termination : PAIR_TERMINATION;
    double from = model_lowest_rail(model, corner);
    double to = model_highest_rail(model, corner);
    double upper = NAN;
    double lower = NAN;
    for (int i = 0; i < HALVINGS; i++) {
        lower = (from + to) / 2;
        upper = curve_meet_load(high, termination, lower, lower);
        *(curve_at(low, lower) < (upper - lower) / termination ? &from : &to) = lower;
    }
    const double least_swing = 1e-3;
    const double balance = 0.01; /* of the current; a search that ends at a rail has no solution */
    double current = (upper - lower) / termination;
    if (!(upper - lower > least_swing) || fabs(curve_at(low, lower) - current) > balance * current)
        return (PairLevels){NAN, NAN};
    return (PairLevels){upper - lower, (upper + lower) / 2};
}

PairLevels pair_levels(const Circuit *circuit, Corner corner) {
    const Model *model = circuit->model;
    /* ECL needs its pull-down resistors, which are on the board. */
    if (!model->diff_pair || !circuit_has_driver_figures(circuit) || model_is(model, TYPE_ECL) ||
        !circuit_has_corner(circuit, corner))
        return (PairLevels){NAN, NAN};
    return levels_into_termination(model, corner, circuit->states[STATE_HIGH][corner],
                                   circuit->states[STATE_LOW][corner]);
}

/* Returns true if a row of [Driver Schedule] leaves its stage high after an edge. */
static bool ends_high(const Row *row, bool rising) {
    for (int edges_back = 0; edges_back < 2; edges_back++, rising = !rising) {
        double to_high = row_number(row, rising ? RISE_ON : FALL_OFF);
        double to_low = row_number(row, rising ? RISE_OFF : FALL_ON);
        if (is_known(to_high) || is_known(to_low))
            return is_known(to_high) && !(to_low > to_high);
    }
    return false;
}

const Circuit *circuit_of_stages(Arena *arena, const Circuit *top) {
    if (!top->model->stages.count || !top->solvable)
        return top;
    Circuit *circuit = arena_copy(arena, top, 1, sizeof *top);
    circuit->solvable = top->model->stages.count <= MAX_STAGES;
    FOR_EACH_CORNER (corner) {
        for (State state = STATE_LOW; state <= STATE_HIGH && circuit->solvable; state++) {
            Curve sum = {0};
            FOR_EACH (const ScheduleRow, stage, top->model->stages) {
                IvTable table = ends_high(stage->row, state == STATE_HIGH) ? PULLUP : PULLDOWN;
                const Model *model = stage->model;
                circuit->solvable &= model && !stage->row->damaged;
                if (!model || !model_drives_with(model, table))
                    continue;
                circuit->solvable &=
                    table_is_usable(model->tables[table]) && range_is_known(model->rails[table]);
                if (circuit->solvable)
                    sum = curve_sum(
                        arena, sum,
                        circuit_place(arena, model, table, corner,
                                      curve_of_table(arena, model->tables[table]->table, corner)));
            }
            circuit->at_pin[state == STATE_LOW ? PULLDOWN : PULLUP][corner] = sum;
            circuit->states[state][corner] = curve_sum(arena, top->driving_clamps[corner], sum);
        }
    }
    return circuit;
}

double series_resistance(Arena *arena, const Model *model, Corner corner) {
    const double small_drop = 0.1; /* volts */
    const Block *on =
        model_is(model, TYPE_SWITCH) ? block_child(model->block, KW_ON) : model->block;
    if (!model_is(model, TYPE_SERIES) || !on)
        return NAN;
    /* The elements are in parallel. fmax() turns the NaN of an absent element into zero. An
     * inductor without [Rl Series] has no resistance (section 6.1). */
    double of_inductor = fmax(0, range_of_keyword(on, KW_RL_SERIES).at[corner]);
    double conductance = fmax(0, 1 / range_of_keyword(on, KW_R_SERIES).at[corner]) +
                         (block_child(on, KW_L_SERIES) ? 1 / of_inductor : 0);
    const Block *table = block_child(on, KW_SERIES_CURRENT);
    if (table_is_usable(table)) {
        Curve curve = curve_of_table(arena, table->table, corner);
        conductance +=
            (curve_at(curve, small_drop) - curve_at(curve, -small_drop)) / (2 * small_drop);
    }
    table = block_child(on, KW_SERIES_MOSFET);
    FOR_EACH_CHILD (other, on, KW_SERIES_MOSFET) /* use the table with the smallest Vds */
        table = parameter_number(other, P_VDS) < parameter_number(table, P_VDS) ? other : table;
    if (table_is_usable(table)) /* pins at ground, so the gate voltage is the whole supply */
        conductance += fmax(
            0, curve_at(curve_of_table(arena, table->table, corner), model_supply(model, corner)) /
                   parameter_number(table, P_VDS));
    return conductance > 0 ? 1 / conductance : NAN;
}
