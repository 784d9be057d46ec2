/* How much a change to a model alters the waveform at a receiver. */
#pragma once

#include "checker/physics/change.h"
#include "checker/simulation/transient.h"

static const double LINE_OHM = 50; /* the line on which an impact is measured */

/* The worst case over all corners and nets. All fields are NaN if the model cannot be simulated. */
typedef struct {
    double volts;     /* the largest difference between the two waveforms */
    double share;     /* that difference as a fraction of the swing */
    double seconds;   /* the largest change in the time of the 50% crossing */
    double low, high; /* the levels between which the pin itself swings */
} Impact;

/* Simulates the effect of `change`, which may be to this model or to one of its submodels. */
Impact impact_of(Arena *arena, const Model *model, ModelChange *change, size_t *work_left);
