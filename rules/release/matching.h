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

/* An identity is what a thing is known by apart from its name, such as the signal of a pin. */
typedef Str IdentityOf(Arena *arena, const void *thing);

/* For the only thing on each side, which is the same one whatever it holds. */
IdentityOf identity_of_only_one;

/* A name that is gone counts as renamed if exactly one new name has the same identity. The second
 * function takes maps from names to identities. */
void matching_find_renames(Arena *arena, Matching *matching, IdentityOf *identity_of);
void matching_pair_identities(Arena *arena, Matching *matching, const Map *gone, const Map *added);
void map_add_str(Arena *arena, Map *map, Str name, Str value);

/* What an old name has become; itself unless it is renamed. */
Str name_now(const Map *renamed, Str name);

/* The thing that an old name stands for now, or null. One that is gone or renamed gets a finding.
 */
const void *matching_follow(Comparison *comparison, const Matching *matching, Str name);

bool matching_is_added(const Matching *matching, Str name);
void matching_report_added(Comparison *comparison, const Matching *matching);
