/* Chooses which of many similar findings are shown in full. */
#include "checker/report/repeats.h"

enum { MAX_ALL_SHOWN = 5, MAX_EXAMPLES = 3 };

typedef struct {
    Repeats repeats;
    size_t total;
    const Item *largest; /* the finding with the largest impact; it is always shown */
} Group;

static Group *group_of(Arena *arena, Map *groups, const Item *item) {
    Str key = str_of(arena_format(arena, "%s %d %d %s %s", item->finding->rule->id, item->severity,
                                  item->finding->effect, item->quality ? item->quality : "",
                                  item->checked->path));
    return GET_OR_NEW(arena, groups, key, Group);
}

/* A second finding in the same table is not a useful further example. */
static bool is_new_example(const Group *group, const Item *item) {
    const Repeats *repeats = &group->repeats;
    if (item == group->largest)
        return true;
    FOR_EACH (const Item *const, shown, repeats->shown)
        if (item->finding->keyword_line &&
            item->finding->keyword_line == (*shown)->finding->keyword_line)
            return false;
    return repeats->shown.count + (group->largest > item) < MAX_EXAMPLES;
}

const Repeats **group_repeats(Arena *arena, const FileOutcome *file) {
    Map groups = {0};
    Group **group_at = NEW_ARRAY(arena, Group *, file->items.count);
    const Repeats **repeats_at = NEW_ARRAY(arena, const Repeats *, file->items.count);
    for (size_t i = 0; i < file->items.count; i++) {
        const Item *item = &file->items.items[i];
        if (!item_is_listed(item))
            continue;
        Group *group = group_at[i] = group_of(arena, &groups, item);
        group->total++;
        if (!group->largest ||
            finding_impact(item->finding) > finding_impact(group->largest->finding))
            group->largest = item;
    }
    for (size_t i = 0; i < file->items.count; i++) {
        const Item *item = &file->items.items[i];
        if (!group_at[i])
            continue;
        Repeats *repeats = &group_at[i]->repeats;
        if (group_at[i]->total <= MAX_ALL_SHOWN || is_new_example(group_at[i], item)) {
            *LIST_ADD(arena, repeats->shown) = item;
            repeats_at[i] = repeats;
        } else {
            *LIST_ADD(arena, repeats->counted) = item;
        }
    }
    return repeats_at;
}

const char *repeats_summary(Arena *arena, const Repeats *repeats) {
    const Item *first = repeats->counted.items[0];
    const Item *last = repeats->counted.items[repeats->counted.count - 1];
    return arena_format(arena, "%zu more %ss of this kind, on lines %u to %u",
                        repeats->counted.count, severity_name(first->severity),
                        first->finding->place.start.line, last->finding->place.start.line);
}
