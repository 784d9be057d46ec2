/* IBIS numbers: digits, an optional exponent, an optional scale letter, and a unit that is
 * ignored. Conversion is correctly rounded and does not depend on the locale. */
#pragma once

#include "grammar/base/str.h"

#include <math.h>

/* A number that is absent, NA or unreadable is NaN, never zero. Every <, <=, > or >= comparison
 * with NaN is false. So the code often writes `!(a > b)` instead of `a <= b`, because the first
 * form is also true when `a` or `b` is NaN. */
static inline bool is_known(double value) {
    return !isnan(value);
}

/* Returns the value of a whole word, or NaN if it is not a finite number. The byte after the word
 * must be readable, and must not be a letter or digit. */
double number_of(Str word);
bool number_overflows(Str word);

/* Returns the value of a word with a decimal comma, such as "0,25", or NaN. */
double number_with_decimal_comma(Str word);

/* Returns the letters at the end of a number. */
Str number_suffix(Str word);

/* If a number's suffix probably does not mean what the author intended, returns an explanation.
 * Otherwise returns null. */
const char *number_misreading(Str word, const char *unit);

static inline bool is_whole(double value) {
    return value == floor(value);
}
