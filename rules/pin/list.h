/* Looks up the pins and models that other keywords name. */
#pragma once

#include "checker/engine/check.h"

/* If the name is not defined, each of these functions reports it and returns null. */
const Pin *find_pin(Check *check, const Component *component, Str name);
const Choice *find_choice(Check *check, Str name);
const Model *find_model(Check *check, Str name);

/* Returns whether pin/implausible-parasitic reports this value. `kind` is 0 for R, 1 for L and 2
 * for C. */
bool parasitic_exceeds_ibischk_limit(size_t kind, double value);
