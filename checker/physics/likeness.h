/* Compares two releases of a block, ignoring layout, order and the spelling of numbers. */
#pragma once

#include "checker/physics/curve.h"
#include "grammar/base/map.h"

/* Returns the text that distinguishes a block from its siblings, such as "[Rising Waveform] into 50
 * ohm to 0 V". */
Str block_identity(Arena *arena, const Block *block);

/* Returns a map from block_identity() to each child of `block`. `block` may be null. */
Map children_by_identity(Arena *arena, const Block *block);

/* Returns true if a keyword has no data about the part: it is a header keyword other than
 * [IBIS Ver], a description, [Comment Char] or the end of a block. */
bool is_descriptive_keyword(KeywordId keyword);

typedef struct {
    double share; /* the gap as a fraction of the old curve's size */
    double x, old, new;
} CurveGap;

/* Returns the largest gap between `from` and `to`, as a fraction of `size`. Rows that were added or
 * dropped along the same curve cause no gap. */
CurveGap curve_gap(Curve old, Curve new, double from, double to, double size);
