/* Finds the cause that a finding follows from. */
#include "checker/engine/fold.h"

/* The finding that is chosen as the cause, among all findings that invalidate a datum. */
typedef struct {
    Item *item;
    bool depends_on_datum;
} Candidate;

/* Prefers the most severe finding, then a finding that does not itself depend on the datum, and
 * then the first in the file. */
static void note_invalidated(Arena *arena, Map *candidates, Item *item) {
    FOR_EACH (const DatumUse, use, item->finding->datum_uses) {
        if (!use->is_invalidated)
            continue;
        Candidate *best = GET_OR_NEW(arena, candidates, use->key, Candidate);
        if (!best->item || item->severity > best->item->severity ||
            (item->severity == best->item->severity && best->depends_on_datum &&
             !use->is_dependency))
            *best = (Candidate){item, use->is_dependency};
    }
}

static const Candidate *candidate_for(const Map *candidates, const Item *item,
                                      const DatumUse *use) {
    const Candidate *candidate = use->is_dependency ? map_get(candidates, use->key) : NULL;
    return candidate && candidate->item != item && candidate->item->severity >= item->severity
               ? candidate
               : NULL;
}

/* Returns a cause that is not just the same mistake in another place, or null. */
static const Item *other_cause(const Map *candidates, const Item *item) {
    FOR_EACH (const DatumUse, use, item->finding->datum_uses) {
        const Candidate *candidate = candidate_for(candidates, item, use);
        if (candidate && !(candidate->depends_on_datum && use->is_invalidated))
            return candidate->item;
    }
    return NULL;
}

void cover_consequences(Arena *arena, Items *items, bool (*covers)(const Item *item)) {
    Map candidates = {0};
    FOR_EACH (Item, item, *items)
        if (covers(item))
            note_invalidated(arena, &candidates, item);
    /* A consequence can have further consequences anywhere in the file, so repeat until stable. */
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

/* Returns the root cause. For each item, `causes` has the item that it follows from, or null. */
static Item *root_cause(const Items *items, Item *const *causes, Item *item) {
    while (causes[item - items->items])
        item = causes[item - items->items];
    return item;
}

/* Folding must not hide a failed quality check, or the reason why the run failed. */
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
        FOR_EACH (const DatumUse, use, item->finding->datum_uses) {
            const Candidate *candidate = candidate_for(&candidates, item, use);
            if (candidate && !causes[i] && item_is_active(item) &&
                can_replace(candidate->item, item) &&
                root_cause(items, causes, candidate->item) != item)
                causes[i] = candidate->item;
        }
    }
    for (size_t i = 0; i < items->count; i++) {
        Item *cause = root_cause(items, causes, &items->items[i]);
        if (causes[i])
            *LIST_ADD(arena, cause->folded) = items->items[i];
    }
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (!causes[i])
            items->items[kept++] = items->items[i];
    items->count = kept;
}
