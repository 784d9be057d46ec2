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
};

typedef struct {
    LIST(Entry) entries;
    Str top; /* a folder that the names start from; empty if there are only single files */
} Release;

/* Sets `match` on both sides, and `is_renamed` on the old one. */
void pair_files(Arena *arena, const Mounts *mounts, Release *old, Release *new);

/* Carriage returns do not count, since a checkout may add them. */
bool have_same_content(Arena *arena, const Mounts *mounts, const Entry *a, const Entry *b);
