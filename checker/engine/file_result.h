/* The result of checking one file. */
#pragma once

#include "checker/datasheet/answers.h"
#include "checker/datasheet/quality_checks.h"
#include "checker/engine/rule.h"
#include "checker/figures/description.h"
#include "checker/figures/header.h"
#include "checker/golden/correlation.h"
#include "checker/model/pin_graph.h"

typedef struct {
    const LibraryFile *file;
    Position start, end; /* the end is just past the last character */
} Place;

typedef struct Waiver Waiver;
typedef struct WaivedLines WaivedLines;
typedef struct Gallery Gallery;

/* An "ibislint: ignore" comment. */
struct Waiver {
    Place place;
    unsigned first_line, last_line;
    unsigned row_line; /* the line of the row directly below, which is also covered; or 0 */
    Str selector;
    const char *reason; /* empty if none is given */
    bool used;
};

typedef struct {
    int version;          /* 0 if it is not known */
    FindingList findings; /* in the order of their places */
    LIST(Waiver *) waivers;
    LIST(WaivedLines) waived; /* the waivers, indexed by line */
    Header header;
    const char *claimed_quality;
    const Answers *answers;
    const char **decided_by; /* for each quality check, the table that decides it; may be null */
    StrList comparisons;     /* a sentence on each pin list, and on the limits */
    LIST(const void *) used_rows; /* the runs, limits and pin lists that apply to this file */
    Gallery *gallery;             /* the HTML report's plots */
    Description *description;
    Correlations correlations;
    LIST(ExecutableDescription) executables;
    size_t changes;     /* the number of changes since the earlier release */
    Map package_models; /* the Outline of each package model that a component names */
} FileResult;
