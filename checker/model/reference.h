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

typedef struct {
    Arena *arena;
    Library *library;
    LibraryFile *seeker; /* notes what is sought; may be null */
    Map noted;
} Resolver;

/* The content of a folder. It is read once in a run, however many files refer into it. */
typedef struct {
    StrList names;    /* sorted */
    StrList packages; /* those that end in .pkg */
    Map spellings;    /* each name in lower case, to the StrList of the names that it stands for */
} Listing;

const Listing *resolver_list(Resolver *resolver, Str folder);

/* The names that differ from this one at most in letter case. */
StrList listing_spellings(const Listing *listing, Arena *arena, Str name);

/* Follows `written` from the folder of `referrer`, a path from path_located(). */
Reference resolver_find(Resolver *resolver, const char *referrer, Str written, bool may_be_folder);

void resolver_note(Resolver *resolver, const char *path);
