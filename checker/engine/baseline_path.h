/* Finds the baseline entries that belong to a checked file. The path of a file in a zip differs
 * from the path that it had in its folder, or in the zip of the last release. */
#pragma once

#include "checker/engine/baseline.h"

/* Returns the path under which the baseline stores this file's entries. This is the file's own
 * path, unless the file is in a zip and has no entries under that path. */
Str baseline_path_for(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                      const char *real_path);
