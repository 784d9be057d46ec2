/* Which file of the earlier release is which of the present one. */
#pragma once

#include "checker/archive/mounts.h"

typedef struct Entry Entry;
struct Entry {
    const char *path;
    Str name;     /* from the top of its release */
    bool is_ibis; /* and not a netlist, an executable or a document */
    Entry *match;
    bool is_renamed;
    bool is_parsed;      /* and then it has: */
    StrList definitions; /* the names of its components, package models and the like */
    uint64_t pins;       /* a hash of the pins of the first, in any order; 0 if it has none */
};

typedef struct {
    LIST(Entry) entries;
    Str top; /* a folder that the names start from; empty if there are only single files */
} Release;

/* Sets `match` on both sides, and `is_renamed` on the old one. */
void pair_files(Arena *arena, const Mounts *mounts, Release *old, Release *new);
