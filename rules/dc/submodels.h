/* The part of the submodel checks that endpoints.c calls. */
#pragma once

#include "checker/engine/check.h"

/* Returns true if the waveforms fit only without the submodel. That finding then replaces the
 * mismatch findings of the waveforms. */
bool check_driving_termination(Check *check, const Circuit *circuit);
