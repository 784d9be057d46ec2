/* Subparameters that need, exclude or bound one another. */
#pragma once

#include "checker/engine/check.h"

/* A subparameter that means nothing without another. */
typedef struct {
    ParameterId given, needed;
} Need;

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality);
/* The same, where IBIS has tools ignore what is incomplete. */
void warn_of_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                   size_t count, const char *quality);
void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other);

/* Where check_order() reports. A rule keeps its choice, as the place is part of a fingerprint. */
typedef enum { AT_LOW_ROW, AT_LATER_ROW } OrderPlace;

/* Reports a voltage that is above the one that bounds it, in some corner; null if none is. */
Finding *check_order(Check *check, const Rule *rule, const Block *block, ParameterId low_name,
                     ParameterId high_name, OrderPlace place);
