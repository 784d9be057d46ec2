/* What the rules that simulate a model share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/golden/replay.h"

/* One set of golden waveforms, in each corner that it has. */
typedef struct {
    Correlation summary; /* its source and its names */
    Str at;              /* where findings stand that have no table of their own */
    const char *subject; /* tells apart the findings of several sets at one place; may be null */
    const Block *tables[EDGE_COUNT][PROBE_COUNT]; /* none for a run */
    Golden corners[CORNER_COUNT];
    size_t corner_count;
} GoldenSet;

/* compare.c: simulates the set, reports its differences, and adds it to the file's correlations. */
void compare_with_golden(Check *check, GoldenSet *set);

/* Adds the set to the correlations without simulating it. */
void record_correlation(Check *check, const GoldenSet *set, const char *failure);

/* The same, with a note that gives the reason. */
void report_not_simulated(Check *check, const GoldenSet *set, const char *reason);

/* cause.c: a change with which all corners agree, as a sentence of help; null if none is found. */
const char *find_cause(Check *check, const GoldenSet *set, const Replay *replays);

/* How much work this file may still spend on simulations of one purpose; see simulate(). */
size_t *work_left_for(Check *check, const char *purpose);
