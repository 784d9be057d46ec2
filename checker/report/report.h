/* The output formats. Each is one function that turns an outcome into text. */
#pragma once

#include "checker/engine/outcome.h"

#define IBISLINT_VERSION "0.4.0"

typedef struct {
    bool color;
    bool numbered, cautions; /* ibischk's -numbered and -caution */
    bool describes, quiet, statistics, no_suppressed;
} ReportOptions;

typedef void Reporter(Text *out, const Outcome *outcome, ReportOptions options);

Reporter report_text, report_gcc, report_json, report_sarif, report_junit, report_github,
    report_gitlab, report_html, report_csv, report_ibischk;

void report_statistics(Text *out, const Outcome *outcome);

/* "model io_buf, typ, 50 ohm to 0 V: ..."; empty if there is nothing to say. */
const char *item_context(Arena *arena, const Item *item);

/* The message, with the quality check that it cites. */
const char *item_message(Arena *arena, const Item *item);

/* The same message with a count of the folded findings, for formats with one line per finding. */
const char *item_line(Arena *arena, const Item *item);

/* Returns lines that name the first folded findings and count the rest. Each is a C string. */
StrList folded_lines(Arena *arena, const Item *item);

/* The message, context, help and folded findings, on separate lines. */
const char *item_description(Arena *arena, const Item *item);

/* Returns a fingerprint that is unique within a run. The finding's own fingerprint is not, because
 * it leaves out the path. */
uint64_t item_fingerprint_with_path(const Item *item);

/* The failure message for a file that has is_ruled_out_by_hidden_findings set. */
extern const char hidden_findings_message[];

/* "2 errors, 1 warning, 0 notes in 3 files", and what was waived or skipped. */
const char *outcome_summary(Arena *arena, const Outcome *outcome);

/* "1 finding in a.pkg, listed elsewhere in this report, counts for this file too"; null if there is
 * none. */
const char *shared_summary(Arena *arena, const FileOutcome *file);

/* "IBIS Quality: level 2 is ruled out; ..." */
const char *quality_summary(Arena *arena, const QualityVerdict *verdict);

/* "The checks and answers give the score IQ2X", and what is still open. */
const char *score_summary(Arena *arena, const QualityVerdict *verdict);

/* "passed", "failed" or "not checked". */
const char *file_verdict(const FileOutcome *file);

/* Returns the largest impact of the active findings, in volts, or 0 if none was measured. */
double file_impact(const FileOutcome *file);

/* Returns whether the file fails only because its name differs from [File Name], as can happen
 * after a download. */
bool is_only_renamed(const FileOutcome *file);

/* These list each name once, separated by commas. */
const char *parts_summary(Arena *arena, const Header *header);
const char *manufacturers_summary(Arena *arena, const Header *header);

/* Returns why the file, or a file that it refers to, could not be checked. Returns null if all were
 * checked. */
const char *file_failure(Arena *arena, const FileOutcome *file);

/* Under --against: how many things have changed, and the line that opens the report. */
size_t outcome_changes(const Outcome *outcome);
const char *comparison_summary(Arena *arena, const Outcome *outcome);
