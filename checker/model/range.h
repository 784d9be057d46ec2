/* A value with typ, min and max columns. */
#pragma once

#include "grammar/ast.h"

typedef struct {
    double at[CORNER_COUNT]; /* a min or max of NA has the value of typ; all NaN if absent */
    const Row *row;          /* null if absent */
} Range;

Range range_of_row(const Row *row);
Range range_of_keyword(const Block *parent, KeywordId keyword);
Range range_of_parameter(const Block *block, ParameterId parameter);
Range range_of_value(double value);

static inline bool range_is_known(Range range) {
    return is_known(range.at[TYP]);
}

/* Returns the text of a corner's value. Returns the typ field if the corner has no number. */
Str range_text(Range range, Corner corner);

/* Returns the first corner in which `low` is above `high`, or CORNER_COUNT if there is none. */
Corner range_exceeds(Range low, Range high);
