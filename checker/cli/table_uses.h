/* Checks that every row of the given tables matches a model or component. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/outcome.h"

/* Adds a remark for each run, limit and pin list that applies to no file. Returns whether there
 * were any. */
bool remark_unused_rows(Configurer *configurer, const Outcome *outcome, Text *remarks);
