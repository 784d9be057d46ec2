/* Counts that a file declares. */
#pragma once

#include "checker/engine/check.h"

/* Holds a declared count to the number of entries that follow. */
void check_count(Check *check, const Block *declared, size_t actual, const Block *list);
