/* Interpolates and adds curves, and intersects them with a load line. */
#include "checker/physics/curve.h"

#include <stdlib.h>

/* Breakpoints of two tables that are closer than this differ only by rounding, and are merged. */
static const double SAME_VOLTAGE = 1e-9;

typedef struct {
    double x, y;
    size_t row;
} Point;

static int by_x(const void *a, const void *b) {
    const Point *p = a;
    const Point *q = b;
    if (p->x != q->x)
        return p->x < q->x ? -1 : 1;
    return p->row < q->row ? -1 : 1;
}

static double slope_of(Curve curve, size_t segment) {
    return (curve.y[segment + 1] - curve.y[segment]) / (curve.x[segment + 1] - curve.x[segment]);
}

static Curve with_end_slopes(Curve curve) {
    if (curve.count >= 2) {
        curve.slope_below = slope_of(curve, 0);
        curve.slope_above = slope_of(curve, curve.count - 2);
    }
    return curve;
}

/* Most tables that are not ascending are descending, which needs no sort. */
static void sort_points(Point *points, size_t count) {
    size_t falls = 0;
    for (size_t i = 1; i < count; i++)
        falls += points[i].x < points[i - 1].x;
    if (falls && falls + 1 < count) {
        qsort(points, count, sizeof(Point), by_x);
        return;
    }
    for (size_t i = 0; falls && i < count / 2; i++) {
        Point swapped = points[i];
        points[i] = points[count - 1 - i];
        points[count - 1 - i] = swapped;
    }
}

Curve curve_of_table(Arena *arena, const Table *table, Corner corner) {
    if (!table || !table->count)
        return (Curve){0};
    corner = table_has_corner(table, corner) ? corner : TYP;
    const double *column = table->y[corner];
    if (table->is_curve[corner])
        return with_end_slopes((Curve){.count = table->count, .x = table->x, .y = column});
    Point *points = arena_raw(arena, table->count, sizeof(Point));
    size_t count = 0;
    for (size_t row = 0; row < table->count; row++)
        if (is_known(column[row]))
            points[count++] = (Point){table->x[row], column[row], row};
    sort_points(points, count);
    double *x = arena_raw(arena, count, sizeof(double));
    double *y = arena_raw(arena, count, sizeof(double));
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept && points[i].x == x[kept - 1])
            continue;
        x[kept] = points[i].x;
        y[kept++] = points[i].y;
    }
    return with_end_slopes((Curve){.count = kept, .x = x, .y = y});
}

static size_t first_not_below(Curve curve, double x) {
    size_t low = 0;
    size_t count = curve.count;
    /* This form of binary search has no branch that the processor could mispredict. */
    for (; count > 1; count -= count / 2)
        low += curve.x[low + count / 2 - 1] < x ? count / 2 : 0;
    return low + (count && curve.x[low] < x);
}

size_t table_row_near(const Table *table, Corner corner, double x) {
    if (table->is_curve[corner]) {
        size_t above = first_not_below((Curve){table->count - 1, .x = table->x}, x);
        return above - (above && x - table->x[above - 1] <= table->x[above] - x);
    }
    const double *column = table->y[table_has_corner(table, corner) ? corner : TYP];
    size_t best = 0;
    for (size_t row = 1; row < table->count; row++)
        if (is_known(column[row]) &&
            (!is_known(column[best]) || fabs(table->x[row] - x) < fabs(table->x[best] - x)))
            best = row;
    return best;
}

Curve curve_moved(Arena *arena, Curve curve, double origin, double direction) {
    if (!curve.count || (origin == 0 && direction > 0))
        return curve;
    double *x = arena_raw(arena, curve.count, sizeof(double));
    double *y = arena_raw(arena, curve.count, sizeof(double));
    for (size_t i = 0; i < curve.count; i++) {
        size_t from = direction > 0 ? i : curve.count - 1 - i;
        x[i] = origin + direction * curve.x[from];
        y[i] = curve.y[from];
    }
    if (direction > 0)
        return (Curve){curve.count, x, y, curve.slope_below, curve.slope_above};
    return (Curve){curve.count, x, y, -curve.slope_above, -curve.slope_below};
}

Curve curve_scaled(Arena *arena, Curve curve, double factor) {
    double *y = arena_raw(arena, curve.count, sizeof(double));
    for (size_t i = 0; i < curve.count; i++)
        y[i] = factor * curve.y[i];
    return (Curve){curve.count, curve.x, y, factor * curve.slope_below, factor * curve.slope_above};
}

/* Returns the value at `x`. `next` is the index of the first point that is not below `x`. */
static inline double value_before(const Curve *curve, size_t next, double x) {
    if (next == 0)
        return curve->y[0] + curve->slope_below * (x - curve->x[0]);
    double slope = next == curve->count ? curve->slope_above : slope_of(*curve, next - 1);
    return curve->y[next - 1] + slope * (x - curve->x[next - 1]);
}

Curve curve_sum(Arena *arena, Curve a, Curve b) {
    if (!a.count || !b.count)
        return a.count ? a : b;
    double *x = arena_raw(arena, a.count + b.count, sizeof(double));
    double *y = arena_raw(arena, a.count + b.count, sizeof(double));
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count; count++) {
        if (i < a.count && j < b.count && fabs(a.x[i] - b.x[j]) < SAME_VOLTAGE) {
            x[count] = a.x[i];
            y[count] = a.y[i++] + b.y[j++];
        } else if (j == b.count || (i < a.count && a.x[i] < b.x[j])) {
            x[count] = a.x[i];
            y[count] = a.y[i++] + value_before(&b, j, x[count]);
        } else {
            x[count] = b.x[j];
            y[count] = b.y[j++] + value_before(&a, i, x[count]);
        }
    }
    return (Curve){count, x, y, a.slope_below + b.slope_below, a.slope_above + b.slope_above};
}

double curve_at(Curve curve, double x) {
    if (!curve.count)
        return 0;
    size_t next = first_not_below(curve, x);
    return next < curve.count && curve.x[next] == x ? curve.y[next] : value_before(&curve, next, x);
}

/* Returns the index of the first point that is not below `x`, searching from `next`. */
static inline size_t walk_to(const Curve *curve, double x, size_t next) {
    enum { STRIDE = 8 };
    const double *xs = curve->x;
    size_t count = curve->count;
    while (next < count && xs[next] < x)
        next += next + STRIDE <= count && xs[next + STRIDE - 1] < x ? STRIDE : 1;
    while (next && xs[next - 1] >= x)
        next--;
    return next;
}

double curve_walk(const Curve *curve, double x, size_t *near) {
    if (!curve->count)
        return 0;
    *near = walk_to(curve, x, *near);
    return value_before(curve, *near, x);
}

double curve_walk_with_slope(const Curve *curve, double x, size_t *near, double *slope) {
    size_t next = *near = walk_to(curve, x, *near);
    *slope = next == 0              ? curve->slope_below
             : next == curve->count ? curve->slope_above
                                    : slope_of(*curve, next - 1);
    size_t from = next ? next - 1 : 0;
    return curve->count ? curve->y[from] + *slope * (x - curve->x[from]) : 0;
}

double curve_peak(Curve curve, double from, double to) {
    double peak = fmax(fabs(curve_at(curve, from)), fabs(curve_at(curve, to)));
    for (size_t i = first_not_below(curve, from); i < curve.count && curve.x[i] < to; i++)
        peak = fabs(curve.y[i]) > peak ? fabs(curve.y[i]) : peak;
    return peak;
}

static double nearer(double best, double candidate, double guess) {
    if (!isfinite(candidate))
        return best;
    return !is_known(best) || fabs(candidate - guess) < fabs(best - guess) ? candidate : best;
}

static double excess_at(Curve current, size_t point, double conductance, double source) {
    return current.y[point] + (current.x[point] - source) * conductance;
}

/* Solves the load line between the points `first` and `last`. If one of them is an end of the
 * curve, the extrapolation beyond it is searched too. */
static double meet_between(Curve current, double conductance, double source, double guess,
                           size_t first, size_t last) {
    double best = NAN;
    /* The excess current is linear between points, so each change of sign is one solution. */
    double excess = excess_at(current, first, conductance, source);
    double below = current.x[0] - excess / (current.slope_below + conductance);
    if (first == 0 && below <= current.x[0])
        best = nearer(best, below, guess);
    for (size_t i = first + 1; i <= last; i++) {
        double before = excess;
        excess = excess_at(current, i, conductance, source);
        if (!(before * excess > 0) && (before < 0) != (excess < 0))
            best = nearer(best,
                          current.x[i - 1] +
                              (current.x[i] - current.x[i - 1]) * before / (before - excess),
                          guess);
    }
    double above = current.x[last] - excess / (current.slope_above + conductance);
    return last == current.count - 1 && above >= current.x[last] ? nearer(best, above, guess)
                                                                 : best;
}

double curve_meet_load(Curve current, double resistance, double source, double guess) {
    if (!current.count)
        return source;
    /* The guess is usually close. The search range widens until no solution outside it could be
     * nearer. */
    size_t middle = first_not_below(current, guess);
    size_t end = current.count - 1;
    for (size_t reach = 2;; reach *= 8) {
        size_t first = middle > reach ? middle - reach : 0;
        size_t last = middle + reach < end ? middle + reach : end;
        double best = meet_between(current, 1 / resistance, source, guess, first, last);
        double distance = fabs(best - guess);
        if ((first == 0 || guess - current.x[first] > distance) &&
            (last == end || current.x[last] - guess > distance))
            return best;
    }
}

double curve_crossing(Curve curve, double level, bool rising) {
    for (size_t i = 1; i < curve.count; i++) {
        double before = curve.y[i - 1];
        double after = curve.y[i];
        if (rising ? before < level && after >= level : before > level && after <= level)
            return curve.x[i - 1] +
                   (curve.x[i] - curve.x[i - 1]) * (level - before) / (after - before);
    }
    return NAN;
}

Reversal curve_worst_fall(Curve curve, double from, double to) {
    Reversal worst = {from, from, 0};
    double peak_x = from;
    double peak = curve_at(curve, from);
    size_t i = first_not_below(curve, from);
    for (bool is_last = false; !is_last; i++) {
        is_last = i >= curve.count || !(curve.x[i] < to);
        double x = is_last ? to : curve.x[i];
        double y = is_last ? curve_at(curve, to) : curve.y[i];
        if (y >= peak) {
            peak = y;
            peak_x = x;
        } else if (peak - y > worst.drop) {
            worst = (Reversal){peak_x, x, peak - y};
        }
    }
    return worst;
}

double curve_final_drift(Curve curve) {
    const double tail = 0.1;
    double last = curve.x[curve.count - 1];
    return curve.y[curve.count - 1] - curve_at(curve, last - tail * (last - curve.x[0]));
}
