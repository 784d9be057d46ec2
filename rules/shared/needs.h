/* Checks for subparameters that require, exclude or limit each other. */
#pragma once

#include "checker/engine/check.h"

/* The subparameter `given` is meaningless without `needed`. */
typedef struct {
    ParameterId given, needed;
} Need;

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality);
/* Like check_needs(), but reports warnings. Use it where IBIS lets tools ignore incomplete data. */
void warn_of_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                   size_t count, const char *quality);
void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other);

/* Where check_order() reports. A rule must never change its choice, because the place is part of
 * the fingerprint. */
typedef enum { AT_LOW_ROW, AT_LATER_ROW } OrderPlace;

/* Reports if the voltage `low_name` is above `high_name` in some corner. Returns null otherwise. */
Finding *check_order(Check *check, const Rule *rule, const Block *block, ParameterId low_name,
                     ParameterId high_name, OrderPlace place);
