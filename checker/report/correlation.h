/* Prints the comparisons with golden waveforms, as text and as JSON. */
#pragma once

#include "checker/engine/outcome.h"

/* Returns the file's correlations that remain after the rule selection, --pin and --model. */
Correlations correlations_of(Arena *arena, const Outcome *outcome, const CheckedFile *checked);

/* Returns a title such as "[Test Data] open_line, model out into line_load". */
const char *correlation_title(Arena *arena, const Correlation *correlation);

/* Returns a result such as "agrees", or the reason why nothing was compared. */
const char *correlation_result(Arena *arena, const Correlation *correlation);

/* Returns a name such as "rising near". */
const char *agreement_name(Arena *arena, const Correlation *correlation,
                           const Agreement *agreement);

enum { AGREEMENT_COLUMNS = 6 };
extern const char *const agreement_headings[AGREEMENT_COLUMNS];
extern const char agreement_legend[];
const char *agreement_cell(Arena *arena, const Agreement *agreement, size_t column);

/* Returns a sentence such as "designator G is confirmed: ...". */
const char *designator_summary(Arena *arena, const QualityVerdict *verdict, Designator designator);

/* Unless `in_full` is set, the waveforms that a simulator does not use are summarized in one
 * line. */
void correlation_as_text(Text *out, const Outcome *outcome, const CheckedFile *checked,
                         bool in_full);

/* Adds the "correlation" member to the file's JSON object, if the file has any correlations. */
void correlation_as_json(Text *out, const Outcome *outcome, const FileOutcome *file);
