/* The switching coefficients Ku(t) and Kd(t), by which a simulator scales [Pullup] and [Pulldown]
 * during an edge. At each moment, each waveform gives one equation for the currents at the pin:
 *
 *     Ku Ipullup(v) + Kd Ipulldown(v) = (V_fixture - v) / R_fixture - C dv/dt - Iclamps(v)
 *
 * Two waveforms settle both unknowns. With one, Kd is 1 - Ku; an open driver has one unknown. */
#pragma once

#include "checker/physics/circuit.h"

/* One edge in one corner. Change `delays` or `c_comp` to try a variation of the model. */
typedef struct {
    const Circuit *circuit;
    Corner corner;
    size_t count;
    size_t waveforms[2]; /* indexes into the model's waveforms */
    double delays[2];    /* added to the times of each waveform */
    double c_comp;
} Switching;

/* Chooses the edge's first waveform, and the next one with a different fixture, if possible at a
 * different voltage. Returns false if the equation does not apply to the model: it has no tables,
 * or it has fixture inductance, a [Driver Schedule], a submodel that drives, an ECL type or an
 * [External Model]. */
bool switching_set_up(Switching *switching, const Circuit *circuit, bool rising, Corner corner);

/* Like switching_set_up(), but for a simulation. It accepts any driver or stage that has a
 * waveform. */
bool switching_set_up_any(Switching *switching, const Circuit *circuit, bool rising, Corner corner,
                          double c_comp);

const Edge *switching_edge(const Switching *switching, size_t which);

/* Returns true if two waveforms give the same equation, so that they cannot determine both
 * unknowns. */
bool waveforms_share_fixture(const Waveform *a, const Waveform *b);

/* The state for stepping through one waveform in order of time. */
typedef struct {
    Curve voltage;
    double delay, step;
    double conductance, source, capacitance;
    double gain;     /* die voltage / table voltage, both measured from `source` */
    size_t next_row; /* the next row at which to solve */
    size_t near_time[3], near_voltage[3]; /* where the last look-ups ended */
} Track;

Track switching_track(const Switching *switching, size_t which, double step);

/* The equation up * Ku + down * Kd = rest. */
typedef struct {
    double up, down, rest;
} Equation;

/* Returns the equation of one waveform at `time`. dv/dt is taken over an interval of length
 * `secant`. */
Equation switching_equation(const Switching *switching, Track *track, double time, double secant);

typedef struct {
    Curve of[PULLUP + 1]; /* Kd and Ku over time, indexed by table; empty without that table */
    double excess;        /* how far Ku or Kd goes outside 0 to 1 */
    double lowest[PULLUP + 1], highest[PULLUP + 1];
    IvTable worst_table;
    double worst_time, worst_value;
} Coefficients;

/* Solves Ku and Kd at each row where the voltage has moved by the fraction `step` of its swing. If
 * `step` is 0, solves at every row. */
Coefficients switching_solve(Arena *arena, const Switching *switching, double step);

/* Like switching_solve(), but does not return the curves, so it allocates no memory. This is for
 * rules that try many changes. */
Coefficients switching_excess(const Switching *switching, double step);

/* Returns Ku and Kd for a simulation, without `excess`. They are fitted by least squares, so they
 * stay bounded where the equations are nearly dependent, as for ECL and current-mode drivers. */
Coefficients switching_fit(Arena *arena, const Switching *switching);

static inline const char *coefficient_name(IvTable table) {
    return table == PULLUP ? "Ku" : "Kd";
}
