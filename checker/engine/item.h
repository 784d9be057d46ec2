/* A finding after the user's settings, waivers and baseline have had their say. */
#pragma once

#include "checker/engine/settings.h"

/* A file as the user sees it. */
typedef struct {
    LibraryFile *file; /* null for a path that could not be opened at all */
    const char *path;
    const char *failure;
    const Settings *settings;
    bool is_dependent;  /* the file is checked only because a staged change can affect it */
    bool is_unaffected; /* only bystanders refer to it, so its own findings are left out */
    Conditions conditions;
    Str baseline_path;  /* under which its baseline has its entries */
    bool leads_outside; /* the file was found through a link that leaves the named folders */
} CheckedFile;

typedef struct Item Item;
typedef LIST(Item) Items;

struct Item {
    const Finding *finding;
    const CheckedFile *checked; /* the file that it stands in */
    Severity severity;
    const char *quality; /* the check that it cites */
    bool is_excepted;    /* an answer declares an exception for that check */
    const Waiver *waiver;
    const BaselineEntry *accepted_by;
    double growth; /* if it is in the baseline, but has outgrown it */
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

/* The largest of the finding and of those under it, in volts; 0 if none was measured. */
double item_impact(const Item *item);

/* Whether this finding alone fails the run. */
bool item_fails(const Item *item);
