/* Finds the two levels of a recording, and then its edges by hysteresis between them. */
#include "checker/golden/transitions.h"

enum { BISECTIONS = 20 };

static double furthest_from(Curve curve, double level) {
    double furthest = level;
    for (size_t i = 0; i < curve.count; i++)
        furthest = fabs(curve.y[i] - level) > fabs(furthest - level) ? curve.y[i] : furthest;
    return furthest;
}

/* For how long the curve is at or beyond a voltage, in a direction of 1 or -1. */
static double time_beyond(Curve curve, double voltage, double direction) {
    double time = 0;
    for (size_t i = 1; i < curve.count; i++)
        time += (curve.y[i] - voltage) * direction >= 0 ? curve.x[i] - curve.x[i - 1] : 0;
    return time;
}

/* The median over time of the half of the range that is furthest from `level`. */
static double other_level(Curve curve, double level) {
    double outer = furthest_from(curve, level);
    double inner = (level + outer) / 2;
    double direction = copysign(1, outer - level);
    double half = time_beyond(curve, inner, direction) / 2;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (inner + outer) / 2;
        *(time_beyond(curve, middle, direction) > half ? &inner : &outer) = middle;
    }
    return outer;
}

/* The first value is a level, unless the recording starts in the middle of an edge. */
Levels levels_of(Curve curve) {
    double second = other_level(curve, curve.y[0]);
    double first = other_level(curve, second);
    bool is_further = (first - curve.y[0]) * (curve.y[0] - second) > 0;
    first = is_further ? first : curve.y[0];
    return (Levels){fmin(first, second), fmax(first, second)};
}

static double crossing(Curve curve, size_t row, double level) {
    double share = (level - curve.y[row]) / (curve.y[row + 1] - curve.y[row]);
    return curve.x[row] + share * (curve.x[row + 1] - curve.x[row]);
}

Transitions transitions_of(Arena *arena, Curve curve, Levels levels) {
    double swing = levels.high - levels.low;
    /* Where an edge of each direction begins. */
    double thresholds[EDGE_COUNT] = {levels.low + EDGE_FROM * swing, levels.low + EDGE_TO * swing};
    Transitions found = {0};
    EdgeKind awaited = EDGE_COUNT;
    size_t last_row = 0; /* at the old level */
    for (size_t row = 0; row < curve.count && thresholds[RISING] < thresholds[FALLING]; row++) {
        if (curve.y[row] > thresholds[RISING] && curve.y[row] < thresholds[FALLING])
            continue;
        EdgeKind next = curve.y[row] <= thresholds[RISING] ? RISING : FALLING;
        if (awaited != EDGE_COUNT && next != awaited)
            *LIST_ADD(arena, found) =
                (Transition){awaited, crossing(curve, last_row, thresholds[awaited]),
                             crossing(curve, row - 1, thresholds[next])};
        awaited = next;
        last_row = row;
    }
    return found;
}
