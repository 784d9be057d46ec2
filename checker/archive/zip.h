/* Lists the members of a zip that is in memory. */
#pragma once

#include "checker/archive/unpack.h"
#include "grammar/base/arena.h"

typedef struct {
    Str name; /* in UTF-8, with '/' between folders and none at either end */
    bool is_folder, is_link;
    Packed packed;
} ZipMember;

typedef LIST(ZipMember) ZipMembers;

/* The remaining part of the limits, which an archive shares with the archives inside it. */
typedef struct {
    uint64_t bytes;
    size_t members;
} ZipBudget;

/* Raises the arena's escape if the archive is damaged, unsafe or unsupported, or exceeds a
 * limit. */
ZipMembers zip_list(Arena *arena, Str archive, ZipBudget *budget);
