/* Keeps the text and HTML reports short when one rule has many findings in a file. */
#pragma once

#include "checker/engine/outcome.h"

/* The listed findings of one rule and severity in one file. */
typedef struct {
    LIST(const Item *) shown;   /* all if they are few; else a few, from different keywords */
    LIST(const Item *) counted; /* the rest, summarized after the last one that is shown */
} Repeats;

/* Returns the group of each item of the file. It is null if the item is not shown in full. */
const Repeats **group_repeats(Arena *arena, const FileOutcome *file);

static inline bool repeats_follow(const Repeats *repeats, const Item *item) {
    return repeats->counted.count && repeats->shown.items[repeats->shown.count - 1] == item;
}

/* "83 more warnings of this kind, on lines 12 to 95" */
const char *repeats_summary(Arena *arena, const Repeats *repeats);
