/* The swing and timing of the edge in one column of a waveform. */
#pragma once

#include "checker/physics/curve.h"

/* Fractions of the swing. IBIS measures an edge from 20% to 80%. A waveform within 2% of its first
 * or last level is considered to be at rest. */
#define EDGE_FROM 0.2
#define EDGE_TO 0.8
#define EDGE_AT_REST 0.02

/* The times are NaN if the column is absent or has no swing. */
typedef struct {
    Curve curve;             /* voltage over time; constant beyond its ends */
    double swing;            /* last value minus first */
    double begins;           /* when the waveform first leaves its starting level */
    double from, middle, to; /* when the waveform first passes 20%, 50% and 80% */
    double settles;          /* from when the waveform stays at its final level */
} Edge;

Edge edge_of(Curve curve);

static inline double edge_time(const Edge *edge) {
    return edge->to - edge->from;
}

static inline double edge_table_length(const Edge *edge) {
    return edge->curve.count ? edge->curve.x[edge->curve.count - 1] - edge->curve.x[0] : NAN;
}

/* Returns the time after which a curve stays within `distance` of its last value. */
double curve_settles(Curve curve, double distance);

/* Returns the time at which a curve is first further than `distance` from its first value. Returns
 * its last time if that never happens. */
double curve_leaves_start(Curve curve, double distance);
