/* Points a finding at a cell, and at a place in a plot. */
#include "rules/shared/marks.h"

Str cell_near(const Check *check, const Block *table, Corner corner, double x) {
    size_t column = 1 + (table_has_corner(table->table, corner) ? corner : TYP);
    return table_cell(check->ast, table->table, table_row_near(table->table, corner, x), column);
}

/* A row is never the first line of a file, so the scan always meets a line end. */
bool starts_its_line(Str field) {
    const char *before = field.start - 1;
    while (*before == ' ' || *before == '\t')
        before--;
    return *before == '\n';
}

void mark_axis(Finding *finding, const Block *table, Corner drawn_on, double x) {
    set_mark(finding, (Mark){.kind = MARK_POINT, .block = table, .corner = drawn_on, .from = x});
}

void mark_interval(Finding *finding, const Block *table, Corner corner, double from, double to) {
    set_mark(finding, (Mark){.kind = MARK_INTERVAL, .block = table, .from = from, .to = to});
    set_corner(finding, corner);
}

void mark_point(Finding *finding, const Block *table, Corner corner, double x) {
    mark_axis(finding, table, corner, x);
    set_corner(finding, corner);
}

void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, Level faulty,
                 Level compared) {
    set_mark(finding, (Mark){.kind = MARK_LEVELS,
                             .block = waveform->block,
                             .faulty = faulty,
                             .compared = compared});
    set_corner(finding, corner);
}

void mark_load_line(Finding *finding, const Block *table, State state, Corner corner, Load load,
                    Level faulty, Level compared) {
    load.voltage.row = NULL;
    set_mark(finding, (Mark){.kind = MARK_LEVELS,
                             .block = table,
                             .on_state = true,
                             .state = state,
                             .load = load,
                             .faulty = faulty,
                             .compared = compared});
    set_corner(finding, corner);
}
