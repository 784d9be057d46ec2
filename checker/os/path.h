/* Paths as text, with '/' between folders. */
#pragma once

#include "checker/os/os.h"

Str path_name(Str path);      /* what follows the last '/' */
Str path_folder(Str path);    /* all before that name, the '/' included; may be empty */
Str path_extension(Str name); /* what follows the last '.'; empty if there is none */
const char *path_join(Arena *arena, Str folder, Str name);
bool path_is_absolute(Str path);

/* Whether `path` is `folder` or lies below it. Both are real paths. */
bool path_is_inside(Str path, Str folder);

/* The way from `folder` to `path`, through ".." where needed. Both are real paths. */
const char *path_relative(Arena *arena, Str path, Str folder);

/* The real path of a file's folder, with the file's name as given; null if there is no such
 * folder. Unlike the file's own real path, it keeps the name by which a link was reached. */
const char *path_located(Arena *arena, const char *path);

/* `path` from the absolute `folder`, without "." and "..", by its text alone. */
const char *path_plain(Arena *arena, Str folder, Str path);

/* The folder that a file or folder is in, without a final '/'; empty at the top. */
Str path_parent(Str path);

/* The names in a folder, sorted. */
const char *folder_names(Arena *arena, const char *path, StrList *names);
