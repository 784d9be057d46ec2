/* Checks and resolves every path by which one file refers to another. */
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
    const char *path;     /* the path to open; set only if the file is found */
    const char *relative; /* as spelled on the disk */
    bool case_differs;
    Str similar; /* for a missing file: a similar name in its folder */
} Reference;

typedef struct {
    Arena *arena;
    Library *library;
    LibraryFile
        *referrer; /* the file whose `referenced_paths` list records each path; may be null */
    Map noted;
} Resolver;

/* The content of a folder. It is read once in a run, however many files refer into it. */
typedef struct {
    StrList names;    /* sorted */
    StrList packages; /* the names that end in .pkg */
    Map spellings;    /* maps a lower-case name to a StrList of its spellings on the disk */
} Listing;

const Listing *resolver_list(Resolver *resolver, Str folder);

/* Returns the names that are equal to `name` when letter case is ignored. */
StrList listing_spellings(const Listing *listing, Arena *arena, Str name);

/* Resolves `written` relative to the folder of `referrer`, which is a path from path_located(). */
Reference resolver_find(Resolver *resolver, const char *referrer, Str written, bool may_be_folder);

void resolver_note(Resolver *resolver, const char *path);
