/* Checks a model again, with a change in place. */
#pragma once

#include "checker/engine/check.h"
#include "checker/physics/change.h"

/* The errors and warnings that the electrical rules then give for the model. They are in the
 * scratch arena, and no part of the result. With `only`, just the rule set that defines that rule
 * runs. */
FindingList trial_findings(Check *check, ModelChange *change, const Rule *only);
