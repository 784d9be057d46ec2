/* Zips as folders. Each function answers for a path inside a mounted zip, and otherwise asks the
 * disk; null mounts are the disk alone. Mounting is done before any thread starts. */
#pragma once

#include "checker/archive/index.h"

typedef struct {
    Map nodes;      /* by absolute path */
    GitIndex index; /* under --staged, it stands in for the work tree */
} Mounts;

bool has_zip_name(Str path);

/* Makes the zip at `located` a folder of that path. Gives the cause of a failure, or null. */
const char *mounts_add(Mounts *mounts, Arena *arena, const char *located);

bool mounts_hold(const Mounts *mounts, Str path);

/* The paths of all members of a zip that have the name of this one; null if it is in no zip. */
const StrList *mounts_namesakes(const Mounts *mounts, const char *path);

PathInfo mounts_inspect(const Mounts *mounts, const char *path);
const char *mounts_real_path(const Mounts *mounts, Arena *arena, const char *path);
const char *mounts_located(const Mounts *mounts, Arena *arena, const char *path);
const char *mounts_list(const Mounts *mounts, Arena *arena, const char *path, StrList *names);
const char *mounts_read(const Mounts *mounts, Arena *arena, const char *path, ReadPlan plan,
                        Content *content);

/* The start of a file, for a guess at what it is. It is empty if the file cannot be read, which
 * whoever reads it in earnest will say. Lack of memory may have passed by then, so that is raised.
 */
Str mounts_peek(const Mounts *mounts, Arena *arena, const char *path, size_t most);

/* A hash of a file's content without its carriage returns, which a checkout may add. A file that
 * cannot be read raises the escape. */
uint64_t mounts_digest(const Mounts *mounts, Arena *arena, const char *path);
