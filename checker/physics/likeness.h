/* How alike two releases of a block are, whatever their layout, order and spelling of numbers. */
#pragma once

#include "checker/physics/curve.h"
#include "grammar/base/map.h"

/* What tells a block from its siblings: "[Rising Waveform] into 50 ohm to 0 V". */
Str block_identity(Arena *arena, const Block *block);

/* The children of a block, which may be null, by their identities. */
Map children_by_identity(Arena *arena, const Block *block);

/* Whether a keyword says nothing of the part: it is a remark, of the header, or an end. */
bool is_prose(KeywordId keyword);

typedef struct {
    double share; /* of the old curve's size */
    double x, old, new;
} CurveGap;

/* The largest gap from `from` to `to`, as a share of `size`. Rows that were added or dropped along
 * the same curve make none. */
CurveGap curve_gap(Curve old, Curve new, double from, double to, double size);
