/* Counts that a file declares, and blocks that lack their content. */
#pragma once

#include "checker/engine/check.h"

/* Holds a declared count to the number of entries that follow. */
void check_count(Check *check, const Block *declared, size_t actual, const Block *list);

/* All that is missing from a block with nothing in it is one mistake. Returns the finding. */
Finding *note_if_empty(Finding *finding, const Block *block);
