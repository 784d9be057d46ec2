/* Finds the two levels of a recording, and then its edges by hysteresis between them. */
#include "checker/golden/transitions.h"

enum { BISECTIONS = 20 };

static double furthest_from(Curve curve, double level) {
    double furthest = level;
    for (size_t i = 0; i < curve.count; i++)
        furthest = fabs(curve.y[i] - level) > fabs(furthest - level) ? curve.y[i] : furthest;
    return furthest;
}

/* Returns how long the curve is at or above a voltage (`direction` 1), or at or below it (-1). */
static double time_beyond(Curve curve, double voltage, double direction) {
    double time = 0;
    for (size_t i = 1; i < curve.count; i++)
        time += (curve.y[i] - voltage) * direction >= 0 ? curve.x[i] - curve.x[i - 1] : 0;
    return time;
}

/* Returns the time-weighted median of the voltages in the half of the range that is furthest from
 * `level`. */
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
    EdgeKind expected = EDGE_COUNT;
    size_t last_row = 0; /* at the old level */
    for (size_t row = 0; row < curve.count && thresholds[RISING] < thresholds[FALLING]; row++) {
        if (curve.y[row] > thresholds[RISING] && curve.y[row] < thresholds[FALLING])
            continue;
        EdgeKind next = curve.y[row] <= thresholds[RISING] ? RISING : FALLING;
        if (expected != EDGE_COUNT && next != expected)
            *LIST_ADD(arena, found) =
                (Transition){expected, crossing(curve, last_row, thresholds[expected]),
                             crossing(curve, row - 1, thresholds[next]),
                             expected == RISING ? levels.low : levels.high,
                             expected == RISING ? levels.high : levels.low};
        expected = next;
        last_row = row;
    }
    return found;
}

static Transition move_between(Curve curve, size_t from, size_t to) {
    double swing = curve.y[to] - curve.y[from];
    size_t arrives = from;
    while ((curve.y[arrives + 1] - curve.y[from]) / swing < EDGE_TO)
        arrives++;
    size_t begins = arrives;
    while ((curve.y[begins] - curve.y[from]) / swing > EDGE_FROM)
        begins--;
    return (Transition){
        swing > 0 ? RISING : FALLING, crossing(curve, begins, curve.y[from] + EDGE_FROM * swing),
        crossing(curve, arrives, curve.y[from] + EDGE_TO * swing), curve.y[from], curve.y[to]};
}

Transitions moves_of(Arena *arena, Curve curve, double least_move) {
    Transitions found = {0};
    size_t from = 0; /* the extreme at which the present move began */
    size_t to = 0;   /* the furthest that it has come */
    for (size_t row = 1; row < curve.count && least_move > 0; row++) {
        double move = curve.y[to] - curve.y[from];
        double step = curve.y[row] - curve.y[to];
        bool is_edge = fabs(move) >= least_move;
        if (step * move > 0 || move == 0) {
            to = row;
        } else if (fabs(step) >= (is_edge ? least_move : fabs(move))) {
            if (is_edge)
                *LIST_ADD(arena, found) = move_between(curve, from, to);
            from = to;
            to = row;
        }
    }
    if (least_move > 0 && fabs(curve.y[to] - curve.y[from]) >= least_move)
        *LIST_ADD(arena, found) = move_between(curve, from, to);
    return found;
}
