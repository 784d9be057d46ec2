/* The sections of the HTML report, and the markup that they share. */
#pragma once

#include "checker/report/report.h"

#define MIN_IMPACT_SHOWN 1e-3 /* V */

typedef enum { RATE_UNKNOWN, RATE_FITS, RATE_FITS_TRIMMED, RATE_TOO_HIGH, RATE_FITS_COUNT } RateFit;

/* models.c: for each model of the file's description, whether its slowest corner fits --rate. */
RateFit *rate_fits(Arena *arena, const CheckedFile *checked);

/* markup.c. `text` is escaped; `open` and `close` are not. */
void add_element(Text *out, const char *open, const char *text, const char *close);
const char *first_parts(Arena *arena, const Header *header); /* the first few, of maybe dozens */
void add_badge(Text *out, Severity severity);
void add_count_badges(Text *out, const Counts *counts);
uint64_t model_anchor(const CheckedFile *checked, const char *model);
void add_model_link(Text *out, const CheckedFile *checked, const char *name);

void add_overview(Text *out, const Outcome *outcome);
void add_findings_by_effect(Text *out, const Outcome *outcome);
void add_models(Text *out, const Outcome *outcome);
bool has_correlations(const Outcome *outcome, Arena *arena);
void add_correlations(Text *out, const Outcome *outcome);
void add_checklists(Text *out, const Outcome *outcome);
void add_pin_lists(Text *out, const Outcome *outcome);
