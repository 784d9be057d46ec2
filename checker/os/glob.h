/* Globs, as .gitignore has them. */
#pragma once

#include "checker/os/path.h"

/* '*' and '?' stay within one name, "**" crosses folders, "[a-z]" is a set, and '\' takes the
 * meaning from the next character. */
bool glob_matches(Str pattern, Str path);

/* Whether a glob that was written in `folder` names this very file or folder. A glob without '/'
 * matches at any depth, and one that ends in '/' matches only folders. The paths are absolute. */
bool glob_names(Arena *arena, Str glob, Str folder, Str path, bool is_folder);

/* The same for the file, or for any folder that it is in. */
bool glob_covers(Arena *arena, Str glob, Str folder, Str path);

/* Takes the next glob off a list with commas between, and its quotes off it. */
Str glob_next(Str *rest);

Str without_quotes(Str text);
