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
    /* From an edge of the stimulus to an edge of the stage; NaN if the one does not cause the
     * other. */
    double delays[EDGE_COUNT][EDGE_COUNT];
} DriverStage;

/* What IBIS knows of how a driver switches in one edge. */
typedef struct {
    const char *limit;        /* why its shape is only a guess; null if it is not */
    double fixture_impedance; /* of the heaviest fixture, as the edge sees it */
    double edge_time;         /* the shortest, from 20% to 80% */
    double middle, end;       /* after the stimulus: when the last stage is half way, and at rest */
} DriverTiming;

typedef struct {
    const char *failure; /* why the model cannot be simulated; all else is then unset */
    Curve clamps;        /* all current that does not switch, over pin voltage */
    double capacitance;
    double ac_resistance, ac_capacitance; /* [Rac] and [Cac]; 0 without them */
    double mid_supply;
    LIST(DriverStage) stages; /* none for a receiver */
    DriverTiming timing[EDGE_COUNT];
} Buffer;

Buffer buffer_as_receiver(Arena *arena, const Model *model, Corner corner);

Buffer buffer_as_driver(Arena *arena, const Circuit *circuit, Corner corner);

/* A linear driver that goes from one voltage to another in a straight edge. */
Buffer buffer_of_source(Arena *arena, double low, double high, double resistance, double duration);
