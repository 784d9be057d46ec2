/* Looking up the pins and models that other keywords name. */
#pragma once

#include "checker/engine/check.h"

/* Each reports a name that is not defined, and then gives null. */
const Pin *find_pin(Check *check, const Component *component, Str name);
const Choice *find_choice(Check *check, Str name);
const Model *find_model(Check *check, Str name);

/* Whether an R (0), L (1) or C (2) is one that pin/implausible-parasitic reports. */
bool parasitic_exceeds_ibischk_limit(size_t kind, double value);
