/* Findings that a team has accepted. docs/configuration.md describes the file. */
#pragma once

#include "checker/engine/finding.h"

enum { BASELINE_VERSION = 2 };

typedef struct {
    Str line; /* as it stands in the file */
    Str path; /* from the baseline's folder, still escaped */
    Str rule, fingerprint;
    Severity severity;
    double size; /* NaN if none is stored, as in format 1 */
} BaselineEntry;

typedef struct {
    const char *path; /* from path_located() */
    Str folder;
    Map entries; /* by baseline_keys() */
} Baseline;

/* A file that is not a baseline of a known version raises the arena's escape. */
Baseline *baseline_read(Arena *arena, const char *path, bool may_be_absent);

Str baseline_fingerprint(Arena *arena, uint64_t fingerprint);

/* The key of a finding's entry, and that which an earlier release wrote; mostly the same. */
typedef struct {
    Str present, former;
} BaselineKeys;

BaselineKeys baseline_keys(const Baseline *baseline, Arena *arena, const Finding *finding);

/* The entry that accepts the finding at this severity or a higher one; null if there is none. */
const BaselineEntry *baseline_find(const Baseline *baseline, Arena *arena, const Finding *finding,
                                   Severity severity);

/* How many times its accepted size the finding has, if it has clearly grown; otherwise 0. */
double baseline_growth(const BaselineEntry *entry, const Finding *finding);

/* An entry's file, as from path_located(); null if it is gone. A zip that is not mounted may have
 * it. */
const char *baseline_file_of(const Baseline *baseline, const Mounts *mounts, Arena *arena,
                             const BaselineEntry *entry);

const char *baseline_line(const Baseline *baseline, Arena *arena, const Finding *finding,
                          Severity severity);
Str baseline_text(Arena *arena, StrList lines);
