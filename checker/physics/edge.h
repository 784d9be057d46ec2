/* When one column of a waveform moves. */
#pragma once

#include "checker/physics/curve.h"

/* Shares of the swing. IBIS measures an edge from 20% to 80%; within 2% it counts as at rest. */
#define EDGE_FROM 0.2
#define EDGE_TO 0.8
#define EDGE_AT_REST 0.02

/* The times are NaN if the column is absent or has no swing. */
typedef struct {
    Curve curve;             /* over time; level beyond its ends */
    double swing;            /* last value minus first */
    double begins;           /* when the waveform first leaves its starting level */
    double from, middle, to; /* when the waveform first passes 20%, 50% and 80% */
    double settles;          /* when the waveform stays at its final level */
} Edge;

Edge edge_of(Curve curve);

static inline double edge_time(const Edge *edge) {
    return edge->to - edge->from;
}

static inline double edge_table_length(const Edge *edge) {
    return edge->curve.count ? edge->curve.x[edge->curve.count - 1] - edge->curve.x[0] : NAN;
}

/* When a curve comes to stay within `distance` of its last value. */
double curve_settles(Curve curve, double distance);

/* When a curve is first further than `distance` from its first value; its end if never. */
double curve_leaves_start(Curve curve, double distance);
