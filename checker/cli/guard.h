/* Refuses a run that would damage a file, or pass without having checked anything. To refuse, each
 * function raises the arena's escape. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/outcome.h"

void guard_usage(Arena *arena, const CommandLine *line);
void guard_output(Configurer *configurer, const Outcome *outcome);
void guard_selection(const Outcome *outcome, Text *remarks);
