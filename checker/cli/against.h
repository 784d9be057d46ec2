/* --against: hands the files of the run to the release comparison. */
#pragma once

#include "checker/cli/inputs.h"
#include "checker/release/earlier.h"

/* An earlier release that cannot be read raises the arena's escape. */
const Earlier *against_match(Configurer *configurer, const Inputs *inputs, const char *path);
