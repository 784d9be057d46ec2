/* A model is its own best witness. Where its I-V tables, waveforms, [Ramp] and C_comp agree with
 * each other, an unusual size is the design; a slip of scale shows as a disagreement. All is in
 * typ. */
#pragma once

#include "checker/physics/circuit.h"

/* A driver table's voltage over its current at half the supply; NaN without such a table. */
double table_on_resistance(Arena *arena, const Model *model, IvTable table);

/* That of the stronger driver table. */
double model_on_resistance(Arena *arena, const Model *model);

/* Whether dV of the edge that a table drives is about what the I-V tables give. */
bool ramp_confirms_table(const Circuit *circuit, IvTable table);

/* Whether there are waveforms, and none misses its levels by an error. */
bool waveforms_confirm_tables(const Circuit *circuit);

/* Whether a transistor of this resistance can have so little capacitance. */
bool is_possible_switch(double ohm, double farad);

/* Whether both edges of [Ramp] take the time that the driver needs to charge this capacitance. */
bool ramp_allows_capacitance(Arena *arena, const Model *model, double farad);
