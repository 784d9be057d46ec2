/* What the rules that run only under --quality share. */
#pragma once

#include "checker/engine/check.h"

#define QUALITY_RULE(name, number, id, summary, explanation, checks, ...)                          \
    RULE(name, number, id, WARNING, summary, explanation, .quality = (checks),                     \
         .quality_only = true, __VA_ARGS__)

/* The word after "IQ Score:", such as IQ3GS; empty if the file claims no score. */
Str claimed_score(const Check *check);

/* The file shows that a check of the IBIS Quality Specification fails. */
static inline Finding *fails(Finding *finding, const char *check_number) {
    set_quality(finding, check_number);
    set_subject(finding, str_of(check_number));
    return finding;
}

/* The file gives reason to doubt a check that only a person can settle. */
static inline Finding *doubts(Finding *finding, const char *check_number) {
    set_quality_hint(finding, true);
    set_severity(finding, NOTE);
    return fails(finding, check_number);
}
