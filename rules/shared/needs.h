/* Subparameters that need, exclude or bound one another. */
#pragma once

#include "checker/engine/check.h"

/* A subparameter that means nothing without another. */
typedef struct {
    ParameterId given, needed;
} Need;

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality);
void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other);
