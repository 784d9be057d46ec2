/* Helpers for the rules that run only under --quality. */
#pragma once

#include "checker/engine/check.h"

#define QUALITY_RULE(name, number, id, summary, explanation, checks, ...)                          \
    RULE(name, number, id, WARNING, summary, explanation, .quality = (checks),                     \
         .quality_only = true, __VA_ARGS__)

/* Returns the word after "IQ Score:", such as IQ3GS. It is empty if the file claims no score. */
Str claimed_score(const Check *check);

/* Marks a finding as a failure of this check of the IBIS Quality Specification. */
static inline Finding *fail_quality(Finding *finding, const char *check_number) {
    set_quality(finding, check_number);
    set_subject(finding, str_of(check_number));
    return finding;
}

/* Marks a finding as a hint: the check may fail, but only a person can decide that. */
static inline Finding *hint_quality(Finding *finding, const char *check_number) {
    set_quality_hint(finding, true);
    set_severity(finding, NOTE);
    return fail_quality(finding, check_number);
}
