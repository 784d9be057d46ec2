/* Neighbouring rows of a table that have the same fault are one finding. */
#pragma once

#include "checker/engine/check.h"

/* Moves the later rows of each run into `next_rows` of its first. The findings are in order. */
void join_runs(Check *check);
