/* What only a few rules do to a finding. Every function copies the text that it is given. */
#pragma once

#include "checker/engine/check.h"

/* What a wrong number was probably meant to be. It is shown only if it is still given at the end of
 * the check, after it has been tried. */
typedef struct {
    bool is_given;
    bool is_of_one_row; /* in a table; otherwise its whole column is off by that factor */
    double meant;
    const char *message, *help; /* that then replace the finding's own; each may be null */
} Guess;

void set_guess(Finding *finding, Guess guess);

/* What --fix does about the finding: the REPAIR_ flags, and the text that it writes at the place.
 */
void set_repairs(Finding *finding, unsigned repairs);
void set_replacement(Finding *finding, const char *text);

/* A value that differs from the earlier release. It is NaN on a side that lacks it. */
typedef struct {
    const char *what, *unit, *corner; /* the unit is null for a keyword that came or went */
    double old, new;
    const char *message;
} Moved;

void add_moved_value(Finding *finding, Moved move);

/* The pin that a finding of the pin list is about. */
void set_pin(Finding *finding, Str pin);

/* [Test Data] appears below whichever model comes before it. This files its finding under the model
 * that it tests instead; `model` may be null. */
void set_tested_model(Finding *finding, const char *model);

/* Moves a finding into a file whose text is no longer in memory. It then shows no excerpt. */
void set_place(Finding *finding, Place place);

/* The rule that gave this finding in an earlier release. Settings and waivers may name either. */
void set_former_rule(Finding *finding, const Rule *rule);

/* Each withdraws the finding at the end of the run, if the waiver was used or the IBIS Quality
 * level is reached. */
void withdraw_if_used(Finding *finding, const Waiver *waiver);
void withdraw_at_quality_level(Finding *finding, int level);

const char *finding_component(const Finding *finding); /* null outside a [Component] */
const char *finding_quality(const Finding *finding);   /* null if it concerns no check */
