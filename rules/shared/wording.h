/* How a finding puts its figures, and how loudly. */
#pragma once

#include "checker/engine/check.h"

/* Lowers a finding to a warning. It loses its ibischk number, which is that of an error. */
Finding *warn(Finding *finding);

/* A solved voltage to the millivolt, or finer if it takes that to differ from `other`. */
Label level_apart(double voltage, double other);

/* "carries 2 mA at 1 V", or "would carry 2 mA at 1 V, by extrapolation" beyond a table's rows. */
const char *describe_current(Check *check, Curve curve, double voltage);

/* An estimate, rounded to the digits that it deserves. */
double to_digits(double value, int digits);
