/* Detects files of other languages, which also use the extensions .pkg and .ami. */
#pragma once

#include "checker/archive/mounts.h"

/* Returns true if a file is clearly in another language. If in doubt, returns false, so that the
 * file is checked. */
bool is_in_other_language(const Mounts *mounts, Arena *arena, const char *path);
