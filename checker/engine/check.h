/* What a rule is handed, and how it reports. */
#pragma once

#include "checker/engine/earlier.h"
#include "checker/engine/finding.h"
#include "checker/model/reference.h"

typedef struct {
    const Catalogue *catalogue;
    int quality;            /* the highest IBIS Quality level asked for in the run, or 0 */
    const Earlier *earlier; /* null without --against */
} CheckPlan;

/* Findings count as made in this order, which decides what may follow from what. */
typedef enum { ROUND_FILE, ROUND_BLOCKS, ROUND_COMPONENTS, ROUND_MODELS, ROUND_FINISH } Round;

struct Check {
    const CheckPlan *plan;
    const Document *document;
    const Ast *ast;
    LibraryFile *file;
    FileResult *result;
    Arena *arena;   /* lives as long as the document */
    Arena *scratch; /* lives until the next block, component or model */
    Resolver resolver;
    Round round;
    Map memo;      /* for rules that work something out once for a file */
    Map suggested; /* the names that suggest_from() has offered */
    size_t suggestion_work;
    size_t model_starts_at; /* how many findings there were before the current model */
};

/* Runs every rule on a document, and leaves a FileResult in `file->result`. */
void check_document(const CheckPlan *plan, LibraryFile *file, const Document *document);

/* `at` is text of this document, or of one that it has opened. */
PRINTF_LIKE(4) Finding *report(Check *check, const Rule *rule, Str at, const char *format, ...);

PRINTF_LIKE(2) void add_help(Finding *finding, const char *format, ...);
PRINTF_LIKE(2) void add_detail(Finding *finding, const char *format, ...);
PRINTF_LIKE(4) void add_related(Check *check, Finding *finding, Str at, const char *format, ...);
void add_value(Finding *finding, const char *name, double value);
void set_corner(Finding *finding, Corner corner);

/* Tells a finding from others of its rule in the same block and row, for its fingerprint. */
void set_subject(Finding *finding, Str subject);

/* Findings with the same `kind` and `name` are one mistake, for which the first of the most severe
 * stands. A name that is a block's heading stands for that very block. Each returns the finding. */
Finding *tie(Check *check, Finding *finding, const char *kind, Str name);
Finding *tie_loosely(Check *check, Finding *finding, const char *kind, Str name);

/* Adds "did you mean", if a key of `names` is close to `name`. */
void suggest_from(Check *check, Finding *finding, Str name, const Map *names);
void suggest(Finding *finding, Str suggestion);

Place place_of(const Check *check, Str at);

/* Parses a file that this one refers to. Only if `adopt` are its findings listed with ours. */
LibraryFile *check_open(Check *check, Reference reference, FileKind kind, bool adopt);

/* What was worked out under this key before, or zeroed room for it. */
void *check_remember(Check *check, const char *key, size_t size, bool *is_new);
