/* Formats a repair as a unified diff. */
#pragma once

#include "grammar/base/text.h"

void add_patch(Text *patch, Arena *arena, const char *path, Str before, Str after);
