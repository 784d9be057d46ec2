/* The context that is passed to every rule. finding.h has the functions that report findings. */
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
    Map data_sheets; /* the DataSheets, by the same paths */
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
    Map memo; /* results that rules compute once for a file */
    size_t suggestion_work;
    const Circuit *earlier_circuit; /* the current model in the earlier release, or null */
};

/* Runs every rule on a document, and leaves a FileResult in `file->result`. */
void check_document(const CheckPlan *plan, LibraryFile *file, const Document *document);

/* These are for rules that compare the file with a table. add_comparison() records a sentence on
 * what was compared. note_row_used() records that a row of the table applies to this file.
 * decide_quality_check() lets a manual quality check pass, unless a finding fails it. */
PRINTF_LIKE(2) void add_comparison(Check *check, const char *format, ...);
void note_row_used(Check *check, const void *row);
void decide_quality_check(Check *check, const char *number, const char *source);

Place place_of(const Check *check, Str at);

/* Parses a file that this file refers to. If `adopt` is true, the findings of that file are listed
 * with the findings of this file. */
LibraryFile *check_open(Check *check, Reference reference, FileKind kind, bool adopt);

/* Returns the memory stored under this key. The first call allocates it, filled with zeros. */
void *check_remember(Check *check, const char *key, size_t size, bool *is_new);
