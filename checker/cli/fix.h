/* --fix and --diff. Only active findings are repaired, so ignoring a rule turns its repair off. */
#pragma once

#include "checker/engine/outcome.h"

typedef struct {
    size_t changed, failed;
} FixTally;

/* If `patch` is not null, adds the repairs to it; otherwise rewrites the files. Adds a line to
 * `messages` for each file that was rewritten or could not be fixed. */
FixTally fix_files(const Outcome *outcome, Text *patch, Text *messages);
