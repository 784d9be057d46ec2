/* The differences between the facts of two releases. */
#pragma once

#include "checker/physics/likeness.h"
#include "checker/release/facts.h"

typedef enum { CHANGE_GONE, CHANGE_ADDED, CHANGE_VALUE, CHANGE_COUNT } Change;

typedef struct {
    Change change;
    const Fact *old, *new; /* one may be null; CHANGE_GONE with both set is a likely rename */
    const Fact *parent;    /* in the new release */
    CurveGap gap;          /* for a number or a curve: how far it moved, and where */
    const char *loss;      /* for FACT_CHOICES: what is no longer offered */
} Difference;

typedef LIST(Difference) Differences;

/* Returns the differences, and sets `match` in the facts. No difference depends on another, so one
 * difference cannot hide another. */
Differences facts_compare(Arena *arena, Fact *old, Fact *new);
