/* The result of a whole run: each finding once, under its path, after waivers, settings and the
 * baseline have had their say. It is put together in one thread, so it never depends on which
 * thread reached a file first. */
#pragma once

#include "checker/engine/item.h"
#include "checker/engine/quality.h"

typedef struct {
    size_t of[ERROR + 1]; /* findings that stand and are not folded, by severity */
    size_t waived, in_baseline;
    size_t hidden; /* of those that stand, below --show */
} Counts;

/* What a file adds to the verdict of each other file that depends on it. */
typedef struct {
    const CheckedFile *checked;
    Counts counts;
    size_t serious; /* findings that stand, and are above a note or fail the run */
    bool failed;
    QualityVerdict *quality;
} SharedVerdict;

/* A file that was named or found. Its verdict and counts take in all the files that it depends on,
 * but it lists the findings only of those that it was the first to reach. */
typedef struct {
    const CheckedFile *checked;
    LIST(const CheckedFile *) reached; /* itself first */
    LIST(const CheckedFile *) shared;  /* the others that it depends on */
    Items items;
    LIST(const SharedVerdict *) shared_verdicts;
    Counts counts;
    QualityVerdict *quality;
    bool failed;
    bool is_ruled_out_unseen; /* only findings that the selection hides rule out its level */
    bool incomplete;
} FileOutcome;

typedef const Settings *SettingsLookup(void *context, const char *real_path);

typedef struct {
    const Catalogue *catalogue;
    Str working_folder;
    const Mounts *mounts;
    LIST(FileOutcome) files;
    Map checked_files;   /* by real path */
    Map shared_verdicts; /* by quality level and real path */
    Counts counts;
    bool failed, incomplete;
    const char *earlier_name, *present_name; /* of the two releases; null without --against */
    double rate;                             /* of --rate, or 0 */
    StrList models;                          /* the patterns of --model */
    StrList pins;                            /* the patterns of --pin */
    size_t node_count;                       /* of all pin graphs */
    size_t stale;                            /* entries of baselines */
    size_t foreign, ignored; /* skipped files: of another language, and ignored by git */
    size_t excluded;         /* staged files that are left alone */
    size_t zips;             /* that a folder run passed over */
    size_t other_archives;   /* such as tar files, which are never opened */
} Outcome;

void outcome_assemble(Outcome *outcome, Arena *arena, CheckedFile *named, size_t count,
                      SettingsLookup *lookup, void *context);

static inline bool outcome_is_narrowed(const Outcome *outcome) {
    return outcome->pins.count || outcome->models.count;
}

const char *outcome_path(const Outcome *outcome, Place place);

/* False for a finding that the whole run has shown not to be one, such as of a waiver in use. */
bool finding_holds(const Outcome *outcome, const Finding *finding);

/* What checking the file yielded; null if that failed. */
const FileResult *result_of(const CheckedFile *checked);
