/* A finding after the user's settings, waivers and baseline have been applied. */
#pragma once

#include "checker/engine/settings.h"

/* A file as the user sees it. */
typedef struct {
    LibraryFile *file; /* null for a path that could not be opened at all */
    const char *path;
    const char *failure;
    const Settings *settings;
    bool is_dependent;  /* the file is checked only because a staged change can affect it */
    bool is_unaffected; /* reached only through is_dependent files; its findings are omitted */
    Conditions conditions;
    Str baseline_path;  /* the path of this file's entries in its baseline */
    bool leads_outside; /* the file was found through a link that leaves the named folders */
} CheckedFile;

typedef struct Item Item;
typedef LIST(Item) Items;

struct Item {
    const Finding *finding;
    const CheckedFile *checked; /* the file that contains the finding */
    Severity severity;
    const char *quality; /* the IBIS Quality check that it cites, or null */
    bool is_excepted;    /* an answer declares an exception for that check */
    const Waiver *waiver;
    const BaselineEntry *accepted_by;
    double growth; /* the factor by which it has outgrown its baseline entry, or 0 */
    Items folded;  /* the findings that follow from it, which the report lists under it */
};

static inline bool item_is_active(const Item *item) {
    return !item->waiver && !item->accepted_by;
}

static inline bool item_is_shown(const Item *item) {
    return item->severity >= item->checked->settings->show;
}

static inline bool item_is_listed(const Item *item) {
    return item_is_active(item) && item_is_shown(item);
}

/* Lets an entry accept the finding, unless the finding has outgrown it. The entry may be null. */
void item_accept(Item *item, const BaselineEntry *entry);

/* Returns the largest impact of the finding and of the findings folded under it, in volts. Returns
 * 0 if none was measured. */
double item_impact(const Item *item);

/* Returns whether this finding alone fails the run. */
bool item_fails(const Item *item);
