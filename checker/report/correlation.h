/* The comparisons with golden waveforms, for people and for scripts. */
#pragma once

#include "checker/engine/outcome.h"

/* Those of a file that the selection and --pin leave. */
Correlations correlations_of(Arena *arena, const Outcome *outcome, const CheckedFile *checked);

/* "[Test Data] open_line: model out into line_load" */
const char *correlation_title(Arena *arena, const Correlation *correlation);

/* "agrees", or why it was not compared. */
const char *correlation_result(Arena *arena, const Correlation *correlation);

/* "rising near" */
const char *agreement_name(Arena *arena, const Correlation *correlation,
                           const Agreement *agreement);

enum { AGREEMENT_COLUMNS = 6 };
extern const char *const agreement_headings[AGREEMENT_COLUMNS];
extern const char agreement_legend[];
const char *agreement_cell(Arena *arena, const Agreement *agreement, size_t column);

/* "designator G is borne out: ..." */
const char *designator_summary(Arena *arena, const QualityVerdict *verdict, Designator designator);

/* The waveforms that a simulator does not use get one line in all, unless `in_full`. */
void correlation_as_text(Text *out, const Outcome *outcome, const CheckedFile *checked,
                         bool in_full);

/* A member of the file's object, if it has any. */
void correlation_as_json(Text *out, const Outcome *outcome, const FileOutcome *file);
