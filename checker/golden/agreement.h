/* How well one simulated edge agrees with its golden waveform. */
#pragma once

#include "checker/simulation/transient.h"

typedef enum { ASPECT_LEVEL, ASPECT_DELAY, ASPECT_SHAPE, ASPECT_COUNT } Aspect;

/* A difference is doubtful if it is over its limit, but a correct model could also have it. */
typedef enum { GRADE_AGREES, GRADE_DOUBTFUL, GRADE_DISAGREES } Grade;

/* Each error is the simulated value minus the golden one, in volts or seconds. */
typedef struct {
    Corner corner;
    EdgeKind edge;
    Probe probe;
    double swing, edge_time;
    double shift;                     /* the delay of the simulation at which it fits best */
    double first_shift;               /* the best shift for the first wave, before any reflection */
    double peak, mean;                /* of the absolute error after the shift */
    double golden_level, level_error; /* before the edge; NaN if the net is not at rest there */
    bool is_level_at_end;             /* the level was measured at the settled end instead */
    double delay_error; /* of the near-to-far delay; NaN at the near end, or without a near end */
    double row_spacing; /* of the golden waveform in the middle of the edge */
    /* The largest distance of the golden waveform from the range of simulated voltages at nearby
     * times, and the time at which it occurs. */
    double shape_error, shape_time;
    Grade grades[ASPECT_COUNT];
    const char *doubt; /* why a difference is only doubtful, or null */
    /* Both curves on one time grid, after the shift. They are set only if they will be drawn. */
    Curve golden, simulated;
} Agreement;

/* A time interval of a golden waveform that contains one edge. */
typedef struct {
    Curve golden, simulated;
    double from, to;
    double edge_from, edge_to; /* roughly where the golden waveform moves */
    double edge_time;
    double min_shift, max_shift;
    double line_delay; /* 0 without a line */
} Window;

/* Measures the agreement. Sets the fields from `swing` to `mean`, `row_spacing` and the shape
 * error. */
Agreement agreement_measure(const Window *window);

void agreement_keep_curves(Arena *arena, Agreement *agreement, const Window *window);

/* Returns the figure of merit of the IBIS Accuracy Handbook, in per cent: 100 minus the mean
 * error. */
double agreement_merit(const Agreement *agreement);

/* Returns the size of an error as a fraction of the swing. A delay error is a fraction of the edge
 * time. */
double agreement_share(const Agreement *agreement, Aspect aspect);

Grade agreement_grade(const Agreement *agreement); /* the worst of its aspects */

/* Returns the mean of a curve over a time span, or its value at `from` if the span is empty. */
double mean_between(Curve curve, double from, double to);
