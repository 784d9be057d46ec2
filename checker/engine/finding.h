/* How a rule reports. A rule cannot see the fields of a finding. mark.h and finding_extras.h have
 * what few rules need. */
#pragma once

#include "checker/engine/datum.h"
#include "checker/engine/rule.h"

/* `at` is text of this document, or of one that it has opened. */
PRINTF_LIKE(4) Finding *report(Check *check, const Rule *rule, Str at, const char *format, ...);

PRINTF_LIKE(2) void add_help(Finding *finding, const char *format, ...);
PRINTF_LIKE(2) void add_detail(Finding *finding, const char *format, ...);
PRINTF_LIKE(4) void add_related(Check *check, Finding *finding, Str at, const char *format, ...);
void add_value(Finding *finding, const char *name, double value);
void set_corner(Finding *finding, Corner corner);

/* A finding starts with the highest severity of its rule. */
Finding *set_severity(Finding *finding, Severity severity);

/* Which of the rule's ibischk numbers this finding has, or null for none. If the rule lists just
 * one, a finding starts with it. Give a number only where a report of ibischk shows it. */
Finding *set_ibischk(Finding *finding, const char *number);

/* Picks a number by an enum, as in NUMBER_FOR(keyword, [KW_PIN] = "E0606"). It is null for a value
 * that is not listed. */
#define NUMBER_FOR(index, ...)                                                                     \
    number_at((size_t)(index), (const char *const[]){__VA_ARGS__},                                 \
              sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))
const char *number_at(size_t index, const char *const *numbers, size_t count);

/* Which of the rule's IBIS Quality checks this finding fails, or null for none. A hint makes that
 * check doubtful, and does not fail it. */
Finding *set_quality(Finding *finding, const char *check_number);
Finding *set_quality_hint(Finding *finding, bool is_hint);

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
Finding *invalidates(Finding *finding, Datum datum);
Finding *depends_on(Finding *finding, Datum datum);
Finding *shares(Finding *finding, Datum datum);

/* Adds "did you mean", and condemns that use, if a key of `names` is close to `name`. */
void suggest_from(Check *check, Finding *finding, Str name, const Map *names);
void suggest(Finding *finding, Str suggestion);

/* Whether this many more names may be compared for a suggestion. Each file has a budget. */
bool may_suggest(Check *check, size_t names);
