/* Functions that report an implausible value or an outlier. */
#pragma once

#include "checker/engine/check.h"
#include "checker/physics/quantity.h"

typedef struct {
    const char *what; /* "Cref", "the current of [Pullup]" */
    const char *unit;
    Str at;
    double value;
    double meant; /* the value that was probably intended, or NaN */
} Reading;

/* Returns the reading of a field, with a guess that is based on the usual range of its quantity. */
Reading reading_of(const Field *field, QuantityId quantity, const char *what);

/* Whether a field is outside its range. Returns false for a negative R, L or C, because that is a
 * wrong sign and not a wrong scale factor. */
bool field_is_implausible(const Field *field, QuantityId quantity);

/* Replaces the guess if another scale factor brings the value close to `sibling`. A similar value
 * in the same file is a better guide than the usual scale letter. */
void prefer_sibling(Reading *reading, double sibling);

/* The caller adds a detail that says what the value was compared with, unless that is the range of
 * the quantity `id`. */
Finding *report_implausible(Check *check, Reading reading, QuantityId id);
Finding *report_outlier(Check *check, Reading reading);

/* Returns the median, by magnitude, of the values that are known and not zero, or NaN if there are
 * none. It reorders the array. */
double median_of(double *values, size_t count);

/* Adds "did you mean" to a finding of another rule that compares a value with fixed limits. */
void suggest_scale(Check *check, Finding *finding, QuantityId quantity, Str written);
