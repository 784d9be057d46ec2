/* How much a change to a model alters the waveform at a receiver. */
#pragma once

#include "checker/physics/change.h"
#include "checker/simulation/transient.h"

/* The worst of all corners and nets. All are NaN if the model cannot be simulated. */
typedef struct {
    double volts;     /* the largest difference between the two waveforms */
    double share;     /* the same, of the swing */
    double seconds;   /* the largest move of a crossing of half the swing */
    double low, high; /* the levels between which the pin itself swings */
} Impact;

/* The change is to this model, or to one of its submodels. */
Impact impact_of(Arena *arena, const Model *model, ModelChange *change, size_t *work_left);
