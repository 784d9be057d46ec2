/* Piecewise-linear curves, and the load-line solver. */
#pragma once

#include "grammar/ast.h"

/* x is strictly increasing. Beyond its ends, a curve is extrapolated with the given slopes. An
 * empty curve is zero everywhere. */
typedef struct {
    size_t count;
    const double *x, *y;
    double slope_below, slope_above;
} Curve;

/* Returns the curve through a corner's numeric rows, which may be in any order. Uses typ if the
 * corner has no numbers. */
Curve curve_of_table(Arena *arena, const Table *table, Corner corner);

/* Returns the row whose axis value is nearest to `x`, among the rows with a number in that
 * corner. */
size_t table_row_near(const Table *table, Corner corner, double x);

/* Returns the curve with each x replaced by `origin + direction * x`. `direction` is 1 or -1. */
Curve curve_moved(Arena *arena, Curve curve, double origin, double direction);
Curve curve_scaled(Arena *arena, Curve curve, double factor);
Curve curve_sum(Arena *arena, Curve a, Curve b);

double curve_at(Curve curve, double x);

/* Like curve_at(), but faster for a series of nearby values of x. `*near` starts at 0, and
 * remembers the position between calls. */
double curve_walk(const Curve *curve, double x, size_t *near);

/* Like curve_walk(), and also gives the slope there. */
double curve_walk_with_slope(const Curve *curve, double x, size_t *near, double *slope);

/* Returns the largest magnitude of the curve between `from` and `to`. */
double curve_peak(Curve curve, double from, double to);

/* Returns the DC voltage of a pin that draws `current` and is tied through `resistance` to `source`
 * volts. It solves current(v) + (v - source) / resistance = 0. If there are several solutions,
 * returns the one nearest to `guess`. If there is none, returns NaN. */
double curve_meet_load(Curve current, double resistance, double source, double guess);

/* Returns the first x at which the curve crosses `level` in the given direction, or NaN if it never
 * does. */
double curve_crossing(Curve curve, double level, bool rising);

/* An interval in which a curve falls. */
typedef struct {
    double from, to;
    double drop;
} Reversal;

/* Returns the largest fall between `from` and `to`. Its drop is zero if the curve never falls
 * there. */
Reversal curve_worst_fall(Curve curve, double from, double to);

/* Returns how much a curve changes over the last tenth of its x range. */
double curve_final_drift(Curve curve);
