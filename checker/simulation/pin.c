/* Switches the stages of a buffer at their scheduled times, and sums their currents. */
#include "checker/simulation/pin.h"

#include <stdlib.h>

typedef struct {
    double time;
    EdgeKind edge;
} Event;

struct StageState {
    LIST(Event) events; /* the edges of this stage, which alternate */
    size_t latest;      /* index of the event that began last; 0 before the first */
    double coefficients[PULLUP + 1];
    size_t near_time[2][PULLUP + 1], near_voltage[PULLUP + 1];
};

static int by_time(const void *a, const void *b) {
    const Event *x = a;
    const Event *y = b;
    return x->time != y->time ? (x->time > y->time) - (x->time < y->time)
                              : (int)x->edge - (int)y->edge;
}

/* Returns the stage's last edge in the cycle before the stimulus. That edge determines the stage's
 * initial state. */
static EdgeKind edge_before(const DriverStage *stage, EdgeKind first) {
    const double *delays = stage->delays[opposite_edge(first)];
    if (!is_known(delays[RISING]) && !is_known(delays[FALLING]))
        delays = stage->delays[first];
    return !is_known(delays[FALLING]) || delays[RISING] > delays[FALLING] ? RISING : FALLING;
}

static void list_events(Arena *arena, StageState *state, const DriverStage *stage,
                        Stimulus stimulus) {
    for (size_t i = 0; i < stimulus.count; i++) {
        const double *delays = stage->delays[stimulus_edge(stimulus, i)];
        for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
            if (is_known(delays[edge]))
                *LIST_ADD(arena, state->events) = (Event){stimulus.times[i] + delays[edge], edge};
    }
    if (state->events.count)
        qsort(state->events.items, state->events.count, sizeof(Event), by_time);
    EdgeKind last = edge_before(stage, stimulus.first);
    size_t kept = 0;
    FOR_EACH (const Event, event, state->events) {
        if (event->edge != last)
            state->events.items[kept++] = *event;
        last = event->edge;
    }
    state->events.count = kept;
    /* A stage that never switches stays at the start of the edge that would come next. */
    if (!kept)
        *LIST_ADD(arena, state->events) = (Event){INFINITY, opposite_edge(last)};
}

BufferPin pin_open(Arena *arena, const Buffer *buffer, Stimulus stimulus) {
    BufferPin pin = {buffer, .stages = NEW_ARRAY(arena, StageState, buffer->stages.count)};
    for (size_t i = 0; i < buffer->stages.count; i++)
        list_events(arena, &pin.stages[i], &buffer->stages.items[i], stimulus);
    return pin;
}

static double coefficient_at(const DriverStage *stage, StageState *state, size_t event,
                             IvTable table, double time) {
    const Event *began = &state->events.items[event];
    const Curve *curve = &stage->coefficients[began->edge][table];
    double elapsed = time - began->time;
    if (elapsed <= curve->x[0])
        return curve->y[0];
    if (elapsed >= curve->x[curve->count - 1])
        return curve->y[curve->count - 1];
    return curve_walk(curve, elapsed, &state->near_time[began->edge][table]);
}

static void set_stage_time(const DriverStage *stage, StageState *state, double time) {
    while (state->latest + 1 < state->events.count &&
           state->events.items[state->latest + 1].time <= time)
        state->latest++;
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        if (!stage->currents[table].count)
            continue;
        state->coefficients[table] = coefficient_at(stage, state, state->latest, table, time);
        /* If the previous edge has not finished, its remaining part is added. */
        if (state->latest)
            state->coefficients[table] +=
                coefficient_at(stage, state, state->latest - 1, table, time) -
                coefficient_at(stage, state, state->latest - 1, table, INFINITY);
    }
}

void pin_set_time(BufferPin *pin, double time) {
    for (size_t i = 0; i < pin->buffer->stages.count; i++)
        set_stage_time(&pin->buffer->stages.items[i], &pin->stages[i], time);
}

double pin_current(BufferPin *pin, double voltage, double *slope) {
    const Buffer *buffer = pin->buffer;
    double current = curve_walk_with_slope(&buffer->clamps, voltage, &pin->near_clamps, slope);
    for (size_t i = 0; i < buffer->stages.count; i++) {
        StageState *state = &pin->stages[i];
        for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
            const Curve *curve = &buffer->stages.items[i].currents[table];
            double coefficient = state->coefficients[table];
            double own_slope = 0;
            current += coefficient * curve_walk_with_slope(curve, voltage,
                                                           &state->near_voltage[table], &own_slope);
            *slope += coefficient * own_slope;
        }
    }
    return current;
}
