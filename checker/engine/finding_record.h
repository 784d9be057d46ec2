/* The fields of a finding, for the engine and the reporters. Rules use finding.h instead. A finding
 * holds copies of all that it shows, so it outlives the file's text. */
#pragma once

#include "checker/engine/finding_extras.h"
#include "checker/engine/mark.h"

typedef struct {
    Place place;
    const char *message;
} Related;

typedef struct {
    const char *name;
    double value; /* in SI units */
} Value;

/* A datum that a finding read or condemns; see fold.h. */
typedef struct {
    Str key;
    bool is_read, is_invalidated;
} DatumUse;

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
    LIST(const Finding *) next_rows; /* that have the same fault; see repeated_rows.h */
    const GraphNode *node;           /* that its place belongs to, if that is in the checked file */
    uint64_t fingerprint;
    uint64_t older_fingerprint; /* see older_baselines.h */
    const Rule *former_rule;    /* in an earlier release; settings and waivers may name either */
    size_t serial;              /* keeps the order of one rule's findings in one place */
    unsigned keyword_line;      /* of the block that it stands in, or 0 */
    LIST(DatumUse) datum_uses;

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
