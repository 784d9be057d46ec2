/* --write-answers. */
#pragma once

#include "checker/engine/outcome.h"

/* Adds a row for each check that needs a person, and keeps all rows that the file has. Returns how
 * many of those checks have no answer yet. A failure raises the arena's escape. */
size_t write_answers(Arena *arena, const Outcome *outcome, const char *path);
