/* The directory of a zip that is in memory. */
#pragma once

#include "checker/archive/unpack.h"
#include "grammar/base/arena.h"

typedef struct {
    Str name; /* in UTF-8, with '/' between folders and none at either end */
    bool is_folder, is_link;
    Packed packed;
} ZipMember;

typedef LIST(ZipMember) ZipMembers;

/* What is left of the limits that an archive shares with those inside it. */
typedef struct {
    uint64_t bytes;
    size_t members;
} ZipBudget;

/* An archive that cannot be trusted, or that is past a limit, raises the arena's escape. */
ZipMembers zip_list(Arena *arena, Str archive, ZipBudget *budget);
