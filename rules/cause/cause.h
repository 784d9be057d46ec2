/* Explains findings. A rule only detects a fault. Afterwards, each hypothesis for that rule
 * proposes a small change to the model. Trying that change gives the finding its help and its
 * impact. */
#pragma once

#include "checker/engine/trial.h"

/* The state of the search for causes in one model. */
typedef struct {
    Check *check;
    const Circuit *circuit;
    const Model *model;
    FindingList findings; /* the model's errors and warnings */
    Finding *finding;     /* the finding that is being explained */
    const Block *block;   /* the block that contains `finding` */
    FindingList before;   /* the result of a trial without any change */
    size_t trials;
} Diagnosis;

ModelChange *new_change(const Diagnosis *diagnosis);

/* Whether the change removes all of `targets` and causes no new finding. */
bool change_helps(Diagnosis *diagnosis, ModelChange *change, FindingList targets);

/* Like change_helps(), but allows new warnings. Use it for a change that is not a fix, and only
 * shows which parts of the model disagree. */
bool change_explains(Diagnosis *diagnosis, ModelChange *change, FindingList targets);

/* Whether the change also removes a finding of another rule. */
bool change_removes_others(Diagnosis *diagnosis, ModelChange *change);

/* Returns a list that contains only the current finding. */
FindingList only_current_finding(const Diagnosis *diagnosis);

/* impact.c: adds the effect of the change on a simulation to the finding, unless it is small. */
void add_impact(Diagnosis *diagnosis, ModelChange *change);

/* Adds the impact of a change that is the obvious fix for the finding. If the impact is small, a
 * warning becomes a note, unless ibischk also reports a warning or an error for it. */
void add_impact_of_correction(Diagnosis *diagnosis, ModelChange *change);

typedef void Hypothesis(Diagnosis *diagnosis);

/* corrections.c */
Hypothesis subtract_clamps, subtract_driver, subtract_second_clamp, flatten_fall, replace_stray_row,
    flatten_end_of_table, shift_to_origin, subtract_least_current;

/* Shifts a driver table so that its current is zero at 0 V. It shifts the corner `only`, or all
 * corners if that is CORNER_COUNT. The largest shift is stored in `largest`. */
ModelChange *with_zero_at_origin(Diagnosis *diagnosis, IvTable table, Corner only, double *largest);

/* guess.c */
Hypothesis try_guess;

/* waveform.c: handles all mismatches of the model together, because one cause may explain all. */
Hypothesis explain_levels;

/* trim.c */
Hypothesis try_trimming;
