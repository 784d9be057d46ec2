/* Findings that a team has accepted. docs/configuration.md describes the file. */
#pragma once

#include "checker/engine/finding_record.h"

enum { BASELINE_VERSION = 3 };

typedef struct {
    Str line; /* as it is written in the file */
    Str path; /* relative to the baseline's folder, still escaped */
    Str rule, fingerprint;
    Severity severity;
    double size;   /* NaN if none is stored */
    bool is_older; /* the entry has no site, as in formats 1 and 2 */
} BaselineEntry;

typedef struct {
    const char *path; /* from path_located() */
    Str folder;
    Map entries;     /* by baseline_key(); older entries by fingerprint_key() */
    Map paths_named; /* from a file name to the StrList of entry paths that end in it */
    Map paths;
    bool has_older_entries;
} Baseline;

/* Reads a baseline. Raises the arena's escape if the file is not a baseline of a known version. */
Baseline *baseline_read(Arena *arena, const Mounts *mounts, const char *path, bool may_be_absent);

/* Returns the path that is written in the entries of a checked file. */
Str baseline_own_path(const Baseline *baseline, Arena *arena, const char *real_path);

/* These return the keys of `entries`. `path` must be spelled as it is in the entries. */
Str baseline_key(Arena *arena, Str path, const Finding *finding);
Str fingerprint_key(Arena *arena, Str path, uint64_t fingerprint);
Str fingerprint_text(Arena *arena, uint64_t fingerprint);

/* Returns the entry with this key if it accepts the given severity, and otherwise null. */
const BaselineEntry *baseline_find(const Baseline *baseline, Str key, Severity severity);

/* Returns the finding's size divided by its accepted size if it has clearly grown, or else 0. */
double baseline_growth(const BaselineEntry *entry, const Finding *finding);

/* Returns the path of an entry's file in the form of path_located(), or null if the file is gone. A
 * file inside a zip that exists but is not mounted is assumed to exist. */
const char *baseline_file_of(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                             const BaselineEntry *entry);

const char *baseline_line(Arena *arena, Str path, const Finding *finding, Severity severity);
Str baseline_text(Arena *arena, StrList lines);
