/* Glob matching with the syntax of .gitignore. */
#pragma once

#include "checker/os/path.h"

/* '*' and '?' match within one path component, "**" matches across folders, "[a-z]" is a set, and
 * '\' escapes the next character. */
bool glob_matches(Str pattern, Str path);

/* Matches a name, ignoring letter case. The pattern must be in lower case. A pattern such as DQ[3]
 * is compared literally first, and then as a glob. */
bool glob_matches_name(Str pattern, Str name);

/* Returns whether a glob, relative to `folder`, matches this file or folder itself. A glob without
 * '/' matches at any depth, and one that ends in '/' matches only folders. The paths are
 * absolute. */
bool glob_names(Arena *arena, Str glob, Str folder, Str path, bool is_folder);

/* Returns whether the glob matches the file or any of its parent folders. */
bool glob_covers(Arena *arena, Str glob, Str folder, Str path);

/* Consumes the next glob of a comma-separated list, and returns it without its quotes. */
Str glob_next(Str *rest);

Str without_quotes(Str text);
