/* Support for baselines of formats 1 and 2. Their entries identify a finding by its fingerprint.
 * One entry could cover several findings: a run of rows, or the findings that follow from a misread
 * number or from a waveform's mismatch. */
#pragma once

#include "checker/engine/check.h"
#include "checker/engine/item.h"

/* Gives each finding the fingerprint that releases 0.1 and 0.2 gave it. */
void take_older_fingerprints(Check *check);

/* Adds the keys that older entries for this finding can have. */
void add_older_keys(Arena *arena, Map *keys, Str path, const Finding *finding);

void accept_by_older_entries(Arena *arena, Items *items);
