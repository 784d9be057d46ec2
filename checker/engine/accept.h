/* Writes a baseline from a run, and finds the stale entries of the baselines that the run used. */
#pragma once

#include "checker/engine/outcome.h"

/* Writes the baseline, and returns the number of findings that were accepted. Raises the arena's
 * escape if the file cannot be written. */
size_t accept_findings(Arena *arena, const Outcome *outcome, const char *path);

/* Counts the entries that no longer match a finding. Adds a remark for each file that seems to have
 * moved. */
size_t count_stale(const Outcome *outcome, const Map *baselines, Arena *arena, StrList *remarks);

/* For each baseline with entries of format 1 or 2, adds a remark that it can be made stricter. */
void remark_older_baselines(const Outcome *outcome, const Map *baselines, Arena *arena,
                            StrList *remarks);
