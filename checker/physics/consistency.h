/* Checks a model against itself. If its I-V tables, waveforms, [Ramp] and C_comp agree with each
 * other, an unusual value is part of the design. A wrong scale factor makes them disagree. All
 * checks use the typ corner. */
#pragma once

#include "checker/physics/circuit.h"

/* Returns V/I of a driver table at half the supply, or NaN if there is no usable table. */
double table_on_resistance(Arena *arena, const Model *model, IvTable table);

/* Returns the on-resistance of the stronger driver table. */
double model_on_resistance(Arena *arena, const Model *model);

/* Returns true if dV of [Ramp], for the edge that `table` drives, roughly agrees with the I-V
 * tables. */
bool ramp_confirms_table(const Circuit *circuit, IvTable table);

/* Returns true if the model has waveforms, and all their endpoints are within MISMATCH_ERROR of the
 * I-V levels. */
bool waveforms_confirm_tables(const Circuit *circuit);

/* Returns true if a real transistor with this on-resistance can have so little capacitance. */
bool is_possible_switch(double ohm, double farad);

/* Returns true if both edges of [Ramp] are slow enough for the driver to charge this
 * capacitance. */
bool ramp_allows_capacitance(Arena *arena, const Model *model, double farad);
