/* Presents zips as folders. Each function handles a path inside a mounted zip itself, and passes
 * any other path on to git's index or the disk. If `mounts` is null, only the disk is used. All
 * mounting is done before any thread starts. */
#pragma once

#include "checker/archive/index.h"

typedef struct {
    Map nodes;      /* by absolute path */
    GitIndex index; /* used instead of the work tree under --staged */
} Mounts;

bool has_zip_name(Str path);

/* Mounts the zip at `located` as a folder with the same path. Returns an error message, or null on
 * success. */
const char *mounts_add(Mounts *mounts, Arena *arena, const char *located);

bool mounts_hold(const Mounts *mounts, Str path);

/* Returns the paths of all members of the zip that have the same file name as `path`. Returns null
 * if `path` is not a member of a zip. */
const StrList *mounts_members_with_same_name(const Mounts *mounts, const char *path);

PathInfo mounts_inspect(const Mounts *mounts, const char *path);
const char *mounts_real_path(const Mounts *mounts, Arena *arena, const char *path);
const char *mounts_located(const Mounts *mounts, Arena *arena, const char *path);
const char *mounts_list(const Mounts *mounts, Arena *arena, const char *path, StrList *names);
const char *mounts_read(const Mounts *mounts, Arena *arena, const char *path, ReadPlan plan,
                        Content *content);

/* Returns the first bytes of a file, for guessing its type. The result is empty if the file cannot
 * be read; the error is reported later, when the whole file is read. Running out of memory may not
 * happen again then, so it raises the escape here. */
Str mounts_peek(const Mounts *mounts, Arena *arena, const char *path, size_t most);

/* Returns a hash of a file's content without carriage returns, which a checkout may add. Raises the
 * escape if the file cannot be read. */
uint64_t mounts_digest(const Mounts *mounts, Arena *arena, const char *path);
