/* Operations on a finding that only a few rules need. Each copies the text that it is given. */
#pragma once

#include "checker/engine/check.h"

/* The value that a wrong number was probably meant to have. A trial can clear `is_given`, so the
 * guess is only shown if it is still set at the end of the check. */
typedef struct {
    bool is_given;
    bool is_of_one_row; /* one table row is wrong; if false, its whole column has the wrong scale */
    double meant;
    const char *message, *help; /* these replace the finding's message and help; each may be null */
} Guess;

void set_guess(Finding *finding, Guess guess);

/* These set what --fix does: the REPAIR_ flags, and the text to write at the finding's place. */
void set_repairs(Finding *finding, unsigned repairs);
void set_replacement(Finding *finding, const char *text);

/* A value that differs from the earlier release. `old` or `new` is NaN if that release lacks it. */
typedef struct {
    const char *what, *unit, *corner; /* the unit is null for an added or removed keyword */
    double old, new;
    const char *message;
} Moved;

void add_moved_value(Finding *finding, Moved move);

/* Sets the pin that a finding of the pin list is about. */
void set_pin(Finding *finding, Str pin);

/* [Test Data] is parsed as part of whichever model comes before it. This assigns its finding to the
 * model that it tests instead. `model` may be null. */
void set_tested_model(Finding *finding, const char *model);

/* Moves a finding into a file whose text is no longer in memory. It then shows no excerpt. */
void set_place(Finding *finding, Place place);

/* Sets the rule that gave this finding in an earlier release. Settings and waivers may name either
 * rule. */
void set_former_rule(Finding *finding, const Rule *rule);

/* These withdraw the finding at the end of the run if the waiver was used, or if the IBIS Quality
 * level is not ruled out. */
void withdraw_if_used(Finding *finding, const Waiver *waiver);
void withdraw_at_quality_level(Finding *finding, int level);

const char *finding_component(const Finding *finding); /* null outside a [Component] */
const char *finding_quality(const Finding *finding);   /* null if it concerns no check */
