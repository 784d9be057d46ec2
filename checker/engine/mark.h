/* What the HTML report draws on a model's plots for a finding. rules/shared/marks.h has the common
 * marks. */
#pragma once

#include "checker/engine/rule.h"

typedef enum { MARK_NONE, MARK_LEVELS, MARK_INTERVAL, MARK_POINT } MarkKind;

/* A voltage that a finding mentions. */
typedef struct {
    const char *name; /* "Vmeas" */
    double voltage;
    End end; /* the end of the waveform at which it is drawn */
} Level;

typedef struct {
    MarkKind kind;
    const Block *block;   /* the table whose plot is marked, if any; valid during the check */
    bool on_state;        /* the plot of a combined curve is marked */
    bool on_coefficients; /* the plot of Ku or Kd for the edge of `block` is marked instead */
    IvTable table;        /* PULLUP for Ku, PULLDOWN for Kd */
    State state;
    Corner corner;
    Load load;              /* the load for the levels on a combined curve */
    Level faulty, compared; /* the two voltages that disagree */
    double from, to;        /* an interval; a point is at `from` */
    double coefficient;     /* the value of Ku or Kd at the point */
} Mark;

/* This does not set the corner that the finding names; a later set_corner() sets both. */
void set_mark(Finding *finding, Mark mark);
