/* Measures the levels and the timing of an edge. */
#include "checker/physics/edge.h"

/* In volts. A smaller swing is rounding error, not an edge. */
static const double MIN_SWING = 1e-3;

/* Returns the time at which the curve crosses `level` between the rows `row - 1` and `row`. */
static double time_of(Curve curve, size_t row, double level) {
    double share = (level - curve.y[row - 1]) / (curve.y[row] - curve.y[row - 1]);
    return curve.x[row - 1] + share * (curve.x[row] - curve.x[row - 1]);
}

static size_t first_row_away(Curve curve, double distance) {
    size_t row = 1;
    while (row < curve.count && !(fabs(curve.y[row] - curve.y[0]) > distance))
        row++;
    return row;
}

static double time_of_leaving(Curve curve, size_t row, double distance) {
    return row == curve.count
               ? curve.x[row - 1]
               : time_of(curve, row, curve.y[0] + copysign(distance, curve.y[row] - curve.y[0]));
}

double curve_leaves_start(Curve curve, double distance) {
    return time_of_leaving(curve, first_row_away(curve, distance), distance);
}

double curve_settles(Curve curve, double distance) {
    double last = curve.y[curve.count - 1];
    size_t row = curve.count - 1;
    while (row > 1 && !(fabs(curve.y[row - 1] - last) > distance))
        row--;
    if (!(fabs(curve.y[row - 1] - last) > distance))
        return curve.x[0];
    return time_of(curve, row, last + copysign(distance, curve.y[row - 1] - last));
}

/* Continues the search from `*row`, so that all crossings of an edge are found in one pass. */
static double time_of_share(const Edge *edge, double share, size_t *row) {
    Curve curve = edge->curve;
    double level = curve.y[0] + share * edge->swing;
    while (*row + 1 < curve.count && (curve.y[*row] - level) * edge->swing < 0)
        ++*row;
    return time_of(curve, *row, level);
}

Edge edge_of(Curve curve) {
    curve.slope_below = curve.slope_above = 0;
    Edge edge = {curve, NAN, NAN, NAN, NAN, NAN, NAN};
    if (curve.count < 2)
        return edge;
    edge.swing = curve.y[curve.count - 1] - curve.y[0];
    if (!(fabs(edge.swing) >= MIN_SWING && isfinite(edge.swing)))
        return edge;
    double at_rest = EDGE_AT_REST * fabs(edge.swing);
    size_t row = first_row_away(curve, at_rest);
    edge.begins = time_of_leaving(curve, row, at_rest);
    edge.from = time_of_share(&edge, EDGE_FROM, &row);
    edge.middle = time_of_share(&edge, (EDGE_FROM + EDGE_TO) / 2, &row);
    edge.to = time_of_share(&edge, EDGE_TO, &row);
    edge.settles = curve_settles(curve, at_rest);
    return edge;
}
