/* Which named things of the earlier release are which of this one, renamed or not. */
#pragma once

#include "rules/release/release.h"

typedef struct {
    const char *what;
    const Map *old, *new;              /* names to things */
    Str (*name_of)(const void *thing); /* where a new one's name is written */
    Str home;                          /* where a thing is called gone */
    bool is_cut_short;                 /* the new ones were not all read, so none is called gone */
    Map renamed;                       /* old names to new ones, as Str */
    Map taken;                         /* those new names */
} Matching;

/* What a thing is known by apart from its name. */
typedef Str Marker(Arena *arena, const void *thing);

/* For the only thing on each side, which is the same one whatever it holds. */
Marker mark_of_only_one;

/* Takes a name that is gone as renamed to the one new name that has the same mark, if there is just
 * one. The first function marks the things itself; the second is given names mapped to marks. */
void matching_find_renames(Arena *arena, Matching *matching, Marker *mark_of);
void matching_pair_marks(Arena *arena, Matching *matching, const Map *gone, const Map *added);
void add_mark(Arena *arena, Map *marks, Str name, Str mark);

/* What an old name has become; itself unless it is renamed. */
Str name_now(const Map *renamed, Str name);

/* The thing that an old name stands for now, or null. One that is gone or renamed gets a finding.
 */
const void *matching_follow(Comparison *comparison, const Matching *matching, Str name);

bool matching_is_added(const Matching *matching, Str name);
void matching_report_added(Comparison *comparison, const Matching *matching);
