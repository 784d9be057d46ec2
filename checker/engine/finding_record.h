/* The fields of a finding, for the engine and the reporters. Rules use finding.h instead. A finding
 * holds copies of all the text that it shows, so it stays valid after the file is released. */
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

/* A datum that a finding depends on or invalidates; see fold.h. */
typedef struct {
    Str key;
    bool is_dependency, is_invalidated;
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
    unsigned excerpt_column;          /* the column of the excerpt's first character */
    StrList lines_above, lines_below; /* the nearest first; only for the HTML report */
    const char *component;
    const char *model;
    bool is_in_submodel; /* if true, `model` is the name of the submodel */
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
    const Ast *ast;                  /* of the finding's file; valid only during the check */
    Str text;                        /* the text at its place; valid only during the check */
    const char *scope;               /* where it is, by names and not by lines */
    const char *site;                /* where in that scope; see site.h */
    const char *rank;                /* see set_rank() */
    LIST(const Finding *) next_rows; /* later rows with the same fault; see repeated_rows.h */
    const GraphNode *node;           /* the node of its place, if that is in the checked file */
    uint64_t fingerprint;
    uint64_t older_fingerprint; /* see older_baselines.h */
    const Rule *former_rule;    /* see set_former_rule() */
    size_t serial;              /* keeps the order of one rule's findings in one place */
    unsigned keyword_line;      /* the line of the enclosing keyword, or 0 */
    LIST(DatumUse) datum_uses;

    /* Conditions that withdraw the finding at the end of the run; see finding_extras.h. */
    const Waiver *unless_used;
    int unless_level_holds;
};

/* Returns the hash of rule, scope and rank. If findings of a file share all three, a running count
 * from `counts` is hashed too. */
uint64_t fingerprint_of(Arena *arena, Map *counts, const Rule *rule, const char *scope,
                        const char *rank);

/* Returns NaN if the finding has no value of that name. */
double finding_value(const Finding *finding, const char *name);

/* Returns the impact in volts, or 0 if it was not measured. */
double finding_impact(const Finding *finding);

/* Returns the size of the fault, or NaN if there is none. Each rule defines its own measure, in
 * which a larger value is worse. */
double finding_size(const Finding *finding);
