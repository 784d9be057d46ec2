/* The files as a commit will have them. Under --staged, these functions stand in for the disk: each
 * answers for a path that git tracks, and asks the disk about any other. A folder lists only what
 * git tracks. Entries are added before any thread starts. */
#pragma once

#include "checker/os/os.h"
#include "grammar/base/map.h"

typedef enum {
    TRACKED_FOLDER,
    TRACKED_FILE,
    TRACKED_LINK,
    TRACKED_SUBMODULE, /* whose files are not listed, and so come from the disk */
    TRACKED_CONFLICT,
    TRACKED_DELETED,  /* by the commit, though it may still be on the disk */
    TRACKED_REPAIRED, /* by --fix, so the disk has what is to be staged next */
} TrackedKind;

typedef struct {
    TrackedKind kind;
    const char *repository; /* the top of the work tree or submodule that has it */
    const char *object;     /* git's name for its content */
    StrList names;          /* of a folder */
} Tracked;

typedef struct {
    const char *top; /* of the work tree; null if the disk is used for everything */
    const char *working_folder;
    Map entries; /* by absolute path */
} GitIndex;

/* Adds an entry, and lists it in the folders above it. */
void index_add(GitIndex *index, Arena *arena, Str path, Tracked entry);

/* The entry that a path leads to, through links; null if git does not track it. */
Tracked *index_entry(const GitIndex *index, const char *path);

/* As the functions of os.h and path.h. A file is read as a checkout would write it. */
PathInfo index_inspect(const GitIndex *index, const char *path);
const char *index_real_path(const GitIndex *index, Arena *arena, const char *path);
const char *index_located(const GitIndex *index, Arena *arena, const char *path);
const char *index_list(const GitIndex *index, Arena *arena, const char *path, StrList *names);
const char *index_read(const GitIndex *index, Arena *arena, const char *path, ReadPlan plan,
                       Content *content);

/* Runs git in a folder. `words` ends with null. Gives the cause of a failure, or null. */
const char *git_ask(Arena *arena, const char *folder, const char *const *words, bool shows_errors,
                    Str *answer);

/* The first word for git_ask() in a work tree or submodule of this index. */
const char *index_git_option(const GitIndex *index, const char *repository);
