/* Solves a model in the circuits in which data sheets measure it. */
#include "checker/model/data_sheet.h"

static const double PAIR_TERMINATION = 100; /* ohm, unless the model gives Rref_diff */
static const double LINE_IMPEDANCE = 50;

double resistance_at(const Circuit *circuit, State state, Corner corner, double share, double rest,
                     double conductance) {
    const double least_drop = 0.05; /* of the supply; nearer to rest, both terms are noise */
    double supply = model_supply(circuit->model, corner);
    double voltage = model_lowest_rail(circuit->model, corner) + share * supply;
    Curve curve = circuit->states[state][corner];
    /* A driver's own rail need not be where its current is zero, but a termination's is. */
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
    const double balance = 0.01; /* of the current; a search that ends at a rail found no answer */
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

/* Whether a row of [Driver Schedule] has its stage high, this long after an edge. */
static bool is_high(const Row *row, bool rising, double time) {
    for (int edges_back = 0; edges_back < 2; edges_back++) {
        double to_high = row_number(row, rising ? RISE_ON : FALL_OFF);
        double to_low = row_number(row, rising ? RISE_OFF : FALL_ON);
        if (to_high <= time || to_low <= time)
            return to_high <= time && !(to_low <= time && to_low > to_high);
        rising = !rising;
        time = INFINITY;
    }
    return false;
}

/* The top-level model gives the clamps, and each stage a driver table. */
static Curve scheduled_curve(Arena *arena, const Document *document, const Circuit *top,
                             Corner corner, bool rising, double time) {
    enum { MOST_STAGES = 64 };
    const Block *schedule = block_child(top->model->block, KW_DRIVER_SCHEDULE);
    Curve sum = top->driving_clamps[corner];
    for (size_t i = 0; i < schedule->rows.count && i < MOST_STAGES; i++) {
        const Row *row = &schedule->rows.items[i];
        const Model *stage = document_model(document, row_word(row, 0));
        IvTable table = is_high(row, rising, time) ? PULLUP : PULLDOWN;
        if (stage && table_is_usable(stage->tables[table]) && range_is_known(stage->rails[table]))
            sum = curve_sum(
                arena, sum,
                circuit_place(arena, stage, table, corner,
                              curve_of_table(arena, stage->tables[table]->table, corner)));
    }
    return sum;
}

static double scheduled_swing(Arena *arena, const Document *document, const Circuit *top,
                              Corner corner, double time) {
    const Model *model = top->model;
    Curve high = scheduled_curve(arena, document, top, corner, true, time);
    Curve low = scheduled_curve(arena, document, top, corner, false, time);
    if (model->diff_pair)
        return levels_into_termination(model, corner, high, low).swing;
    double middle = (model_lowest_rail(model, corner) + model_highest_rail(model, corner)) / 2;
    return curve_meet_load(high, LINE_IMPEDANCE, middle, middle) -
           curve_meet_load(low, LINE_IMPEDANCE, middle, middle);
}

double schedule_emphasis(Arena *arena, const Document *document, const Circuit *top,
                         Corner corner) {
    enum { MOST_MOMENTS = 16 };
    const Block *schedule = block_child(top->model->block, KW_DRIVER_SCHEDULE);
    if (!block_is_whole(schedule) || !top->solvable)
        return NAN;
    double largest = NAN;
    size_t moments = 0;
    FOR_EACH_ROW (row, schedule)
        for (size_t column = RISE_ON; column <= FALL_OFF; column++)
            if (is_known(row_number(row, column)) && moments++ < MOST_MOMENTS)
                largest = fmax(largest, scheduled_swing(arena, document, top, corner,
                                                        row_number(row, column)));
    return is_known(largest)
               ? 20 * log10(largest / scheduled_swing(arena, document, top, corner, INFINITY))
               : NAN;
}

double series_resistance(Arena *arena, const Model *model, Corner corner) {
    const double small_drop = 0.1; /* volts */
    const Block *on =
        model_is(model, TYPE_SWITCH) ? block_child(model->block, KW_ON) : model->block;
    if (!model_is(model, TYPE_SERIES) || !on)
        return NAN;
    /* The elements are in parallel. fmax() takes one that is absent as zero. */
    double conductance = fmax(0, 1 / range_of_keyword(on, KW_R_SERIES).at[corner]) +
                         fmax(0, 1 / range_of_keyword(on, KW_RL_SERIES).at[corner]);
    const Block *table = block_child(on, KW_SERIES_CURRENT);
    if (table_is_usable(table)) {
        Curve curve = curve_of_table(arena, table->table, corner);
        conductance +=
            (curve_at(curve, small_drop) - curve_at(curve, -small_drop)) / (2 * small_drop);
    }
    table = block_child(on, KW_SERIES_MOSFET);
    if (table_is_usable(table)) /* with the pins at ground, where the gate has the whole supply */
        conductance += fmax(
            0, curve_at(curve_of_table(arena, table->table, corner), model_supply(model, corner)) /
                   parameter_number(table, P_VDS));
    return conductance > 0 ? 1 / conductance : NAN;
}
