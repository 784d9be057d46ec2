/* The name of a member of a zip. */
#pragma once

#include "grammar/base/arena.h"

/* In UTF-8, with single '/' between folders. One that leaves the archive raises the escape. */
Str member_name(Arena *arena, Str raw);
