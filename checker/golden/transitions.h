/* Finds the edges of a recorded waveform. */
#pragma once

#include "checker/simulation/buffer.h"

typedef struct {
    double low, high;
} Levels;

/* Returns the two levels between which the waveform switches, ignoring overshoot and ringing. */
Levels levels_of(Curve curve);

typedef struct {
    EdgeKind edge;
    double begins, arrives; /* when it last passes 20% of the swing, and when it first passes 80% */
    double from, to;        /* the voltages at the start and the end of the swing */
} Transition;

typedef LIST(Transition) Transitions;

/* Returns every change by at least `least_move` as an edge, whatever level it starts from. This
 * finds the edges of a pattern that is too fast for the net to reach its levels, but it can also
 * mistake ringing for edges. */
Transitions moves_of(Arena *arena, Curve curve, double least_move);

/* Returns the edges between the two levels, which alternate in direction. Ringing that does not
 * cross both 20% and 80% is not an edge. */
Transitions transitions_of(Arena *arena, Curve curve, Levels levels);
