/* The result of a whole run: each finding once, under its path, after waivers, settings and the
 * baseline have been applied. One thread assembles it, so it never depends on which thread reached
 * a file first. */
#pragma once

#include "checker/engine/item.h"
#include "checker/engine/quality.h"

typedef struct {
    size_t of[ERROR + 1]; /* active findings that are not folded, by severity */
    size_t waived, in_baseline;
    size_t hidden; /* active findings below the severity of --show */
} Counts;

/* What a file adds to the verdict of each other file that depends on it. */
typedef struct {
    const CheckedFile *checked;
    Counts counts;
    size_t serious; /* active findings that are above a note or fail the run */
    bool failed;
    QualityVerdict *quality;
} SharedVerdict;

/* A file that was named or found. Its verdict and counts include all the files that it depends on.
 * It lists the findings of such a file only if it was the first to reach that file. */
typedef struct {
    const CheckedFile *checked;
    LIST(const CheckedFile *) reached; /* the files whose findings it lists; itself first */
    LIST(const CheckedFile *) shared;  /* the other files that it depends on */
    Items items;
    LIST(const SharedVerdict *) shared_verdicts;
    Counts counts;
    QualityVerdict *quality;
    bool failed;
    bool is_ruled_out_by_hidden_findings; /* only deselected findings rule out its quality level */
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
    size_t node_count;                       /* in all pin graphs together */
    size_t stale;                            /* the number of stale baseline entries */
    size_t foreign, ignored; /* skipped files: of another language, and ignored by git */
    size_t excluded;         /* staged files that are excluded from the check */
    size_t zips;             /* zips in a searched folder that were not opened */
    size_t other_archives;   /* such as tar files, which are never opened */
} Outcome;

void outcome_assemble(Outcome *outcome, Arena *arena, CheckedFile *named, size_t count,
                      SettingsLookup *lookup, void *context);

static inline bool outcome_is_narrowed(const Outcome *outcome) {
    return outcome->pins.count || outcome->models.count;
}

const char *outcome_path(const Outcome *outcome, Place place);

/* Returns false for a finding that is withdrawn at the end of the run, such as an "unused waiver"
 * finding whose waiver was used after all. */
bool finding_holds(const Outcome *outcome, const Finding *finding);

/* Returns the result of checking the file, or null if the check failed. */
const FileResult *result_of(const CheckedFile *checked);
