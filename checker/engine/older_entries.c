/* Reads an older baseline's entries as the release that wrote them meant them. */
#include "checker/engine/older_entries.h"

#include "checker/engine/fold.h"

typedef struct {
    const BaselineEntry *entry;
    double rows; /* that have no entry of their own */
} Run;

static Run *run_of(Arena *arena, Map *runs, const Item *item) {
    const char *key = arena_format(arena, "%s %u %s", item->finding->rule->id,
                                   item->finding->keyword_line, item->subject->path);
    return GET_OR_NEW(arena, runs, str_of(key), Run);
}

static bool is_one_row(const Finding *finding) {
    return !finding->rule->size && !finding->rule->file_wide && finding_size(finding) == 1;
}

static bool was_stored_alone(const Item *item) {
    return item->accepted_by && item->finding->rule->stored_alone;
}

void accept_by_older_entries(Arena *arena, Items *items) {
    Map runs = {0};
    FOR_EACH (const Item, item, *items) {
        if (item->accepted_by && item->accepted_by->size > 1 && is_one_row(item->finding)) {
            Run *run = run_of(arena, &runs, item);
            *run = (Run){item->accepted_by, run->rows + item->accepted_by->size - 1};
        }
    }
    FOR_EACH (Item, item, *items) {
        if (!runs.entries.count || !item_stands(item) || !is_one_row(item->finding))
            continue;
        Run *run = run_of(arena, &runs, item);
        if (run->rows >= 1 && item->severity <= run->entry->severity) {
            item->accepted_by = run->entry;
            run->rows--;
        }
    }
    cover_consequences(arena, items, was_stored_alone);
}
