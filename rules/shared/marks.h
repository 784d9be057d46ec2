/* Where in a table a finding points, and what the HTML report draws for it. */
#pragma once

#include "checker/engine/check.h"
#include "checker/engine/mark.h"

/* Returns the text of the cell that holds a corner's value nearest to `x`. */
Str cell_near(const Check *check, const Block *table, Corner corner, double x);

/* Whether a field is the first of its row. */
bool starts_its_line(Str field);

/* Marks a point on the axis of a table, for a finding that is not specific to one corner. */
void mark_axis(Finding *finding, const Block *table, Corner drawn_on, double x);

/* The functions below also set the finding's corner. */
void mark_point(Finding *finding, const Block *table, Corner corner, double x);
void mark_interval(Finding *finding, const Block *table, Corner corner, double from, double to);
void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, Level faulty,
                 Level compared);
/* `table` is a waveform that shows the same levels, or null. */
void mark_load_line(Finding *finding, const Block *table, State state, Corner corner, Load load,
                    Level faulty, Level compared);
