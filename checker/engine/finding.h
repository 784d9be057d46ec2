/* A finding. It holds copies of all that it shows, so it outlives the file's text. */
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

typedef struct {
    Place place;
    const char *message;
} Related;

typedef struct {
    const char *name;
    double value; /* in SI units */
} Value;

/* A value that differs from the earlier release. It is NaN on a side that lacks it. */
typedef struct {
    const char *what, *unit, *corner; /* the unit is null for a keyword that came or went */
    double old, new;
    const char *message;
} Moved;

/* What to draw on a model's plots. The block is valid only while the file is being checked. */
typedef enum { MARK_NONE, MARK_LEVELS, MARK_INTERVAL, MARK_POINT } MarkKind;

/* A voltage that a finding speaks of. */
typedef struct {
    const char *name; /* "Vmeas" */
    double voltage;
    End end; /* of the waveform, where it is drawn */
} Level;

typedef struct {
    MarkKind kind;
    const Block *block;   /* the table whose plot is marked, if any */
    bool on_state;        /* the plot of a combined curve is marked */
    bool on_coefficients; /* the plot of Ku or Kd for the edge of `block` is marked instead */
    IvTable table;        /* which of the two */
    State state;
    Corner corner;
    Load load;              /* of the levels on a combined curve */
    Level faulty, compared; /* the two voltages that disagree */
    double from, to;        /* an interval; a point is at `from` */
    double coefficient;     /* at a point of Ku or Kd */
} Mark;

/* A datum that a finding read or condemns; see fold.h. */
typedef struct {
    Str key;
    bool is_read, is_condemned;
} Evidence;

typedef struct Waiver Waiver;
typedef struct WaivedLines WaivedLines;
typedef struct Gallery Gallery;

/* What a wrong number was probably meant to be. It is shown only if it is still given at the end of
 * the check, after it has been tried. */
typedef struct {
    bool is_given;
    bool is_of_one_row; /* in a table; otherwise its whole column is off by that factor */
    double meant;
    const char *message, *help; /* that then replace the finding's own; each may be null */
} Guess;

struct Finding {
    Arena *arena;
    const Rule *rule;
    Severity severity;
    Effect effect;
    Place place;
    const char *message;
    const char *detail;
    const char *help;
    const char *impact; /* "changes the waveform at a receiver by ..."; may be null */
    Guess guess;
    const char *excerpt;              /* the line, or a window of a long one */
    unsigned excerpt_column;          /* of its first character */
    StrList lines_above, lines_below; /* the nearest first; only for the HTML report */
    const char *component;
    const char *model;
    bool is_in_submodel; /* which `model` then names */
    const char *pin;     /* only for a finding of the pin list */
    const char *corner;
    const char *ibischk;
    const char *quality; /* the IBIS Quality check that it concerns */
    bool is_hint;        /* the finding makes that check doubtful, not failed */
    unsigned repairs;
    const char *replacement; /* what --fix writes in the place of the finding */
    LIST(Value) values;
    LIST(Moved) moves;
    LIST(Related) related;
    Mark mark;
    const Ast *ast;                  /* of the file that it is in; valid only during the check */
    Str text;                        /* at its place; likewise */
    const char *scope;               /* where it is, by names and not by lines */
    const char *site;                /* where in that scope; see site.h */
    const char *rank;                /* see set_rank() */
    LIST(const Finding *) next_rows; /* that have the same fault; see runs.h */
    const GraphNode *node;           /* that its place belongs to, if that is in the checked file */
    uint64_t fingerprint;
    uint64_t older_fingerprint; /* see older_baselines.h */
    const Rule *former_rule;    /* in an earlier release; settings and waivers may name either */
    size_t serial;              /* keeps the order of one rule's findings in one place */
    unsigned keyword_line;      /* of the block that it stands in, or 0 */
    LIST(Evidence) evidence;

    /* A finding that stands only if something is still so after the whole run. */
    const Waiver *unless_used;
    int unless_level_holds;
};

/* The hash of rule, scope and rank, and of a count for the findings of a file that share them. */
uint64_t fingerprint_of(Arena *arena, Map *counts, const Rule *rule, const char *scope,
                        const char *rank);

/* NaN if the finding has no value of that name. */
double finding_value(const Finding *finding, const char *name);

/* In volts; 0 if it was not measured. */
double finding_impact(const Finding *finding);

/* How bad a finding is, in a measure of its rule's own that grows with the fault; NaN if none. */
double finding_size(const Finding *finding);

/* An "ibislint: ignore" comment. */
struct Waiver {
    Place place;
    unsigned first_line, last_line;
    unsigned row_line; /* of the row directly below it, which it covers too; or 0 */
    Str selector;
    const char *reason; /* empty if none is given */
    bool used;
};

/* What checking one file yields. */
typedef struct {
    int version;          /* 0 if it is not known */
    FindingList findings; /* in the order of their places */
    LIST(Waiver *) waivers;
    LIST(WaivedLines) waived; /* their index */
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
    size_t changes;     /* since the earlier release */
    Map package_models; /* the Outline of each one that a component names */
} FileResult;
