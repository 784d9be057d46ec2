/* What a rule is handed, and how it reports. */
#pragma once

#include "checker/datasheet/sheets.h"
#include "checker/engine/datum.h"
#include "checker/engine/earlier.h"
#include "checker/engine/finding.h"
#include "checker/model/reference.h"

typedef struct {
    const Catalogue *catalogue;
    bool has_quality;       /* some file of the run is checked against IBIS Quality */
    const Earlier *earlier; /* null without --against */
    double rate;            /* in bits per second; 0 without --rate */
    Map run_tables;  /* the RunTables of --correlate, by the path of the file that they are for */
    Map data_sheets; /* likewise, their DataSheets */
    bool needs_pin_graph; /* for --pin, or for the search of the HTML report */
    bool describes;
    /* Set for the HTML report. It is called when a model's findings are complete. */
    void (*draw_model)(Check *check, const Circuit *circuit);
} CheckPlan;

struct Check {
    const CheckPlan *plan;
    const Document *document;
    const Ast *ast;
    LibraryFile *file;
    FileResult *result;
    const DataSheets *data_sheets; /* may be null */
    Arena *arena;                  /* lives as long as the document */
    Arena *scratch;                /* lives until the next block, component or model */
    Arena *findings_arena;
    Resolver resolver;
    Map memo; /* for rules that work something out once for a file */
    size_t suggestion_work;
    const Circuit *earlier_circuit; /* of the present model under --against, or null */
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

/* Each tells a finding from others of its rule in the same place. A subject is a part of the
 * fingerprint and of the baseline entry. A site is only a part of the entry, so it can be added to
 * a rule whose fingerprints are released. */
void set_subject(Finding *finding, Str subject);
PRINTF_LIKE(2) void set_site(Finding *finding, const char *format, ...);

/* For a finding that is not the worst of its table. The rank is only a part of the fingerprint: a
 * baseline entry must not change when the worst finding is mended. */
void set_rank(Finding *finding, const char *rank);

/* What a finding knows of the data, by which fold.h relates it to others. Each returns the finding.
 *   condemns  it shows that the datum is wrong
 *   reads     it would go if a fault in the datum were mended
 *   shares    both: it is one of the places where this mistake shows */
Finding *condemns(Finding *finding, Datum datum);
Finding *reads(Finding *finding, Datum datum);
Finding *shares(Finding *finding, Datum datum);

/* For the rules that compare the file with a table. The first says what was compared. The second
 * notes that a row of the table applies here. The third lets a quality check pass that would be
 * left for a person, unless a finding fails it. */
PRINTF_LIKE(2) void add_comparison(Check *check, const char *format, ...);
void note_row_used(Check *check, const void *row);
void decide_quality_check(Check *check, const char *number, const char *source);

/* Adds "did you mean", and condemns that use, if a key of `names` is close to `name`. */
void suggest_from(Check *check, Finding *finding, Str name, const Map *names);
void suggest(Finding *finding, Str suggestion);

/* Whether this many more names may be compared for a suggestion. Each file has a budget. */
bool may_suggest(Check *check, size_t names);

Place place_of(const Check *check, Str at);

/* Parses a file that this one refers to. Only if `adopt` are its findings listed with ours. */
LibraryFile *check_open(Check *check, Reference reference, FileKind kind, bool adopt);

/* What was worked out under this key before, or zeroed room for it. */
void *check_remember(Check *check, const char *key, size_t size, bool *is_new);
