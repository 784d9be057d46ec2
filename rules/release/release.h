/* What the rules of --against share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/likeness.h"

typedef struct {
    Check *check;
    const Document *old;
    const char *old_path;
    Map now_called;     /* the old names of models that seem renamed, to the new ones */
    Map come_or_gone;   /* the names that have a finding as added, gone or renamed */
    Map earlier_models; /* by the address of the Model that each is now */
    bool has_changed;
    bool curves_differ; /* in the model that is being compared */
} Comparison;

/* differences.c. `now` is the name that the thing seems to have now; it may be empty. */
Finding *report_gone(Comparison *comparison, Str at, const char *what, Str name, Str now);
Finding *report_added(Comparison *comparison, Str at, const char *what, Str name);
Finding *report_changed(Comparison *comparison, Str at, const char *what, Str old, Str new);
Finding *report_differing(Comparison *comparison, Str at, const char *what,
                          Str name); /* in a way that is not measured */
Finding *report_narrowed(Comparison *comparison, Str at, Str name, const char *loss);
Finding *report_retyped(Comparison *comparison, Str at, Str model, const char *old,
                        const char *new);

/* The values of one model or package that have moved, for one finding. */
typedef struct {
    const char *what, *unit;
    Str at;
    Corner corner;
    double old, new; /* one is NaN for a value that came or went */
    double share;
    const Block *table; /* and where in it, if it is a curve that moved */
    double x;
    bool is_derived; /* a figure that is worked out, and so has some noise */
} Move;

typedef LIST(Move) Moves;

/* `floor` is the least size that a share is taken of. */
void note_move(Comparison *comparison, Moves *moves, Move move, double floor);
void report_moves(Comparison *comparison, Moves *moves, Str heading);

/* words.c: the argument and the rows of one block, where they are no numbers or tables. */
void compare_words(Comparison *comparison, const Block *old, const Block *new);

static inline bool is_number_parameter(ParameterId id) {
    return parameters[id].shape != SHAPE_FIELD && parameters[id].shape != SHAPE_NAMES;
}

/* values.c: every word, number and table of a block and of those in it. `model` may be null. */
void compare_values(Comparison *comparison, Moves *moves, const Block *old, const Block *new,
                    const Model *model);

/* models.c. The first pairs the models, and compares the selectors. */
void match_models(Comparison *comparison);
void compare_model(Comparison *comparison, const Circuit *circuit);

void compare_components(Comparison *comparison);
void compare_definitions(Comparison *comparison);
void compare_parameter_trees(Comparison *comparison, const Ast *old, const Ast *new);

/* earlier_file.c: an earlier file, parsed. Null, after a finding, if it is not IBIS. */
const Document *read_earlier(Check *check, const char *path, FileKind kind);

/* Where a finding stands that has no better place in the file. */
Str file_heading(const Check *check);
