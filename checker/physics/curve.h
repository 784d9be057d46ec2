/* Piecewise-linear curves, and the load-line solver. */
#pragma once

#include "grammar/ast.h"

/* x rises strictly. Beyond its ends a curve goes on at the given slopes. An empty curve is zero. */
typedef struct {
    size_t count;
    const double *x, *y;
    double slope_below, slope_above;
} Curve;

/* The curve through a corner's numeric rows, in any order; that of typ if the corner has none. */
Curve curve_of_table(Arena *arena, const Table *table, Corner corner);

/* The row whose axis value is nearest to `x`, among those with a number in that corner. */
size_t table_row_near(const Table *table, Corner corner, double x);

/* The same curve over `origin + direction * x`. Direction is 1 or -1. */
Curve curve_moved(Arena *arena, Curve curve, double origin, double direction);
Curve curve_scaled(Arena *arena, Curve curve, double factor);
Curve curve_sum(Arena *arena, Curve a, Curve b);

double curve_at(Curve curve, double x);

/* The same for a series of near values of x. `*near` starts at 0, and keeps the place. */
double curve_walk(const Curve *curve, double x, size_t *near);

/* The slope at the x that curve_walk() has just been given. */
double curve_slope_near(const Curve *curve, size_t near);

/* The largest magnitude from `from` to `to`. */
double curve_peak(Curve curve, double from, double to);

/* Where a pin that draws `current` settles when `resistance` ties it to `source` volts:
 * current(v) + (v - source) / resistance = 0. Of several answers it gives the one nearest to
 * `guess`; if there is none, NaN. */
double curve_meet_load(Curve current, double resistance, double source, double guess);

/* The first x at which the curve passes `level` while rising, or while falling; NaN if never. */
double curve_crossing(Curve curve, double level, bool rising);

/* A stretch over which a curve falls. */
typedef struct {
    double from, to;
    double drop;
} Reversal;

/* The largest fall from `from` to `to`; its drop is zero if the curve never falls there. */
Reversal curve_worst_fall(Curve curve, double from, double to);

/* How far a curve moves over the last tenth of its span. */
double curve_final_drift(Curve curve);
