/* The differences between the facts of two releases. */
#pragma once

#include "checker/physics/likeness.h"
#include "checker/release/facts.h"

typedef enum { CHANGE_GONE, CHANGE_ADDED, CHANGE_VALUE, CHANGE_COUNT } Change;

typedef struct {
    Change change;
    const Fact *old, *new; /* one may be null; a fact that is gone but has both seems renamed */
    const Fact *parent;    /* in the new release */
    CurveGap gap;          /* of a number or a curve: how far it moved, and where */
    const char *loss;      /* of FACT_CHOICES */
} Difference;

typedef LIST(Difference) Differences;

/* Also sets `match` in the facts. No difference depends on another, so none can hide one. */
Differences facts_compare(Arena *arena, Fact *old, Fact *new);
