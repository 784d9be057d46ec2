/* The files as they will be in the commit. Under --staged, these functions replace access to the
 * disk: they use git's index for a tracked path, and the disk for any other path. A folder lists
 * only tracked files. All entries are added before any thread starts. */
#pragma once

#include "checker/os/os.h"
#include "grammar/base/map.h"

typedef enum {
    TRACKED_FOLDER,
    TRACKED_FILE,
    TRACKED_LINK,
    TRACKED_SUBMODULE, /* its files are not in the index, so they are read from the disk */
    TRACKED_CONFLICT,
    TRACKED_DELETED,  /* deleted by the commit, though it may still be on the disk */
    TRACKED_REPAIRED, /* repaired by --fix, so it is read from the disk */
} TrackedKind;

typedef struct {
    TrackedKind kind;
    const char *repository; /* the root of the work tree or submodule that contains it */
    const char *object;     /* the id of its git object */
    StrList names;          /* the names in it, if it is a folder */
} Tracked;

typedef struct {
    const char *top; /* the root of the work tree; null if everything is read from the disk */
    const char *working_folder;
    Map entries; /* by absolute path */
} GitIndex;

/* Adds an entry, and lists it in the folders above it. */
void index_add(GitIndex *index, Arena *arena, Str path, Tracked entry);

/* Returns the entry for a path, following links. Returns null if git does not track the path. */
Tracked *index_entry(const GitIndex *index, const char *path);

/* These work like the corresponding functions of os.h and path.h. A file is read with git's filters
 * applied, as a checkout would write it. */
PathInfo index_inspect(const GitIndex *index, const char *path);
const char *index_real_path(const GitIndex *index, Arena *arena, const char *path);
const char *index_located(const GitIndex *index, Arena *arena, const char *path);
const char *index_list(const GitIndex *index, Arena *arena, const char *path, StrList *names);
const char *index_read(const GitIndex *index, Arena *arena, const char *path, ReadPlan plan,
                       Content *content);

/* Runs git in a folder. `words` ends with null. Returns an error message, or null on success. */
const char *git_ask(Arena *arena, const char *folder, const char *const *words, bool shows_errors,
                    Str *answer);

/* Returns the first argument to pass to git_ask() for a work tree or submodule of this index. */
const char *index_git_option(const GitIndex *index, const char *repository);
