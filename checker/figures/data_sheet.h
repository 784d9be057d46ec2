/* Figures that a data sheet states. docs/releases.md defines them. Without enough data each is NaN.
 */
#pragma once

#include "checker/physics/circuit.h"

/* The voltage across the buffer over its current, with the pin at this share of the supply.
 * `rest` is the voltage at which it carries nothing, and `conductance` that of its resistors. */
double resistance_at(const Circuit *circuit, State state, Corner corner, double share, double rest,
                     double conductance);

typedef struct {
    double swing, common_mode;
} PairLevels;

/* Of one half of a pair that is high, against one that is low, with the termination between. */
PairLevels pair_levels(const Circuit *circuit, Corner corner);

/* The circuit itself, or for a [Driver Schedule] a copy whose driver is the sum of the stages after
 * all have switched. A simulator ignores the top model's own driver tables (section 6.1). */
const Circuit *circuit_of_stages(Arena *arena, const Circuit *top);

/* Of a series element, or of a switch that is on. */
double series_resistance(Arena *arena, const Model *model, Corner corner);
