/* Pairs the names of two releases, and reports those that are gone, renamed or new. */
#include "rules/release/matching.h"

Str identity_of_only_one(Arena *arena, const void *thing) {
    (void)arena, (void)thing;
    return str_of("the only one");
}

void map_add_str(Arena *arena, Map *map, Str name, Str value) {
    map_add(arena, map, name, arena_copy(arena, &value, 1, sizeof value));
}

/* Maps each identity to the name that has it, or to an empty name if several names have it. */
static Map owners_of(Arena *arena, const Map *identities) {
    Map owners = {0};
    FOR_EACH (const MapEntry, entry, identities->entries) {
        Str *earlier = map_add(arena, &owners, *(const Str *)entry->value,
                               arena_copy(arena, &entry->key, 1, sizeof(Str)));
        if (earlier)
            *earlier = NO_STR;
    }
    return owners;
}

void matching_pair_identities(Arena *arena, Matching *matching, const Map *gone, const Map *added) {
    Map old_owners = owners_of(arena, gone);
    Map new_owners = owners_of(arena, added);
    FOR_EACH (const MapEntry, entry, old_owners.entries) {
        const Str *before = entry->value;
        const Str *now = map_get(&new_owners, entry->key);
        if (before->length && now && now->length) {
            map_add_str(arena, &matching->renamed, *before, *now);
            set_add(arena, &matching->taken, *now);
        }
    }
}

static Map identify_unmatched(Arena *arena, const Map *own, const Map *other,
                              IdentityOf *identity_of) {
    Map identities = {0};
    FOR_EACH (const MapEntry, entry, own->entries)
        if (!map_get(other, entry->key))
            map_add_str(arena, &identities, entry->key, identity_of(arena, entry->value));
    return identities;
}

void matching_find_renames(Arena *arena, Matching *matching, IdentityOf *identity_of) {
    Map gone = identify_unmatched(arena, matching->old, matching->new, identity_of);
    Map added = identify_unmatched(arena, matching->new, matching->old, identity_of);
    matching_pair_identities(arena, matching, &gone, &added);
}

Str name_now(const Map *renamed, Str name) {
    const Str *now = map_get(renamed, name);
    return now ? *now : name;
}

const void *matching_follow(Comparison *comparison, const Matching *matching, Str name) {
    Str now = name_now(&matching->renamed, name);
    const void *thing = map_get(matching->new, now);
    if (!thing && !matching->is_cut_short)
        report_gone(comparison, matching->home, matching->what, name, NO_STR);
    else if (thing && !str_equal(now, name))
        report_gone(comparison, matching->name_of(thing), matching->what, name, now);
    return thing;
}

bool matching_is_added(const Matching *matching, Str name) {
    return !map_get(matching->old, name) && !map_get(&matching->taken, name);
}

void matching_report_added(Comparison *comparison, const Matching *matching) {
    FOR_EACH (const MapEntry, entry, matching->new->entries)
        if (matching_is_added(matching, entry->key))
            report_added(comparison, matching->name_of(entry->value), matching->what, entry->key);
}
