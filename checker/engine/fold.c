/* Finds the cause that a finding follows from. */
#include "checker/engine/fold.h"

/* The finding that speaks for a datum which several may condemn. */
typedef struct {
    Item *item;
    bool has_read_it;
} Accuser;

/* The most severe one, then one that needs no other evidence, and then the first in the file. */
static void note_accusations(Arena *arena, Map *accusers, Item *item) {
    FOR_EACH (const Evidence, evidence, item->finding->evidence) {
        if (!evidence->is_condemned)
            continue;
        Accuser *best = GET_OR_NEW(arena, accusers, evidence->key, Accuser);
        if (!best->item || item->severity > best->item->severity ||
            (item->severity == best->item->severity && best->has_read_it && !evidence->is_read))
            *best = (Accuser){item, evidence->is_read};
    }
}

static const Accuser *accuser_of(const Map *accusers, const Item *item, const Evidence *evidence) {
    const Accuser *accuser = evidence->is_read ? map_get(accusers, evidence->key) : NULL;
    return accuser && accuser->item != item && accuser->item->severity >= item->severity ? accuser
                                                                                         : NULL;
}

/* A cause that is not just the same mistake in another place. */
static const Item *other_cause(const Map *accusers, const Item *item) {
    FOR_EACH (const Evidence, evidence, item->finding->evidence) {
        const Accuser *accuser = accuser_of(accusers, item, evidence);
        if (accuser && !(accuser->has_read_it && evidence->is_condemned))
            return accuser->item;
    }
    return NULL;
}

void cover_consequences(Arena *arena, Items *items, bool (*covers)(const Item *item)) {
    Map accusers = {0};
    FOR_EACH (Item, item, *items)
        if (covers(item))
            note_accusations(arena, &accusers, item);
    /* A consequence can have consequences of its own, anywhere in the file. */
    for (bool has_spread = accusers.entries.count; has_spread;) {
        has_spread = false;
        FOR_EACH (Item, item, *items) {
            const Item *cause = item_stands(item) ? other_cause(&accusers, item) : NULL;
            if (!cause)
                continue;
            item->waiver = cause->waiver;
            item->accepted_by = cause->accepted_by;
            if (covers(item))
                note_accusations(arena, &accusers, item);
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
static bool can_stand_for(const Item *cause, const Item *item) {
    return (!item->quality || item->quality == cause->quality) &&
           item_fails(cause) >= item_fails(item);
}

void fold_items(Arena *arena, Items *items) {
    Map accusers = {0};
    FOR_EACH (Item, item, *items)
        if (item_stands(item))
            note_accusations(arena, &accusers, item);
    Item **causes = NEW_ARRAY(arena, Item *, items->count);
    FOR_EACH (Item, item, *items) {
        size_t i = (size_t)(item - items->items);
        FOR_EACH (const Evidence, evidence, item->finding->evidence) {
            const Accuser *accuser = accuser_of(&accusers, item, evidence);
            if (accuser && !causes[i] && item_stands(item) && can_stand_for(accuser->item, item) &&
                first_cause(items, causes, accuser->item) != item)
                causes[i] = accuser->item;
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
