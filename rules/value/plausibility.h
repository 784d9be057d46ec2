/* How the checks of magnitudes report. */
#pragma once

#include "checker/engine/check.h"
#include "checker/physics/quantity.h"

typedef struct {
    const char *what; /* "Cref", "the current of [Pullup]" */
    const char *unit;
    Str at;
    double value;
    double meant; /* NaN if there is no good guess */
} Reading;

/* A field, with the guess that its quantity gives. */
Reading reading_of(const Field *field, QuantityId quantity, const char *what);

/* Whether a field is outside its range. A negative size is a fault of its sign, not of its scale.
 */
bool field_is_implausible(const Field *field, QuantityId quantity);

/* Another value of the file is a better witness than the usual letter, where it fits. */
void prefer_sibling(Reading *reading, double sibling);

/* The caller adds what the value is held against, unless it is the range of `id`. */
Finding *report_implausible(Check *check, Reading reading, QuantityId id);
Finding *report_outlier(Check *check, Reading reading);

/* The middle one, by magnitude, of values that are known and not zero. It reorders them. */
double median_of(double *values, size_t count);

/* For the older rules that hold a value to ibischk's limits. */
void suggest_scale(Check *check, Finding *finding, QuantityId quantity, Str written);
