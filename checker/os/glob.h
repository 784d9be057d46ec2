/* Globs, as .gitignore has them. */
#pragma once

#include "checker/os/path.h"

/* '*' and '?' stay within one name, "**" crosses folders, "[a-z]" is a set, and '\' takes the
 * meaning from the next character. */
bool glob_matches(Str pattern, Str path);

/* For a name in any letter case; the pattern is in lower case. A name such as DQ[3] is taken as it
 * is written, before it is taken as a glob. */
bool glob_matches_name(Str pattern, Str name);

/* Whether a glob that was written in `folder` names this very file or folder. A glob without '/'
 * matches at any depth, and one that ends in '/' matches only folders. The paths are absolute. */
bool glob_names(Arena *arena, Str glob, Str folder, Str path, bool is_folder);

/* The same for the file, or for any folder that it is in. */
bool glob_covers(Arena *arena, Str glob, Str folder, Str path);

/* Takes the next glob off a list with commas between, and its quotes off it. */
Str glob_next(Str *rest);

Str without_quotes(Str text);
