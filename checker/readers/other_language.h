/* Other languages use the extensions .pkg and .ami too. */
#pragma once

#include "checker/archive/mounts.h"

/* Whether a file is plainly in one of them. In any doubt it is not, and so gets checked. */
bool is_in_other_language(const Mounts *mounts, Arena *arena, const char *path);
