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
    double from, to;        /* the voltages between which that swing is */
} Transition;

typedef LIST(Transition) Transitions;

/* Every move by at least `least_move` is an edge, from whatever level it starts. This finds the
 * edges of a pattern that is too fast for the net to reach its levels, but also takes ringing for
 * edges. */
Transitions moves_of(Arena *arena, Curve curve, double least_move);

/* They alternate. Ringing that does not reach both 20% and 80% is no edge. */
Transitions transitions_of(Arena *arena, Curve curve, Levels levels);
