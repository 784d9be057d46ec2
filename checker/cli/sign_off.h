/* --write-answers: lists the quality checks that a person must answer. */
#pragma once

#include "checker/engine/outcome.h"

/* Adds a row for each check that needs a person, and keeps all existing rows. Returns how many of
 * those checks are still open. Raises the arena's escape on failure. */
size_t write_answers(Arena *arena, const Outcome *outcome, const char *path);
