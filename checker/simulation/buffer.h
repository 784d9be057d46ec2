/* A model in one corner, as a simulator uses it: as a receiver, or as a driver. */
#pragma once

#include "checker/physics/switching.h"

typedef enum { RISING, FALLING, EDGE_COUNT } EdgeKind;

static inline EdgeKind opposite_edge(EdgeKind edge) {
    return edge == RISING ? FALLING : RISING;
}

static inline const char *edge_name(EdgeKind edge) {
    return edge == RISING ? "rising" : "falling";
}

/* A model's own driver, or one row of its [Driver Schedule]. */
typedef struct {
    Curve currents[PULLUP + 1];                 /* by table, over pin voltage */
    Curve coefficients[EDGE_COUNT][PULLUP + 1]; /* over the time since the stage's edge began */
    /* The delay from an edge of the stimulus (first index) to an edge of the stage (second index).
     * It is NaN if that stimulus edge does not cause that stage edge. */
    double delays[EDGE_COUNT][EDGE_COUNT];
} DriverStage;

/* The timing of one edge of a driver, as far as the IBIS data gives it. */
typedef struct {
    const char *limit;        /* why the edge's shape is only approximate, or null */
    double fixture_impedance; /* of the heaviest fixture, at the speed of the edge */
    double edge_time;         /* the shortest, from 20% to 80% */
    /* The times from the stimulus until the last stage is half way, and until it has settled. */
    double middle, end;
} DriverTiming;

typedef struct {
    const char *failure; /* why the model cannot be simulated; the other fields are then unset */
    Curve clamps;        /* all current that does not switch, over pin voltage */
    double capacitance;
    double ac_resistance, ac_capacitance; /* [Rac] and [Cac]; 0 without them */
    double mid_supply;
    LIST(DriverStage) stages; /* none for a receiver */
    DriverTiming timing[EDGE_COUNT];
} Buffer;

Buffer buffer_as_receiver(Arena *arena, const Model *model, Corner corner);

Buffer buffer_as_driver(Arena *arena, const Circuit *circuit, Corner corner);

/* Returns a linear driver that ramps between two voltages in `duration`. */
Buffer buffer_of_source(Arena *arena, double low, double high, double resistance, double duration);
