/* What the check of endpoints needs to know about submodels. */
#pragma once

#include "checker/engine/check.h"

/* Returns true if the waveforms fit only without the submodel, which is then their one fault. */
bool check_driving_termination(Check *check, const Circuit *circuit);
