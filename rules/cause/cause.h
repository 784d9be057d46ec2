/* Explaining findings. A rule only detects. Afterwards each hypothesis for that rule proposes a
 * small change to the model, which is tried, and which gives the finding its help and its impact.
 */
#pragma once

#include "checker/engine/trial.h"

/* The work on one model. */
typedef struct {
    Check *check;
    const Circuit *circuit;
    const Model *model;
    FindingList findings; /* its errors and warnings */
    Finding *finding;     /* the one that is being explained */
    const Block *block;   /* that this one stands in */
    FindingList before;   /* the result of a trial without any change */
    size_t trials;
} Diagnosis;

ModelChange *new_change(const Diagnosis *diagnosis);

/* Whether each of `targets` goes with the change in place, and no new finding comes. */
bool change_helps(Diagnosis *diagnosis, ModelChange *change, FindingList targets);

/* The same, but new warnings may come. It is for a change that only shows which parts disagree. */
bool change_explains(Diagnosis *diagnosis, ModelChange *change, FindingList targets);

/* Whether a finding of another rule goes with the change too. */
bool change_removes_others(Diagnosis *diagnosis, ModelChange *change);

/* A list of the present finding alone. */
FindingList only_this(const Diagnosis *diagnosis);

/* impact.c: says what the change does to a simulation, if it does anything. */
void add_impact(Diagnosis *diagnosis, ModelChange *change);

/* For a change that evidently mends the finding. Our own warning becomes a note if it hardly
 * matters. */
void weigh_by_correction(Diagnosis *diagnosis, ModelChange *change);

typedef void Hypothesis(Diagnosis *diagnosis);

/* mends.c */
Hypothesis subtract_clamps, subtract_driver, subtract_second_clamp, flatten_fall, replace_stray_row,
    end_slope, shift_to_origin, subtract_least_current;

/* Shifts a driver table until its current is zero at 0 V, in one corner, or in all for
 * CORNER_COUNT. `largest` gets the largest shift. */
ModelChange *with_zero_at_origin(Diagnosis *diagnosis, IvTable table, Corner only, double *largest);

/* guess.c */
Hypothesis try_guess;

/* waveform.c: for all mismatches of the model, since one cause may explain them all. */
Hypothesis explain_levels;

/* trim.c */
Hypothesis try_trimming;
