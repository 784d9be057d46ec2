/* The one check of every path that a file writes to name another. */
#pragma once

#include "checker/model/library.h"

typedef enum {
    REFERENCE_FOUND,
    REFERENCE_MISSING,
    REFERENCE_NOT_A_FILE,
    REFERENCE_ABSOLUTE,
    REFERENCE_BACKSLASH,
    REFERENCE_DOTS,        /* "./" or "../" */
    REFERENCE_LINKED_AWAY, /* through a symbolic link that leaves the folder */
} ReferenceStatus;

typedef struct {
    ReferenceStatus status;
    const char *path;     /* to open; set only if found */
    const char *relative; /* as the disk spells it */
    bool case_differs;
    Str similar; /* for a missing file: a name in its folder that is close */
} Reference;

/* Remembers the folders that it has listed. */
typedef struct {
    Arena *arena;
    const Mounts *mounts;
    Map listings;
    LibraryFile *seeker; /* notes what is sought; may be null */
    Map noted;
} Resolver;

const StrList *resolver_list(Resolver *resolver, Str folder);

/* Follows `written` from the folder of `referrer`, a path from path_located(). */
Reference resolver_find(Resolver *resolver, const char *referrer, Str written, bool may_be_folder);

void resolver_note(Resolver *resolver, const char *path);
