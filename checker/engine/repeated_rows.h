/* Neighbouring rows of a table that have the same fault are one finding. */
#pragma once

#include "checker/engine/check.h"

/* Moves the findings of the later rows of each run into `next_rows` of the run's first finding. The
 * findings must be sorted by place. */
void join_runs(Check *check);
