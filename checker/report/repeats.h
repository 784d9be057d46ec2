/* Keeps a report for people short where one rule finds the same thing many times in a file. */
#pragma once

#include "checker/engine/outcome.h"

/* The listed findings of one rule and severity in one file. */
typedef struct {
    LIST(const Item *) shown;   /* all if they are few, else the first of a few keywords */
    LIST(const Item *) counted; /* the rest, which is told after the last that is shown */
} Repeats;

/* Gives a group for each of the file's items; null for one that is not listed or only counted. */
const Repeats **group_repeats(Arena *arena, const FileOutcome *file);

static inline bool repeats_follow(const Repeats *repeats, const Item *item) {
    return repeats->counted.count && repeats->shown.items[repeats->shown.count - 1] == item;
}

/* "83 more warnings of this kind, on lines 12 to 95" */
const char *repeats_summary(Arena *arena, const Repeats *repeats);
