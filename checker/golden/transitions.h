/* Finds the edges of a recorded waveform. */
#pragma once

#include "checker/simulation/buffer.h"

typedef struct {
    double low, high;
} Levels;

/* The two levels between which the waveform switches, without overshoot and ringing. */
Levels levels_of(Curve curve);

typedef struct {
    EdgeKind edge;
    double begins, arrives; /* when it last passes 20% of the swing, and when it first passes 80% */
} Transition;

typedef LIST(Transition) Transitions;

/* They alternate. Ringing that does not reach both 20% and 80% is no edge. */
Transitions transitions_of(Arena *arena, Curve curve, Levels levels);
