/* Pairs each file of the earlier release with a file of the present release. */
#pragma once

#include "checker/archive/mounts.h"

typedef struct Entry Entry;
struct Entry {
    const char *path;
    Str name;     /* relative to the top folder of its release */
    bool is_ibis; /* false for a netlist, an executable or a document */
    Entry *match;
    bool is_renamed;
    bool is_parsed;      /* the next two fields are set */
    StrList definitions; /* the names of its components, package models and the like */
    uint64_t pins;       /* a hash of the first definition's pins, in any order; 0 if none */
};

typedef struct {
    LIST(Entry) entries;
    Str top; /* a folder that the names start from; empty if there are only single files */
} Release;

/* Sets `match` in both releases, and `is_renamed` in the old release. */
void pair_files(Arena *arena, const Mounts *mounts, Release *old, Release *new);
