/* A run against its baselines: writing one, and finding what is stale in those that were used. */
#pragma once

#include "checker/engine/outcome.h"

/* Raises the arena's escape if the file cannot be written. Returns how many were accepted. */
size_t accept_findings(Arena *arena, const Outcome *outcome, const char *path);

/* Counts the entries that match nothing now, and remarks on files that seem to have moved. */
size_t count_stale(const Outcome *outcome, const Map *baselines, Arena *arena, StrList *remarks);

/* Says of each baseline with entries of formats 1 and 2 that it can be made stricter. */
void remark_older_baselines(const Outcome *outcome, const Map *baselines, Arena *arena,
                            StrList *remarks);
