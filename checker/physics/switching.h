/* The switching coefficients Ku(t) and Kd(t), by which a simulator scales [Pullup] and [Pulldown]
 * during an edge. At each moment, each waveform gives one equation for the currents at the pin:
 *
 *     Ku Ipullup(v) + Kd Ipulldown(v) = (V_fixture - v) / R_fixture - C dv/dt - Iclamps(v)
 *
 * Two waveforms settle both unknowns. With one, Kd is 1 - Ku; an open driver has one unknown. */
#pragma once

#include "checker/physics/circuit.h"

/* One edge in one corner. Change `delays` or `c_comp` to try another model. */
typedef struct {
    const Circuit *circuit;
    Corner corner;
    size_t count;
    size_t waveforms[2]; /* positions in the model's list */
    double delays[2];    /* added to their times */
    double c_comp;
} Switching;

/* Takes the edge's first waveform and the next with another fixture, if possible at another
 * voltage. Returns false where the
 * equation does not describe the model: without tables, or with a fixture's inductance, a schedule,
 * a submodel that drives, ECL or an [External Model]. */
bool switching_set_up(Switching *switching, const Circuit *circuit, bool rising, Corner corner);

/* The same choice for a simulation, which takes any driver or stage that has a waveform. */
bool switching_set_up_any(Switching *switching, const Circuit *circuit, bool rising, Corner corner,
                          double c_comp);

const Edge *switching_edge(const Switching *switching, size_t which);

/* Whether two waveforms give the same equation, and so leave the unknowns open. */
bool waveforms_share_fixture(const Waveform *a, const Waveform *b);

/* One waveform, walked through in order of time. */
typedef struct {
    Curve voltage;
    double delay, step;
    double conductance, source, capacitance;
    double gain;     /* from the table's voltage over the source to that of the die */
    size_t next_row; /* the next at which to solve */
    size_t near_time[3], near_voltage[3]; /* where the last look-ups ended */
} Track;

Track switching_track(const Switching *switching, size_t which, double step);

/* up Ku + down Kd = rest */
typedef struct {
    double up, down, rest;
} Equation;

/* dv/dt is taken over the time `secant`. */
Equation switching_equation(const Switching *switching, Track *track, double time, double secant);

typedef struct {
    Curve of[PULLUP + 1]; /* Kd and Ku over time, by their table; empty without that table */
    double excess;        /* how far either goes outside 0 to 1 */
    double lowest[PULLUP + 1], highest[PULLUP + 1];
    IvTable worst_table;
    double worst_time, worst_value;
} Coefficients;

/* Solves at each row that has moved by `step` of its table's swing; with 0, at every row. */
Coefficients switching_solve(Arena *arena, const Switching *switching, double step);

/* The same without the curves, for a rule that tries many changes and needs no memory for them. */
Coefficients switching_excess(const Switching *switching, double step);

/* Ku and Kd for a simulation, without the excess. They are fitted by least squares, and so stay
 * bounded where the equations are nearly alike, as they are for ECL and current-mode drivers. */
Coefficients switching_fit(Arena *arena, const Switching *switching);

static inline const char *coefficient_name(IvTable table) {
    return table == PULLUP ? "Ku" : "Kd";
}
