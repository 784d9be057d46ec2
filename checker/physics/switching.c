/* Solves Ku(t) and Kd(t) from the waveforms of an edge. */
#include "checker/physics/switching.h"

/* Closely spaced rows make dv/dt noisy, so it is taken as a secant over this fraction of the
 * shorter edge time. */
static const double SECANT_SHARE = 0.25;
/* Where the equations are singular, the coefficients are unbounded. They are limited to this
 * value. */
static const double UNBOUNDED = 1e6;
/* While a table carries less than this fraction of its full current, its coefficient cannot be
 * determined. */
static const double IDLE_SHARE = 0.02;

bool waveforms_share_fixture(const Waveform *a, const Waveform *b) {
    return loads_match(a->fixture, b->fixture, TYP) &&
           waveform_capacitance(a) == waveform_capacitance(b) &&
           waveform_has_series_parts(a) == waveform_has_series_parts(b);
}

static bool obeys_equation(const Circuit *circuit) {
    const Model *model = circuit->model;
    return circuit->solvable && model_is(model, TYPE_DRIVES) && !model_is(model, TYPE_ECL) &&
           model_has_one_stage(model);
}

/* The min and max columns of a plain C_comp are ordered by size, and simulators differ in which one
 * they use for a corner. The smaller one is used, so that the model looks no worse here than in any
 * simulator. */
static double c_comp_in(const Model *model, Corner corner) {
    double own = model_die_capacitance(model, corner);
    if (corner == TYP || block_child(model->block, KW_C_COMP_CORNER))
        return own;
    return fmin(model_die_capacitance(model, MIN), model_die_capacitance(model, MAX));
}

/* Selects the waveforms that may be used for an equation. */
typedef bool WaveformFilter(const Switching *switching, size_t index);

static bool is_at_die(const Switching *switching, size_t index) {
    return !waveform_has_series_parts(&switching->circuit->model->waveforms.items[index]);
}

static bool has_edge(const Switching *switching, size_t index) {
    return edge_time(&switching->circuit->edges[index].at[switching->corner]) > 0;
}

static bool has_edge_at_die(const Switching *switching, size_t index) {
    return has_edge(switching, index) && is_at_die(switching, index);
}

/* Returns the index of the edge's first accepted waveform, or the number of waveforms if there is
 * none. If `other` is not null, the two fixtures must differ, and with `by_voltage` they must
 * differ in voltage. */
static size_t find_waveform(const Switching *switching, bool rising, WaveformFilter *accepts,
                            const Waveform *other, bool by_voltage) {
    const Model *model = switching->circuit->model;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Waveform *waveform = &model->waveforms.items[i];
        Load load = waveform->fixture;
        if (other && by_voltage)
            load.resistance = other->fixture.resistance;
        if (waveform->rising == rising && accepts(switching, i) &&
            !(other && loads_match(other->fixture, load, TYP)))
            return i;
    }
    return model->waveforms.count;
}

static bool choose_waveforms(Switching *switching, bool rising, WaveformFilter *accepts) {
    const Model *model = switching->circuit->model;
    size_t none = model->waveforms.count;
    size_t first = find_waveform(switching, rising, accepts, NULL, false);
    size_t second = none;
    if (first != none && model_drives_with(model, PULLUP) && model_drives_with(model, PULLDOWN)) {
        const Waveform *other = &model->waveforms.items[first];
        second = find_waveform(switching, rising, accepts, other, true);
        second = second == none ? find_waveform(switching, rising, accepts, other, false) : second;
    }
    switching->waveforms[0] = first;
    switching->waveforms[1] = second;
    switching->count = (size_t)(first != none) + (second != none);
    return switching->count > 0;
}

bool switching_set_up(Switching *switching, const Circuit *circuit, bool rising, Corner corner) {
    const Model *model = circuit->model;
    *switching = (Switching){circuit, corner, .c_comp = c_comp_in(model, corner)};
    if (!choose_waveforms(switching, rising, is_at_die) || !obeys_equation(circuit) ||
        !is_known(switching->c_comp) || !circuit_has_corner(circuit, corner) ||
        !(model_drives_with(model, PULLUP) || model_drives_with(model, PULLDOWN)))
        return false;
    return has_edge(switching, switching->waveforms[0]) &&
           has_edge(switching, switching->waveforms[switching->count - 1]);
}

bool switching_set_up_any(Switching *switching, const Circuit *circuit, bool rising, Corner corner,
                          double c_comp) {
    *switching = (Switching){circuit, corner, .c_comp = c_comp};
    return choose_waveforms(switching, rising, has_edge_at_die) ||
           choose_waveforms(switching, rising, has_edge);
}

const Edge *switching_edge(const Switching *switching, size_t which) {
    return &switching->circuit->edges[switching->waveforms[which]].at[switching->corner];
}

Track switching_track(const Switching *switching, size_t which, double step) {
    const Waveform *waveform =
        &switching->circuit->model->waveforms.items[switching->waveforms[which]];
    const Edge *edge = switching_edge(switching, which);
    return (Track){.voltage = edge->curve,
                   .delay = switching->delays[which],
                   .step = step * fabs(edge->swing),
                   .conductance = 1 / waveform->fixture.resistance,
                   .gain = 1 / (1 - waveform->share_in_dut),
                   .source = waveform->fixture.voltage.at[switching->corner],
                   .capacitance = switching->c_comp + waveform_capacitance(waveform)};
}

static double next_time(const Track *track) {
    return track->next_row < track->voltage.count ? track->voltage.x[track->next_row] + track->delay
                                                  : INFINITY;
}

/* The row before a jump is kept too, or the jump would seem to start earlier. */
static void advance(Track *track) {
    const double *y = track->voltage.y;
    size_t row = track->next_row + 1;
    while (row + 1 < track->voltage.count && fabs(y[row] - y[track->next_row]) < track->step &&
           fabs(y[row + 1] - y[row]) < track->step)
        row++;
    track->next_row = row;
}

/* Kirchhoff's current law at the pin: the two drivers carry the fixture's current, minus the
 * currents into the capacitance and the clamps. */
Equation switching_equation(const Switching *switching, Track *track, double time, double secant) {
    const Circuit *circuit = switching->circuit;
    Corner corner = switching->corner;
    time -= track->delay;
    double voltage = curve_walk(&track->voltage, time, &track->near_time[0]);
    double slope = (curve_walk(&track->voltage, time + secant / 2, &track->near_time[1]) -
                    curve_walk(&track->voltage, time - secant / 2, &track->near_time[2])) /
                   secant * track->gain;
    voltage += (voltage - track->source) * (track->gain - 1);
    return (Equation){
        curve_walk(&circuit->at_pin[PULLUP][corner], voltage, &track->near_voltage[0]),
        curve_walk(&circuit->at_pin[PULLDOWN][corner], voltage, &track->near_voltage[1]),
        (track->source - voltage) * track->conductance - track->capacitance * slope -
            curve_walk(&circuit->driving_clamps[corner], voltage, &track->near_voltage[2])};
}

/* Returns the equation to use if there is no second waveform: Ku + Kd = 1, or a coefficient of 0
 * for a side that the model does not have. */
static Equation assumed_equation(const Model *model) {
    if (model_drives_with(model, PULLUP) && model_drives_with(model, PULLDOWN))
        return (Equation){1, 1, 1};
    return model_drives_with(model, PULLUP) ? (Equation){0, 1, 0} : (Equation){1, 0, 0};
}

/* Computes one coefficient by Cramer's rule. It is kept finite where the two equations are nearly
 * dependent. */
static double bounded(double numerator, double determinant) {
    double value = numerator == 0 ? 0 : numerator / determinant;
    return fabs(value) < UNBOUNDED ? value : copysign(UNBOUNDED, value);
}

/* If the pin is at a table's rail in every waveform, that table carries almost no current, and
 * rounding error would decide its coefficient. The coefficient is set to 1, because that side must
 * be on to hold the pin at its rail. */
static void force_idle_side_on(Equation *first, Equation *second, bool has_second,
                               const double idle[2]) {
    bool up_is_idle =
        fabs(first->up) < idle[PULLUP] && (!has_second || fabs(second->up) < idle[PULLUP]);
    bool down_is_idle =
        fabs(first->down) < idle[PULLDOWN] && (!has_second || fabs(second->down) < idle[PULLDOWN]);
    if (!up_is_idle && !down_is_idle)
        return;
    Equation on = {up_is_idle, !up_is_idle, 1};
    bool is_open = idle[PULLUP] == 0 || idle[PULLDOWN] == 0;
    if (is_open)
        *first = on;
    else if (has_second)
        *second = on;
}

/* Remembers the coefficient that lies furthest outside 0 to 1. */
static void note_excess(Coefficients *result, IvTable table, double time, double value) {
    double excess = value < 0 ? -value : value - 1;
    result->lowest[table] = value < result->lowest[table] ? value : result->lowest[table];
    result->highest[table] = value > result->highest[table] ? value : result->highest[table];
    if (excess > result->excess) {
        result->excess = excess;
        result->worst_table = table;
        result->worst_time = time;
        result->worst_value = value;
    }
}

/* Ku and Kd at each time step. */
typedef struct {
    double *times, *up, *down;
    size_t count;
} Trace;

/* Returns how far Ku and Kd go outside 0 to 1. Also fills `trace`, unless it is null. */
static Coefficients solve(const Switching *switching, double step, Trace *trace) {
    const Model *model = switching->circuit->model;
    Track tracks[2] = {0};
    double secant = INFINITY;
    for (size_t i = 0; i < switching->count; i++) {
        tracks[i] = switching_track(switching, i, step);
        secant = fmin(secant, SECANT_SHARE * edge_time(switching_edge(switching, i)));
    }
    double idle[2] = {0};
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        if (model_drives_with(model, table))
            idle[table] =
                IDLE_SHARE * fabs(curve_at(switching->circuit->written[table][switching->corner],
                                           model_supply(model, switching->corner) / 2));
    Equation assumed = assumed_equation(model);
    Coefficients result = {0};
    double latest = -INFINITY;
    for (;;) {
        Track *leading = &tracks[next_time(&tracks[1]) < next_time(&tracks[0])];
        double time = next_time(leading);
        if (!isfinite(time))
            break;
        advance(leading);
        if (time <= latest)
            continue;
        latest = time;
        Equation first = switching_equation(switching, &tracks[0], time, secant);
        Equation second = switching->count == 2
                              ? switching_equation(switching, &tracks[1], time, secant)
                              : assumed;
        force_idle_side_on(&first, &second, switching->count == 2, idle);
        double determinant = first.up * second.down - second.up * first.down;
        double up = bounded(first.rest * second.down - second.rest * first.down, determinant);
        double down = bounded(first.up * second.rest - second.up * first.rest, determinant);
        note_excess(&result, PULLUP, time, up);
        note_excess(&result, PULLDOWN, time, down);
        if (trace) {
            trace->times[trace->count] = time;
            trace->up[trace->count] = up;
            trace->down[trace->count++] = down;
        }
    }
    return result;
}

Coefficients switching_excess(const Switching *switching, double step) {
    return solve(switching, step, NULL);
}

Coefficients switching_solve(Arena *arena, const Switching *switching, double step) {
    const Model *model = switching->circuit->model;
    size_t most = 0;
    for (size_t i = 0; i < switching->count; i++)
        most += switching_edge(switching, i)->curve.count;
    Trace trace = {.times = arena_raw(arena, most, sizeof(double)),
                   .up = arena_raw(arena, most, sizeof(double)),
                   .down = arena_raw(arena, most, sizeof(double))};
    Coefficients result = solve(switching, step, &trace);
    if (model_drives_with(model, PULLUP))
        result.of[PULLUP] = (Curve){trace.count, trace.times, trace.up, 0, 0};
    if (model_drives_with(model, PULLDOWN))
        result.of[PULLDOWN] = (Curve){trace.count, trace.times, trace.down, 0, 0};
    return result;
}
