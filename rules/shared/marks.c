/* Points a finding at a cell, and at a place in a plot. */
#include "rules/shared/marks.h"

Str cell_near(const Check *check, const Block *table, Corner corner, double x) {
    size_t column = 1 + (table_has_corner(table->table, corner) ? corner : TYP);
    return table_cell(check->ast, table->table, table_row_near(table->table, corner, x), column);
}

void mark_point(Finding *finding, const Block *table, Corner corner, double x) {
    finding->mark = (Mark){.kind = MARK_POINT, .block = table, .from = x};
    set_corner(finding, corner);
}

void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, Level faulty,
                 Level compared) {
    finding->mark = (Mark){
        .kind = MARK_LEVELS, .block = waveform->block, .faulty = faulty, .compared = compared};
    set_corner(finding, corner);
}

void mark_load_line(Finding *finding, State state, Corner corner, Load load, Level faulty,
                    Level compared) {
    finding->mark = (Mark){.kind = MARK_LEVELS,
                           .on_state = true,
                           .state = state,
                           .load = load,
                           .faulty = faulty,
                           .compared = compared};
    finding->mark.load.voltage.row = NULL;
    set_corner(finding, corner);
}
