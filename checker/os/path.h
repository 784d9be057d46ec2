/* Paths as text, with '/' between folders. */
#pragma once

#include "checker/os/os.h"

Str path_name(Str path);      /* what follows the last '/' */
Str path_folder(Str path);    /* everything up to and including the last '/'; may be empty */
Str path_extension(Str name); /* what follows the last '.'; empty if there is none */
const char *path_join(Arena *arena, Str folder, Str name);
bool path_is_absolute(Str path);

/* Whether `path` is `folder` or lies below it. Both are real paths. */
bool path_is_inside(Str path, Str folder);

/* Returns `path` relative to `folder`, with ".." where needed. Both are real paths. */
const char *path_relative(Arena *arena, Str path, Str folder);

/* Returns the real path of a file's folder, followed by the file's name as given, or null if the
 * folder does not exist. Unlike os_real_path(), it keeps the name of a symbolic link to a file. */
const char *path_located(Arena *arena, const char *path);

/* Resolves `path` against the absolute `folder`, and removes "." and "..". It works on the text
 * only, and does not follow links. */
const char *path_plain(Arena *arena, Str folder, Str path);

/* Returns the parent folder, without a final '/'. The result is empty at the root. */
Str path_parent(Str path);

/* Like os_list_folder(), but sorts the names. */
const char *folder_names(Arena *arena, const char *path, StrList *names);
