/* --against: finds the earlier release, and matches its files to those of the run. */
#pragma once

#include "checker/cli/inputs.h"
#include "checker/engine/earlier.h"

/* An earlier release that cannot be read raises the arena's escape. */
const Earlier *against_match(Configurer *configurer, const Inputs *inputs, const char *path);
