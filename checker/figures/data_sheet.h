/* Computes figures that a data sheet states. docs/models.md defines them. A figure is NaN if the
 * model does not have enough data. */
#pragma once

#include "checker/physics/circuit.h"

/* Returns V/I of the buffer with the pin at the fraction `share` of the supply. `rest` is the pin
 * voltage at which no current flows, and `conductance` is the conductance of the model's
 * resistors. */
double resistance_at(const Circuit *circuit, State state, Corner corner, double share, double rest,
                     double conductance);

typedef struct {
    double swing, common_mode;
} PairLevels;

/* Returns the levels of a differential pair with one half high, the other low, and the termination
 * between them. */
PairLevels pair_levels(const Circuit *circuit, Corner corner);

/* Returns `top` itself, unless the model has a [Driver Schedule]. Then returns a copy whose driver
 * is the sum of the stages after all have switched. A simulator ignores the top-level model's own
 * driver tables (section 6.1). */
const Circuit *circuit_of_stages(Arena *arena, const Circuit *top);

/* Returns the resistance of a series element, or of a series switch that is on. */
double series_resistance(Arena *arena, const Model *model, Corner corner);
