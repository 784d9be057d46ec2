/* Helpers for the numbers in a finding's message, and for its severity. */
#pragma once

#include "checker/engine/check.h"

/* Lowers a finding to a warning. This removes its ibischk number, which is an error number. */
Finding *warn(Finding *finding);

/* Formats a voltage to the millivolt, or with more digits if it would look equal to `other`. */
Label level_apart(double voltage, double other);

/* Returns "carries 2 mA at 1 V". Outside the table's rows, it returns "would carry 2 mA at 1 V if
 * extended beyond its row at 0 V". */
const char *describe_current(Check *check, Curve curve, double voltage);

/* Rounds an estimate to a number of significant digits. */
double to_digits(double value, int digits);
