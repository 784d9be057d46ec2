/* Which entries of a baseline are those of a checked file. A file in a zip has another path than it
 * had in its folder, or in the zip of the last release. */
#pragma once

#include "checker/engine/baseline.h"

/* The path under which the baseline has this file's entries. It is the file's own, unless the file
 * is in a zip and has no entries under that path. */
Str baseline_path_for(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                      const char *real_path);
