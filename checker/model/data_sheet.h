/* Figures that a data sheet states. docs/releases.md defines them. Without enough data each is NaN.
 */
#pragma once

#include "checker/model/circuit.h"
#include "checker/model/document.h"

/* The voltage across the buffer over its current, with the pin at this share of the supply.
 * `rest` is the voltage at which it carries nothing, and `conductance` that of its resistors. */
double resistance_at(const Circuit *circuit, State state, Corner corner, double share, double rest,
                     double conductance);

typedef struct {
    double swing, common_mode;
} PairLevels;

/* Of one half of a pair that is high, against one that is low, with the termination between. */
PairLevels pair_levels(const Circuit *circuit, Corner corner);

/* How much larger the swing is just after an edge than when all stages have switched, in dB. */
double schedule_emphasis(Arena *arena, const Document *document, const Circuit *top, Corner corner);

/* Of a series element, or of a switch that is on. */
double series_resistance(Arena *arena, const Model *model, Corner corner);
