/* A buffer at a node of the net, during one simulation. */
#pragma once

#include "checker/simulation/buffer.h"

/* The edges at the driver's input. They alternate, and the first is at time 0. */
typedef struct {
    EdgeKind first;
    const double *times;
    size_t count;
} Stimulus;

static inline EdgeKind stimulus_edge(Stimulus stimulus, size_t index) {
    return index % 2 ? opposite_edge(stimulus.first) : stimulus.first;
}

typedef struct StageState StageState;

typedef struct {
    const Buffer *buffer;
    StageState *stages;
    size_t near_clamps; /* where the last look-up ended */
} BufferPin;

BufferPin pin_open(Arena *arena, const Buffer *buffer, Stimulus stimulus);

/* Sets the switching coefficients for `time`, which must never decrease. Use -INFINITY for the
 * state before the first edge. */
void pin_set_time(BufferPin *pin, double time);

/* Returns the current into the pin, without the current into its capacitance. Sets `*slope` to
 * dI/dV. */
double pin_current(BufferPin *pin, double voltage, double *slope);
