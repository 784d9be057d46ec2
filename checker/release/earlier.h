/* The release that --against names, matched file by file to the one that is checked. */
#pragma once

#include "checker/archive/mounts.h"
#include "grammar/base/map.h"

/* A file that is gone, or a file that is not IBIS and is new or has changed. */
typedef struct {
    enum { MEMBER_GONE, MEMBER_ADDED, MEMBER_CHANGED } kind;
    Str name;         /* relative to the top folder of its release */
    const char *now;  /* the name that it seems to have now, or null */
    const char *path; /* only for MEMBER_CHANGED */
    bool is_document; /* no simulator reads it */
} MemberChange;

typedef struct {
    Map counterparts; /* from the path of a checked file to the path of the earlier file */
    Map added;        /* from the path of a new file to the earlier folder that lacks it */
    LIST(MemberChange) members;
    Map compared;           /* like `counterparts`, for all files that simulators read */
    const char *anchor;     /* the file under which `members` are reported */
    const char *named_file; /* the earlier release if it is a single file, or null */
    /* If a release is a single file: the two folders in which referenced files are searched. */
    Str new_folder, old_folder;
    Str new_top; /* the folder that the names of `members` start from */
} Earlier;

/* The two releases, as the user named them. */
typedef struct {
    Arena *arena;
    Mounts *mounts;
    const char *old_path;
    StrList new_paths;
    StrList checked; /* the files of the run, each from path_located() */
} ReleasePaths;

/* Pairs the files. Raises the arena's escape if the earlier release cannot be read. */
Earlier *earlier_match(const ReleasePaths *paths);
