/* What a rule is given to check. finding.h says how it reports. */
#pragma once

#include "checker/datasheet/sheets.h"
#include "checker/engine/file_result.h"
#include "checker/engine/finding.h"
#include "checker/model/reference.h"
#include "checker/release/earlier.h"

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

/* For the rules that compare the file with a table. The first says what was compared. The second
 * notes that a row of the table applies here. The third lets a quality check pass that would be
 * left for a person, unless a finding fails it. */
PRINTF_LIKE(2) void add_comparison(Check *check, const char *format, ...);
void note_row_used(Check *check, const void *row);
void decide_quality_check(Check *check, const char *number, const char *source);

Place place_of(const Check *check, Str at);

/* Parses a file that this one refers to. Only if `adopt` are its findings listed with ours. */
LibraryFile *check_open(Check *check, Reference reference, FileKind kind, bool adopt);

/* What was worked out under this key before, or zeroed room for it. */
void *check_remember(Check *check, const char *key, size_t size, bool *is_new);
