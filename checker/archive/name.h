/* Decodes and validates the name of a member of a zip. */
#pragma once

#include "grammar/base/arena.h"

/* Returns the name in UTF-8, with a single '/' between folders. Raises the escape if the name is
 * invalid or points outside the archive. */
Str member_name(Arena *arena, Str raw);
