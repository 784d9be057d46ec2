/* Shared code of the rules that compare a simulated model with golden waveforms. */
#pragma once

#include "checker/engine/check.h"
#include "checker/golden/replay.h"

/* One set of golden waveforms, in each corner that it has. */
typedef struct {
    Correlation summary; /* its source and its names */
    Str at;              /* the place of findings that have no table to point at */
    const char *subject; /* distinguishes the findings of several sets at one place; may be null */
    const Block *tables[EDGE_COUNT][PROBE_COUNT]; /* all null for a run of --correlate */
    Golden corners[CORNER_COUNT];
    size_t corner_count;
} GoldenSet;

/* compare.c: simulates the set, reports its differences, and adds it to the file's correlations. */
void compare_with_golden(Check *check, GoldenSet *set);

/* Adds the set to the correlations without simulating it. */
void record_correlation(Check *check, const GoldenSet *set, const char *failure);

/* Like record_correlation(), and also reports a note that gives the reason. */
void report_not_simulated(Check *check, const GoldenSet *set, const char *reason);

/* cause.c: returns help text that describes a change with which all corners agree, or null. */
const char *find_cause(Check *check, const GoldenSet *set, const Replay *replays);

/* Returns the remaining work limit of this file for simulations of one purpose; see simulate(). */
size_t *work_left_for(Check *check, const char *purpose);
