/* Computes the value of a model that a data sheet limit applies to. */
#include "checker/datasheet/limits.h"

static bool drives(const Circuit *circuit, State state) {
    const Model *model = circuit->model;
    /* A current-mode driver is pulled high by its termination. */
    return circuit->solvable && (model->tables[PULLUP] || model->tables[PULLDOWN]) &&
           model_is(model, TYPE_DRIVES) &&
           (model_is(model, state == STATE_HIGH ? TYPE_PULLS_UP : TYPE_PULLS_DOWN) ||
            model_is(model, TYPE_ECL) || model_is_current_mode(model));
}

/* Current into the pin is positive. An ECL output is an emitter follower, so it sources current in
 * both states. */
static double sign_of_current(const Model *model, State state) {
    return state == STATE_HIGH || model_is(model, TYPE_ECL) ? -1 : 1;
}

/* A constant current is modelled as a voltage source behind a very large resistance. */
static double level_at(const Circuit *circuit, State state, Corner corner, double current) {
    const double resistance = 1e9;
    const Model *model = circuit->model;
    double sign = sign_of_current(model, state);
    double rail = sign < 0 ? model_highest_rail(model, corner) : model_lowest_rail(model, corner);
    double level = curve_meet_load(circuit->states[state][corner], resistance,
                                   rail + sign * current * resistance, rail);
    /* A level far beyond the rails comes only from extrapolating the table. The driver cannot
     * really supply that current. */
    return fabs(level - rail) < 2 * model_supply(model, corner) + 1 ? level : sign * INFINITY;
}

static double leakage_of(const Circuit *circuit, Corner corner, double voltage) {
    const Model *model = circuit->model;
    Curve off = circuit->states[STATE_OFF][corner];
    if (!circuit->solvable || !state_occurs(model, STATE_OFF) || model_is(model, TYPE_SERIES))
        return NAN;
    if (!off.count)
        return 0;
    return is_known(voltage) ? fabs(curve_at(off, voltage))
                             : curve_peak(off, model_lowest_rail(model, corner),
                                          model_highest_rail(model, corner));
}

double limit_value(const Limit *limit, const Circuit *circuit, const ModelDescription *figures,
                   Corner corner) {
    const Model *model = circuit->model;
    double at = amount_at(limit->at, model_highest_rail(model, corner));
    State state = limit->kind == LIMITED_VOH || limit->kind == LIMITED_IOH ? STATE_HIGH : STATE_LOW;
    switch (limit->kind) {
    case LIMITED_VOH:
    case LIMITED_VOL:
        return drives(circuit, state) ? level_at(circuit, state, corner, at) : NAN;
    case LIMITED_IOH:
    case LIMITED_IOL:
        return drives(circuit, state)
                   ? sign_of_current(model, state) * curve_at(circuit->states[state][corner], at)
                   : NAN;
    case LIMITED_LEAKAGE:
        return leakage_of(circuit, corner, at);
    case LIMITED_VINL:
        return model_specified(model, P_SPEC_VINL, P_VINL).at[corner];
    case LIMITED_VINH:
        return model_specified(model, P_SPEC_VINH, P_VINH).at[corner];
    case LIMITED_FIGURE:
        break;
    }
    return figures->figures[limit->figure][corner];
}
