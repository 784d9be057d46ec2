/* --against: hands the files of the run to the release comparison. */
#pragma once

#include "checker/cli/inputs.h"
#include "checker/release/earlier.h"

/* Raises the arena's escape if the earlier release cannot be read. */
const Earlier *against_match(Configurer *configurer, const Inputs *inputs, const char *path);
