/* Where in a table a finding points, and what the HTML report draws for it. */
#pragma once

#include "checker/engine/check.h"

/* Where a table holds a corner's value nearest to `x`. */
Str cell_near(const Check *check, const Block *table, Corner corner, double x);

/* Each of these sets the finding's corner too. */
void mark_point(Finding *finding, const Block *table, Corner corner, double x);
void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, Level faulty,
                 Level compared);
void mark_load_line(Finding *finding, State state, Corner corner, Load load, Level faulty,
                    Level compared);
