/* Findings that a team has accepted. docs/configuration.md describes the file. */
#pragma once

#include "checker/engine/finding_record.h"

enum { BASELINE_VERSION = 3 };

typedef struct {
    Str line; /* as it is written in the file */
    Str path; /* from the baseline's folder, still escaped */
    Str rule, fingerprint;
    Severity severity;
    double size;   /* NaN if none is stored */
    bool is_older; /* the entry has no site, as in formats 1 and 2 */
} BaselineEntry;

typedef struct {
    const char *path; /* from path_located() */
    Str folder;
    Map entries;     /* by baseline_key(), or by fingerprint_key() if they are older */
    Map paths_named; /* each file name, to the StrList of the entries' paths that end in it */
    Map paths;
    bool has_older_entries;
} Baseline;

/* A file that is not a baseline of a known version raises the arena's escape. */
Baseline *baseline_read(Arena *arena, const Mounts *mounts, const char *path, bool may_be_absent);

/* The path that the entries of a checked file are written with. */
Str baseline_own_path(const Baseline *baseline, Arena *arena, const char *real_path);

/* `path` is as the entries have it. */
Str baseline_key(Arena *arena, Str path, const Finding *finding);
Str fingerprint_key(Arena *arena, Str path, uint64_t fingerprint);
Str fingerprint_text(Arena *arena, uint64_t fingerprint);

/* The entry with this key, if it accepts that severity; otherwise null. */
const BaselineEntry *baseline_find(const Baseline *baseline, Str key, Severity severity);

/* How many times its accepted size the finding has, if it has clearly grown; otherwise 0. */
double baseline_growth(const BaselineEntry *entry, const Finding *finding);

/* An entry's file, as from path_located(); null if it is gone. A zip that is not mounted may have
 * it. */
const char *baseline_file_of(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                             const BaselineEntry *entry);

const char *baseline_line(Arena *arena, Str path, const Finding *finding, Severity severity);
Str baseline_text(Arena *arena, StrList lines);
