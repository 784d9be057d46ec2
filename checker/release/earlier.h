/* The release that --against names, matched file by file to the one that is checked. */
#pragma once

#include "checker/archive/mounts.h"
#include "grammar/base/map.h"

/* A file that is gone, or one of another format that is new or differs. */
typedef struct {
    enum { MEMBER_GONE, MEMBER_ADDED, MEMBER_CHANGED } kind;
    Str name;         /* from the top of its release */
    const char *now;  /* the name that it seems to have now, or null */
    const char *path; /* of one that differs */
    bool is_document; /* no simulator reads it */
} MemberChange;

typedef struct {
    Map counterparts; /* the path of a file that is checked, to that of the earlier one */
    Map added;        /* the path of one that has none, to the earlier folder that lacks it */
    LIST(MemberChange) members;
    Map compared; /* the path of a netlist, an executable or the like, to that of the earlier one */
    const char *anchor;     /* the file under which those are reported */
    const char *named_file; /* if the earlier release is one file */
    /* If one file is set against another: their folders, where their companions are looked for. */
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

/* An earlier release that cannot be read raises the arena's escape. */
Earlier *earlier_match(const ReleasePaths *paths);
