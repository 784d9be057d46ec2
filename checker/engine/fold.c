/* Finds the cause that a finding follows from. */
#include "checker/engine/fold.h"

/* The finding that speaks for a datum which several may condemn. */
typedef struct {
    Item *item;
    bool has_read_it;
} Candidate;

/* The most severe one, then one that needs no other evidence, and then the first in the file. */
static void note_invalidated(Arena *arena, Map *candidates, Item *item) {
    FOR_EACH (const DatumUse, datum_uses, item->finding->datum_uses) {
        if (!datum_uses->is_invalidated)
            continue;
        Candidate *best = GET_OR_NEW(arena, candidates, datum_uses->key, Candidate);
        if (!best->item || item->severity > best->item->severity ||
            (item->severity == best->item->severity && best->has_read_it && !datum_uses->is_read))
            *best = (Candidate){item, datum_uses->is_read};
    }
}

static const Candidate *candidate_for(const Map *candidates, const Item *item,
                                      const DatumUse *datum_uses) {
    const Candidate *candidate = datum_uses->is_read ? map_get(candidates, datum_uses->key) : NULL;
    return candidate && candidate->item != item && candidate->item->severity >= item->severity
               ? candidate
               : NULL;
}

/* A cause that is not just the same mistake in another place. */
static const Item *other_cause(const Map *candidates, const Item *item) {
    FOR_EACH (const DatumUse, datum_uses, item->finding->datum_uses) {
        const Candidate *candidate = candidate_for(candidates, item, datum_uses);
        if (candidate && !(candidate->has_read_it && datum_uses->is_invalidated))
            return candidate->item;
    }
    return NULL;
}

void cover_consequences(Arena *arena, Items *items, bool (*covers)(const Item *item)) {
    Map candidates = {0};
    FOR_EACH (Item, item, *items)
        if (covers(item))
            note_invalidated(arena, &candidates, item);
    /* A consequence can have consequences of its own, anywhere in the file. */
    for (bool has_spread = candidates.entries.count; has_spread;) {
        has_spread = false;
        FOR_EACH (Item, item, *items) {
            const Item *cause = item_is_active(item) ? other_cause(&candidates, item) : NULL;
            if (!cause)
                continue;
            item->waiver = cause->waiver;
            item->accepted_by = cause->accepted_by;
            if (covers(item))
                note_invalidated(arena, &candidates, item);
            has_spread = true;
        }
    }
}

/* `causes` has, for each item, the one that it follows from, or null. */
static Item *first_cause(const Items *items, Item *const *causes, Item *item) {
    while (causes[item - items->items])
        item = causes[item - items->items];
    return item;
}

/* The report still shows each quality check that fails, and a reason for a failed run. */
static bool can_replace(const Item *cause, const Item *item) {
    return (!item->quality || item->quality == cause->quality) &&
           item_fails(cause) >= item_fails(item);
}

void fold_items(Arena *arena, Items *items) {
    Map candidates = {0};
    FOR_EACH (Item, item, *items)
        if (item_is_active(item))
            note_invalidated(arena, &candidates, item);
    Item **causes = NEW_ARRAY(arena, Item *, items->count);
    FOR_EACH (Item, item, *items) {
        size_t i = (size_t)(item - items->items);
        FOR_EACH (const DatumUse, datum_uses, item->finding->datum_uses) {
            const Candidate *candidate = candidate_for(&candidates, item, datum_uses);
            if (candidate && !causes[i] && item_is_active(item) &&
                can_replace(candidate->item, item) &&
                first_cause(items, causes, candidate->item) != item)
                causes[i] = candidate->item;
        }
    }
    for (size_t i = 0; i < items->count; i++) {
        Item *cause = first_cause(items, causes, &items->items[i]);
        if (causes[i])
            *LIST_ADD(arena, cause->folded) = items->items[i];
    }
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (!causes[i])
            items->items[kept++] = items->items[i];
    items->count = kept;
}
