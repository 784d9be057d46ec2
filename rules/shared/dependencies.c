/* Records which data of a model a finding depends on. */
#include "rules/shared/dependencies.h"

#include "checker/physics/quantity.h"

Datum datum_column(const Block *table, Corner corner) {
    Corner column = table_has_corner(table->table, corner) ? corner : TYP;
    return (Datum){table, DATUM_COLUMN, str_of(corner_name(column))};
}

Datum datum_end(const Waveform *waveform, Corner corner, End end) {
    return (Datum){waveform->block, end == START ? DATUM_FIRST_VALUE : DATUM_LAST_VALUE,
                   str_of(corner_name(corner))};
}

void depends_on_fields(Finding *finding, const Row *row) {
    for (size_t i = 0; row && i < row->count; i++)
        depends_on(finding, datum_at(row_word(row, i)));
}

void depends_on_range(Finding *finding, Range range, Corner corner) {
    if (range.row)
        depends_on(finding, datum_at(range_text(range, corner)));
}

void depends_on_table(Finding *finding, const Block *table, Corner corner) {
    if (table && table->table)
        depends_on(depends_on(finding, datum_axis(table)), datum_column(table, corner));
}

void invalidates_columns(Finding *finding, const Block *table) {
    FOR_EACH_CORNER (corner)
        if (table && table->table && table_has_corner(table->table, corner))
            invalidates(finding, datum_column(table, corner));
}

void depends_on_rows_near(Finding *finding, const Block *table, Corner corner, double x) {
    size_t middle = table_row_near(table->table, corner, x);
    for (size_t row = middle ? middle - 1 : 0; row <= middle + 1 && row < table->table->count;
         row++)
        depends_on(finding, datum_row(table, row));
}

void depends_on_supply(Finding *finding, const Model *model, Corner corner) {
    for (IvTable table = 0; table < IV_TABLES; table++)
        depends_on_range(finding, model->rails[table], corner);
}

void depends_on_drivers(Finding *finding, const Model *model, Corner corner) {
    depends_on_supply(finding, model, corner);
    for (IvTable table = 0; table < IV_TABLES; table++)
        if (model->tables[table])
            depends_on_table(finding, model->tables[table], corner);
        else if (table <= PULLUP)
            depends_on(finding, datum_keyword(model->block, iv_keyword(table)));
}

bool is_far_apart(double a, double b) {
    const double root_of_ten = 3.16; /* nearer to a factor of 10 than to 1 */
    return !(factor_between(a, b) < root_of_ten) || a * b < 0;
}
