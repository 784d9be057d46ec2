/* Checks a model again, with a change in place. */
#pragma once

#include "checker/engine/check.h"
#include "checker/physics/change.h"

/* Returns the errors and warnings that the electrical rules give for the changed model. They are in
 * the scratch arena, and are not part of the file's result. If `only` is not null, only the rule
 * set that defines that rule runs. */
FindingList trial_findings(Check *check, ModelChange *change, const Rule *only);
