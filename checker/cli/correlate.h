/* --correlate: which tables of runs hold for which files, and whether every run was used. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/outcome.h"

/* Adds the file's tables to `by_path`, and returns whether it has any. */
bool plan_runs(Configurer *configurer, Map *by_path, const LibraryFile *file);

/* Names each run whose model no file has. Returns whether there is one. */
bool remark_unused_runs(Configurer *configurer, const Outcome *outcome, Text *remarks);
