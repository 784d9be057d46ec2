/* How well one simulated edge agrees with its golden waveform. */
#pragma once

#include "checker/simulation/transient.h"

typedef enum { ASPECT_LEVEL, ASPECT_DELAY, ASPECT_SHAPE, ASPECT_COUNT } Aspect;

/* A difference is doubtful if it is over its limit, but a sound model can have it too. */
typedef enum { GRADE_AGREES, GRADE_DOUBTFUL, GRADE_DISAGREES } Grade;

/* Each error is the simulated value minus the golden one, in volts or seconds. */
typedef struct {
    Corner corner;
    EdgeKind edge;
    Probe probe;
    double swing, edge_time;
    double shift;                     /* the delay of the simulation at which it fits best */
    double first_shift;               /* the same for the first wave alone, before any reflection */
    double peak, mean;                /* of the error's size after that shift */
    double golden_level, level_error; /* before the edge; NaN if the net is not at rest there */
    bool is_level_at_end;             /* they are of the settled end instead */
    double delay_error; /* of the time from near to far; NaN at the near end, or without it */
    double row_spacing; /* of the golden waveform in the middle of the edge */
    /* The largest distance from all that the simulation does at about that time, and that time. */
    double shape_error, shape_time;
    Grade grades[ASPECT_COUNT];
    const char *doubt; /* why a difference is only doubtful; null if none is */
    Curve golden,
        simulated; /* on one grid of times, after the shift; only if they are to be drawn */
} Agreement;

/* A stretch of a golden waveform that holds one edge. */
typedef struct {
    Curve golden, simulated;
    double from, to;
    double edge_from, edge_to; /* roughly where the golden waveform moves */
    double edge_time;
    double min_shift, max_shift;
    double line_delay; /* 0 without a line */
} Window;

/* Sets the figures from `swing` to `mean`, and those of the shape. */
Agreement agreement_measure(const Window *window);

void agreement_keep_curves(Arena *arena, Agreement *agreement, const Window *window);

/* The figure of merit of the IBIS Accuracy Handbook, in per cent: 100 minus the mean error. */
double agreement_merit(const Agreement *agreement);

/* The size of an error as a share of the swing, or for the delay of the edge time. */
double agreement_share(const Agreement *agreement, Aspect aspect);

Grade agreement_grade(const Agreement *agreement); /* the worst of its aspects */

/* The mean of a curve over a span of time, or its value there if the span is empty. */
double mean_between(Curve curve, double from, double to);
