/* The functions with which a rule reports findings. A rule cannot see the fields of a finding.
 * mark.h and finding_extras.h have the functions that only a few rules need. */
#pragma once

#include "checker/engine/datum.h"
#include "checker/engine/rule.h"

/* Creates a finding. `at` is text of this document, or of a document that it has opened. */
PRINTF_LIKE(4) Finding *report(Check *check, const Rule *rule, Str at, const char *format, ...);

PRINTF_LIKE(2) void add_help(Finding *finding, const char *format, ...);
PRINTF_LIKE(2) void add_detail(Finding *finding, const char *format, ...);
PRINTF_LIKE(4) void add_related(Check *check, Finding *finding, Str at, const char *format, ...);
void add_value(Finding *finding, const char *name, double value);
void set_corner(Finding *finding, Corner corner);

/* A finding starts with the highest severity of its rule. */
Finding *set_severity(Finding *finding, Severity severity);

/* Sets which of the rule's ibischk numbers this finding has; null means none. If the rule lists
 * only one number, that is the default. Give a number only where a report of ibischk shows it. */
Finding *set_ibischk(Finding *finding, const char *number);

/* Selects a number by an enum value, as in NUMBER_FOR(keyword, [KW_PIN] = "E0606"). Returns null
 * for a value that is not listed. */
#define NUMBER_FOR(index, ...)                                                                     \
    number_at((size_t)(index), (const char *const[]){__VA_ARGS__},                                 \
              sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))
const char *number_at(size_t index, const char *const *numbers, size_t count);

/* Sets which of the rule's IBIS Quality checks this finding fails; null means none. A hint only
 * marks that check as doubtful, and does not fail it. */
Finding *set_quality(Finding *finding, const char *check_number);
Finding *set_quality_hint(Finding *finding, bool is_hint);

/* These distinguish a finding from other findings of its rule in the same place. The subject is
 * part of both the fingerprint and the baseline entry. The site is only part of the entry, so it
 * can be added to a rule whose fingerprints are already released. */
void set_subject(Finding *finding, Str subject);
PRINTF_LIKE(2) void set_site(Finding *finding, const char *format, ...);

/* Sets the rank of a finding that is not the worst of its table. The rank is only part of the
 * fingerprint, because a baseline entry must not change when the worst finding is fixed. */
void set_rank(Finding *finding, const char *rank);

/* These declare how a finding relates to the data; fold.h uses this to relate findings to each
 * other. Each returns the finding.
 *   invalidates  the finding shows that the datum is wrong
 *   depends_on   the finding would disappear if a fault in the datum were fixed
 *   shares       both: the finding is one of several places where the same mistake appears */
Finding *invalidates(Finding *finding, Datum datum);
Finding *depends_on(Finding *finding, Datum datum);
Finding *shares(Finding *finding, Datum datum);

/* If a key of `names` is close to `name`, adds "did you mean" and invalidates the datum_use() of
 * that key. */
void suggest_from(Check *check, Finding *finding, Str name, const Map *names);
void suggest(Finding *finding, Str suggestion);

/* Returns whether this many more names may be compared for a suggestion. Each file has a budget. */
bool may_suggest(Check *check, size_t names);
