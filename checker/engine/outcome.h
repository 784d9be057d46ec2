/* The result of a whole run: each finding once, under its path, after waivers, settings and the
 * baseline have had their say. It is put together in one thread, so it never depends on which
 * thread reached a file first. */
#pragma once

#include "checker/engine/quality.h"
#include "checker/engine/settings.h"

/* A file as the user sees it. */
typedef struct {
    LibraryFile *file; /* null for a path that could not be opened at all */
    const char *path;
    const char *failure;
    const Settings *settings;
    bool is_bystander;  /* it is checked only because a staged change can affect it */
    bool is_unaffected; /* only bystanders refer to it, so its own findings are left out */
    bool has_referrer;
    bool leads_outside; /* it was found through a link that leaves the named folders */
} Subject;

typedef struct {
    const Finding *finding;
    const Subject *subject; /* the file that it stands in */
    Severity severity;
    const char *quality; /* the check that it cites */
    const Waiver *waiver;
    bool in_baseline;
    double growth; /* if it is in the baseline, but has outgrown it */
    bool is_listed_elsewhere;
} Item;

typedef struct {
    size_t of[ERROR + 1]; /* findings that stand, by severity */
    size_t waived, in_baseline;
    size_t hidden; /* of those that stand, below --show */
} Counts;

/* A file that was named or found. Its verdict and counts take in all the files that it depends on,
 * but it lists the findings only of those that it was the first to reach. */
typedef struct {
    const Subject *subject;
    LIST(const Subject *) reached; /* itself first */
    LIST(const Subject *) shared;  /* the others that it depends on */
    LIST(Item) items;
    LIST(Item) shared_items; /* of those, the ones that stand */
    LIST(Item) consequences; /* left out, because their cause is among the items */
    Counts counts;
    QualityVerdict *quality;
    bool failed;
    bool incomplete;
} FileOutcome;

typedef const Settings *SettingsLookup(void *context, const char *real_path);

typedef struct {
    const Catalogue *catalogue;
    Str working_folder;
    const Mounts *mounts;
    LIST(FileOutcome) files;
    Map subject_of; /* by real path */
    Counts counts;
    bool failed, incomplete;
    bool is_compared;        /* with an earlier release */
    size_t stale;            /* entries of baselines */
    size_t foreign, ignored; /* skipped files: of another language, and ignored by git */
    size_t zips;             /* that a folder run passed over */
} Outcome;

void outcome_assemble(Outcome *outcome, Arena *arena, Subject *named, size_t count,
                      SettingsLookup *lookup, void *context);

static inline bool item_stands(const Item *item) {
    return !item->waiver && !item->in_baseline;
}

static inline bool item_is_shown(const Item *item) {
    return item->severity >= item->subject->settings->show;
}

static inline bool item_is_listed(const Item *item) {
    return item_stands(item) && item_is_shown(item);
}

/* Whether this finding alone fails the run. */
bool item_fails(const Item *item);

const char *outcome_path(const Outcome *outcome, Place place);

/* What checking the file yielded; null if that failed. */
const FileResult *subject_result(const Subject *subject);
