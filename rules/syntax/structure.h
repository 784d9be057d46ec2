/* Helpers for declared counts and for empty blocks. */
#pragma once

#include "checker/engine/check.h"

/* Checks a declared count against the number of entries in `list`. */
void check_count(Check *check, const Block *declared, size_t actual, const Block *list);

/* If the block is empty, folds the finding with the others about its missing content, because they
 * are one mistake. Returns the finding. */
Finding *note_if_empty(Finding *finding, const Block *block);
