/* Whether every row of the tables has found its model or component. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/outcome.h"

/* Names each run, limit and pin list that applies to no file. Returns whether there is one. */
bool remark_unused_rows(Configurer *configurer, const Outcome *outcome, Text *remarks);
