/* One run of the program. */
#pragma once

#include "checker/engine/rule.h"

enum { STATUS_PASSED = 0, STATUS_FINDINGS = 1, STATUS_TROUBLE = 2 };

/* Returns the exit status. It frees all that it allocates, and keeps no state. */
int ibislint_run(int count, char **arguments);

/* Like ibislint_run(), but with other rules, or with the rules in another order. */
int ibislint_run_with(void (*list_rules)(Catalogue *, Arena *), int count, char **arguments);
